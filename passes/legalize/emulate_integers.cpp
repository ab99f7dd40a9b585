#include "passes/legalize/emulate_integers.h"

#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "ir/trip_count.h"
#include "passes/arithmetic.h"
#include "passes/legalize/codes.h"
#include "passes/legalize/retype.h"

#include <algorithm>
#include <cmath>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;
using ir::Scalar;

/// An integer operation as it was, since a literal mask need not survive as a float.
struct Original {
  llvm::SmallVector<Operand, 2> operands;
  Scalar from;
  Scalar to;
};

class Emulator {
public:
  Emulator(ir::Builder &builder, ir::Ranges &ranges, const Original &original)
      : builder(builder), ranges(ranges), original(original) {}

  /// Returns nothing for what cannot be emulated.
  std::optional<Operand> emulate(const ir::Instruction &instruction) {
    const Operand &a = instruction.operands.front();
    const Operand &b = instruction.operands.back();
    switch (instruction.op) {
    case Op::Convert: return convert(a);
    case Op::Div: return quotient(a, b);
    case Op::Rem: return builder.sub(a, builder.mul(b, quotient(a, b)));
    case Op::Not: return builder.sub(number(-1), a);
    case Op::Shl: return builder.mul(a, powerOfTwo(b));
    case Op::Shr: {
      Operand dividend = valueOf(a);
      return floor(builder.mul(dividend, builder.op(Op::Rcp, {powerOfTwo(b)})));
    }
    case Op::Lt:
    case Op::Le:
    case Op::Min:
    case Op::Max: {
      Operand left = valueOf(a);
      return builder.op(instruction.op, {left, valueOf(b)});
    }
    case Op::Abs: return a;
    case Op::Sign: return builder.op(Op::Min, {valueOf(a), number(1)});
    case Op::Bitcast: return std::nullopt;
    default: return bitwise(instruction.op, a, b);
    }
  }

private:
  Operand floor(const Operand &a) { return builder.op(Op::Floor, {a}); }
  bool mayBeNegative(const Operand &a) { return ranges.of(a).low < 0; }

  /// An unsigned number that has wrapped around is held as the signed one with the same bits, so that it can come back
  /// exactly. This returns the number that it stands for.
  Operand valueOf(const Operand &a) {
    if (original.from != Scalar::UInt || !mayBeNegative(a))
      return a;
    Operand hasWrapped = builder.convert(builder.op(Op::Lt, {a, number(0)}), Scalar::Float);
    return builder.op(Op::Mad, {hasWrapped, number(0x1p32F), a});
  }

  Operand convert(const Operand &a) {
    if (!ir::isReal(original.from))
      return builder.convert(ir::isReal(original.to) ? valueOf(a) : a, Scalar::Float);
    if (original.to == Scalar::UInt && mayBeNegative(a))
      return floor(builder.op(Op::Max, {a, number(0)}));
    return ranges.of(a).isWhole ? a : builder.op(mayBeNegative(a) ? Op::Trunc : Op::Floor, {a});
  }

  Operand quotient(const Operand &a, const Operand &b) {
    const bool isSigned = original.from == Scalar::Int;
    auto magnitude = [&](const Operand &x) {
      return isSigned && mayBeNegative(x) ? builder.op(Op::Abs, {x}) : valueOf(x);
    };
    Operand dividend = magnitude(a);
    Operand result = quotientOfMagnitudes(dividend, magnitude(b));
    if (!isSigned || (!mayBeNegative(a) && !mayBeNegative(b)))
      return result;
    Operand isNegative = builder.op(Op::Lt, {mayBeNegative(b) ? builder.mul(a, b) : a, number(0)});
    return builder.select(isNegative, builder.neg(result), result);
  }

  /// A reciprocal is good to 22 bits, so a product with it may fall on the wrong side of a whole number.
  Operand quotientOfMagnitudes(const Operand &a, const Operand &b) {
    constexpr double smallDividend = 0x1p20;
    const Operand reciprocal = builder.op(Op::Rcp, {b});
    if (std::ranges::all_of(b, [](ir::Lane lane) { return lane.isLiteral() && (lane.bits() & 0x7fffff) == 0; }))
      return floor(builder.mul(a, reciprocal));
    // Adding a half keeps a small dividend far enough from every multiple.
    auto ofSmall = [&](const Operand &small, const Operand &factor) {
      return floor(factor.isLiteral() ? builder.op(Op::Mad, {small, factor, builder.mul(factor, number(0.5F))})
                                      : builder.mul(builder.add(small, number(0.5F)), factor));
    };
    if (ranges.of(a).high <= smallDividend)
      return ofSmall(a, reciprocal);

    // An estimate that is never too high leaves an exact rest, which is at most 32 more than the divisor.
    const Operand tooSmall = builder.mul(reciprocal, number(1 - 0x1p-20F));
    const Operand estimate = floor(builder.mul(a, tooSmall));
    const Operand rest = builder.sub(a, builder.mul(estimate, b));
    if (ranges.of(b).high <= smallDividend / 2)
      return builder.add(estimate, ofSmall(rest, reciprocal));
    const Operand excess = floor(builder.mul(builder.add(builder.sub(rest, b), number(0.5F)), tooSmall));
    return builder.add(builder.add(estimate, number(1)), excess);
  }

  Operand powerOfTwo(const Operand &exponent) {
    if (exponent.isLiteral())
      return eachLane(exponent.size(), [&](unsigned lane) {
        return ir::Lane::real(std::ldexp(1.0F, static_cast<int>(original.operands[1][lane].bits() % 32)));
      });
    return floor(builder.add(builder.op(Op::Exp2, {exponent}), number(0.5F)));
  }

