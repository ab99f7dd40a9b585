#include "passes/legalize/converge_quads.h"

#include "ir/builder.h"
#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "ir/static_flow.h"
#include "ir/trip_count.h"
#include "passes/legalize/codes.h"
#include "passes/optimize/convert_ifs.h"
#include "passes/optimize/funnel_exits.h"
#include "support/text.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/MathExtras.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace facet::passes {

using namespace ir;

namespace {

/// Says whether all that a lookup is given lies in one interpolated input, which needs no temporary.
bool readsOneInput(const Instruction &lookup) {
  const Instruction *load = lookup.operands[1][0].definition();
  if (!load || load->op != Op::Load || load->access.variable->storage != Storage::Input ||
      !load->access.dimensions.empty())
    return false;
  const Semantic::Kind kind = load->access.variable->rows[load->access.row].semantic.kind;
  return kind != Semantic::Kind::Position && kind != Semantic::Kind::Face &&
         llvm::all_of(llvm::drop_begin(lookup.operands), [&](const Operand &operand) {
           return llvm::all_of(operand, [&](Lane lane) { return lane.definition() == load; });
         });
}

bool needsConvergence(const Instruction &instruction) {
  return readsQuad(instruction) && (instruction.op != Op::Texture || !readsOneInput(instruction));
}

bool holds(const Instruction &flow, llvm::function_ref<bool(const Instruction &)> test) {
  return llvm::any_of(flow.regions, [&](const Region &region) { return anyInstruction(region, test); });
}

/// Returns the first read that a break of the loop with this body is in the way of. A break of an outer loop does not
/// count against an inner one, unless both stand in one branch.
const Instruction *findBesideBreak(const Region &body, bool entersLoops = false) {
  for (const Instruction *instruction : body.instructions) {
    if (needsConvergence(*instruction))
      return instruction;
    if (instruction->op == Op::Loop && !entersLoops)
      continue;
    for (const Region &inner : instruction->regions)
      if (const Instruction *found = findBesideBreak(inner, entersLoops || holdsExit(*instruction, Op::Break)))
        return found;
  }
  return nullptr;
}

/// Returns the most passes that the loop begins, if it counts up to a value with a known range, such as min(n, 16).
std::optional<unsigned> passesByRange(const Instruction &loop, unsigned most) {
  const Instruction *exit = leadingExit(loop);
  const std::optional<Lane> count = exit ? countedUpTo(loop, *exit) : std::nullopt;
  const double high = count ? Ranges().of(*count).high : most;
  return high < most - 1 ? std::optional(static_cast<unsigned>(std::ceil(std::max(high, 0.0))) + 1) : std::nullopt;
}

std::vector<Operand> operandsOf(llvm::ArrayRef<Value *> values) { return {values.begin(), values.end()}; }

class Converger {
public:
  Converger(Module &module, Context &context) : module(module), context(context) {}

  void convergeIn(Region &region) {
    for (Instruction *instruction : std::exchange(region.instructions, {})) {
      results.apply(*instruction);
      if (instruction->op == Op::Loop)
        convergeLoop(*instruction, region);
      else if (instruction->op == Op::If)
        convergeIf(*instruction, region);
      else
        region.instructions.push_back(instruction);
    }
  }

  bool changed = false;

private:
  /// Says whether the lane is a uniform that asks for a register such as b0 or i0.
  bool isStatic(Lane lane, llvm::StringRef file) const {
    const Instruction *load = lane.definition();
    // A bool is a float in its register.
    if (load && load->op == Op::Convert && lane.scalar() == Scalar::Bool)
      load = load->operands[0][lane.index()].definition();
    return load && load->op == Op::Load && llvm::any_of(module.parameters, [&](const Parameter &parameter) {
             llvm::StringRef place = parameter.semanticText;
             return parameter.variable == load->access.variable && parameter.variable->storage == Storage::Uniform &&
                    place.consume_front_insensitive(file) && parseUnsigned(place);
           });
  }

  bool needsNoBreak(const Instruction &loop, const std::optional<TripCount> &trips) const {
    const Instruction *exit = leadingExit(loop);
    if (!exit || !countCanReplace(loop, *exit) || exitsOf(loop, Op::Break).size() != 1)
      return false;
    const std::optional<Lane> count = countedUpTo(loop, *exit);
    return (count && isStatic(*count, "i")) ||
           (trips && trips->counted && trips->exit == exit && trips->repeats <= context.profile.limits.loopCount);
  }

