#include "runtime-sim/pipeline/watched_pixels.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/pipeline/surface.h"

namespace facet::sim {
namespace {

std::string_view rejectorOf(Fate fate) {
  switch (fate) {
  case Fate::Discard: return "discard";
  case Fate::Scissor: return "the scissor test";
  case Fate::AlphaTest: return "the alpha test";
  case Fate::StencilTest: return "the stencil test";
  case Fate::DepthTest: return "the depth test";
  case Fate::Written: break;
  }
  return {};
}

} // namespace

WatchedPixels::WatchedPixels(const DrawContext &context) : context(context), setup(context.pixelSetup), block(setup) {
  if (context.draw.handheld)
    setup.environment.textures = &handheld.emplace(context.draw, block, context.target.height());
}

void WatchedPixels::draw(const Chunk &chunk, TaskReport &report) {
  // The handheld rasterizer steps through rows of quads.
  const int bandHeight = handheld ? 2 : maxImageSide;
  PixelJob job;
  for (const Shape &shape : chunk.shapes) {
    const Figure figure = chunk.figureOf(shape, context.corners);
    describeSurface(shape, figure, chunk, context, job.surface);
    if (handheld)
      handheld->beginSurface();
    const auto sink = [&](int x, int y, const BlockCoverage &coverage) {
      job.moveTo(x, y, context.target.blockAt(x, y, shape.layer), coverage);
      return drawBlock(job, chunk.instance, report);
    };
    for (int y = shape.extent.y & -bandHeight; y < shape.extent.y + shape.extent.height; y += bandHeight)
      if (!rasterize(figure, context.rules, shape.extent.within({0, y, maxImageSide, bandHeight}), sink))
        return;
  }
}

Subjects WatchedPixels::subjectsOf(const PixelJob &job, uint32_t instance) const {
  Subjects subjects;
  const ThreadMask covered = block.covered();
  for (unsigned thread = 0; thread < batchThreads; ++thread) {
    const unsigned pixel = block.pixelOf(thread);
    subjects[thread] = {job.surface.id, instance, job.x + columnInBlock(pixel), job.y + rowInBlock(pixel),
                        (covered >> thread & 1) == 0};
  }
  return subjects;
}

bool WatchedPixels::drawBlock(PixelJob &job, uint32_t instance, TaskReport &report) {
  block.interpolate(job);
  const Subjects subjects = subjectsOf(job, instance);
  const ThreadMask covered = block.covered();
  if (handheld)
    handheld->process(job);
  const BatchResult result = block.execute();
  if (context.observer)
    context.observer->batchRan(setup.plan.program, block.batch(), subjects, result.givingNaN);
  if (result.exhaustedAt) {
    report.overrun = {&context.draw.pixel, *result.exhaustedAt};
    return false;
  }
  const std::array<Fate, batchThreads> fates = block.merge();
  const ThreadMask kept = block.covered();
  if (context.watcher)
    forEachBit(covered, [&](unsigned thread) {
      context.watcher->fragmentMerged(thread, (kept >> thread & 1) != 0 ? rejectorOf(fates[thread])
                                                                        : "the handheld rasterizer");
    });
  return true;
}

void WatchedPixels::show(PixelJob job, uint32_t instance) {
  block.interpolate(job);
  context.observer->batchRan(setup.plan.program, block.batch(), subjectsOf(job, instance), job.outcome.givingNaN);
}

} // namespace facet::sim
