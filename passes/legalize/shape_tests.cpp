#include "passes/legalize/shape_tests.h"

#include "ir/rewrite.h"
#include "passes/arithmetic.h"

#include <algorithm>
#include <limits>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;
using microcode::Capability;
using microcode::Opcode;

/// Lanes of one kind of comparison between reals.
struct Comparison {
  Op op;
  Operand left;
  Operand right;

  bool isOrdering() const { return op == Op::Lt || op == Op::Le; }
  bool isWithZero() const {
    for (unsigned lane = 0; lane < left.size(); ++lane)
      if (!left[lane].is(0) && !right[lane].is(0))
        return false;
    return true;
  }
};

/// Says whether the lane comes from an operation with a pole, as an arm does that its branch was there to guard.
bool mayBeInfinite(ir::Lane lane, unsigned depth = 6) {
  static constexpr microcode::EnumSet<Op> poles{Op::Rcp, Op::Rsqrt, Op::Log2, Op::Div, Op::Pow, Op::Normalize};
  static constexpr microcode::EnumSet<Op> passOn{Op::Neg, Op::Abs,  Op::Add, Op::Mul, Op::Mad,
                                                 Op::Dot, Op::Exp2, Op::Min, Op::Max};
  const ir::Instruction *definition = lane.definition();
  if (!definition || depth == 0 || !passOn.contains(definition->op))
    return definition && poles.contains(definition->op);
  return std::ranges::any_of(definition->operands, [&](const Operand &operand) {
    return mayBeInfinite(operand[ir::isLaneWise(definition->op) ? lane.index() : 0], depth - 1);
  });
}

class TestShaper {
public:
  TestShaper(ir::Builder &builder, const Context &context)
      : builder(builder), profile(context.profile), fastMath(context.options.fastMath) {}

  std::optional<Operand> rewrite(const ir::Instruction &instruction) {
    const auto &operands = instruction.operands;
    bool givesReals = !instruction.results.empty() && ir::isReal(instruction.result()->type.scalar);
    if (instruction.op == Op::Convert && operands[0].scalar() == ir::Scalar::Bool && givesReals)
      return byComparison(
          operands[0], [&](const Comparison &test, unsigned) { return truth(test); },
          [&](unsigned mask) { return builder.convert(operands[0].masked(mask), ir::Scalar::Float); });
    if (instruction.op == Op::Select && givesReals)
      return byComparison(
          operands[0],
          [&](const Comparison &test, unsigned mask) {
            return choose(test, operands[1].masked(mask), operands[2].masked(mask));
          },
          [&](unsigned mask) {
            return builder.select(operands[0].masked(mask), operands[1].masked(mask), operands[2].masked(mask));
          });
    if (instruction.op == Op::Discard && !profile.has(Capability::ConditionCodes)) {
      Operand tests = byComparison(
          operands[0],
          [&](const Comparison &test, unsigned) { return builder.op(Op::Lt, {negativeIf(test), number(0)}); },
          [&](unsigned mask) { return operands[0].masked(mask); });
      builder.append(Op::Discard, {tests});
      return Operand();
    }
    return std::nullopt;
  }

private:
  /// Calls `shape` with each kind of comparison between reals, and `keep` with the other lanes.
  template <typename Shape, typename Keep> Operand byComparison(const Operand &condition, Shape shape, Keep keep) {
    auto kindOf = [](ir::Lane lane) {
      return isComparison(opOf(lane)) && ir::isReal(sourcesOf(lane, 0).scalar()) ? opOf(lane) : std::nullopt;
    };
    return byGroup(condition, kindOf, [&](std::optional<Op> op, unsigned mask) {
      Operand lanes = condition.masked(mask);
      return op ? shape(Comparison{*op, sourcesOf(lanes, 0), sourcesOf(lanes, 1)}, mask) : keep(mask);
    });
  }

  Operand build(const Comparison &test) { return builder.op(test.op, {test.left, test.right}); }
  bool canSet(const Comparison &test) const { return profile.has(test.isOrdering() ? Opcode::Slt : Opcode::Seq); }

