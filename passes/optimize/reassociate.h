#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Rewrites a sum of products in another order where that takes fewer instructions: it merges literals and like terms,
/// chains the products so that each becomes a MAD, and turns products of the lanes of two vectors into a dot product.
///
/// It changes rounding, so it needs fast math, and leaves exact instructions and sums with large literals alone.
bool reassociate(ir::Module &module, Context &context);

} // namespace facet::passes
