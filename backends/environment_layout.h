// Uniforms with an `ENV` semantic, which lie in the `program.env` parameters that OpenGL shares among programs.
#pragma once

#include "ir/module.h"
#include "microcode/profile.h"
#include "support/diagnostics.h"

#include <optional>
#include <vector>

namespace facet::backends {

/// Returns the first environment parameter of each of the module's parameters that has one on this profile.
///
/// An array or struct goes on from the number in "ENV4" or "ENV[4]". A plain "ENV" takes the first gap that holds it.
std::vector<std::optional<unsigned>> layOutEnvironment(const ir::Module &module, const microcode::Profile &profile,
                                                       Diagnostics &diagnostics);

/// Warns of each uniform whose semantic names a program parameter, but does not bind it to one.
void warnOfIgnoredParameters(const ir::Module &module, const microcode::Profile &profile, Diagnostics &diagnostics);

} // namespace facet::backends
