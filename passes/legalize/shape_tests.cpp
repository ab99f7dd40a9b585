#include "passes/legalize/shape_tests.h"

#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "passes/arithmetic.h"
#include "passes/legalize/blend.h"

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

/// An ordering of one number and zero that stands for a comparison, or for its opposite.
struct SignTest {
  Comparison test;
  bool isOpposite = false;
};

class TestShaper {
public:
  TestShaper(ir::Builder &builder, ir::Ranges &ranges, const Context &context)
      : builder(builder), ranges(ranges), context(context), profile(context.profile) {}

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

  bool mayBeNan(const Comparison &test) { return ranges.of(test.left).mayBeNan || ranges.of(test.right).mayBeNan; }
  /// The difference of two equal infinities is NaN, and not zero.
  bool mayCancel(const Comparison &test) {
    return test.left != test.right && ranges.of(test.left).mayBeInfinite() && ranges.of(test.right).mayBeInfinite();
  }
  static Operand zeroFor(const Comparison &test) { return Operand::splat(ir::Lane::real(0), test.left.size()); }
  Operand fromTest(const Comparison &test) { return builder.convert(build(test), ir::Scalar::Float); }

  /// Returns the same test as an ordering of one number and zero. It is wrong only where that number is the difference
  /// of two equal infinities, and then not for `<`.
  SignTest bySign(const Comparison &test) {
    if (test.isOrdering())
      return {test.isWithZero() ? test
                                : Comparison{test.op, difference(builder, test.left, test.right), zeroFor(test)}};
    // Only a NaN differs from itself.
    if (test.left == test.right)
      return {{Op::Le, zeroFor(test), builder.op(Op::Abs, {test.left})}, test.op == Op::Ne};
    Operand distance = builder.op(Op::Abs, {difference(builder, test.left, test.right)});
    if (test.op == Op::Ne && !mayBeNan(test))
      return {{Op::Lt, zeroFor(test), distance}};
    return {{Op::Le, distance, zeroFor(test)}, test.op == Op::Ne};
  }

  /// Returns 1 where the test holds, and 0 elsewhere.
  Operand truth(const Comparison &test) {
    if (!profile.has(Opcode::Slt))
      return chooseByCmpGe(test, number(1), number(0));
    if (canSet(test))
      return fromTest(test);
    if (!mayCancel(test)) {
      SignTest sign = bySign(test);
      return sign.isOpposite ? builder.sub(number(1), fromTest(sign.test)) : fromTest(sign.test);
    }
    Operand atMost = fromTest({Op::Le, test.left, test.right});
    Operand isEqual = builder.mul(atMost, fromTest({Op::Le, test.right, test.left}));
    return test.op == Op::Eq ? isEqual : builder.sub(number(1), isEqual);
  }

  /// Returns a number that is negative just where the test holds.
  Operand negativeIf(const Comparison &test) {
    if (test.op != Op::Lt && (test.op != Op::Ne || mayBeNan(test)))
      return builder.neg(truth(test));
    Comparison sign = bySign(test).test;
    return difference(builder, sign.left, sign.right);
  }

  Operand selectBy(const SignTest &sign, const Operand &ifTrue, const Operand &ifFalse) {
    return builder.select(build(sign.test), sign.isOpposite ? ifFalse : ifTrue, sign.isOpposite ? ifTrue : ifFalse);
  }

  /// Direct3D's cmp asks whether a number is at least zero. It serves `<` with its arms exchanged, and a NaN would
  /// then take the first.
  Operand chooseByCmpGe(const Comparison &test, const Operand &ifTrue, const Operand &ifFalse) {
    const bool isStrict = test.op == Op::Lt || test.op == Op::Ne;
    if (isStrict && !mayBeNan(test) && !mayCancel(test))
      return selectBy(bySign(test), ifTrue, ifFalse);
    // Saturation is free, and makes zero of a NaN.
    if (test.op == Op::Lt) {
      Operand excess = builder.op(Op::Saturate, {difference(builder, test.right, test.left)});
      return builder.select(build({Op::Lt, zeroFor(test), excess}), ifTrue, ifFalse);
    }
    if (test.op == Op::Ne)
      return chooseByCmpGe({Op::Eq, test.left, test.right}, ifFalse, ifTrue);
    if (test.op == Op::Le && test.left == test.right)
      return chooseByCmpGe({Op::Eq, test.left, test.right}, ifTrue, ifFalse);
    if (context.options.fastMath || !mayCancel(test))
      return selectBy(bySign(test), ifTrue, ifFalse);
    // The test holds where neither side is NaN, and the left one does not exceed the right.
    Operand leftSize = builder.op(Op::Abs, {test.left});
    Operand sizes = builder.add(leftSize, builder.op(Op::Abs, {test.right}));
    Operand unlessNan = builder.select(build({Op::Le, zeroFor(test), sizes}), ifTrue, ifFalse);
    Operand excess = builder.sub(test.left, test.right);
    excess = builder.op(Op::Saturate, {test.op == Op::Eq ? builder.op(Op::Abs, {excess}) : excess});
    return builder.select(build({Op::Lt, zeroFor(test), excess}), ifFalse, unlessNan);
  }

  /// NV's CMP asks whether a number is negative. It serves `<=` with its arms exchanged, and a NaN would then take the
  /// first.
  Operand chooseByCmp(const Comparison &test, const Operand &ifTrue, const Operand &ifFalse) {
    const bool signWillDo = test.op == Op::Lt || (!mayBeNan(test) && (test.isOrdering() || !canSet(test)));
    if (signWillDo && (context.options.fastMath || test.isWithZero() || !canSet(test)))
      return selectBy(bySign(test), ifTrue, ifFalse);
    const bool isOpposite = test.op == Op::Ne && !canSet(test);
    Operand holds = truth({isOpposite ? Op::Eq : test.op, test.left, test.right});
    return selectBy({{Op::Lt, zeroFor(test), holds}, isOpposite}, ifTrue, ifFalse);
  }

  Operand choose(const Comparison &test, const Operand &ifTrue, const Operand &ifFalse) {
    if (profile.has(Opcode::CmpGe))
      return chooseByCmpGe(test, ifTrue, ifFalse);
    if (profile.has(Opcode::Cmp))
      return chooseByCmp(test, ifTrue, ifFalse);
    const bool hasGuards = profile.has(Capability::ConditionCodes) || profile.has(Capability::Predication);
    if (!hasGuards || blendsInOneStep(ifTrue, ifFalse))
      return blend(builder, ranges, context, truth(test), ifTrue, ifFalse);
    // Without SEQ, condition codes are set by a subtraction.
    if (!canSet(test) && profile.has(Capability::ConditionCodes) && (mayCancel(test) || test.left == test.right))
      return builder.select(build({Op::Lt, zeroFor(test), truth(test)}), ifTrue, ifFalse);
    return builder.select(build(test), ifTrue, ifFalse);
  }

  ir::Builder &builder;
  ir::Ranges &ranges;
  const Context &context;
  const microcode::Profile &profile;
};

} // namespace

bool shapeTests(ir::Module &module, Context &context) {
  ir::Ranges ranges(module);
  return ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &instruction, ir::Builder &builder) {
    return TestShaper(builder, ranges, context).rewrite(instruction);
  });
}

} // namespace facet::passes
