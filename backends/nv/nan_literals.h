#pragma once

#include "ir/module.h"
#include "microcode/profile.h"

namespace facet::backends::nv {

/// Replaces each literal NaN by the sum of the two infinities, where the profile's grammar has no way to write one.
/// No pass may run after this, since it would fold the sum.
void computeNanLiterals(ir::Module &module, const microcode::Profile &profile);

} // namespace facet::backends::nv
