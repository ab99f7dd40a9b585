// The places that a source asks for, and that the profile does not have.
#pragma once

#include "ir/module.h"
#include "microcode/program.h"
#include "support/diagnostics.h"

namespace facet::backends {

/// Warns of each uniform that the program reads, and that does not lie in the buffer, the register or the texture unit
/// that it names.
void warnOfIgnoredBindings(const ir::Module &module, const microcode::Program &program, Diagnostics &diagnostics);

} // namespace facet::backends
