#include "runtime-sim/pipeline/tiles.h"

#include "runtime-sim/pipeline/surface.h"

#include <utility>

namespace facet::sim {

namespace {

/// Another core may have written them, and asking for all at once hides most of the wait.
void prefetchShapes(const Chunk &chunk, std::span<const uint32_t> shapes) {
  for (const uint32_t shape : shapes)
    __builtin_prefetch(&chunk.shapes[shape]);
}

void prefetchVertices(const Chunk &chunk, std::span<const uint32_t> shapes) {
  for (const uint32_t shape : shapes)
    for (unsigned corner = 0; corner < 3; ++corner) {
      __builtin_prefetch(&chunk.window[chunk.shapes[shape].window[corner]]);
      __builtin_prefetch(chunk.vertices[chunk.shapes[shape].primitive.vertices[corner]]);
    }
}

} // namespace

[[gnu::flatten]] void drawTile(std::span<const Chunk> chunks, int column, int row, const DrawContext &context,
                               KernelCall kernel, TaskReport &report) {
  const Rectangle tile{column * tileSide, row * tileSide, tileSide, tileSide};
  const size_t samplesWanted = context.wantsSample(Stage::Pixel) ? TaskReport::maxSamples : 0;
  PixelJob job;
  const auto drawShape = [&](const Chunk &chunk, const Shape &shape) {
    const Rectangle region = shape.extent.within(tile);
    if (region.isEmpty())
      return true;
    const Figure figure = chunk.figureOf(shape, context.corners);
    bool isDescribed = false;
    return rasterize(figure, context.rules, region, [&](int x, int y, const BlockCoverage &coverage) {
      if (!std::exchange(isDescribed, true))
        describeSurface(shape, figure, chunk, context, job.surface);
      job.moveTo(x, y, context.target.blockAt(x, y, shape.layer), coverage);
      kernel(&job);
      if (report.blocks.size() < samplesWanted && (report.blocks.empty() || job.outcome.givingNaN != 0))
        report.blocks.emplace_back(job, chunk.instance);
      if (job.outcome.exhausted == 0)
        return true;
      report.overrun = {&context.draw.pixel, *job.outcome.result(context.pixelPlan).exhaustedAt};
      return false;
    });
  };
  for (const Chunk &chunk : chunks) {
    if (const Chunk *next = &chunk + 1; next != chunks.data() + chunks.size())
      prefetchShapes(*next, next->bins.smallShapesIn(column, row));
    prefetchVertices(chunk, chunk.bins.smallShapesIn(column, row));
    if (!chunk.bins.forEachIn(column, row, [&](uint32_t shape) { return drawShape(chunk, chunk.shapes[shape]); }))
      return;
  }
}

} // namespace facet::sim