  /// Returns the bits of `a` below bit `count`.
  Operand lowBits(const Operand &a, int count) {
    if (count == 0)
      return number(0);
    if (count == 32 || ranges.of(a).isWithin(0, std::ldexp(1.0, count) - 1))
      return a;
    Operand fraction = builder.op(Op::Frac, {builder.mul(a, number(std::ldexp(1.0F, -count)))});
    return builder.mul(fraction, number(std::ldexp(1.0F, count)));
  }

  /// Each run of ones in the mask is the difference of two remainders.
  Operand masked(const Operand &a, uint32_t mask) {
    Operand sum = number(0);
    while (mask != 0) {
      int low = std::countr_zero(mask);
      int high = low + std::countr_one(mask >> low);
      Operand belowHigh = lowBits(a, high);
      sum = builder.add(sum, builder.sub(belowHigh, lowBits(a, low)));
      mask = high == 32 ? 0 : mask >> high << high;
    }
    return sum;
  }

  std::optional<Operand> bitwise(Op op, const Operand &a, const Operand &b) {
    Operand both;
    for (unsigned lane = 0; lane < a.size(); ++lane) {
      unsigned constant = original.operands[1][lane].isLiteral() ? 1 : 0;
      if (!original.operands[constant][lane].isLiteral())
        return std::nullopt;
      both.append(masked(constant == 1 ? a[lane] : b[lane], original.operands[constant][lane].bits()));
    }
    if (op == Op::And)
      return both;
    // The common bits go first, since a + b may be too large to be exact.
    Operand onlyInFirst = builder.sub(a, both);
    return builder.add(onlyInFirst, op == Op::Or ? b : builder.sub(b, both));
  }

  ir::Builder &builder;
  ir::Ranges &ranges;
  const Original &original;
};

bool differsForIntegers(Op op, Scalar from, Scalar to) {
  static constexpr microcode::EnumSet<Op> always{Op::Div, Op::Rem, Op::Not, Op::And,     Op::Or,
                                                 Op::Xor, Op::Shl, Op::Shr, Op::Convert, Op::Bitcast};
  static constexpr microcode::EnumSet<Op> whenUnsigned{Op::Lt, Op::Le, Op::Min, Op::Max, Op::Abs, Op::Sign};
  if (whenUnsigned.contains(op))
    return from == Scalar::UInt;
  return always.contains(op) && to != Scalar::Bool && (ir::isInteger(from) || ir::isInteger(to));
}

bool divides(const ir::Instruction &instruction) {
  return (instruction.op == Op::Div || instruction.op == Op::Rem) && ir::isInteger(instruction.result()->type.scalar);
}

} // namespace

bool emulateIntegers(ir::Module &module, Context &context) {
  if (context.profile.has(microcode::Capability::Integers))
    return false;
  llvm::DenseMap<const ir::Instruction *, Original> originals;
  llvm::SmallVector<ir::Value *> unsignedUniforms;
  llvm::SmallVector<const ir::Instruction *> dividingLoops;
  ir::walk(module.entry->body, [&](ir::Instruction &instruction) {
    if (instruction.op == Op::Loop && ir::anyInstruction(instruction.body(), divides))
      dividingLoops.push_back(&instruction);
    if (instruction.op == Op::Load && instruction.access.variable->storage == ir::Storage::Uniform &&
        instruction.result()->type.scalar == Scalar::UInt)
      unsignedUniforms.push_back(instruction.result());
    if (!ir::isLaneWise(instruction.op))
      return;
    const Scalar from = instruction.operands[0].scalar(), to = instruction.result()->type.scalar;
    instruction.isExact |= ir::isInteger(to) && !context.profile.hasTextureStages();
    if (differsForIntegers(instruction.op, from, to))
      originals[&instruction] = {instruction.operands, from, to};
  });
  llvm::SmallVector<std::optional<ir::TripCount>> trips;
  for (const ir::Instruction *loop : dividingLoops)
    trips.push_back(ir::tripCount(*loop));
  if (!retypeAsFloat(module, ir::isInteger))
    return false;

  ir::Ranges ranges(module);
  for (auto [loop, count] : llvm::zip(dividingLoops, trips))
    if (count)
      ranges.assumeRepeats(*loop, count->repeats);
  for (ir::Value *value : unsignedUniforms)
    for (ir::Lane lane : Operand(value))
      ranges.assume(lane, {0, 0x1p32, true, false});

  auto rewrite = [&](ir::Instruction &instruction, ir::Builder &builder) -> std::optional<Operand> {
    auto found = originals.find(&instruction);
    if (found == originals.end())
      return std::nullopt;
    builder.precision = Scalar::Float;
    std::optional<Operand> result = Emulator(builder, ranges, found->second).emulate(instruction);
    if (!result)
      context.diagnostics.error(codes::needsIntegers, instruction.range,
                                "profile {} keeps integers in floats, so it cannot {}", context.profile.name,
                                instruction.op == Op::Bitcast
                                    ? "read a number's bits"
                                    : "combine the bits of two values unless one is constant");
    // The ranges do not see that a remainder is smaller than its divisor.
    for (unsigned lane = 0; result && instruction.op == Op::Rem && lane < result->size(); ++lane) {
      const ir::Range dividend = ranges.of(instruction.operands[0][lane]);
      const ir::Lane divisor = instruction.operands[1][lane];
      if ((*result)[lane].isValue() && divisor.isLiteral() && divisor.asNumber() > 0)
        ranges.assume((*result)[lane], {dividend.low < 0 ? -divisor.asNumber() : 0, divisor.asNumber(), true});
    }
    return result;
  };
  ir::rewriteInstructions(module, module.entry->body, rewrite);
  return true;
}

} // namespace facet::passes
