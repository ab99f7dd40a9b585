#include "test/bench/executor/workload.h"
#include "test/judges/mesa.h"

#include <cstdlib>
#include <stdexcept>

namespace facet::bench {
namespace {

constexpr std::string_view passOn = R"(#version 150 compatibility
out vec2 uv;
void main() { gl_Position = gl_Vertex; uv = gl_MultiTexCoord0.xy; })";
constexpr std::string_view vertexColor = R"(#version 150 compatibility
in vec4 color;
void main() { gl_FragColor = color; })";

void require(const std::string &error) {
  if (!error.empty())
    throw std::runtime_error(error);
}

template <typename Element> void upload(GLenum target, const std::vector<Element> &elements) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(elements.size() * sizeof(Element)), elements.data(), GL_STATIC_DRAW);
}

void bindTexture(GLenum unit, const std::vector<Picture> &levels) {
  GLuint texture = 0;
  glActiveTexture(unit);
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  for (GLint index = 0; const Picture &level : levels)
    glTexImage2D(GL_TEXTURE_2D, index++, GL_RGBA8, level.side, level.side, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 level.texels.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, levels.size() > 1 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
}

class MesaRenderer final : public Renderer {
public:
  explicit MesaRenderer(const Workload &workload)
      : workload(workload), mesa(frameSide, frameSide, test::Mesa::Storage::Bytes) {
    require(mesa.error());
    constexpr GLsizei stride = sizeof(Attribute::value_type);
    upload(GL_ARRAY_BUFFER, workload.positions);
    glVertexPointer(4, GL_FLOAT, stride, nullptr);
    upload(GL_ARRAY_BUFFER, workload.normals);
    glNormalPointer(GL_FLOAT, stride, nullptr);
    upload(GL_ARRAY_BUFFER, workload.coordinates);
    glTexCoordPointer(4, GL_FLOAT, stride, nullptr);
    for (const GLenum array : std::array<GLenum, 3>{GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_TEXTURE_COORD_ARRAY})
      glEnableClientState(array);
    upload(GL_ELEMENT_ARRAY_BUFFER, workload.indices);
    for (GLenum unit = GL_TEXTURE0; const std::vector<Picture> &levels : workload.textures)
      bindTexture(unit++, levels);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glClearColor(0, 0, 0, 1);
    glFinish();
  }

  void prepare() override {
    if (!workload.geometryShader.empty())
      return require(mesa.useGlsl(passOn, vertexColor, workload.geometryShader).error);
    require(mesa.useAssembly(GL_VERTEX_PROGRAM_ARB, workload.vertexProgram).error);
    require(mesa.useAssembly(GL_FRAGMENT_PROGRAM_ARB, workload.pixelProgram).error);
  }

  void drawFrame() override {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (uint32_t instance = 0; instance < workload.instances; ++instance) {
      if (workload.indices.empty())
        glDrawArrays(GL_POINTS, 0, static_cast<GLsizei>(workload.positions.size()));
      else
        glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(workload.indices.size()), GL_UNSIGNED_INT, nullptr);
    }
    glFinish();
  }

  std::vector<Rgba8> pixels() const override {
    std::vector<Rgba8> result(size_t{frameSide} * frameSide);
    glReadPixels(0, 0, frameSide, frameSide, GL_RGBA, GL_UNSIGNED_BYTE, result.data());
    return result;
  }

private:
  const Workload &workload;
  test::Mesa mesa;
};

} // namespace

std::unique_ptr<Renderer> makeMesaRenderer(const Workload &workload, const std::string &driver, unsigned threads) {
  setenv("GALLIUM_DRIVER", driver.c_str(), 1);
  // With none, the calling thread rasterizes. With some, it shades vertices and bins beside them.
  setenv("LP_NUM_THREADS", threads == 1 ? "0" : std::to_string(threads).c_str(), 1);
  // Neither side keeps code from one process to the next.
  setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
  std::unique_ptr<Renderer> renderer = std::make_unique<MesaRenderer>(workload);
  const std::string name = reinterpret_cast<const char *>(glGetString(GL_RENDERER));
  require(name.starts_with(driver) ? "" : "Mesa draws with " + name + ", and not with " + driver);
  return renderer;
}

} // namespace facet::bench
