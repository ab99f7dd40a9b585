#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Turns every integer into a float that holds a whole number, on a profile without integers.
///
/// Results are exact up to 2^24. A division is shorter where its operands are known to be small or not negative.
/// A bit operation needs one constant operand.
bool emulateIntegers(ir::Module &module, Context &context);

} // namespace facet::passes
