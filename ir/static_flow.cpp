#include "ir/static_flow.h"

#include "ir/rewrite.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace facet::ir {
namespace {

/// Says whether `lane` is a parameter of `loop` that takes the values 0, 1, 2 and so on.
bool countsFromZero(const Instruction &loop, Lane lane) {
  const std::vector<Value *> &parameters = loop.body().parameters;
  auto index = static_cast<size_t>(std::ranges::find(parameters, lane.value()) - parameters.begin());
  if (index == parameters.size() || !loop.operands[index][lane.index()].is(0))
    return false;
  return std::ranges::all_of(exitsOf(loop, Op::Continue), [&](const Instruction *next) {
    return stepOf(lane, next->operands[index][lane.index()]) == 1;
  });
}

/// Returns the arm that only breaks, if the instruction is an `if` that does nothing else.
const Region *breakingArm(const Instruction &instruction) {
  for (size_t arm = 0; instruction.op == Op::If && instruction.results.empty() && arm < 2; ++arm)
    if (isOnly(instruction.regions[arm], Op::Break) && isOnly(instruction.regions[1 - arm], Op::Yield))
      return &instruction.regions[arm];
  return nullptr;
}

} // namespace

std::optional<double> stepOf(Lane parameter, Lane next) {
  if (next == parameter)
    return 0;
  const Instruction *addition = next.definition();
  for (unsigned side = 0; addition && addition->op == Op::Add && side < 2; ++side)
    if (Lane step = addition->operands[side][next.index()];
        step.isLiteral() && addition->operands[1 - side][next.index()] == parameter)
      return step.asNumber();
  return std::nullopt;
}

bool isOnly(const Region &region, Op terminator) {
  return region.instructions.size() == 1 && region.terminator().op == terminator;
}

bool isConditionalBreak(const Instruction &instruction) {
  return instruction.op == Op::If && breakingArm(instruction) == &instruction.thenRegion();
}

const Instruction *leadingExit(const Instruction &loop) {
  auto first = llvm::find_if(loop.body().instructions, [](const Instruction *instruction) {
    return infoOf(instruction->op).shape == OpInfo::Shape::Special && instruction->op != Op::Load;
  });
  return breakingArm(**first) ? *first : nullptr;
}

bool countCanReplace(const Instruction &loop, const Instruction &exit) {
  llvm::SmallVector<Lane> seen;
  for (const Operand &operand : breakingArm(exit)->terminator().operands)
    for (Lane lane : operand) {
      if (llvm::is_contained(loop.body().instructions, lane.definition()) ||
          (lane.isValue() && llvm::is_contained(seen, lane)))
        return false;
      seen.push_back(lane);
    }
  return true;
}

std::optional<Lane> countedUpTo(const Instruction &loop, const Instruction &exit) {
  Lane condition = exit.operands[0][0];
  const Instruction *test = condition.definition();
  // It either leaves when n <= i, or stays while i < n.
  const bool leaves = isConditionalBreak(exit);
  if (!test || test->op != (leaves ? Op::Le : Op::Lt) ||
      !countsFromZero(loop, test->operands[leaves ? 1 : 0][condition.index()]))
    return std::nullopt;
  return test->operands[leaves ? 0 : 1][condition.index()];
}

} // namespace facet::ir
