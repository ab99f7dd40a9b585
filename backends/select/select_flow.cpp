// Selects branches and loops. Their results and parameters become slots that each way in copies to.
#include "backends/codes.h"
#include "backends/select/selector.h"
#include "ir/static_flow.h"
#include "ir/trip_count.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::backends {

using microcode::Opcode;

Selector::Lanes Selector::temporariesFor(llvm::ArrayRef<ir::Value *> values) {
  Lanes lanes;
  for (const ir::Value *value : values)
    lanes.append(emitter.temporary(value->type.lanes));
  return lanes;
}

void Selector::copy(const Lanes &targets, llvm::ArrayRef<ir::Operand> operands) {
  llvm::SmallVector<microcode::DataType> types;
  for (const ir::Operand &operand : operands)
    types.append(operand.size(), dataTypeOf(operand.scalar()));
  emitter.copy(targets, read(operands), types);
}

bool Selector::leavesLoopAsItStands(const ir::Region &arm) const {
  return loops.back().results.empty() || loops.back().results == read(arm.terminator().operands);
}

void Selector::selectIf(const ir::Instruction &instruction) {
  if (!loops.empty() && loops.back().countedExit == &instruction)
    return;
  Test test = testOf(instruction.operands[0][0]);
  if (isConditionalBreak(instruction) && leavesLoopAsItStands(instruction.thenRegion()))
    return flow->branch(Opcode::Brk, test);

  Lanes results = temporariesFor(instruction.results);
  const ir::Region &otherwise = instruction.elseRegion();
  // An else that only hands on constants becomes a default that the other arm overwrites.
  bool hasDefault = isOnly(otherwise, ir::Op::Yield) &&
                    llvm::none_of(read(otherwise.terminator().operands), std::mem_fn(&Read::isVirtual));
  if (hasDefault)
    copy(results, otherwise.terminator().operands);
  if (std::optional<microcode::Condition> condition = staticCondition(instruction.operands[0][0]))
    emitter.whole({.opcode = Opcode::If, .condition = *condition}, 0);
  else
    flow->branch(Opcode::If, test);
  selectArm(instruction.thenRegion(), results);
  emitter.range = instruction.range;
  if (!hasDefault) {
    emitter.whole({.opcode = Opcode::Else}, 0);
    selectArm(otherwise, results);
    emitter.range = instruction.range;
  }
  emitter.whole({.opcode = Opcode::EndIf}, 0);
  bind(instruction.results, results);
}

void Selector::selectArm(const ir::Region &arm, const Lanes &results) {
  size_t mark = emitter.enterRegion();
  selectBody(arm);
  const ir::Instruction &terminator = arm.terminator();
  if (terminator.op == ir::Op::Yield) {
    copy(results, terminator.operands);
  } else {
    leaveLoop(terminator);
    if (terminator.op == ir::Op::Continue)
      emitter.whole({.opcode = Opcode::Cont}, 0);
  }
  emitter.leaveRegion(mark);
}

void Selector::leaveLoop(const ir::Instruction &terminator) {
  if (terminator.op == ir::Op::Continue)
    return copy(loops.back().parameters, terminator.operands);
  if (terminator.op == ir::Op::Break && !loops.back().results.empty())
    copy(loops.back().results, terminator.operands);
  emitter.whole({.opcode = terminator.op == ir::Op::Break ? Opcode::Brk : Opcode::Ret}, 0);
}

/// Where the loop's first exit hands on a parameter, the result lives in that parameter, so the exit copies nothing.
void Selector::placeResults(LoopState &state) {
  auto exits = ir::exitsOf(*state.loop, ir::Op::Break);
  if (exits.size() == 1)
    return;
  state.results = temporariesFor(state.loop->results);
  if (exits.empty())
    return;
  size_t next = 0;
  for (const ir::Operand &operand : exits[0]->operands)
    for (ir::Lane lane : operand) {
      Read &result = state.results[next++];
      bool isParameter = lane.isValue() && lane.value()->isParameter && lane.value()->owner == state.loop;
      if (isParameter && !llvm::is_contained(state.results, read(lane)))
        result = read(lane);
    }
  if (state.countedExit)
    copy(state.results, exits[0]->operands);
}

/// Says whether the machine has a loop that takes a count.
bool Selector::countsPasses() const {
  return profile.has(Opcode::Rep) && !profile.has(microcode::Capability::MaskConditions);
}

/// Returns the counts of the machine loops that run the innermost loop, from the outside in.
llvm::SmallVector<std::optional<unsigned>, 2> Selector::loopCounts(const std::optional<ir::TripCount> &trips) {
  const ir::Instruction &loop = *loops.back().loop;
  if (loops.back().countedExit)
    return {trips->repeats};
  if (profile.has(microcode::Capability::EndlessLoops)) {
    // A loop without a count must have a break at its own level (NV_gpu_program4, REP).
    bool hasOwnBreak = llvm::any_of(loop.body().instructions, [&](const ir::Instruction *instruction) {
      return isConditionalBreak(*instruction) && leavesLoopAsItStands(instruction->thenRegion());
    });
    return {hasOwnBreak || !countsPasses() ? std::nullopt : std::optional<unsigned>(INT32_MAX)};
  }

  unsigned most = profile.limits.loopCount;
  if (!trips) {
    diagnostics.warning(codes::loopMayBeCut, loop.range,
                        "profile {} ends a loop after {} passes, and this one has no known bound", profile.name, most);
    return {most};
  }
  if (trips->repeats < most)
    return {most};
  // The break leaves only the inner loop, but then it does so again in each further pass of the outer one.
  if (trips->repeats / most >= most || trips->exit != leadingExit(loop) || !loops.back().results.empty())
    diagnostics.error(codes::loopTooLong, loop.range, "this loop takes {} passes, and profile {} allows {}",
                      trips->repeats, profile.name, most);
  return {trips->repeats / most + 1, most};
}

void Selector::selectLoop(const ir::Instruction &instruction) {
  const ir::Region &body = instruction.body();
  LoopState state{.loop = &instruction, .parameters = temporariesFor(body.parameters)};
  std::optional<ir::TripCount> trips = ir::tripCount(instruction);
  std::optional<microcode::Register> countRegister;
  if (const ir::Instruction *exit = leadingExit(instruction);
      exit && countsPasses() && countCanReplace(instruction, *exit)) {
    countRegister = staticCount(instruction, *exit);
    bool isCounted = trips && trips->counted && trips->exit == exit && trips->repeats <= profile.limits.loopCount;
    state.countedExit = isCounted || countRegister ? exit : nullptr;
  }
  copy(state.parameters, instruction.operands);
  bind(body.parameters, state.parameters);
  placeResults(state);
  loops.push_back(state);

  size_t depth = 1;
  if (countRegister) {
    emitter.whole({.opcode = Opcode::Rep}, 0, {emitter.fixed(*countRegister, 4)});
  } else {
    auto counts = loopCounts(trips);
    for (std::optional<unsigned> count : counts)
      flow->beginLoop(count);
    depth = counts.size();
  }
  size_t mark = emitter.enterRegion();
  selectBody(body);
  leaveLoop(body.terminator());
  emitter.leaveRegion(mark);
  emitter.range = instruction.range;
  for (size_t i = 0; i < depth; ++i) {
    emitter.whole({.opcode = Opcode::EndRep}, 0);
    emitter.last().fallsThrough = state.countedExit || depth > 1;
  }

  loops.pop_back();
  if (state.results.empty() && !instruction.results.empty())
    state.results = read(ir::exitsOf(instruction, ir::Op::Break)[0]->operands);
  bind(instruction.results, state.results);
}

} // namespace facet::backends
