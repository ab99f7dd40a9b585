#include "passes/optimize/clean_up.h"

#include "passes/optimize/dead_code.h"
#include "passes/optimize/forward_arrays.h"
#include "passes/optimize/mark_exact.h"
#include "passes/optimize/promote_variables.h"
#include "passes/optimize/simplify.h"
#include "passes/registry.h"

namespace facet::passes {

bool cleanUp(ir::Module &module, Context &context) {
  // Two or three rounds are the rule. The limit keeps the time linear where each round uncovers only one more fact.
  constexpr unsigned maxRounds = 16;
  unsigned round = 0;
  for (; round < maxRounds; ++round) {
    bool changed = runPass(promoteVariables, module, context);
    runPass(markExact, module, context);
    changed |= runPass(simplify, module, context);
    changed |= runPass(removeDeadCode, module, context);
    changed |= runPass(forwardArrays, module, context);
    if (!changed)
      break;
  }
  return round > 0;
}

} // namespace facet::passes
