#pragma once

#include "ir/rewrite.h"
#include "passes/context.h"

namespace facet::passes {

/// Replaces an `if` by both its arms and selects where that costs no more than the branch, where the source asks for
/// it, or where an arm needs all pixels of the quad to run it. On a profile without branches it replaces all it can.
///
/// A discard becomes conditional. An `if` stays when it holds a loop, an emit, a flat or a restart, or leaves a loop.
bool convertIfs(ir::Module &module, Context &context);

/// Says whether the instruction of a pixel program takes derivatives, and so needs all pixels of the quad to run it.
bool readsQuad(const ir::Instruction &instruction);
/// Moves the quad reads of an arm that has to stay, and what they are computed from, to the end of `out`. Returns
/// whether any could move.
bool hoistQuadReads(ir::Region &arm, ir::Region &out);
/// Makes each discard and store in `region`, at any depth, harmless unless `condition` is `taken`.
void guardEffects(ir::Module &module, ir::Region &region, const ir::Operand &condition, bool taken);
/// Appends both arms of `branch` to `out`, and notes in `results` the selects that replace its results.
void flattenIf(ir::Module &module, ir::Instruction &branch, ir::Region &out, ir::LaneMap &results);

} // namespace facet::passes
