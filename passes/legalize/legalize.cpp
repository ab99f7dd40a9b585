#include "passes/legalize/legalize.h"

#include "ir/rewrite.h"
#include "passes/legalize/codes.h"
#include "passes/legalize/converge_quads.h"
#include "passes/legalize/convert_interface.h"
#include "passes/legalize/emulate_integers.h"
#include "passes/legalize/expand_operations.h"
#include "passes/legalize/lower_booleans.h"
#include "passes/legalize/lower_indexing.h"
#include "passes/legalize/round_indices.h"
#include "passes/legalize/shape_tests.h"
#include "passes/optimize/clean_up.h"
#include "passes/optimize/convert_ifs.h"
#include "passes/optimize/dead_code.h"
#include "passes/optimize/fuse_operations.h"
#include "passes/optimize/gather_by_mad.h"
#include "passes/optimize/hoist_invariants.h"
#include "passes/optimize/merge_producers.h"
#include "passes/optimize/pack_lanes.h"
#include "passes/optimize/reassociate.h"
#include "passes/optimize/remove_continues.h"
#include "passes/optimize/share_products.h"
#include "passes/optimize/simplify.h"
#include "passes/optimize/simplify_by_range.h"
#include "passes/registry.h"

namespace facet::passes {
namespace {

void removeBranches(ir::Module &module, Context &context) {
  runPass(convertIfs, module, context);
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    if (instruction.op == ir::Op::If)
      context.diagnostics.error(codes::cannotBranch, instruction.range,
                                "profile {} has no branches, and this one cannot be flattened", context.profile.name);
  });
}

/// Folds and numbers values, but applies no algebraic rule, which could bring back what the profile lacks.
void tidy(ir::Module &module, const Context &context) {
  Context foldOnly = context;
  foldOnly.options.level = 0;
  runPass(simplify, module, foldOnly);
  runPass(removeDeadCode, module, foldOnly);
}

/// Fits the operations to the machine's instructions. Each pass counts readers, so the dead must be gone before it.
void combine(ir::Module &module, Context &context) {
  runPass(hoistInvariants, module, context);
  if (runPass(shareProducts, module, context))
    tidy(module, context);
  bool packs = context.options.level > 1;
  for (auto *pass : {simplifyByRange, reassociate, mergeProducers, fuseOperations})
    if ((packs || pass != mergeProducers) && runPass(pass, module, context))
      runPass(removeDeadCode, module, context);
  if (!packs)
    return;
  runPass(packLanes, module, context);
  if (runPass(gatherByMad, module, context))
    tidy(module, context);
}

} // namespace

bool legalize(ir::Module &module, Context &context) {
  const microcode::Profile &profile = context.profile;
  bool changed = !profile.has(microcode::Opcode::Cont) && runPass(removeContinues, module, context);
  bool converted = runPass(convertInterface, module, context);
  converted |= runPass(roundIndices, module, context);
  // An index that becomes selects frees its array from memory.
  changed |= runPass(lowerIndexing, module, context);
  if (changed)
    runPass(cleanUp, module, context);
  if (!profile.has(microcode::Capability::Branches))
    removeBranches(module, context);
  else if (runPass(convergeQuads, module, context))
    runPass(cleanUp, module, context);

  changed = runPass(emulateIntegers, module, context) || converted;
  // The first pixel machines match whole expressions, and have nothing to expand an operation into.
  if (profile.hasTextureStages()) {
    if (!context.diagnostics.hasErrors())
      runPass(cleanUp, module, context);
    return true;
  }
  changed |= context.options.level > 0 && runPass(simplifyByRange, module, context);
  changed |= runPass(expandOperations, module, context);
  if (context.diagnostics.hasErrors())
    return true;
  // The algebraic rules may bring back an operation that was expanded.
  if (changed && runPass(cleanUp, module, context))
    runPass(expandOperations, module, context);

  if (runPass(lowerBooleans, module, context)) {
    if (!profile.has(microcode::Capability::MaskConditions))
      runPass(shapeTests, module, context);
    tidy(module, context);
  } else {
    runPass(removeDeadCode, module, context);
  }
  if (context.options.level > 0)
    combine(module, context);
  return true;
}

} // namespace facet::passes
