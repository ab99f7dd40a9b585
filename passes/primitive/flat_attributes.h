#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Removes every `flat`, and gives its values to the provoking vertex of each primitive (US 8,006,236).
///
/// `FlatRule` says which values those are. Where the last vertex provokes, the values of the leading emit wait for it
/// in a shift register. Where the first vertex provokes and its values are not known yet, the vertex itself is held
/// back. Records the convention and the flat semantics in `module.primitive`. Needs the entry inlined, and leaves local
/// variables for the optimizer to promote. Does nothing to other stages.
bool placeFlatAttributes(ir::Module &module, Context &context);

} // namespace facet::passes
