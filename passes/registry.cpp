#include "passes/registry.h"

#include "ir/text.h"
#include "ir/verify.h"
#include "passes/legalize/converge_quads.h"
#include "passes/legalize/convert_interface.h"
#include "passes/legalize/emulate_integers.h"
#include "passes/legalize/expand_operations.h"
#include "passes/legalize/legalize.h"
#include "passes/legalize/lower_booleans.h"
#include "passes/legalize/lower_indexing.h"
#include "passes/legalize/round_indices.h"
#include "passes/legalize/shadow_lookups.h"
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
#include "passes/optimize/mark_exact.h"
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
#include <cstdio>
#include <cstdlib>

namespace facet::passes {
namespace {

constexpr Pass passes[] = {
    {"lower-returns", lowerReturns, "leaves each function with one return, at its end"},
    {"inline", inlineCalls, "replaces every call by the callee's body"},
    {"promote-variables", promoteVariables, "turns local and private variables into SSA values"},
    {"forward-arrays", forwardArrays, "indexes the original of a copied array, or a table of literals"},
    {"mark-exact", markExact, "shields from fast math the arithmetic on which a decision depends"},
    {"simplify", simplify, "folds constants, numbers values and applies the algebraic rules"},
    {"dead-code", removeDeadCode, "removes unused instructions, lanes and variables"},
    {"clean-up", cleanUp, "repeats the five passes above until nothing changes"},
    {"unroll-loops", unrollLoops, "unrolls loops where that pays or the profile needs it"},
    {"remove-continues", removeContinues, "leaves no continue in the middle of a loop"},
    {"convert-ifs", convertIfs, "turns branches into selects where that pays or the profile needs it"},
    {"optimize", optimize, "runs all passes that come before the primitive passes"},
    {"drop-point-restarts", dropPointRestarts, "removes every restart from a program that emits points"},
    {"bound-vertices", boundVertices, "finds the most vertices that a primitive program emits"},
    {"place-flat-attributes", placeFlatAttributes, "gives the flat values to each primitive's provoking vertex"},
    {"keep-projected-colors", resolveShadowLookups, "decides which lookups compare depths"},
    {"convert-interface", convertInterface, "converts uniforms, inputs and outputs to what their registers hold"},
    {"round-indices", roundIndices, "rounds a real index the cheap way, where its sign cannot matter"},
    {"lower-indexing", lowerIndexing, "turns the computed indices that the profile lacks into selects"},
    {"converge-quads", convergeQuads, "takes derivatives out of the flow control in which Direct3D 9 refuses them"},
    {"emulate-integers", emulateIntegers, "keeps integers in floats, on a profile without them"},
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
    {"legalize", legalize, "runs the passes from convert-interface on, and cleans up between them"},
    {"pipeline", runPipeline, "runs all passes of a compile"},
};

void abortIfBroken(const ir::Module &module, std::string_view pass) {
  if (const std::string faults = ir::describeFaults(module); !faults.empty()) {
    std::fputs(fmt::format("the IR is not valid after pass '{}':\n{}", pass, faults).c_str(), stderr);
    std::abort();
  }
}

} // namespace

std::span<const Pass> allPasses() { return passes; }

const Pass *findPass(std::string_view name) {
  for (const Pass &pass : allPasses())
    if (pass.name == name)
      return &pass;
  return nullptr;
}

bool runPass(bool (*pass)(ir::Module &, Context &), ir::Module &module, Context &context) {
  static const bool verifies = std::getenv("FACET_VERIFY_IR") != nullptr;
  if (!context.observer && !verifies)
    return pass(module, context);
  const Pass *row = std::ranges::find(passes, pass, &Pass::run);
  const std::string_view name = row == std::end(passes) ? "unnamed" : row->name;
  const auto size = [&] {
    size_t sum = 0;
    for (const auto &function : module.functions)
      sum += sizeOf(function->body);
    return sum;
  };
  const auto print = [&] { return ir::print(module); };
  const bool result = runStep(context.observer, name, {size, print}, [&] { return pass(module, context); });
  if (verifies && !context.diagnostics.hasErrors())
    abortIfBroken(module, name);
  return result;
}

} // namespace facet::passes
