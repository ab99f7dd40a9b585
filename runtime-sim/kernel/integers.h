// What the opcodes compute on integers, and how they pack floats into words.
#pragma once

#include "runtime-sim/core/plan.h"
#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

/// Returns one lane of the result of a lane-wise instruction whose type is not Float.
Int computeInteger(const microcode::Instruction &instruction, const Int &a, const Int &b, const Int &c);

/// Returns a number that compares with zero as the condition code that such a result sets does.
Float integerConditionCode(microcode::Opcode opcode, const Int &a, const Int &b, const Int &c, const Int &result);

/// For the PK and UP opcodes.
Int pack(microcode::Opcode opcode, const Vec &value);
Vec unpack(microcode::Opcode opcode, const Int &word);

FACET_MODE_END
