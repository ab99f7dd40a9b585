// Comparing and converting numbers, and the narrow formats of shader hardware.
#pragma once

#include "microcode/instruction.h"
#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

/// With NaN, only Ne and Always hold.
template <typename Value> Mask compare(microcode::Comparison test, const Value &left, const Value &right) {
  switch (test) {
  case microcode::Comparison::Always: return true;
  case microcode::Comparison::Never: break;
  case microcode::Comparison::Eq: return left == right;
  case microcode::Comparison::Ne: return left != right;
  case microcode::Comparison::Lt: return left < right;
  case microcode::Comparison::Le: return left <= right;
  case microcode::Comparison::Gt: return left > right;
  case microcode::Comparison::Ge: return left >= right;
  }
  return false;
}

inline Float oneWhere(const Mask &holds) { return select(holds, 1.0F, 0.0F); }
inline Float saturate(const Float &a) { return confine(a, 0.0F, 1.0F); }

/// These round toward zero and clamp to the range of their type. NaN becomes 0.
Int saturatingInt(const Float &a);
Int saturatingUnsigned(const Float &a);
Float unsignedToFloat(const Int &a);

/// Rounds to the nearest fp16 (s10e5), ties to even. Too large a magnitude becomes infinity.
Float roundToHalf(const Float &a);
Int toHalfBits(const Float &a);
/// Reads the lower 16 bits.
Float fromHalfBits(const Int &bits);
/// Rounds to s12, the fixed-point format of [-2, 2) in steps of 1/1024, and clamps. NaN becomes 0.
Float roundToFixed(const Float &a);

FACET_MODE_END
