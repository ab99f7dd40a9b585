// What becomes of a number on its way into and out of an instruction.
#pragma once

#include "runtime-sim/core/plan.h"
#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

/// Converts a float source to the precision of its instruction, and to the special values that the machine has.
void convertSource(const Step &step, const microcode::Profile &profile, microcode::WriteMask lanes, Vec &value);
/// Rounds and clamps a float result, and converts it to the format of its register.
void convertResult(const Step &step, const microcode::Profile &profile, Vec &value);

/// Returns the nearest number that the machine has at a precision.
Float representable(Float value, microcode::Precision precision, const microcode::Profile &profile);

FACET_MODE_END
