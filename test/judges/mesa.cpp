#include "test/judges/mesa.h"

#include <cstdlib>

/// Mesa never frees its screen.
extern "C" const char *__lsan_default_suppressions() { return "leak:libOSMesa"; }

namespace facet::test {
namespace {

/// `read` is glGetShaderInfoLog or glGetProgramInfoLog.
std::string infoLog(GLuint name, PFNGLGETSHADERINFOLOGPROC read) {
  std::array<char, 4096> log{};
  read(name, log.size(), nullptr, log.data());
  return log.front() != '\0' ? log.data() : "Mesa gives no reason";
}

/// Returns the reason for a failure, or an empty string.
std::string attachShader(GLuint program, GLenum stage, std::string_view source) {
  const GLuint shader = glCreateShader(stage);
  const char *text = source.data();
  const auto length = static_cast<GLint>(source.size());
  glShaderSource(shader, 1, &text, &length);
  glCompileShader(shader);
  glAttachShader(program, shader);
  GLint isCompiled = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &isCompiled);
  return isCompiled == GL_TRUE ? "" : infoLog(shader, glGetShaderInfoLog);
}

} // namespace

Mesa::Mesa(int width, int height, Storage storage) : width(width), height(height) {
  // softpipe starts a program in a fiftieth of the time that llvmpipe takes. The caller's own choice stands.
  setenv("GALLIUM_DRIVER", "softpipe", 0);
  context = OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, nullptr);
  if (!context || OSMesaMakeCurrent(context, window.data(), GL_UNSIGNED_BYTE, 1, 1) == GL_FALSE) {
    failure = "OSMesa gives no context";
    return;
  }
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  if (storage == Storage::Bytes) {
    attachStorage(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attachStorage(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8);
    glDisable(GL_DITHER);
  } else {
    attachStorage(GL_COLOR_ATTACHMENT0, GL_RGBA32F);
    attachStorage(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F);
    for (const GLenum place :
         std::array<GLenum, 3>{GL_CLAMP_VERTEX_COLOR, GL_CLAMP_FRAGMENT_COLOR, GL_CLAMP_READ_COLOR})
      glClampColor(place, GL_FALSE);
  }
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
    failure = "Mesa cannot draw into these buffers";
  glViewport(0, 0, width, height);
}

Mesa::~Mesa() {
  if (context)
    OSMesaDestroyContext(context);
}

void Mesa::attachStorage(GLenum attachment, GLenum format) const {
  GLuint storage = 0;
  glGenRenderbuffers(1, &storage);
  glBindRenderbuffer(GL_RENDERBUFFER, storage);
  glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, storage);
}

MesaProgram Mesa::useAssembly(GLenum target, std::string_view text) {
  MesaProgram program;
  glUseProgram(0);
  glGenProgramsARB(1, &program.name);
  glBindProgramARB(target, program.name);
  glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, static_cast<GLsizei>(text.size()), text.data());
  if (glGetError() == GL_NO_ERROR)
    glEnable(target);
  else
    program.error = "refused: " + std::string(reinterpret_cast<const char *>(glGetString(GL_PROGRAM_ERROR_STRING_ARB)));
  return program;
}

MesaProgram Mesa::useGlsl(std::string_view vertex, std::string_view pixel, std::string_view geometry) {
  MesaProgram program{glCreateProgram()};
  const std::pair<GLenum, std::string_view> stages[] = {
      {GL_VERTEX_SHADER, vertex}, {GL_GEOMETRY_SHADER, geometry}, {GL_FRAGMENT_SHADER, pixel}};
  for (const auto &[stage, source] : stages)
    if (!source.empty())
      program.error += attachShader(program.name, stage, source);
  if (!program.error.empty())
    return program;
  glLinkProgram(program.name);
  GLint isLinked = GL_FALSE;
  glGetProgramiv(program.name, GL_LINK_STATUS, &isLinked);
  if (isLinked == GL_TRUE)
    glUseProgram(program.name);
  else
    program.error = infoLog(program.name, glGetProgramInfoLog);
  return program;
}

void Mesa::bindTexture(unsigned unit, int textureWidth, int textureHeight, std::span<const Rgba> texels) {
  GLuint texture = 0;
  glActiveTexture(GL_TEXTURE0 + unit);
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, textureWidth, textureHeight, 0, GL_RGBA, GL_FLOAT, texels.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
}

void Mesa::clear(const Rgba &color) {
  glClearBufferfv(GL_COLOR, 0, color.data());
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void Mesa::coverFrame() {
  glBegin(GL_TRIANGLES);
  glVertex2f(-1, -1);
  glVertex2f(3, -1);
  glVertex2f(-1, 3);
  glEnd();
}

std::vector<Rgba> Mesa::colors() const {
  std::vector<Rgba> pixels(static_cast<size_t>(width) * static_cast<size_t>(height));
  glReadPixels(0, 0, width, height, GL_RGBA, GL_FLOAT, pixels.data());
  return pixels;
}

std::vector<float> Mesa::depths() const {
  std::vector<float> pixels(static_cast<size_t>(width) * static_cast<size_t>(height));
  glReadPixels(0, 0, width, height, GL_DEPTH_COMPONENT, GL_FLOAT, pixels.data());
  return pixels;
}

} // namespace facet::test
