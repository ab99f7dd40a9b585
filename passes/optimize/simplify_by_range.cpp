#include "passes/optimize/simplify_by_range.h"

#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "passes/arithmetic.h"

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;

class RangeSimplifier {
public:
  RangeSimplifier(const ir::Module &module, const microcode::Profile &profile) : profile(profile), ranges(module) {}

  std::optional<Operand> rewrite(const ir::Instruction &instruction, ir::Builder &builder) {
    if (!ir::isLaneWise(instruction.op) || !ir::isReal(instruction.operands[0].scalar()))
      return std::nullopt;
    for (ir::Lane lane : Operand(instruction.result()))
      ranges.of(lane);
    const Operand &a = instruction.operands.front();
    const Operand &b = instruction.operands.back();
    switch (instruction.op) {
    case Op::Abs: return when(isNotNegative(a), a);
    case Op::Saturate: return when(isAtMost(number(0), a) && isAtMost(a, number(1)) && isNumber(a), a);
    case Op::Trunc:
      if (!isWhole(a) && isNotNegative(a))
        return builder.op(Op::Floor, {a});
      [[fallthrough]];
    case Op::Floor:
    case Op::Ceil:
    case Op::Round: return when(isWhole(a), a);
    case Op::Min:
    case Op::Max: return extremum(instruction.op, a, b, builder);
    case Op::Le:
      return when(isAtMost(a, b) && isNumber(a) && isNumber(b), Operand::splat(ir::Lane::boolean(true), a.size()));
    case Op::Lt: return when(isAtMost(b, a), Operand::splat(ir::Lane::boolean(false), a.size()));
    case Op::Eq:
    case Op::Ne: return equality(instruction.op, a, b, builder);
    default: return std::nullopt;
    }
  }

private:
  static std::optional<Operand> when(bool holds, const Operand &result) {
    return holds ? std::optional(result) : std::nullopt;
  }

  bool isWhole(const Operand &a) { return ranges.of(a).isWhole; }
  bool isNumber(const Operand &a) { return !ranges.of(a).mayBeNan; }
  bool isNotNegative(const Operand &a) { return isAtMost(number(0), a); }
  /// An operand of one lane stands for all. It says nothing of NaN.
  bool isAtMost(const Operand &a, const Operand &b) {
    for (unsigned lane = 0; lane < std::max(a.size(), b.size()); ++lane)
      if (ranges.of(a[lane % a.size()]).high > ranges.of(b[lane % b.size()]).low)
        return false;
    return true;
  }

  std::optional<Operand> extremum(Op op, const Operand &a, const Operand &b, ir::Builder &builder) {
    for (auto [x, y] : {std::pair(a, b), std::pair(b, a)}) {
      if (const Operand &winner = op == Op::Min ? x : y; isAtMost(x, y) && isNumber(winner))
        return winner;
      // Half a clamp is the whole one, which is free, when the other half cannot matter.
      bool clamps =
          op == Op::Min ? isAll(y, 1) && isNotNegative(x) && isNumber(x) : isAll(y, 0) && isAtMost(x, number(1));
      if (clamps && profile.has(microcode::Capability::Saturation))
        return builder.op(Op::Saturate, {x});
    }
    return std::nullopt;
  }

  /// More machines can test an order than an equality.
  std::optional<Operand> equality(Op op, const Operand &a, const Operand &b, ir::Builder &builder) {
    for (auto [x, y] : {std::pair(a, b), std::pair(b, a)})
      if (isAtMost(x, y) && (op == Op::Eq || (isNumber(x) && isNumber(y))))
        return op == Op::Ne ? builder.op(Op::Lt, {x, y}) : builder.op(Op::Le, {y, x});
    return std::nullopt;
  }

  const microcode::Profile &profile;
  ir::Ranges ranges;
};

} // namespace

bool simplifyByRange(ir::Module &module, Context &context) {
  if (!context.options.fastMath)
    return false;
  RangeSimplifier simplifier(module, context.profile);
  return ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &instruction, ir::Builder &builder) {
    return simplifier.rewrite(instruction, builder);
  });
}

} // namespace facet::passes
