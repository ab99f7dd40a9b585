#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Works out the range of each real lane, and drops the clamps, roundings and signs that cannot change it.
///
/// It may change the sign of a zero, so it needs fast math. It makes no operation that the profile lacks, apart from a
/// floor in place of a truncation.
bool simplifyByRange(ir::Module &module, Context &context);

} // namespace facet::passes
