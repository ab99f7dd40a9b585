#include "passes/legalize/blend.h"

#include "passes/arithmetic.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>
#include <utility>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;

/// Returns `weight * a + b`.
Operand weighted(ir::Builder &builder, const Operand &weight, const Operand &a, const Operand &b) {
  if (isAll(a, 0))
    return b;
  Operand product = isAll(a, 1) ? weight : builder.mul(weight, a);
  return isAll(b, 0) ? product : builder.add(product, b);
}

/// One of the two terms is zero, as long as `ifFalse` is finite.
Operand sumOfArms(ir::Builder &builder, const Operand &weight, const Operand &ifTrue, const Operand &ifFalse) {
  return weighted(builder, weight, ifTrue,
                  isAll(ifFalse, 0) ? ifFalse : builder.sub(ifFalse, builder.mul(weight, ifFalse)));
}

bool isNegation(const Operand &negation, const Operand &of) {
  return llvm::all_of(negation, [](ir::Lane lane) { return opOf(lane) == Op::Neg; }) && sourcesOf(negation, 0) == of;
}

/// Holds the arm that is not taken down to minus infinity, so that the other is the larger. The limit stands first in
/// each MIN, since the pseudo-code of ARB_vertex_program then drops a NaN, as the hardware does in either order.
Operand largerArm(ir::Builder &builder, ir::Ranges &ranges, const Operand &weight, const Operand &ifTrue,
                  const Operand &ifFalse) {
  constexpr float huge = 0x1p100F;
  // The dialect has no literal for infinity. Beside a zero, the other arm is clamped to [-0, 0] or not at all.
  if (isAll(ifFalse, 0)) {
    Operand limit = builder.mul(builder.mul(weight, number(huge)), number(huge));
    Operand clamped = builder.op(Op::Min, {limit, ifTrue});
    return ranges.of(ifTrue).low >= 0 ? clamped : builder.op(Op::Max, {clamped, builder.neg(limit)});
  }
  Operand limit = builder.mul(builder.op(Op::Mad, {weight, number(2 * huge), number(-huge)}), number(huge));
  Operand first = builder.op(Op::Min, {limit, ifTrue});
  return builder.op(Op::Max, {first, builder.op(Op::Min, {builder.neg(limit), ifFalse})});
}

} // namespace

bool blendsInOneStep(const Operand &ifTrue, const Operand &ifFalse) {
  return ifTrue.isLiteral() && ifFalse.isLiteral() && llvm::all_of_zip(ifTrue, ifFalse, [](ir::Lane a, ir::Lane b) {
           const float step = a.asFloat() - b.asFloat();
           return std::isfinite(step) && step + b.asFloat() == a.asFloat();
         });
}

Operand blend(ir::Builder &builder, ir::Ranges &ranges, const Context &context, const Operand &weight,
              const Operand &ifTrue, const Operand &ifFalse) {
  const bool keepsNan = builder.isExact || !context.options.fastMath;
  // In another order, the terms of the arm that is not taken would cancel only in part.
  builder.isExact |= !isAll(ifFalse, 0);
  if (blendsInOneStep(ifTrue, ifFalse))
    return weighted(builder, weight, builder.sub(ifTrue, ifFalse), ifFalse);
  if (isNegation(ifTrue, ifFalse) || isNegation(ifFalse, ifTrue))
    return builder.mul(ifFalse, builder.op(Op::Mad, {weight, number(-2), number(1)}));

  const ir::Range whenTrue = ranges.of(ifTrue), whenFalse = ranges.of(ifFalse);
  const bool zeroAbsorbs = context.profile.arithmetic.zeroAbsorbs;
  if (whenFalse.isFinite() && (whenTrue.isFinite() || zeroAbsorbs))
    return sumOfArms(builder, weight, ifTrue, ifFalse);
  if (zeroAbsorbs)
    return weighted(builder, weight, ifTrue, builder.mul(builder.sub(number(1), weight), ifFalse));

  builder.isExact = true;
  Operand chosen = largerArm(builder, ranges, weight, ifTrue, ifFalse);
  if (!keepsNan || (!whenTrue.mayBeNan && !whenFalse.mayBeNan))
    return chosen;
  // A NaN that is taken has become infinity, and zero times that is NaN again.
  auto isNumber = [&](const Operand &arm, ir::Range range) {
    return range.mayBeNan ? builder.convert(builder.op(Op::Le, {arm, arm}), ir::Scalar::Float) : number(1);
  };
  Operand trueIsNumber = isNumber(ifTrue, whenTrue);
  Operand falseIsNumber = isNumber(ifFalse, whenFalse);
  return builder.mul(chosen, weighted(builder, weight, builder.sub(trueIsNumber, falseIsNumber), falseIsNumber));
}

} // namespace facet::passes
