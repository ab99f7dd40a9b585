#include "passes/legalize/emulate_integers.h"

#include "ir/rewrite.h"
#include "passes/arithmetic.h"
#include "passes/legalize/codes.h"
#include "passes/legalize/retype.h"

#include <cmath>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;

/// The operands of an integer operation as they were, since a literal mask need not survive as a float.
struct Original {
  llvm::SmallVector<Operand, 2> operands;
  bool wasReal;
  bool isUnsigned;
};

class Emulator {
public:
  Emulator(ir::Builder &builder, const Original &original) : builder(builder), original(original) {}

  /// Returns nothing for what cannot be emulated.
  std::optional<Operand> emulate(const ir::Instruction &instruction) {
    const Operand &a = instruction.operands.front();
    const Operand &b = instruction.operands.back();
    switch (instruction.op) {
    case Op::Convert: return original.wasReal ? truncate(a) : builder.convert(a, ir::Scalar::Float);
    case Op::Div: return quotient(a, b);
    case Op::Rem: return builder.sub(a, builder.mul(b, quotient(a, b)));
    case Op::Not: return builder.sub(number(-1), a);
    case Op::Shl: return builder.mul(a, powerOfTwo(b));
    case Op::Shr: {
      Operand dividend = b.isLiteral() ? a : builder.add(a, number(0.5F));
      return builder.op(Op::Floor, {builder.div(dividend, powerOfTwo(b))});
    }
    case Op::Bitcast: return std::nullopt;
    default: return bitwise(instruction.op, a, b);
    }
  }

private:
  Operand truncate(const Operand &a) { return builder.op(original.isUnsigned ? Op::Floor : Op::Trunc, {a}); }

  /// A reciprocal may be a little too small, which would make 6 / 3 come out as 1. So it is made a little too large.
  Operand quotient(const Operand &a, const Operand &b) {
    return truncate(builder.mul(a, builder.div(number(1 + 0x1p-20F), b)));
  }

  Operand powerOfTwo(const Operand &exponent) { return builder.op(Op::Round, {builder.op(Op::Exp2, {exponent})}); }

  /// Returns the bits of `a` below bit `count`.
  Operand lowBits(const Operand &a, int count) {
    if (count == 32 || count == 0)
      return count == 0 ? number(0) : a;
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
    Operand sum = builder.add(a, b);
    return builder.sub(sum, op == Op::Or ? both : builder.add(both, both));
  }

  ir::Builder &builder;
  const Original &original;
};

bool differsForIntegers(const ir::Instruction &instruction) {
  static constexpr microcode::EnumSet<Op> ops{Op::Div, Op::Rem, Op::Not, Op::And,     Op::Or,
                                              Op::Xor, Op::Shl, Op::Shr, Op::Convert, Op::Bitcast};
  if (!ops.contains(instruction.op) || instruction.result()->type.scalar == ir::Scalar::Bool)
    return false;
  return ir::isInteger(instruction.result()->type.scalar) || ir::isInteger(instruction.operands[0].scalar());
}

} // namespace

bool emulateIntegers(ir::Module &module, Context &context) {
  if (context.profile.has(microcode::Capability::Integers))
    return false;
  llvm::DenseMap<const ir::Instruction *, Original> originals;
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    if (differsForIntegers(instruction))
      originals[&instruction] = {instruction.operands, ir::isReal(instruction.operands[0].scalar()),
                                 instruction.result()->type.scalar == ir::Scalar::UInt};
  });
  if (!retypeAsFloat(module, ir::isInteger))
    return false;

  auto rewrite = [&](ir::Instruction &instruction, ir::Builder &builder) -> std::optional<Operand> {
    auto found = originals.find(&instruction);
    if (found == originals.end())
      return std::nullopt;
    std::optional<Operand> result = Emulator(builder, found->second).emulate(instruction);
    if (!result)
      context.diagnostics.error(codes::needsIntegers, instruction.range,
                                "profile {} keeps integers in floats, so it cannot {}", context.profile.name,
                                instruction.op == Op::Bitcast
                                    ? "read a number's bits"
                                    : "combine the bits of two values unless one is constant");
    return result;
  };
  ir::rewriteInstructions(module, module.entry->body, rewrite);
  return true;
}

} // namespace facet::passes