  /// Returns the same test as an ordering of one number and zero.
  Comparison bySign(const Comparison &test) {
    Operand zero = Operand::splat(ir::Lane::real(0), test.left.size());
    if (test.isOrdering())
      return test.isWithZero() ? test : Comparison{test.op, difference(builder, test.left, test.right), zero};
    Operand distance = builder.op(Op::Abs, {difference(builder, test.left, test.right)});
    return test.op == Op::Eq ? Comparison{Op::Le, distance, zero} : Comparison{Op::Lt, zero, distance};
  }

  /// Returns 1 where the test holds, and 0 elsewhere.
  Operand truth(const Comparison &test) {
    if (profile.has(Opcode::Slt))
      return builder.convert(build(canSet(test) ? test : bySign(test)), ir::Scalar::Float);
    return builder.select(build(bySign(test)), number(1), number(0));
  }

  /// Returns a number that is negative just where the test holds.
  Operand negativeIf(const Comparison &test) {
    if (test.op == Op::Le || test.op == Op::Eq)
      return builder.neg(truth(test));
    Comparison sign = bySign(test);
    return difference(builder, sign.left, sign.right);
  }

  Operand choose(const Comparison &test, const Operand &ifTrue, const Operand &ifFalse) {
    if (profile.has(Opcode::Cmp) || profile.has(Opcode::CmpGe)) {
      // Infinities have no difference, and a NaN has no sign.
      bool signWillDo = test.isOrdering() && (fastMath || (test.isWithZero() && test.op == Op::Lt));
      Operand sign = signWillDo || !canSet(test) ? build(bySign(test)) : builder.op(Op::Lt, {number(0), truth(test)});
      return builder.select(sign, ifTrue, ifFalse);
    }
    bool armsAreLiteral = ifTrue.isLiteral() && ifFalse.isLiteral();
    if (armsAreLiteral && builder.add(builder.sub(ifTrue, ifFalse), ifFalse) == ifTrue)
      return weighted(truth(test), builder.sub(ifTrue, ifFalse), ifFalse);
    if (profile.has(Capability::ConditionCodes) || profile.has(Capability::Predication))
      return builder.select(build(test), ifTrue, ifFalse);

    // Unlike an interpolation, this is exact: one of the two terms is zero.
    Operand weight = truth(test);
    if (profile.arithmetic.zeroAbsorbs && isSuspect(ifFalse))
      return weighted(weight, ifTrue, builder.mul(builder.sub(number(1), weight), ifFalse));
    Operand other = finite(ifFalse);
    Operand chosen = finite(ifTrue);
    return weighted(weight, chosen, isAll(other, 0) ? other : builder.sub(other, builder.mul(weight, other)));
  }

  bool isSuspect(const Operand &arm) const {
    return std::ranges::any_of(arm, [&](ir::Lane lane) { return fastMath ? mayBeInfinite(lane) : lane.isValue(); });
  }

  /// Where zero times infinity is NaN, the arm that is not chosen would spoil the result.
  Operand finite(const Operand &arm) {
    if (profile.arithmetic.zeroAbsorbs || !isSuspect(arm))
      return arm;
    constexpr float largest = std::numeric_limits<float>::max();
    return builder.op(Op::Max, {builder.op(Op::Min, {number(largest), arm}), number(-largest)});
  }

  /// Returns `weight * a + b`.
  Operand weighted(const Operand &weight, const Operand &a, const Operand &b) {
    if (isAll(a, 0))
      return b;
    Operand product = isAll(a, 1) ? weight : builder.mul(weight, a);
    return isAll(b, 0) ? product : builder.add(product, b);
  }

  ir::Builder &builder;
  const microcode::Profile &profile;
  bool fastMath;
};

} // namespace

bool shapeTests(ir::Module &module, Context &context) {
  return ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &instruction, ir::Builder &builder) {
    return TestShaper(builder, context).rewrite(instruction);
  });
}

} // namespace facet::passes
