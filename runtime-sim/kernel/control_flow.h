// Decides which block the threads of a batch execute next.
//
// Each thread has its own place and stacks, and so does exactly what it would do alone, whether the program is
// structured or branches freely. Threads at one place run together, and those that are furthest behind go first. That
// brings them together again after a branch or loop, as derivatives need, and keeps each quad's order of blocks
// independent of the other quads.
#pragma once

#include "runtime-sim/kernel/registers.h"

#include <llvm/ADT/STLFunctionalExtras.h>

FACET_MODE_BEGIN

/// What the test of a flow instruction found.
struct Verdict {
  Mask passing;
  /// The source of a loop or of PUSHA, as floats. It lives until the next block runs.
  const Vec *operand = nullptr;
};

class ControlFlow {
public:
  /// Executes a block for some threads, with the test of its flow instruction.
  using BlockRunner = llvm::function_ref<Verdict(const Block &, const Mask &threads)>;

  ControlFlow(const Plan &plan, Registers &registers);

  void run(const Mask &active, const Mask &helpers, uint64_t instructionBudget, BlockRunner runner);
  Mask killed() const { return killedThreads.get(); }
  /// Returns, for a thread that is no helper and ran out of instructions, its block. For the others it is -1.
  Int stoppedAt() const { return stops.get(); }

private:
  /// What a loop keeps for each thread.
  enum LoopField : uint8_t { Remaining, CounterStep, OuterCounter, LoopFields };
  /// The same for a call, or for an address register that PUSHA saved, which has no place to return to.
  enum CallField : uint8_t { ReturnTo, CallerCounter, Address, CallFields = Address + 4 };

  const Block &blockAt(int32_t index) const { return plan.blocks[static_cast<size_t>(index)]; }
  void runRegion(int32_t first);
  void runSequence(int32_t first, int32_t last);
  void runFurthestBehind();
  void dispatch(const Mask &threads, const Int &places, int32_t first, int32_t last);
  void runBlock(int32_t index, Mask threads);
  Mask spend(int32_t index, const Mask &threads);

  void moveTo(const Int &target, const Mask &threads) { place.set(select(threads, target, place.get())); }
  void follow(int32_t index, const Mask &threads, const Verdict &verdict);
  Int loopField(const Block &block, LoopField field) const;
  void setLoopField(const Block &block, LoopField field, const Int &value, const Mask &threads);
  void enterLoop(const Block &block, const Mask &threads, const Vec &operand);
  void repeatLoop(const Block &block, const Mask &threads);
  void leaveLoop(const Block &block, int32_t after, const Mask &threads);
  Mask push(const Int &returnTo, const Mask &threads);
  Int top(unsigned field) const { return calls.get((depth.get() - 1) * Int(int{CallFields}) + field); }
  void setTop(unsigned field, const Int &value, const Mask &threads);
  void returnFromCall(const Mask &threads);
  void popAddress(const microcode::Instruction &instruction, const Mask &threads);
  void kill(const Mask &threads);

  const Plan &plan;
  Registers &registers;
  BlockRunner runSteps;
  bool countsInstructions = false;
  bool hasLongBudget = false;

  Variable<Int> place;
  /// The instructions that are left, as 31 bits and the rest.
  Variable<Int> budgetLow;
  Variable<Int> budgetHigh;
  /// The instructions that a helper has run apart from the pixels that it helps.
  Variable<Int> strayed;
  Variable<Int> stops;
  Variable<Mask> killedThreads;
  /// The pixels that are not covered, or were killed.
  Variable<Mask> helperThreads;
  /// The frames on the stack of calls. Each depth has loops of its own.
  Variable<Int> depth;
  Table<Int> calls;
  Table<Int> loops;
};

FACET_MODE_END
