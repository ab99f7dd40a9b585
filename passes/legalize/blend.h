// A select as arithmetic, for the vertex machines that have no instruction to choose.
#pragma once

#include "ir/builder.h"
#include "ir/ranges.h"
#include "passes/context.h"

namespace facet::passes {

/// Says whether two literal arms can be blended by one MAD, which is shorter than any conditional move.
bool blendsInOneStep(const ir::Operand &ifTrue, const ir::Operand &ifFalse);

/// Returns `ifTrue` where `weight` is 1 and `ifFalse` where it is 0, to the last bit, whatever the other arm holds.
///
/// An interpolation would not do: `b + w * (a - b)` loses `a` beside a large `b`, and is NaN beside an infinite one.
ir::Operand blend(ir::Builder &builder, ir::Ranges &ranges, const Context &context, const ir::Operand &weight,
                  const ir::Operand &ifTrue, const ir::Operand &ifFalse);

} // namespace facet::passes
