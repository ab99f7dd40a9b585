#include "runtime-sim/kernel/control_flow.h"

#include "runtime-sim/kernel/numbers.h"

#include <algorithm>

FACET_MODE_BEGIN
namespace {

using microcode::Opcode;

/// A helper goes wherever a live pixel of its quad goes, but only this far on its own: it may be in a loop that only
/// its death would have ended, or whose bound was extrapolated beyond the primitive.
constexpr uint32_t helperBudget = 16384;
constexpr int32_t largestInt = std::numeric_limits<int32_t>::max();
/// The place of a thread that does not run.
constexpr int32_t ended = largestInt;

size_t deepestCall(const Plan &plan) { return plan.isUnstructured ? plan.program.profile.limits.callDepth : 0; }

Int floorOf(const Float &value) { return saturatingInt(floor(value)); }

} // namespace

ControlFlow::ControlFlow(const Plan &plan, Registers &registers)
    : plan(plan), registers(registers), calls(deepestCall(plan) * CallFields, Indexing::ByThread),
      loops((deepestCall(plan) + 1) * plan.loopDepth * LoopFields,
            plan.isUnstructured ? Indexing::ByThread : Indexing::Fixed) {}

void ControlFlow::run(const Mask &active, const Mask &helpers, uint64_t instructionBudget, BlockRunner runner) {
  runSteps = runner;
  countsInstructions = plan.mayRepeat() || plan.steps.size() > std::min<uint64_t>(instructionBudget, helperBudget);
  hasLongBudget = instructionBudget > largestInt;
  place.set(select(active, Int(), ended));
  budgetLow.set(uniform(static_cast<int32_t>(instructionBudget & largestInt)));
  budgetHigh.set(uniform(static_cast<int32_t>(std::min<uint64_t>(instructionBudget >> 31, largestInt))));
  strayed.set(0);
  stops.set(-1);
  killedThreads.set(false);
  helperThreads.set(helpers);
  depth.set(0);
  calls.clear();
  loops.clear();
  if (plan.isUnstructured)
    runFurthestBehind();
  else
    runSequence(0, static_cast<int32_t>(plan.blocks.size()) - 1);
}

// In a structured program the order is known: that of the text, with each loop repeated until all have left it.

void ControlFlow::runSequence(int32_t first, int32_t last) {
  for (int32_t index = first; index <= last; index = blockAt(index).lastOfRegion + 1) {
    if (blockAt(index).isOptional)
      when(place.get() == index, [&] { runRegion(index); });
    else
      runRegion(index);
  }
}

void ControlFlow::runRegion(int32_t first) {
  const auto pass = [&] {
    runBlock(first, place.get() == first);
    runSequence(first + 1, blockAt(first).lastOfRegion);
    return place.get() == first;
  };
  if (blockAt(first).startsLoop)
    repeatWhile(pass);
  else
    pass();
}

void ControlFlow::runFurthestBehind() {
  const auto count = static_cast<int32_t>(plan.blocks.size());
  repeatWhile([&] {
    // A thread in a subroutine is behind those that wait after the call, wherever the subroutine stands.
    const Int places = place.get();
    const Int progress = select(places == ended, ended, places - depth.get() * count);
    dispatch((progress == leastOfGroup(progress)) & (places != ended), places, 0, count - 1);
    return place.get() != ended;
  });
}

/// Finds, by halving, the one block at which all of `threads` stand.
void ControlFlow::dispatch(const Mask &threads, const Int &places, int32_t first, int32_t last) {
  if (first == last)
    return runBlock(first, threads);
  const int32_t middle = first + (last - first) / 2;
  const Mask early = threads & (places <= middle), late = threads ^ early;
  when(early, [&] { dispatch(early, places, first, middle); });
  when(late, [&] { dispatch(late, places, middle + 1, last); });
}

void ControlFlow::runBlock(int32_t index, Mask threads) {
  if (countsInstructions && blockAt(index).cost() != 0)
    threads = spend(index, threads);
  const Verdict verdict = runSteps(blockAt(index), threads);
  if (static_cast<size_t>(index) + 1 == plan.blocks.size())
    return returnFromCall(threads);
  moveTo(index + 1, threads);
  if (blockAt(index).hasFlow)
    follow(index, threads, verdict);
}

/// Charges threads for a block, and returns those that can afford it.
Mask ControlFlow::spend(int32_t index, const Mask &threads) {
  const Int cost = select(threads, blockAt(index).cost(), Int());
  const Int left = budgetLow.get() - cost;
  Mask exhausted = left < 0;
  budgetLow.set(left & largestInt);
  if (hasLongBudget) {
    budgetHigh.set(budgetHigh.get() + (left >> 31));
    exhausted = threads & (budgetHigh.get() < 0);
  }
  stops.set(select(exhausted & !helperThreads.get(), index, stops.get()));
  if (plan.program.profile.stage == Stage::Pixel) {
    strayed.set(strayed.get() + select(anyInQuad(threads & !helperThreads.get()), 0, cost));
    exhausted = exhausted | (threads & (strayed.get() > helperBudget));
  }
  moveTo(ended, exhausted);
  return threads ^ exhausted;
}

