// Draws shapes on one host thread, a step at a time, for an observer or through the handheld rasterizer.
#pragma once

#include "runtime-sim/pipeline/chunk.h"
#include "runtime-sim/pipeline/context.h"
#include "runtime-sim/pipeline/handheld_stage.h"

namespace facet::sim {

class WatchedPixels {
public:
  explicit WatchedPixels(const DrawContext &context);

  void draw(const Chunk &chunk, TaskReport &report);
  /// Shows the observer a block that a tile has drawn, and draws nothing.
  void show(PixelJob job, uint32_t instance);

private:
  bool drawBlock(PixelJob &job, uint32_t instance, TaskReport &report);
  Subjects subjectsOf(const PixelJob &job, uint32_t instance) const;

  const DrawContext &context;
  PixelSetup setup;
  SteppedBlock block;
  std::optional<HandheldStage> handheld;
};

} // namespace facet::sim
