#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Rounds the magnitude of a real index down, where floats hold the integers. That is far cheaper than rounding toward
/// zero, and the same for every number above -1.
///
/// An index that is in range is such a number. If a load with that index is sure to be used, so that the program would
/// be wrong otherwise, the number's other readers share the cheap form:
///
///     int i = x;  rows[i] * rows[i + 1]        // one rounding, and one address
///     int i = x;  i >= 0 ? rows[i] : rows[-i]  // i keeps its sign
bool roundIndices(ir::Module &module, Context &context);

} // namespace facet::passes
