// A draw goes through in waves. The host's threads first share out the chunks of a wave, and then its tiles. Nothing
// that decides a result depends on how many threads there are.
#include "runtime-sim/pipeline/draw.h"

#include "runtime-sim/pipeline/codes.h"
#include "runtime-sim/pipeline/geometry.h"
#include "runtime-sim/pipeline/tiles.h"
#include "runtime-sim/pipeline/watched_pixels.h"

#include <utility>

namespace facet::sim {
namespace {

/// So many small triangles span several rows of tiles, and most are drawn by the thread that set them up.
constexpr size_t chunksPerWave = 128;
/// The primitives of a chunk share shaded vertices only among themselves.
constexpr uint32_t largestChunk = 1024;
/// With a primitive program, the vertices that a chunk may emit by VERTICES_OUT.
constexpr uint32_t emittedPerChunk = 4096;

uint32_t chunkSizeOf(const Draw &draw) {
  if (!draw.primitive)
    return largestChunk;
  const uint32_t batches =
      emittedPerChunk / batchThreads / std::max(draw.primitive->program->primitive.verticesOut, 1U);
  return std::clamp(batches * batchThreads, batchThreads, largestChunk);
}

std::span<Chunk> chunksOf(Executor &executor) {
  if (!executor.workspace().has_value())
    executor.workspace() = std::vector<Chunk>(chunksPerWave);
  return std::any_cast<std::vector<Chunk> &>(executor.workspace());
}

class DrawRun {
public:
  DrawRun(const Draw &draw, Framebuffer &target, Executor &executor, Diagnostics &diagnostics,
          PipelineObserver *observer)
      : context(draw, target, executor, observer), executor(executor), diagnostics(diagnostics),
        perInstance(primitiveCount(draw.batch, draw.batchLength())),
        total(uint64_t{perInstance} * draw.range.instances),
        chunks(chunksOf(executor).first(context.watcher ? 1 : chunksPerWave)), geometries(executor.threads()) {}

  bool run() {
    if (executor.engine() == Engine::Jit && total != 0)
      compileSideBySide();
    while (started < total) {
      finished = started;
      const std::span<Chunk> wave = nextWave();
      if (!shadeGeometry(wave) || !(isStepped() ? drawStepped(wave) : drawTiles(wave)))
        return false;
      showProgress(1);
    }
    return true;
  }

private:
  bool isStepped() const { return context.watcher || context.draw.handheld; }
  WatchedPixels &watchedPixels() { return watched ? *watched : watched.emplace(context); }

  void compileSideBySide() {
    const std::array kernels{isStepped() ? nullptr : &context.pixelKernel, &context.vertex.kernel,
                             context.primitive ? &context.primitive->kernel : nullptr};
    executor.forEach(kernels.size(), [&](size_t task, unsigned worker) {
      if (kernels[task])
        kernels[task]->prepare(worker);
    });
  }

  std::span<Chunk> nextWave() {
    size_t used = 0;
    for (; used < chunks.size() && started < total; ++used) {
      Chunk &chunk = chunks[used];
      chunk.instance = static_cast<uint32_t>(started / perInstance);
      chunk.first = static_cast<uint32_t>(started % perInstance);
      chunk.count = std::min(chunkSizeOf(context.draw), perInstance - chunk.first);
      started += chunk.count;
    }
    return chunks.first(used);
  }

  /// The first wave stands for the whole draw.
  uint64_t foreseen(uint64_t ofWave) const { return finished == 0 ? ofWave * (total / started) : ofWave; }

  bool shadeGeometry(std::span<Chunk> wave) {
    const uint64_t batches = foreseen((started - finished) / batchThreads + wave.size());
    context.vertex.kernel.expect(batches);
    if (context.primitive)
      context.primitive->kernel.expect(batches);
    return runTasks(wave.size(), [&](size_t task, unsigned worker) {
      if (!geometries[worker])
        geometries[worker] = std::make_unique<Geometry>(context, worker);
      geometries[worker]->process(wave[task], reports[task]);
    });
  }

