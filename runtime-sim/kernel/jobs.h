// What the two kernels are given: a setup, which lasts for a draw, and a job for each batch.
#pragma once

#include "runtime-sim/core/plan.h"
#include "runtime-sim/state/link.h"
#include "runtime-sim/state/pixel_state.h"

#include <bit>

namespace facet::sim {

/// What a program reads besides its inputs.
struct Environment {
  const ConstantBank *constants = nullptr;
  /// May be null.
  const TextureSampler *textures = nullptr;
  uint64_t instructionBudget = defaultInstructionBudget;
};

/// A kernel may leave the masks as they are where it has nothing to report, so they start at zero.
struct Outcome {
  ThreadMask killed = 0;
  ThreadMask givingNaN = 0;
  ThreadMask exhausted = 0;
  /// For a thread that ran out of instructions, the block at which it stood.
  std::array<int32_t, batchThreads> stoppedAt{};

  BatchResult result(const Plan &plan) const {
    if (exhausted == 0)
      return {killed, givingNaN};
    return {killed, givingNaN, plan.rangeOf(stoppedAt[static_cast<size_t>(std::countr_zero(exhausted))])};
  }
};

/// A `Batch`, for the kernel that only runs a program.
struct BatchJob {
  ThreadMask active = 0;
  ThreadMask helpers = 0;
  const BatchVector *inputs = nullptr;
  BatchOutput *outputs = nullptr;
  VertexSink *sink = nullptr;
  Outcome outcome{};
};

/// For the kernel that takes a block of pixels from interpolation to the framebuffer.
struct PixelSetup {
  const Plan &plan;
  Environment environment;
  const PixelState &state;
  Framebuffer &target;
  /// For each input slot.
  std::vector<Link> links;
  /// Among the outputs of the last geometry program.
  unsigned positionSlot = 0;
  std::optional<unsigned> fogSlot;
  /// Among the outputs of the pixel program.
  std::array<std::optional<unsigned>, maxColorBuffers> colorSlots{};
  std::optional<unsigned> depthSlot{};
  /// OpenGL clamps the colours of vertices to [0, 1]. Shader model 3 does not.
  bool clampsColors = false;
  /// Whether `Surface::firstBuffer` can be other than 0.
  bool choosesBuffer = false;
  /// The depth range.
  float lowestDepth = 0;
  float highestDepth = 1;

  /// Direct3D counts rows from the top, so its programs have the two rows of each quad the other way round.
  bool rowsRunDown() const { return plan.program.profile.family == microcode::Family::Direct3D; }
};

/// A function that is linear in the window.
struct Slope {
  double origin = 0;
  double perColumn = 0;
  double perRow = 0;
};

/// A point, line or triangle, as the pixel kernel needs it.
struct Surface {
  /// The pixel at whose centre the slopes have their origins.
  int32_t x = 0;
  int32_t y = 0;
  /// Times its scale, each is the share that a corner has in a pixel, over that pixel's w. The two are apart so that
  /// the slopes can be whole numbers, which makes a share exactly zero on the edge opposite its corner.
  std::array<Slope, 3> shares{};
  std::array<double, 3> scales{};
  Slope depth;
  double depthOffset = 0;
  /// The outputs of the primitive's vertices, by slot. A point or line repeats its first.
  std::array<const Float4 *, 3> corners{};
  const Float4 *provoking = nullptr;
  uint32_t id = 0;
  int32_t isFront = 1;
  /// The colour buffer that takes COLOR0.
  int32_t firstBuffer = 0;
};

/// For each sample, the pixels of a block in which it is covered.
using BlockCoverage = std::array<ThreadMask, maxSamples>;

struct PixelJob {
  Surface surface;
  /// The block's lower left pixel, and its number in the framebuffer.
  int32_t x = 0;
  int32_t y = 0;
  uint32_t block = 0;
  BlockCoverage coverage{};
  Outcome outcome;

  /// Makes it the job for another block of the same surface.
  void moveTo(int32_t column, int32_t row, uint32_t number, const BlockCoverage &covered) {
    x = column;
    y = row;
    block = number;
    coverage = covered;
    outcome.killed = outcome.givingNaN = outcome.exhausted = 0;
  }
};

} // namespace facet::sim