  void convergeIf(Instruction &branch, Region &out) {
    for (Region &arm : branch.regions)
      convergeIn(arm);
    const auto isInTheWay = [&] { return !isStatic(branch.operands[0][0], "b") && holds(branch, needsConvergence); };
    const bool isWorthKeeping =
        branch.hint == FlowHint::Keep || holds(branch, [](const Instruction &inner) { return inner.op == Op::Loop; });
    if (!formerExits.contains(&branch) && isWorthKeeping && isInTheWay())
      for (Region &arm : branch.regions)
        changed |= hoistQuadReads(arm, out);
    if ((!formerExits.contains(&branch) && !isInTheWay()) || holdsExit(branch, Op::Break))
      return out.instructions.push_back(&branch);
    if (branch.hint == FlowHint::Keep)
      context.diagnostics.warning(codes::flowConverged, branch.range,
                                  "this [branch] is flattened: profile {} cannot take derivatives in it",
                                  context.profile.name);
    flattenIf(module, branch, out, results);
    changed = true;
  }

  void convergeLoop(Instruction &loop, Region &out) {
    const Instruction *read = findBesideBreak(loop.body());
    // The count must see the values that have replaced those of earlier branches.
    walk(loop.body(), [&](Instruction &inner) { results.apply(inner); });
    const std::optional<TripCount> trips = read ? tripCount(loop) : std::nullopt;
    const unsigned most = context.profile.limits.loopCount;
    const std::optional<unsigned> bound = trips ? trips->repeats + 1 : passesByRange(loop, most);
    const unsigned passes = bound.value_or(most);
    if (!read || needsNoBreak(loop, trips) || passes > most * most) {
      convergeIn(loop.body());
      return out.instructions.push_back(&loop);
    }
    if (!bound)
      reportUnbounded(loop, *read);

    const auto given = loop.results;
    const std::vector<size_t> places = replaceBreaksByFlag(loop);
    unboundedLoops += bound ? 0 : 1;
    convergeIn(loop.body());
    unboundedLoops -= bound ? 0 : 1;
    const auto rounds = static_cast<unsigned>(llvm::divideCeil(passes, most));
    repeat(loop, static_cast<unsigned>(llvm::divideCeil(passes, rounds)));
    if (rounds == 1)
      out.instructions.push_back(&loop);
    else
      repeat(enclose(loop, out), rounds);
    for (auto [result, place] : llvm::zip(given, places))
      results.set(result, out.instructions.back()->results[place]);
    changed = true;
  }

  void reportUnbounded(const Instruction &loop, const Instruction &read) {
    const microcode::Profile &profile = context.profile;
    const std::string_view what = read.op == Op::Texture ? "lookup needs derivatives" : "takes a derivative";
    Diagnostic &diagnostic =
        unboundedLoops == 0
            ? context.diagnostics.warning(codes::flowConverged, read.range,
                                          "this {}, so in profile {} its loop cannot break, and always runs {} passes",
                                          what, profile.name, profile.limits.loopCount)
            : context.diagnostics.error(codes::cannotConverge, read.range,
                                        "this {}, which profile {} cannot give in nested loops with no known bounds",
                                        what, profile.name);
    diagnostic.note(loop.range, "bound the loop by a constant, by min(n, 16) or by an int in register(i0){}",
                    read.op == Op::Texture ? ", or name the level with tex2Dlod or its like" : "");
  }

  void noteExits(const Region &region) {
    for (const Instruction *branch : region.instructions) {
      if (!holdsExit(*branch, Op::Break))
        continue;
      formerExits.insert(branch);
      for (const Region &arm : branch->regions)
        noteExits(arm);
    }
  }

