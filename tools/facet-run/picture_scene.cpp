#include "tools/facet-run/picture_scene.h"

#include "runtime-sim/core/executable.h"
#include "support/text.h"
#include "tools/common/codes.h"
#include "tools/driver/compile.h"

#include <cctype>

namespace facet::tools {
namespace {

using microcode::Parameter;

struct Size {
  int64_t width;
  int64_t height;
};

std::string tomlString(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text)
    quoted += c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", int{c})
                                                                           : std::string(1, c);
  return quoted + '"';
}

bool mentions(std::string_view text, std::string_view name) {
  const auto inName = [&](size_t i) {
    return i < text.size() && (std::isalnum(static_cast<unsigned char>(text[i])) != 0 || text[i] == '_');
  };
  for (size_t at = text.find(name); at != std::string_view::npos; at = text.find(name, at + 1))
    if (!inName(at - 1) && !inName(at + name.size()))
      return true;
  return false;
}

/// Without `main_vertex`, the fixed-function stage passes the rectangle on.
std::string describePrograms(FileId shader, const RunCommand &command, Session &session) {
  // The compile that follows reports the faults.
  Diagnostics faults;
  const std::optional<driver::CompileResult> expanded =
      driver::compile(shader, {.output = driver::Output::Preprocessed, .lineMarkers = frontend::LineMarkers::Omit},
                      session.sources, *session.files, faults);
  const std::string_view text = expanded ? expanded->text : session.sources.text(shader);
  const std::string usualEntry = mentions(text, "main_fragment") ? "main_fragment" : "main";
  const std::string source = tomlString(command.input);
  std::string keys = fmt::format("pixel = {{ source = {}, entry = {} }}\n", source,
                                 tomlString(command.entry.empty() ? usualEntry : command.entry));
  if (mentions(text, "main_vertex"))
    keys += fmt::format("vertex = {{ source = {}, entry = \"main_vertex\" }}\n", source);
  return keys;
}

/// As in RetroArch, texture coordinates start at the picture's top left.
std::string describeScene(const RunCommand &command, Size output, bool hasAlpha, std::string_view programs) {
  std::string text = fmt::format("image = {{ size = [{}, {}], alpha = {} }}\n[[draw]]\n{}", output.width, output.height,
                                 hasAlpha, programs);
  text +=
      fmt::format(R"(textures.s0 = {{ file = {}, filter = "{}", origin = "top", wrap = "clamp", mipmaps = "none" }})",
                  tomlString(command.image), command.filter.empty() ? "nearest" : command.filter);
  text += "\nattributes.COLOR = [1, 1, 1, 1]\n"
          "mesh.batch = \"triangle_strip\"\n"
          "mesh.vertices.POSITION = [[-1, -1], [1, -1], [-1, 1], [1, 1]]\n";
  for (unsigned set = 0; set < 8; ++set)
    text += fmt::format("mesh.vertices.TEXCOORD{} = [[0, 1], [1, 1], [0, 0], [1, 0]]\n", set);
  return text;
}

std::string_view lastMember(std::string_view name) { return name.substr(name.rfind('.') + 1); }

/// Returns what RetroArch gives a uniform for the first frame of a single pass, or nothing.
std::vector<double> usualValue(const Parameter &uniform, Size input, Size output) {
  const std::string_view name = lastMember(uniform.name);
  const auto pair = [&](Size size) {
    return uniform.typeName.ends_with('2') ? std::vector{double(size.width), double(size.height)}
                                           : std::vector<double>{};
  };
  if (name == "texture_size" || name == "video_size")
    return pair(input);
  if (name == "output_size")
    return pair(output);
  if (name == "frame_count" || name == "frame_rotation")
    return {0};
  if (name == "frame_direction")
    return {1};
  if (uniform.typeName.ends_with("4x4") &&
      (equalsIgnoringCase(name.substr(0, 13), "modelViewProj") || equalsIgnoringCase(name, "mvp")))
    return {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  return {};
}

/// Unit 0 has the picture already. It also stands for the original and earlier frames (ORIG.texture, PREV.texture),
/// but not for lookup tables, which stay unbound and so get a warning.
bool takesPicture(const Parameter &sampler, const microcode::Program &program) {
  const auto isUsedSampler = [](const Parameter &other) {
    return other.kind == Parameter::Kind::Sampler && other.used;
  };
  return lastMember(sampler.name) == "texture" || std::ranges::count_if(program.parameters, isUsedSampler) == 1;
}

void setParameters(const microcode::Program &program, Size input, Size output, sim::SceneDraw &draw) {
  for (const Parameter &parameter : program.parameters) {
    if (!parameter.used)
      continue;
    if (parameter.kind == Parameter::Kind::Sampler && takesPicture(parameter, program)) {
      sim::TextureSetting setting = draw.textures.front();
      setting.sampler.text = parameter.name;
      draw.textures.push_back(std::move(setting));
    } else if (parameter.kind == Parameter::Kind::Uniform) {
      if (std::vector<double> values = usualValue(parameter, input, output); !values.empty())
        draw.uniforms.push_back({.name = {parameter.name}, .values = std::move(values)});
    }
  }
}

bool isTranslucent(const sim::Image &picture) {
  for (int y = 0; y < picture.height(); ++y)
    for (int x = 0; x < picture.width(); ++x)
      if (picture.at(x, y)[3] < 1)
        return true;
  return false;
}

} // namespace

std::optional<sim::Image> loadPicture(const std::string &path, Session &session) {
  const FileContents contents = session.files->read(path);
  sim::DecodedImage decoded =
      contents.bytes ? sim::decodeImage(*contents.bytes) : sim::DecodedImage{{}, contents.error};
  if (decoded.error.empty())
    return std::move(decoded.image);
  session.diagnostics.error(codes::cannotRead, {}, "cannot read the picture '{}': {}", path, decoded.error);
  return std::nullopt;
}

std::optional<sim::Scene> makePictureScene(const RunCommand &command, Session &session, sim::LineMap &lines) {
  const std::optional<FileId> shader = session.load(command.input);
  const std::optional<sim::Image> picture = loadPicture(command.image, session);
  if (!shader || !picture)
    return std::nullopt;
  const Size input{picture->width(), picture->height()};
  const Size output{input.width * command.scale.value_or(1), input.height * command.scale.value_or(1)};
  if (!sim::isValidImageSize(output.width, output.height)) {
    session.diagnostics.error(codes::badFlagValue, {}, "--scale makes a picture of {} x {}, which is too large",
                              output.width, output.height);
    return std::nullopt;
  }
  const std::string programs = describePrograms(*shader, command, session);
  const FileId file =
      session.sources.addFile("<scene of --image>", describeScene(command, output, isTranslucent(*picture), programs));
  std::optional<sim::Scene> scene = sim::readScene(file, session.sources, *session.files, session.diagnostics);
  if (!scene || !compileSources(*scene, command, session, lines))
    return std::nullopt;
  sim::SceneDraw &draw = scene->draws.front();
  Diagnostics reportedByRender;
  for (const sim::SceneProgram &named : draw.programs)
    if (const auto program = sim::loadExecutable(session.sources, named.file, reportedByRender))
      setParameters(*program, input, output, draw);
  return scene;
}

} // namespace facet::tools
