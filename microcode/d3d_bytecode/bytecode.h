// Direct3D 9 bytecode, as CreateVertexShader and CreatePixelShader take it.
#pragma once

#include "microcode/program.h"
#include "support/diagnostics.h"

namespace facet::microcode::bytecode {

inline bool existsFor(const Profile &profile) { return profile.dialect == Dialect::Direct3D9; }

/// Returns the bytes of a valid Direct3D 9 program, with its constant table. Returns nothing after an error.
std::optional<std::string> write(const Program &program, Diagnostics &diagnostics);

/// Reads the `bytes` of `file`, for which `isBytecode` holds. All ranges are offsets in it. It does not validate.
std::optional<Program> read(std::string_view bytes, FileId file, Diagnostics &diagnostics,
                            Severity driverRules = Severity::Warning);

} // namespace facet::microcode::bytecode