  bool drawTiles(std::span<const Chunk> wave) {
    Rectangle tiles;
    uint64_t blocks = 0;
    for (const Chunk &chunk : wave) {
      tiles = tiles.unitedWith(chunk.bins.tiles());
      blocks += chunk.bins.likelyBlocks();
    }
    context.pixelKernel.expect(foreseen(blocks));
    std::atomic<size_t> drawn = 0;
    return runTasks(static_cast<size_t>(tiles.area()), [&](size_t task, unsigned worker) {
      const auto tile = static_cast<int>(task);
      drawTile(wave, tiles.x + tile % tiles.width, tiles.y + tile / tiles.width, context,
               context.pixelKernel.prepare(worker), reports[task]);
      if (++drawn; worker == 0)
        showProgress(static_cast<double>(drawn) / static_cast<double>(tiles.area()));
    });
  }

  bool drawStepped(std::span<const Chunk> wave) {
    return std::ranges::all_of(wave, [&](const Chunk &chunk) {
      return runTasks(1, [&](size_t, unsigned) { watchedPixels().draw(chunk, reports[0]); });
    });
  }

  /// Returns false, after a report, if a program ran out of instructions. No later task starts once one has.
  bool runTasks(size_t count, llvm::function_ref<void(size_t task, unsigned worker)> run) {
    reports.assign(count, {});
    std::atomic<size_t> failed = count;
    executor.forEach(count, [&](size_t task, unsigned worker) {
      if (task > failed)
        return;
      run(task, worker);
      if (reports[task].overrun)
        failed = task;
    });
    return std::ranges::all_of(reports, [&](TaskReport &report) { return deliver(report); });
  }

  bool deliver(TaskReport &report) {
    for (SavedBatch &saved : report.batches) {
      saved.batch.inputs = saved.inputs;
      context.observer->batchRan(*saved.program, saved.batch, saved.subjects, saved.givingNaN);
    }
    for (const auto &[job, instance] : report.blocks)
      if (!std::exchange(hasShownBlock, true) || (job.outcome.givingNaN != 0 && context.wantsSample(Stage::Pixel)))
        watchedPixels().show(job, instance);
    if (!report.overrun)
      return true;
    const BoundProgram &bound = *report.overrun->program;
    diagnostics
        .error(codes::drawBudgetExhausted, bound.range,
               "the {} program did not end within {} instructions; if its loops do end, raise 'instruction_budget'",
               nameOf(bound.program->profile.stage), context.draw.instructionBudget)
        .note(report.overrun->place, "it was stopped here");
    return false;
  }

  void showProgress(double shareOfWave) const {
    if (context.observer)
      context.observer->drawAdvanced(
          (static_cast<double>(finished) + shareOfWave * static_cast<double>(started - finished)) /
          static_cast<double>(total));
  }

  DrawContext context;
  Executor &executor;
  Diagnostics &diagnostics;
  /// These count primitives. The current wave has those from `finished` up to `started`.
  uint32_t perInstance;
  uint64_t total;
  uint64_t started = 0;
  uint64_t finished = 0;

  std::span<Chunk> chunks;
  std::vector<TaskReport> reports;
  /// For each worker.
  std::vector<std::unique_ptr<Geometry>> geometries;
  std::optional<WatchedPixels> watched;
  bool hasShownBlock = false;
};

} // namespace

bool executeDraw(const Draw &draw, Framebuffer &target, Executor &executor, Diagnostics &diagnostics,
                 PipelineObserver *observer) {
  return DrawRun(draw, target, executor, diagnostics, observer).run();
}

bool executeDraw(const Draw &draw, Framebuffer &target, Diagnostics &diagnostics, PipelineObserver *observer) {
  Executor executor;
  return executeDraw(draw, target, executor, diagnostics, observer);
}

void clearTarget(Framebuffer &target, const ClearValues &values, Executor &executor) {
  // A smaller part is cleared before another thread would wake.
  constexpr size_t samplesPerPart = 1 << 16;
  const size_t parts = target.layout().sampleCount() / samplesPerPart + 1;
  executor.forEach(parts, [&](size_t part, unsigned) { target.clear(values, part, parts); });
}

} // namespace facet::sim
