// The rules that Direct3D 9's own validator adds to those that give a program its meaning. Each check takes a program
// that has passed the others, and reports through `Validator::driverError`.
#pragma once

#include "microcode/validate/validator.h"

namespace facet::microcode::validation {

void checkD3d9Declarations(Validator &validator);
void checkD3d9Operands(Validator &validator, const Instruction &instruction);
/// Checks that each lane is declared, and has a value, where it is used.
void checkD3d9Lanes(Validator &validator);
void checkD3d9Flow(Validator &validator);
void checkDependentReads(Validator &validator);
void checkModel1ForDriver(Validator &validator);

} // namespace facet::microcode::validation
