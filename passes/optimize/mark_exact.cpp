#include "passes/optimize/mark_exact.h"

#include "ir/rewrite.h"
#include "passes/arithmetic.h"

#include <llvm/ADT/STLExtras.h>

#include <utility>

namespace facet::passes {

using namespace ir;

namespace {

/// Says whether the last bit of an operand can change the result by far more.
bool decides(const Instruction &instruction) {
  static constexpr microcode::EnumSet<Op> steps{Op::Floor, Op::Ceil, Op::Trunc,  Op::Round,
                                                Op::Frac,  Op::Sign, Op::Bitcast};
  if (instruction.op == Op::Convert)
    return !isReal(instruction.result()->type.scalar);
  return steps.contains(instruction.op) || isComparison(instruction.op);
}

class Marker {
public:
  explicit Marker(const Module &module) : seen(module.valueCount()), stores(module.variableCount()) {
    walk(module.entry->body, [&](Instruction &instruction) {
      if (instruction.op == Op::Store)
        stores[instruction.access.variable->id].push_back(&instruction);
      if (decides(instruction))
        llvm::for_each(instruction.operands, [&](const Operand &operand) { demand(operand); });
    });
  }

  bool run() {
    while (!pending.empty())
      visit(pending.pop_back_val());
    return changed;
  }

private:
  void demand(const Operand &operand) {
    for (Lane lane : operand) {
      if (!lane.isValue() || !isReal(lane.scalar()) || hasLane(seen[lane.value()->id], lane.index()))
        continue;
      seen[lane.value()->id] |= 1U << lane.index();
      pending.push_back(lane);
    }
  }

  void visit(Lane lane) {
    Instruction *owner = lane.value()->owner;
    if (!owner)
      return;
    if (!owner->regions.empty())
      return demandPassed(*owner, lane);
    if (owner->op == Op::Load)
      for (const Instruction *store : std::exchange(stores[owner->access.variable->id], {}))
        demand(store->operands[0]);
    if (infoOf(owner->op).shape == OpInfo::Shape::Special)
      return;
    changed |= !std::exchange(owner->isExact, true);
    for (const Operand &operand : owner->operands)
      demand(isLaneWise(owner->op) ? operand[lane.index()] : operand);
  }

  /// Demands all that is passed to a result of an `if` or a loop, or to a parameter of a loop.
  void demandPassed(const Instruction &owner, Lane lane) {
    const bool isParameter = lane.value()->isParameter;
    const llvm::ArrayRef<Value *> receivers =
        isParameter ? llvm::ArrayRef(owner.body().parameters) : llvm::ArrayRef(owner.results);
    const auto place = static_cast<size_t>(llvm::find(receivers, lane.value()) - receivers.begin());
    if (isParameter)
      demand(owner.operands[place][lane.index()]);
    for (const Instruction *exit : exitsTo(owner, isParameter))
      demand(exit->operands[place][lane.index()]);
  }

  llvm::ArrayRef<Instruction *> exitsTo(const Instruction &owner, bool toParameters) {
    auto [found, isNew] = exits.try_emplace({&owner, toParameters});
    if (isNew && owner.op == Op::Loop)
      found->second = exitsOf(owner, toParameters ? Op::Continue : Op::Break);
    else if (isNew)
      for (const Region &arm : owner.regions)
        if (arm.terminator().op == Op::Yield)
          found->second.push_back(&arm.terminator());
    return found->second;
  }

  /// By value, the mask of the lanes that have been demanded.
  std::vector<unsigned> seen;
  /// By variable, the stores whose values have not been demanded yet.
  std::vector<std::vector<const Instruction *>> stores;
  llvm::DenseMap<std::pair<const Instruction *, unsigned>, llvm::SmallVector<Instruction *>> exits;
  llvm::SmallVector<Lane> pending;
  bool changed = false;
};

} // namespace

bool markExact(Module &module, Context &context) {
  // The fixed-point machines have neither last bits to keep nor NaN, and can run only the forms that the rules make.
  return context.options.fastMath && !context.profile.hasTextureStages() && Marker(module).run();
}

} // namespace facet::passes
