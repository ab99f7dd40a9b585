#include "passes/pipeline.h"

#include "passes/legalize/legalize.h"
#include "passes/legalize/shadow_lookups.h"
#include "passes/optimize/clean_up.h"
#include "passes/optimize/convert_ifs.h"
#include "passes/optimize/inline_calls.h"
#include "passes/optimize/promote_variables.h"
#include "passes/optimize/unroll_loops.h"
#include "passes/primitive/drop_restarts.h"
#include "passes/primitive/flat_attributes.h"
#include "passes/primitive/vertex_bound.h"
#include "passes/registry.h"

namespace facet::passes {

bool optimize(ir::Module &module, Context &context) {
  // Promoting first leaves less to copy for each call.
  runPass(promoteVariables, module, context);
  runPass(inlineCalls, module, context);
  if (context.diagnostics.hasErrors())
    return false;
  runPass(cleanUp, module, context);
  // Unrolling decides the branches on counters, which would otherwise become selects.
  runPass(unrollLoops, module, context);
  if (context.diagnostics.hasErrors())
    return false;
  if (runPass(convertIfs, module, context))
    runPass(cleanUp, module, context);
  return true;
}

bool runPipeline(ir::Module &module, Context &context) {
  // Source text keeps the author's loops and branches, and leaves the machine to the compiler that reads it.
  if (context.writesSource()) {
    context.options.unrollLimit = context.options.unrollLimit.value_or(0);
    context.options.flattenLimit = context.options.flattenLimit.value_or(0);
  }
  if (!runPass(optimize, module, context))
    return false;
  bool changed = runPass(dropPointRestarts, module, context);
  // The emits that placing defers are harder to count than those of the source.
  runPass(boundVertices, module, context);
  if (context.diagnostics.hasErrors())
    return false;
  changed |= runPass(placeFlatAttributes, module, context);
  if (changed)
    runPass(cleanUp, module, context);
  runPass(resolveShadowLookups, module, context);
  if (!context.writesSource())
    runPass(legalize, module, context);
  return !context.diagnostics.hasErrors();
}

} // namespace facet::passes
