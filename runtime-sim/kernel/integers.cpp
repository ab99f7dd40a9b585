#include "runtime-sim/kernel/integers.h"

#include "runtime-sim/kernel/numbers.h"

FACET_MODE_BEGIN
namespace {

using enum microcode::Opcode;
using microcode::Comparison;
using microcode::Opcode;

Int negatedWhere(const Mask &threads, const Int &a) { return select(threads, 0 - a, a); }

/// The operations in which signed and unsigned integers differ.
struct Signedness {
  bool isUnsigned;

  /// Returns numbers that compare, as signed ones, in the same way.
  Int ranked(const Int &a) const { return isUnsigned ? a ^ signBit : a; }
  Mask holds(Comparison test, const Int &a, const Int &b) const { return compare(test, ranked(a), ranked(b)); }
  Int maskOn(Comparison test, const Int &a, const Int &b) const { return select(holds(test, a, b), Int(-1), Int()); }
  Mask isNegative(const Int &a) const { return isUnsigned ? Mask(false) : a < 0; }
  Int magnitude(const Int &a) const { return negatedWhere(isNegative(a), a); }

  Int quotient(const Int &a, const Int &b) const {
    return negatedWhere(isNegative(a ^ b), divideUnsigned(magnitude(a), select(b == 0, 1, magnitude(b))));
  }
  Int divide(const Int &a, const Int &b, int32_t byZero) const { return select(b == 0, byZero, quotient(a, b)); }
  Int remainder(const Int &a, const Int &b, int32_t byZero) const {
    return select(b == 0, byZero, a - quotient(a, b) * b);
  }
  Int upperProduct(const Int &a, const Int &b) const {
    return multiplyHigh(a, b) - select(isNegative(a), b, 0) - select(isNegative(b), a, 0);
  }
};

/// How a pack instruction stores each lane: as `round(lane * scale + bias)` in a field of `bits`.
struct Packing {
  unsigned bits;
  float scale;
  float bias = 0;

  uint32_t largest() const { return (1U << bits) - 1; }
};

Packing packingOf(Opcode opcode) {
  if (opcode == Pk2us || opcode == Up2us)
    return {16, 65535};
  return opcode == Pk4b || opcode == Up4b ? Packing{8, 127, 128} : Packing{8, 255};
}

} // namespace

Int computeInteger(const microcode::Instruction &instruction, const Int &a, const Int &b, const Int &c) {
  const Signedness type{instruction.type == microcode::DataType::Unsigned};
  switch (instruction.opcode) {
  case Abs: return type.magnitude(a);
  case Neg: return 0 - a;
  case Add: return a + b;
  case Sub: return a - b;
  case Mul: return a * b;
  case Mad: return a * b + c;
  case MulHigh: return type.upperProduct(a, b);
  case Div: return type.divide(a, b, 0);
  case Mod: return type.remainder(a, b, 0);
  case DivLanes: return type.divide(a, b, -1);
  case ModLanes: return type.remainder(a, b, -1);
  case Min: return select(type.holds(Comparison::Lt, a, b), a, b);
  case Max: return select(type.holds(Comparison::Gt, a, b), a, b);
  case Sad: return negatedWhere(type.holds(Comparison::Lt, a, b), a - b) + c;
  case Cmp: return select(type.isNegative(a), b, c);
  case Movc: return select(a != 0, b, c);
  case I2f: return bitsOf(type.isUnsigned ? unsignedToFloat(a) : toFloat(a));
  case Not: return a ^ -1;
  case And: return a & b;
  case Or: return a | b;
  case Xor: return a ^ b;
  case Shl: return a << (b & 31);
  case Shr: return type.isUnsigned ? shiftRightUnsigned(a, b & 31) : a >> (b & 31);
  case Slt:
  case MaskLt: return type.maskOn(Comparison::Lt, a, b);
  case Sge:
  case MaskGe: return type.maskOn(Comparison::Ge, a, b);
  case Seq:
  case MaskEq: return type.maskOn(Comparison::Eq, a, b);
  case Sne:
  case MaskNe: return type.maskOn(Comparison::Ne, a, b);
  case Sle: return type.maskOn(Comparison::Le, a, b);
  case Sgt: return type.maskOn(Comparison::Gt, a, b);
  case Sfl: return 0;
  case Str: return -1;
  default: return a;
  }
}

// NV_gpu_program4, table X.16: the ordering tests read the sign and overflow flags, for unsigned results too.
Float integerConditionCode(Opcode opcode, const Int &a, const Int &b, const Int &c, const Int &result) {
  const auto overflowOfSum = [&](const Int &left, const Int &right) { return (left ^ result) & (right ^ result); };
  Int sign = result;
  if (opcode == Add)
    sign = sign ^ overflowOfSum(a, b);
  else if (opcode == Sub)
    sign = sign ^ overflowOfSum(a, b ^ -1);
  else if (opcode == Mad)
    sign = sign ^ overflowOfSum(a * b, c);
  return select(result == 0, 0.0F, select(sign < 0, -1.0F, 1.0F));
}

Int pack(Opcode opcode, const Vec &value) {
  if (opcode == Pk2h)
    return toHalfBits(value[0]) | toHalfBits(value[1]) << 16;
  const Packing format = packingOf(opcode);
  Int word;
  for (unsigned lane = 0; lane * format.bits < 32; ++lane) {
    const Float field = confine(value[lane] * format.scale + format.bias, 0.0F, static_cast<float>(format.largest()));
    word = word | toInt(nearest(field)) << lane * format.bits;
  }
  return word;
}

Vec unpack(Opcode opcode, const Int &word) {
  if (opcode == Up2h)
    return eachLane([&](unsigned lane) { return fromHalfBits(word >> lane % 2 * 16); });
  const Packing format = packingOf(opcode);
  return eachLane([&](unsigned lane) {
    return (toFloat(word >> lane * format.bits % 32 & format.largest()) - format.bias) / format.scale;
  });
}

FACET_MODE_END