  /// Leaves a loop that never ends, whose last parameter says whether the pixel has left. Returns which parameter then
  /// holds each of the former results: the one that every break hands on, or else a new one.
  std::vector<size_t> replaceBreaksByFlag(Instruction &loop) {
    Region &body = loop.body();
    noteExits(body);
    const auto breaks = exitsOf(loop, Op::Break);
    const size_t firstNew = body.parameters.size();
    std::vector<size_t> places;
    for (const Value *result : std::exchange(loop.results, {})) {
      const auto handedOn = llvm::find_if(body.parameters, [&](Value *parameter) {
        return llvm::all_of(breaks, [&](const Instruction *exit) {
          return parameter->type == result->type && exit->operands[places.size()] == Operand(parameter);
        });
      });
      places.push_back(static_cast<size_t>(handedOn - body.parameters.begin()));
      if (handedOn == body.parameters.end())
        addParameter(loop, Operand::undefined(result->type));
    }
    const Operand hadLeft = addParameter(loop, Lane::boolean(false));

    const auto undefined = llvm::to_vector<2>(llvm::map_range(typesOf(body.parameters), Operand::undefined));
    for (Instruction *next : exitsOf(loop, Op::Continue)) {
      llvm::append_range(next->operands, llvm::drop_begin(undefined, firstNew));
      next->operands.back() = Lane::boolean(false);
    }
    for (Instruction *exit : breaks) {
      const auto given = std::exchange(exit->operands, undefined);
      for (auto [value, place] : llvm::zip(given, places))
        if (place >= firstNew)
          exit->operands[place] = value;
      exit->operands.back() = Lane::boolean(true);
      exit->op = Op::Continue;
    }
    funnelExits(module, body, Op::Continue, typesOf(body.parameters));
    guardEffects(module, body, hadLeft, false);

    Instruction &next = body.terminator();
    body.instructions.pop_back();
    Builder builder(module, body);
    builder.range = loop.range;
    const Operand hasLeft = next.operands.back() = builder.op(Op::Or, {hadLeft, next.operands.back()});
    for (size_t i = 0; i < next.operands.size(); ++i)
      if (llvm::is_contained(places, i))
        next.operands[i] = builder.select(i < firstNew ? hasLeft : hadLeft, body.parameters[i], next.operands[i]);
    body.instructions.push_back(&next);
    return places;
  }

  Operand addParameter(Instruction &loop, const Operand &initial) {
    loop.operands.push_back(initial);
    return module.createParameter(loop.body(), &loop, initial.type());
  }

  /// Appends a loop that never ends, and that only runs `inner` again from where it has stopped.
  Instruction &enclose(Instruction &inner, Region &out) {
    Builder builder(module, out);
    builder.range = inner.range;
    Instruction &outer = builder.createLoop(llvm::ArrayRef(inner.operands).drop_back());
    llvm::copy(operandsOf(outer.body().parameters), inner.operands.begin());
    outer.body().instructions.push_back(&inner);
    builder.region = &outer.body();
    builder.append(Op::Continue, operandsOf(inner.results));
    return outer;
  }

  /// Makes a loop that never ends give its parameters as results after `passes` passes.
  void repeat(Instruction &loop, unsigned passes) {
    Region &body = loop.body();
    const std::vector<Operand> state = operandsOf(body.parameters);
    for (const Operand &value : state)
      module.createResult(loop, value.type());
    const Operand counter = addParameter(loop, Lane::number(Scalar::Int, 0));
    const std::vector<Instruction *> rest = std::exchange(body.instructions, {});

    Builder builder(module, body);
    builder.range = loop.range;
    Instruction &exit = builder.createIf(builder.op(Op::Le, {Lane::number(Scalar::Int, passes), counter})[0]);
    rest.back()->operands.push_back(builder.add(counter, Lane::number(Scalar::Int, 1)));
    llvm::append_range(body.instructions, rest);
    builder.region = &exit.thenRegion();
    builder.append(Op::Break, state);
    builder.region = &exit.elseRegion();
    builder.append(Op::Yield);
  }

  Module &module;
  Context &context;
  LaneMap results;
  /// The branches whose breaks have become a flag. Flattening them lets a pixel that has left go on computing, so that
  /// its neighbours still get good derivatives.
  llvm::DenseSet<const Instruction *> formerExits;
  /// How many of the loops around the place at hand run the profile's most passes for want of a bound.
  int unboundedLoops = 0;
};

} // namespace

bool convergeQuads(Module &module, Context &context) {
  if (!context.profile.has(microcode::Capability::ConvergentQuads))
    return false;
  Converger converger(module, context);
  converger.convergeIn(module.entry->body);
  return converger.changed;
}

} // namespace facet::passes
