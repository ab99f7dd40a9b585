#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Marks as exact the real arithmetic on which a decision depends, so that fast math leaves it as it is written.
///
/// A last bit does not stay small where it meets a comparison, a rounding or a conversion to an integer:
///
///     floor(x / 41)           // 1 for x = 41, but 0 as floor(x * (1.0 / 41))
///     while (1 + e > 1) ...   // ends sooner than while (e > 0) does
///
/// So the pass walks backward from the operands of these, lane by lane, through branches, loops and variables. It stops
/// at a texture lookup. A mark is never taken back.
bool markExact(ir::Module &module, Context &context);

} // namespace facet::passes
