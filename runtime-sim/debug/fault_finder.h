// Finds where NaNs arise, and where registers are read that nothing has written.
#pragma once

#include "runtime-sim/core/trace.h"

#include <map>

namespace facet::sim {

struct Fault {
  enum class Kind : uint8_t { NotANumber, UndefinedRead };
  Kind kind;
  const microcode::Instruction *instruction;
  /// The threads that it happened to.
  ThreadMask threads = 0;
  /// For an undefined read, which source.
  size_t source = 0;
};

/// Watches one run of a batch. An instruction that only passes a NaN on, or copies an undefined value to another
/// temporary, is no fault.
class FaultFinder {
public:
  explicit FaultFinder(const microcode::Program &program) : program(program) {}

  void step(const TraceStep &step);
  const std::vector<Fault> &faults() const { return found; }

private:
  using Temporary = std::pair<microcode::Precision, int32_t>;

  void findNaN(const TraceStep &step, unsigned thread, microcode::WriteMask written);
  /// Returns those of the source's `lanes`, after its swizzle, that have no value.
  microcode::WriteMask undefinedLanes(const TraceStep &step, size_t source, unsigned thread,
                                      microcode::WriteMask lanes) const;
  void define(const TraceStep &step, unsigned thread, microcode::WriteMask written, microcode::WriteMask undefined);
  void add(Fault fault);

  const microcode::Program &program;
  std::map<Temporary, std::array<microcode::WriteMask, batchThreads>> defined;
  std::vector<Fault> found;
};

/// Returns the threads for which an output holds NaN.
ThreadMask threadsWithNaN(const microcode::Program &program, std::span<const BatchOutput> outputs);

} // namespace facet::sim
