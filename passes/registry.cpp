#include "passes/registry.h"

#include "ir/text.h"
#include "passes/legalize/convert_interface.h"
#include "passes/legalize/emulate_integers.h"
#include "passes/legalize/expand_operations.h"
#include "passes/legalize/legalize.h"
#include "passes/legalize/lower_booleans.h"
#include "passes/legalize/lower_indexing.h"
#include "passes/legalize/projected_colors.h"
#include "passes/legalize/shape_tests.h"
#include "passes/optimize/clean_up.h"
#include "passes/optimize/convert_ifs.h"
#include "passes/optimize/cost.h"
#include "passes/optimize/dead_code.h"
#include "passes/optimize/forward_arrays.h"
#include "passes/optimize/fuse_operations.h"
#include "passes/optimize/gather_by_mad.h"
#include "passes/optimize/hoist_invariants.h"
#include "passes/optimize/inline_calls.h"
#include "passes/optimize/lower_returns.h"
#include "passes/optimize/merge_producers.h"
#include "passes/optimize/pack_lanes.h"
#include "passes/optimize/promote_variables.h"
#include "passes/optimize/reassociate.h"
#include "passes/optimize/remove_continues.h"
#include "passes/optimize/share_products.h"
#include "passes/optimize/simplify.h"
#include "passes/optimize/simplify_by_range.h"
#include "passes/optimize/unroll_loops.h"
#include "passes/pipeline.h"
#include "passes/primitive/drop_restarts.h"
#include "passes/primitive/flat_attributes.h"
#include "passes/primitive/vertex_bound.h"
#include "support/step_observer.h"

#include <algorithm>

namespace facet::passes {
namespace {

constexpr Pass passes[] = {
    {"lower-returns", lowerReturns, "leaves each function with one return, at its end"},
    {"inline", inlineCalls, "replaces every call by the callee's body"},
    {"promote-variables", promoteVariables, "turns local and private variables into SSA values"},
    {"forward-arrays", forwardArrays, "indexes the original of a copied array, or a table of literals"},
    {"simplify", simplify, "folds constants, numbers values and applies the algebraic rules"},
    {"dead-code", removeDeadCode, "removes unused instructions, lanes and variables"},
    {"clean-up", cleanUp, "repeats the four passes above until nothing changes"},
    {"unroll-loops", unrollLoops, "unrolls loops where that pays or the profile needs it"},
    {"remove-continues", removeContinues, "leaves no continue in the middle of a loop"},
    {"convert-ifs", convertIfs, "turns branches into selects where that pays or the profile needs it"},
    {"optimize", optimize, "runs all passes that come before the primitive passes"},
    {"drop-point-restarts", dropPointRestarts, "removes every restart from a program that emits points"},
    {"bound-vertices", boundVertices, "finds the most vertices that a primitive program emits"},
    {"place-flat-attributes", placeFlatAttributes, "gives the flat values to each primitive's provoking vertex"},
    {"keep-projected-colors", keepProjectedColors, "lets tex2Dproj compare depths only through a shadow sampler"},
    {"lower-indexing", lowerIndexing, "turns the computed indices that the profile lacks into selects"},
    {"emulate-integers", emulateIntegers, "keeps integers in floats, on a profile without them"},
    {"convert-interface", convertInterface, "converts uniforms, inputs and outputs to what their registers hold"},
    {"expand-operations", expandOperations, "replaces the operations that the profile lacks"},
    {"lower-booleans", lowerBooleans, "turns bools into the floats 0 and 1"},
    {"shape-tests", shapeTests, "rewrites comparisons in the form that the profile can use"},
    {"hoist-invariants", hoistInvariants, "moves what a loop computes alike in each pass to before it"},
    {"simplify-by-range", simplifyByRange, "drops the clamps, roundings and signs that cannot change a value"},
    {"share-products", shareProducts, "moves literal factors outward where products then coincide"},
    {"reassociate", reassociate, "reorders sums of products to make MADs and dot products"},
    {"merge-producers", mergeProducers, "computes the lanes of an operand with one operation"},
    {"fuse-operations", fuseOperations, "joins operations that the profile has one instruction for"},
    {"pack-lanes", packLanes, "joins narrow operations that read the same registers"},
    {"gather-by-mad", gatherByMad, "computes an operand from several places with one MAD"},
    {"legalize", legalize, "runs the passes from lower-indexing on, and cleans up between them"},
    {"pipeline", runPipeline, "runs all passes of a compile"},
};

} // namespace

std::span<const Pass> allPasses() { return passes; }

const Pass *findPass(std::string_view name) {
  for (const Pass &pass : allPasses())
    if (pass.name == name)
      return &pass;
  return nullptr;
}

bool runPass(bool (*pass)(ir::Module &, Context &), ir::Module &module, Context &context) {
  if (!context.observer)
    return pass(module, context);
  const Pass *row = std::ranges::find(passes, pass, &Pass::run);
  const auto size = [&] {
    size_t sum = 0;
    for (const auto &function : module.functions)
      sum += sizeOf(function->body);
    return sum;
  };
  const auto print = [&] { return ir::print(module); };
  return runStep(context.observer, row == std::end(passes) ? "unnamed" : row->name, {size, print},
                 [&] { return pass(module, context); });
}

} // namespace facet::passes