/// Moves the threads that a flow instruction does not send on to the next block.
void ControlFlow::follow(int32_t index, const Mask &threads, const Verdict &verdict) {
  const Block &block = blockAt(index);
  const microcode::Instruction &instruction = plan.steps[block.end].instruction;
  const Mask &passing = verdict.passing;
  switch (instruction.opcode) {
  case Opcode::If: return moveTo(block.target, threads ^ passing);
  case Opcode::Else:
  case Opcode::Cont:
  case Opcode::Bra: return moveTo(block.target, passing);
  case Opcode::Rep:
  case Opcode::Loop: return enterLoop(block, threads, *verdict.operand);
  case Opcode::EndRep:
  case Opcode::EndLoop: return repeatLoop(block, threads);
  case Opcode::Brk: return leaveLoop(block, block.target, passing);
  case Opcode::Cal: return moveTo(block.target, push(index + 1, passing));
  case Opcode::Ret: return returnFromCall(passing);
  case Opcode::Popa: return popAddress(instruction, passing);
  case Opcode::Kil: return kill(passing);
  case Opcode::Pusha: {
    const Mask pushed = push(-1, passing);
    for (unsigned lane = 0; lane < 4; ++lane)
      setTop(Address + lane, bitsOf((*verdict.operand)[lane]), pushed);
    return;
  }
  default: return;
  }
}

Int ControlFlow::loopField(const Block &block, LoopField field) const {
  const size_t index = size_t{block.loopLevel} * LoopFields + field;
  return plan.isUnstructured ? loops.get(depth.get() * (plan.loopDepth * LoopFields) + index) : loops.get(index);
}

void ControlFlow::setLoopField(const Block &block, LoopField field, const Int &value, const Mask &threads) {
  const size_t index = size_t{block.loopLevel} * LoopFields + field;
  if (plan.isUnstructured)
    loops.set(depth.get() * (plan.loopDepth * LoopFields) + index, value, threads);
  else
    loops.set(index, select(threads, value, loops.get(index)));
}

void ControlFlow::enterLoop(const Block &block, const Mask &threads, const Vec &operand) {
  const microcode::Instruction &instruction = plan.steps[block.end].instruction;
  if (instruction.sources.empty())
    return;
  if (instruction.opcode == Opcode::Loop) {
    setLoopField(block, OuterCounter, registers.loopCounter(), threads);
    setLoopField(block, CounterStep, floorOf(operand[2]), threads);
    registers.setLoopCounter(floorOf(operand[1]), threads);
  }
  const Int count = floorOf(operand[0]);
  setLoopField(block, Remaining, count, threads);
  leaveLoop(block, block.target, threads & (count <= 0));
}

void ControlFlow::repeatLoop(const Block &block, const Mask &threads) {
  const Block &opening = blockAt(block.target - 1);
  const microcode::Instruction &opener = plan.steps[opening.end].instruction;
  moveTo(block.target, threads);
  if (opener.sources.empty())
    return;
  if (opener.opcode == Opcode::Loop)
    registers.setLoopCounter(registers.loopCounter() + loopField(block, CounterStep), threads);
  const Int remaining = loopField(block, Remaining) - 1;
  setLoopField(block, Remaining, remaining, threads);
  leaveLoop(block, opening.target, threads & (remaining <= 0));
}

void ControlFlow::leaveLoop(const Block &block, int32_t after, const Mask &threads) {
  if (plan.steps[blockAt(after - 1).end].instruction.opcode == Opcode::EndLoop)
    registers.setLoopCounter(loopField(block, OuterCounter), threads);
  moveTo(after, threads);
}

void ControlFlow::setTop(unsigned field, const Int &value, const Mask &threads) {
  calls.set((depth.get() - 1) * Int(int{CallFields}) + field, value, threads);
}

/// Returns the threads that had room. One that overflows its stack ends, as on NV machines.
Mask ControlFlow::push(const Int &returnTo, const Mask &threads) {
  const Mask pushed = threads & (depth.get() < deepestCall(plan));
  moveTo(ended, threads ^ pushed);
  depth.set(select(pushed, depth.get() + 1, depth.get()));
  setTop(ReturnTo, returnTo, pushed);
  setTop(CallerCounter, registers.loopCounter(), pushed);
  return pushed;
}

void ControlFlow::returnFromCall(const Mask &threads) {
  moveTo(ended, threads);
  if (!plan.isUnstructured)
    return;
  const Int returnTo = top(ReturnTo);
  const Mask returning = threads & (returnTo > 0);
  registers.setLoopCounter(top(CallerCounter), returning);
  moveTo(returnTo, returning);
  depth.set(select(returning, depth.get() - 1, depth.get()));
}

/// NV_vertex_program3, section 2.14.5.43: the program ends unless an address is on top of the stack.
void ControlFlow::popAddress(const microcode::Instruction &instruction, const Mask &threads) {
  const Mask popping = threads & (top(ReturnTo) < 0);
  moveTo(ended, threads ^ popping);
  const Vec saved = eachLane([&](unsigned lane) { return fromBits(top(Address + lane)); });
  depth.set(select(popping, depth.get() - 1, depth.get()));
  const LaneMasks everyLane{popping, popping, popping, popping};
  if (instruction.setsCondition)
    registers.setConditionCode(*instruction.setsCondition, saved, {.threads = &everyLane});
  registers.write(instruction.destination.reg,
                  eachLane([&](unsigned lane) { return fromBits(saturatingInt(saved[lane])); }),
                  {.threads = &everyLane});
}

/// A killed pixel runs on as a helper, until its quad has no other.
void ControlFlow::kill(const Mask &threads) {
  killedThreads.set(killedThreads.get() | threads);
  helperThreads.set(helperThreads.get() | threads);
  moveTo(ended, anyInQuad(threads) & !anyInQuad((place.get() != ended) & !helperThreads.get()));
}

FACET_MODE_END
