#include "ir/trip_count.h"

#include "ir/fold.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace facet::ir {

namespace {

/// The most instructions that one count may evaluate.
constexpr size_t maxSteps = size_t{1} << 20;

bool isReturn(const Instruction &instruction) { return instruction.op == Op::Return; }

/// The part of a loop that decides when it leaves, as far as that can be known. Nested loops give unknown values.
class Slice {
public:
  Slice(const Instruction &loop, const LaneMap &known)
      : loop(loop), known(known), continues(exitsOf(loop, Op::Continue)) {
    for (auto [parameter, first] : llvm::zip(loop.body().parameters, loop.operands))
      if (isKnowable(first))
        knowable.insert(parameter);
    survey(loop.body());
    while (!pending.empty())
      includeSources(*pending.pop_back_val());
  }

  bool contains(const Value *value) const { return included.contains(value); }
  bool contains(const Instruction &instruction) const {
    return llvm::any_of(instruction.results, [&](const Value *result) { return contains(result); });
  }

  /// Says whether knowable conditions alone can take all paths of the region out of the loop.
  bool canForceExit(const Region &region) const {
    return llvm::any_of(region.instructions, [&](const Instruction *instruction) {
      if (instruction->op != Op::If)
        return instruction->op == Op::Break || instruction->op == Op::Return;
      auto arms = llvm::count_if(instruction->regions, [&](const Region &arm) { return canForceExit(arm); });
      return arms == 2 || (arms == 1 && isKnowable(instruction->operands[0]));
    });
  }

private:
  bool isKnowable(const Operand &operand) const {
    return llvm::any_of(operand,
                        [&](Lane lane) { return known.lookup(lane).isLiteral() || knowable.contains(lane.value()); });
  }

  bool isKnowable(const Instruction &instruction) const {
    auto knowableOperand = [&](const Operand &operand) { return isKnowable(operand); };
    if (instruction.op == Op::If)
      return true;
    if (llvm::is_contained({Op::And, Op::Or, Op::Select}, instruction.op))
      return llvm::any_of(instruction.operands, knowableOperand);
    bool isPure = instruction.op == Op::Load ? instruction.access.variable->storage == Storage::Constant
                                             : infoOf(instruction.op).shape != OpInfo::Shape::Special;
    return isPure && llvm::all_of(instruction.operands, knowableOperand);
  }

  /// Includes the conditions that guard exits, and returns whether the region holds an exit.
  bool survey(const Region &region) {
    bool holdsExit = region.terminator().op != Op::Yield;
    for (const Instruction *instruction : region.instructions) {
      if (isKnowable(*instruction))
        knowable.insert(instruction->results.begin(), instruction->results.end());
      if (instruction->op != Op::If)
        continue;
      if (llvm::count_if(instruction->regions, [&](const Region &arm) { return survey(arm); }) != 0) {
        include(instruction->operands[0]);
        holdsExit = true;
      }
    }
    return holdsExit;
  }

  void include(const Operand &operand) {
    for (Lane lane : operand)
      if (knowable.contains(lane.value()) && included.insert(lane.value()).second)
        pending.push_back(lane.value());
  }

  void includeSources(const Value &value) {
    if (value.isParameter) {
      auto place = static_cast<size_t>(llvm::find(loop.body().parameters, &value) - loop.body().parameters.begin());
      for (const Instruction *exit : continues)
        include(exit->operands[place]);
      return;
    }
    const Instruction &owner = *value.owner;
    for (const Operand &operand : owner.operands)
      include(operand);
    auto place = static_cast<size_t>(llvm::find(owner.results, &value) - owner.results.begin());
    for (const Region &arm : owner.regions)
      if (arm.terminator().op == Op::Yield)
        include(arm.terminator().operands[place]);
  }

  const Instruction &loop;
  const LaneMap &known;
  llvm::SmallVector<Instruction *> continues;
  llvm::DenseSet<const Value *> knowable;
  llvm::DenseSet<const Value *> included;
  llvm::SmallVector<const Value *> pending;
};

/// An instruction of the slice. That of a loop stands for the returns in it.
struct Step {
  const Instruction *instruction;
  std::array<std::vector<Step>, 2> arms;
  /// How often the condition of an `if` was known to be false, and true.
  std::array<unsigned, 2> decided{};
};

std::vector<Step> stepsOf(const Region &region, const Slice &slice) {
  std::vector<Step> steps;
  for (const Instruction *instruction : region.instructions) {
    Step step{instruction};
    bool matters = isTerminator(instruction->op) || slice.contains(*instruction) ||
                   (instruction->op == Op::Loop && anyInstruction(instruction->body(), isReturn));
    if (instruction->op == Op::If) {
      for (auto [arm, inner] : llvm::zip(step.arms, instruction->regions)) {
        arm = stepsOf(inner, slice);
        matters |= arm.size() > 1 || inner.terminator().op != Op::Yield;
      }
    }
    if (matters)
      steps.push_back(std::move(step));
  }
  return steps;
}

/// What is passed on by all paths that get somewhere, or nothing while none does. An undefined lane is unknown.
using Passed = std::optional<llvm::SmallVector<Operand>>;

/// Runs a loop's slice on literals and unknown lanes, and takes both arms of a branch that it cannot decide.
class Runner {
public:
  Runner(const Instruction &loop, const LaneMap &known) : loop(loop), known(known), slice(loop, known) {}

