#include "runtime-sim/core/executable.h"
#include "runtime-sim/engine/executor.h"
#include "runtime-sim/scene/binder.h"
#include "runtime-sim/scene/codes.h"
#include "runtime-sim/scene/read_handheld.h"
#include "runtime-sim/scene/render_targets.h"

#include <map>

namespace facet::sim {
namespace {

using Listings = std::map<FileId, std::optional<microcode::Program>>;

/// A texture that a draw takes from a target. It has images only while the draw runs.
struct Capture {
  TextureSource source;
  std::shared_ptr<Texture> bound;
};

struct Step {
  Draw draw;
  std::vector<Capture> captures;
};

/// Returns null after an error.
const microcode::Program *loadListing(const SceneProgram &named, Listings &listings, const SourceManager &sources,
                                      Diagnostics &diagnostics) {
  const auto [entry, isNew] = listings.try_emplace(named.file);
  std::optional<microcode::Program> &program = entry->second;
  if (isNew)
    program = loadExecutable(sources, named.file, diagnostics);
  if (!program)
    return nullptr;
  if (program->profile.stage == named.stage)
    return &*program;
  diagnostics.error(codes::wrongStage, named.range, "this must be a {} program, but {} is a {} profile",
                    nameOf(named.stage), program->profile.name, nameOf(program->profile.stage));
  return nullptr;
}

Draw makeDraw(const Scene &scene, const SceneDraw &from, std::vector<BoundProgram> programs) {
  Draw draw{.mesh = from.mesh.get(),
            .batch = from.batch,
            .meshRange = from.meshRange,
            .attributes = from.attributes,
            .range = from.range,
            .vertex = std::move(programs.front()),
            .pixel = std::move(programs.back()),
            .raster = from.raster,
            .pixelState = from.pixelState,
            .instructionBudget = scene.instructionBudget,
            .followsFlatOutputs = scene.version == Scene::firstVersion,
            .handheld = from.handheld.get()};
  if (programs.size() == 3)
    draw.primitive = std::move(programs[1]);
  const bool direct3D = draw.vertex.program->profile.family == microcode::Family::Direct3D;
  draw.raster.provoking = scene.provoking.value_or(direct3D ? ProvokingVertex::First : ProvokingVertex::Last);
  return draw;
}

/// Points the draw's views of targets at textures of its own.
std::vector<Capture> redirectViews(SceneDraw &draw) {
  std::vector<Capture> captures;
  for (TextureSetting &setting : draw.textures)
    if (setting.source.view) {
      captures.push_back({setting.source, std::make_shared<Texture>(*setting.source.texture)});
      setting.source.texture = captures.back().bound;
    }
  return captures;
}

/// Reports the faults of all draws before any is executed.
std::vector<Step> prepareDraws(const Scene &scene, Listings &listings, const SourceManager &sources,
                               Diagnostics &diagnostics) {
  Binder binder(diagnostics);
  std::vector<Step> steps;
  for (SceneDraw from : scene.draws) {
    std::vector<BoundProgram> programs;
    for (const SceneProgram &named : from.programs)
      if (const microcode::Program *program = loadListing(named, listings, sources, diagnostics))
        programs.push_back({.program = program, .range = named.range, .isFixedFunction = named.isFixedFunction});
    if (programs.size() != from.programs.size())
      continue;
    std::vector<Capture> captures = redirectViews(from);
    binder.bind(from, programs);
    steps.push_back({makeDraw(scene, from, std::move(programs)), std::move(captures)});
    checkDraw(steps.back().draw, scene.targets[from.target].layout, diagnostics);
    if (from.handheld)
      loadRasterProgram(steps.back().draw, sources, diagnostics);
  }
  if (steps.size() == scene.draws.size())
    binder.finish();
  return steps;
}

bool runStep(const Step &step, const SceneDraw &from, RenderTargets &targets, Executor &executor,
             Diagnostics &diagnostics, PipelineObserver *observer) {
  for (const Capture &capture : step.captures)
    *capture.bound = targets.capture(capture.source);
  if (from.clear)
    clearTarget(targets[from.target], *from.clear, executor);
  const bool finished = executeDraw(step.draw, targets[from.target], executor, diagnostics, observer);
  for (const Capture &capture : step.captures)
    *capture.bound = *capture.source.texture;
  return finished;
}

} // namespace

std::optional<Framebuffer> renderScene(const Scene &scene, const SourceManager &sources, Executor &executor,
                                       Diagnostics &diagnostics, PipelineObserver *observer) {
  Listings listings;
  Diagnostics found;
  const std::vector<Step> steps = prepareDraws(scene, listings, sources, found);
  diagnostics.append(found);
  if (found.hasErrors())
    return std::nullopt;

  RenderTargets targets(scene.targets);
  for (size_t index = 0; index < steps.size(); ++index) {
    const SceneDraw &from = scene.draws[index];
    if (observer)
      observer->drawBegins(
          {index, steps.size(), targets[from.target].width(), targets[from.target].height(), from.target == 0});
    if (!runStep(steps[index], from, targets, executor, diagnostics, observer))
      return std::nullopt;
  }
  return std::move(targets[0]);
}

std::optional<Framebuffer> renderScene(const Scene &scene, const SourceManager &sources, Diagnostics &diagnostics,
                                       PipelineObserver *observer) {
  Executor executor;
  return renderScene(scene, sources, executor, diagnostics, observer);
}

} // namespace facet::sim
