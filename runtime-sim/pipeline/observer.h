// What the pipeline tells a debugger.
#pragma once

#include "runtime-sim/core/shader.h"

namespace facet::sim {

/// What a thread of a batch works on.
struct ThreadSubject {
  /// The index of a vertex, or the id of a primitive or of a pixel's primitive.
  uint32_t number = 0;
  uint32_t instance = 0;
  /// A pixel's place in the framebuffer, from the lower left.
  int x = 0;
  int y = 0;
  /// A pixel that its primitive does not cover, and that runs for its neighbours' derivatives.
  bool isHelper = false;
};

/// For each thread that is active.
using Subjects = std::array<ThreadSubject, batchThreads>;

/// What became of a primitive on its way to the rasterizer.
enum class PrimitiveFate : uint8_t { Rasterized, Clipped, Culled, WithoutArea };

struct DrawFacts {
  /// Among the draws of all passes, from 0.
  size_t index = 0;
  size_t drawCount = 0;
  /// The size of the framebuffer, and whether it is the picture and not a texture.
  int width = 0;
  int height = 0;
  bool drawsPicture = true;
};

/// Only the thread that draws calls it, but for `wantsSample`.
class PipelineObserver {
public:
  virtual ~PipelineObserver() = default;

  /// If so, it is told of every batch, primitive and pixel, and the draw is slow. If not, it is given only some
  /// batches:
  /// the first of each stage, and, while it wants a sample, those that give NaN.
  virtual bool watchesEverything() const = 0;
  virtual bool wantsSample(Stage stage) const = 0;

  virtual void drawBegins(const DrawFacts &draw) = 0;
  /// `share` runs from 0 to 1.
  virtual void drawAdvanced(double share) = 0;
  /// The batch holds its inputs and no outputs. An observer that wants each instruction runs it again.
  virtual void batchRan(const microcode::Program &program, const Batch &batch, const Subjects &subjects,
                        ThreadMask givingNaN) = 0;
  virtual void primitiveSetUp(uint32_t id, PrimitiveFate fate) = 0;
  /// Follows the batch of a covered pixel. `rejectedBy` is empty for one that passed, or such as "the depth test".
  virtual void fragmentMerged(unsigned thread, std::string_view rejectedBy) = 0;
};

} // namespace facet::sim
