// What the stages of one draw share while it runs, and what they bring back from a task.
#pragma once

#include "runtime-sim/engine/kernel.h"
#include "runtime-sim/pipeline/draw.h"
#include "runtime-sim/pipeline/rasterizer.h"

namespace facet::sim {

/// The program of a vertex or primitive stage.
struct GeometryProgram {
  GeometryProgram(const BoundProgram &bound, const Draw &draw, Executor &executor);

  const BoundProgram &bound;
  Plan plan;
  Environment environment;
  Kernel kernel;
};

struct DrawContext {
  DrawContext(const Draw &draw, Framebuffer &target, Executor &executor, PipelineObserver *observer);

  /// Says whether the observer would look at another sample of a stage's batches.
  bool wantsSample(Stage stage) const { return observer && !watcher && observer->wantsSample(stage); }

  const Draw &draw;
  Framebuffer &target;
  /// May be null.
  PipelineObserver *observer;
  /// The observer, if it is told of everything as it happens. Then only the calling thread works.
  PipelineObserver *watcher;
  /// Of each primitive that is rasterized.
  unsigned corners;
  CoverageRules rules;

  GeometryProgram vertex;
  std::optional<GeometryProgram> primitive;
  Plan pixelPlan;
  PixelSetup pixelSetup;
  Kernel pixelKernel;
};

/// A batch that is kept for the observer, which only the calling thread talks to.
struct SavedBatch {
  const microcode::Program *program = nullptr;
  /// Its inputs are those below.
  Batch batch;
  std::vector<BatchVector> inputs;
  Subjects subjects;
  ThreadMask givingNaN = 0;
};

/// Tasks are reported in their order, so that no message depends on the host's threads.
struct TaskReport {
  /// The most that one task keeps for each stage.
  static constexpr size_t maxSamples = 4;

  struct Overrun {
    const BoundProgram *program;
    SourceRange place;
  };
  /// Set when a program ran out of instructions, which ends the task.
  std::optional<Overrun> overrun;
  std::vector<SavedBatch> batches;
  /// With their instances.
  std::vector<std::pair<PixelJob, uint32_t>> blocks;
};

} // namespace facet::sim
