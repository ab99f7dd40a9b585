// Watching a program run, one instruction at a time.
#pragma once

#include "runtime-sim/core/shader.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace facet::sim {

/// An instruction that has computed its result, and not yet written it.
struct TraceStep {
  const microcode::Instruction &instruction;
  ThreadMask threads;
  /// For each lane, the threads that write it. For flow control, lane x has those for which the test holds.
  LaneThreads enabled;
  /// After their swizzles and modifiers.
  const std::array<BatchVector, 3> &sources;
  const BatchVector &result;
  /// Returns where in its file a thread finds a register. That is negative if an index leaves its array.
  llvm::function_ref<int32_t(const microcode::Register &, unsigned thread)> locate;
};

class Tracer {
public:
  virtual ~Tracer() = default;
  virtual void step(const TraceStep &step) = 0;
};

} // namespace facet::sim