  std::optional<TripCount> count(unsigned limit) {
    if (!slice.canForceExit(loop.body()))
      return std::nullopt;
    std::vector<Step> steps = stepsOf(loop.body(), slice);
    Passed current;
    merge(current, loop, loop.body().parameters);
    bool exact = true;
    for (unsigned repeats = 0; repeats <= limit && stepsTaken < maxSteps; ++repeats) {
      bind(loop.body().parameters, *current);
      next.reset();
      mayLeave = false;
      Passed unused;
      const Step &last = runSteps(steps, unused, loop);
      if (!next)
        return TripCount{repeats, exact, last.instruction, isCounted(last, repeats)};
      if (next == current)
        return std::nullopt;
      exact &= !mayLeave;
      current = next;
    }
    return std::nullopt;
  }

private:
  Lane valueOf(Lane lane) const {
    Lane value = known.lookup(state.lookup(lane));
    return value.isLiteral() ? value : Lane::undefined(lane.scalar());
  }

  Operand valueOf(Operand operand) const {
    for (Lane &lane : operand)
      lane = valueOf(lane);
    return operand;
  }

  /// Only the values of the slice are passed, since the others have not been computed.
  void merge(Passed &into, const Instruction &exit, llvm::ArrayRef<Value *> receivers) const {
    llvm::SmallVector<Operand> passed;
    for (auto [operand, receiver] : llvm::zip(exit.operands, receivers))
      if (slice.contains(receiver))
        passed.push_back(valueOf(operand));
    if (into)
      for (auto [operand, earlier] : llvm::zip(passed, *into))
        for (auto [lane, other] : llvm::zip(operand, earlier))
          lane = lane == other ? lane : Lane::undefined(lane.scalar());
    into = std::move(passed);
  }

  void bind(llvm::ArrayRef<Value *> receivers, llvm::ArrayRef<Operand> passed) {
    for (Value *receiver : receivers) {
      if (slice.contains(receiver)) {
        state.set(receiver, passed.front());
        passed = passed.drop_front();
      }
    }
  }

  bool isCounted(const Step &exit, unsigned repeats) const {
    if (exit.instruction->op != Op::If)
      return false;
    Lane last = valueOf(exit.instruction->operands[0][0]);
    return last.isLiteral() && exit.decided[last.bits()] == 1 && exit.decided[1 - last.bits()] == repeats;
  }

  /// Returns the last step that is reached.
  const Step &runSteps(std::vector<Step> &steps, Passed &yielded, const Instruction &owner) {
    return *llvm::find_if_not(steps, [&](Step &step) { return run(step, yielded, owner); });
  }

  /// Returns whether the next step may be reached.
  bool run(Step &step, Passed &yielded, const Instruction &owner) {
    const Instruction &instruction = *step.instruction;
    ++stepsTaken;
    if (instruction.op == Op::If)
      return runIf(step);
    if (instruction.op == Op::Yield)
      merge(yielded, instruction, owner.results);
    else if (instruction.op == Op::Continue)
      merge(next, instruction, loop.body().parameters);
    else if (isTerminator(instruction.op) || instruction.op == Op::Loop)
      mayLeave = true;
    else
      state.set(instruction.result(), compute(instruction));
    return !isTerminator(instruction.op);
  }

  bool runIf(Step &branch) {
    Lane condition = valueOf(branch.instruction->operands[0][0]);
    Passed yielded;
    if (condition.isLiteral())
      ++branch.decided[condition.bits()];
    if (!condition.is(0))
      runSteps(branch.arms[0], yielded, *branch.instruction);
    if (!condition.is(1))
      runSteps(branch.arms[1], yielded, *branch.instruction);
    if (yielded)
      bind(branch.instruction->results, *yielded);
    return yielded.has_value();
  }

  Operand compute(const Instruction &instruction) const {
    Type type = instruction.result()->type;
    llvm::SmallVector<Operand, 3> operands;
    for (const Operand &operand : instruction.operands)
      operands.push_back(valueOf(operand));
    if (instruction.op != Op::Load)
      return foldKnownLanes(instruction.op, type.scalar, operands);
    if (!llvm::all_of(operands, std::mem_fn(&Operand::isLiteral)))
      return Operand::undefined(type);
    unsigned row = instruction.access.row;
    for (auto [dimension, operand] : llvm::zip(instruction.access.dimensions, operands)) {
      double index = operand[0].asNumber();
      if (!(index >= 0 && index < dimension.count))
        return Operand::undefined(type);
      row += dimension.stride * static_cast<unsigned>(index);
    }
    return instruction.access.variable->contents[row];
  }

  const Instruction &loop;
  const LaneMap &known;
  Slice slice;
  LaneMap state;
  /// Of the pass that is running: what it continues with, and whether it can leave.
  Passed next;
  bool mayLeave = false;
  size_t stepsTaken = 0;
};

} // namespace

std::optional<TripCount> tripCount(const Instruction &loop, const LaneMap &known, unsigned limit) {
  return Runner(loop, known).count(limit);
}

} // namespace facet::ir
