// The rules under which the ARB and NV specifications say that a program fails to load, where other dialects have
// nothing like them.
#pragma once

#include "microcode/validate/validator.h"

namespace facet::microcode::validation {

/// Checks the outputs that must be written, the target of each texture unit, and the tables of literals.
void checkNvProgram(Validator &validator);
/// The instruction must have the right number of sources.
void checkNvInstruction(Validator &validator, const Instruction &instruction);

} // namespace facet::microcode::validation
