#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Takes each derivative of a computed value, and each lookup that needs one, out of dynamic flow control, on a profile
/// with `Capability::ConvergentQuads`. Its driver refuses them there even if all pixels go the same way.
///
/// A branch is flattened, unless it is worth keeping and the lookups can move out of it. A loop with a break becomes a
/// loop of its most passes, in which a flag keeps the results of the pixels that have left:
///
///     for (;;) { if (c) break r; ... }      for (n passes) { kept = left ? kept : r; left |= c; ... }
///
/// Flow control on Direct3D's bool and integer constants is static, and stays. No loop may have a continue but at its
/// end.
bool convergeQuads(ir::Module &module, Context &context);

} // namespace facet::passes
