// The one way in which tools read a compiled program.
#pragma once

#include "microcode/program.h"
#include "support/diagnostics.h"

namespace facet::microcode {

/// Reads a listing of any dialect or Direct3D bytecode, told apart by their first bytes, and validates it. A
/// stored program that only a driver would refuse can still be run and converted, so by default that is a warning.
std::optional<Program> loadProgram(const SourceManager &sources, FileId file, Diagnostics &diagnostics,
                                   Severity driverRules = Severity::Warning);

} // namespace facet::microcode
