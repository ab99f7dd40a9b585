#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Computes an operand whose lanes come from several places with one MAD, as `(v.x, -v.y, 0, 1)` is
/// `v.xyxx * (1, -1, 0, 0) + (0, 0, 0, 1)`. It needs fast math, for the sign of a zero. Where zero times
/// infinity is NaN, it multiplies by zero only what is known to be finite.
bool gatherByMad(ir::Module &module, Context &context);

} // namespace facet::passes
