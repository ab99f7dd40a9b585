#version 150 compatibility
// The primitive program `sprites` of executor.cg.
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;
in vec2 uv[];
out vec4 color;

void main() {
  vec2 turn = vec2(cos(6.0 * uv[0].x), sin(6.0 * uv[0].x)) * 0.005;
  for (int i = 0; i < 4; i++) {
    vec2 corner = vec2(i % 2, i / 2);
    vec2 offset = (corner.x * 2.0 - 1.0) * turn + (corner.y * 2.0 - 1.0) * vec2(-turn.y, turn.x);
    gl_Position = gl_in[0].gl_Position + vec4(offset, 0, 0);
    color = vec4(mix(uv[0], corner, 0.3), 0.6, 1);
    EmitVertex();
  }
}
