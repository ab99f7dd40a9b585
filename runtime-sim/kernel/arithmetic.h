// What each arithmetic opcode computes.
#pragma once

#include "runtime-sim/core/plan.h"
#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

/// An instruction's sources, after their swizzles and modifiers.
using Operands = std::array<Vec, 3>;

/// Fills the lanes of `result` that the instruction writes, before clamping and rounding.
/// The instruction is not a texture lookup, a matrix product or flow control.
void compute(const Step &step, const microcode::Profile &profile, const Operands &sources, Vec &result);

FACET_MODE_END
