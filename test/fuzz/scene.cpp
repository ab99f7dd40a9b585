#include "runtime-sim/scene/scene.h"
#include "runtime-sim/debug/debugger.h"
#include "runtime-sim/engine/executor.h"
#include "support/print_diagnostics.h"
#include "test/fuzz/targets.h"
#include "tools/driver/compile.h"

#include <algorithm>

namespace facet::fuzz {
namespace {

/// A large scene is no fault, and would only take the fuzzer's time.
bool isSmall(const sim::Scene &scene) {
  return std::ranges::all_of(scene.targets,
                             [](const sim::SceneTarget &target) { return target.layout.sampleCount() <= 4096; }) &&
         std::ranges::all_of(scene.draws, [](const sim::SceneDraw &draw) {
           return uint64_t{draw.range.length(*draw.mesh)} * draw.range.instances <= 512;
         });
}

bool compileInPlace(sim::SceneProgram &program, SourceManager &sources, FileSystem &files, Diagnostics &diagnostics) {
  if (program.form == sim::SceneProgram::Form::Listing)
    return true;
  const char *profile = program.stage == Stage::Vertex ? "gp4vp" : program.stage == Stage::Pixel ? "gp4fp" : "gp4gp";
  driver::CompileOptions options{.profile = *microcode::findProfile(profile)};
  options.frontend.entry = program.entry;
  options.passes.level = 0;
  const std::optional<driver::CompileResult> result =
      driver::compile(program.file, options, sources, files, diagnostics);
  if (result)
    program.file = sources.addFile("listing", result->text);
  return result.has_value();
}

} // namespace

void readScene(std::string_view input) {
  Bundle files(input);
  SourceManager sources;
  Diagnostics diagnostics;
  std::optional<sim::Scene> scene =
      sim::readScene(sources.addFile("scene.toml", decodeText(files.main())), sources, files, diagnostics);
  require(scene.has_value() != diagnostics.hasErrors(), "there must be either a scene or an error");
  const auto compiles = [&](sim::SceneDraw &draw) {
    return std::ranges::all_of(draw.programs, [&](sim::SceneProgram &program) {
      return compileInPlace(program, sources, files, diagnostics);
    });
  };
  if (scene && isSmall(*scene) && std::ranges::all_of(scene->draws, compiles)) {
    scene->instructionBudget = std::min<uint64_t>(scene->instructionBudget, 200);
    sim::Executor executor({sim::Engine::Interpreter, 1});
    const sim::LineMap lines;
    sim::Debugger debugger({}, sources, lines, diagnostics);
    if (const std::optional<sim::Framebuffer> picture = renderScene(*scene, sources, executor, diagnostics, &debugger))
      picture->resolve();
  }
  printDiagnostics(diagnostics, sources);
}

} // namespace facet::fuzz
