#include "backends/generate.h"

#include "backends/combiners/generate_combiners.h"
#include "backends/d3d/model1/generate.h"
#include "backends/encode.h"
#include "backends/nv/jumps.h"
#include "backends/nv/load_rules.h"
#include "backends/nv/rsx.h"
#include "backends/print_virtual.h"
#include "backends/select/select.h"
#include "backends/tidy/dead_slots.h"
#include "backends/tidy/fold_moves.h"
#include "backends/tidy/peephole.h"
#include "microcode/d3d/model1.h"
#include "microcode/listing.h"
#include "microcode/usage.h"

namespace facet::backends {
namespace {

using Order = Strategy::Order;

constexpr Strategy strategies[] = {
    {Order::OnDemand}, {Order::AsWritten}, {Order::TexturesFirst}, {Order::OnDemand, 2}, {Order::AsWritten, 2},
};

template <typename Step> void runOn(const VirtualCode &code, StepObserver *observer, std::string_view name, Step step) {
  runStep(observer, name, {[&] { return code.instructions.size(); }, [&] { return print(code); }}, step);
}

bool isValid(const microcode::Program &program) {
  Diagnostics faults;
  return microcode::validate(program, faults);
}

template <typename Step>
void runOn(const microcode::Program &program, StepObserver *observer, std::string_view name, Step step) {
  const auto print = [&] {
    return isValid(program) ? microcode::printListing(program) : "(breaks the profile's rules or limits)\n";
  };
  runStep(observer, name, {[&] { return program.instructions.size(); }, print}, step);
}

/// Another schedule moves work about, but does not halve it.
bool isFarTooLong(const microcode::Program &program) {
  return microcode::slotCount(program) / 2 > program.profile.limits.instructions;
}

std::optional<microcode::Program> generateWith(Strategy strategy, const ir::Module &module,
                                               const microcode::Profile &profile, Diagnostics &diagnostics,
                                               StepObserver *observer) {
  const ir::PrimitiveLayout &primitive = module.primitive;
  microcode::Program program{.profile = profile,
                             .entry = module.entry->name,
                             .primitive = {primitive.input, primitive.output, primitive.verticesOut.value_or(0),
                                           primitive.provoking, primitive.flatSemantics},
                             .range = module.entry->range};
  Layout layout(module, program, diagnostics);
  VirtualCode code;
  runOn(code, observer, "select", [&] { code = selectInstructions(module, layout, strategy, program, diagnostics); });
  if (diagnostics.hasErrors())
    return std::nullopt;

  runOn(code, observer, "dead-slots", [&] { removeDeadSlots(code); });
  runOn(code, observer, "fold-moves", [&] { foldMoves(code, profile); });
  runOn(program, observer, "allocate",
        [&] { encode(code, allocateRegisters(code, layout.firstFreeTemporary(), profile), program); });
  runOn(program, observer, "peephole", [&] { runPeephole(program); });
  if (profile.has(microcode::Opcode::Bra))
    runOn(program, observer, "lower-jumps", [&] { nv::lowerToJumps(program); });
  if (profile.dialect == microcode::Dialect::Direct3D10)
    program.instructions.push_back({.opcode = microcode::Opcode::Ret, .range = program.range});
  if (profile.family == microcode::Family::Nv)
    nv::obeyLoadRules(program);
  if (nv::runsOnRsx(profile))
    nv::adaptToRsx(program);
  return program;
}

std::optional<Generated> validated(std::optional<microcode::Program> program, StepObserver *observer) {
  if (!program)
    return std::nullopt;
  Generated result{std::move(*program)};
  runStep(observer, "validate", {}, [&] { return microcode::validate(result.program, result.faults); });
  return result;
}

} // namespace

std::optional<Generated> generate(const ir::Module &module, const microcode::Profile &profile, Diagnostics &diagnostics,
                                  StepObserver *observer) {
  if (profile.dialect == microcode::Dialect::Combiners)
    return validated(generateCombiners(module, profile, diagnostics), observer);
  if (microcode::d3d::isPixelModel1(profile))
    return validated(model1::generate(module, profile, diagnostics), observer);
  std::optional<Generated> first;
  for (Strategy strategy : strategies) {
    std::optional<Generated> attempt =
        validated(generateWith(strategy, module, profile, diagnostics, observer), observer);
    if (!attempt || !attempt->faults.hasErrors() || (!first && isFarTooLong(attempt->program)))
      return attempt;
    if (!first)
      first = std::move(attempt);
  }
  return first;
}

} // namespace facet::backends
