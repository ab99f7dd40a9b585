// Which interpolation modes the inputs of a pixel program can have together.
#pragma once

#include "microcode/program.h"

#include <span>
#include <string>

namespace facet::microcode {

/// Returns what is wrong with the mode of `input`, which is one of `varyings`, or an empty string
/// (NV_fragment_program4, section 2.X.3.1).
std::string interpolationFault(const Profile &profile, const Varying &input, std::span<const Varying> varyings);

} // namespace facet::microcode
