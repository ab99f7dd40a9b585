// The interpreter's pixel kernel, one step at a time, for those who look at or change what passes between the steps.
#pragma once

#include "runtime-sim/kernel/jobs.h"

namespace facet::sim {

/// No pixel is rejected early. Threads are in the program's order.
class SteppedBlock {
public:
  /// `setup` must outlive it.
  explicit SteppedBlock(const PixelSetup &setup);
  ~SteppedBlock();

  /// The first step. `job` must live until the last.
  void interpolate(PixelJob &job);

  /// Returns a thread's pixel of the block, as the framebuffer counts them. It is its own inverse.
  unsigned pixelOf(unsigned thread) const { return setup.rowsRunDown() ? thread ^ 2 : thread; }
  /// The threads of the quads that have a covered pixel, and those pixels.
  ThreadMask active() const { return activeThreads; }
  ThreadMask covered() const;
  BatchVector &input(size_t slot) { return inputs[slot]; }
  /// The two things from which an input was computed.
  float corner(size_t slot, unsigned index, unsigned lane) const;
  std::array<double, 3> shares(size_t slot, unsigned thread) const;
  /// Without the polygon offset.
  float depth(unsigned thread) const;
  void setDepth(unsigned thread, float depth);
  /// Makes a pixel a helper.
  void uncover(unsigned thread);

  /// Returns what the program is given, with no room for outputs.
  Batch batch() const;
  BatchResult execute();
  std::array<Fate, batchThreads> merge();

private:
  struct State;

  const PixelSetup &setup;
  std::unique_ptr<State> state;
  std::vector<BatchVector> inputs;
  ThreadMask activeThreads = 0;
};

} // namespace facet::sim
