#include "backends/combiners/generate_combiners.h"

#include "backends/combiners/combiner_codes.h"
#include "backends/combiners/cover.h"
#include "backends/combiners/range_warnings.h"
#include "backends/combiners/schedule_stages.h"
#include "backends/combiners/stage_settings.h"
#include "backends/combiners/translate.h"

#include <llvm/ADT/STLExtras.h>

#include <string_view>

namespace facet::backends {
namespace {

using namespace combiners;
using microcode::CombinerProgram;
using microcode::combiners::generalCombinerCount;

const Operation *firstToReadFogFactor(const Plan &plan) {
  for (const Operation &operation : plan.operations)
    for (const Read &read : operation.inputs)
      if (read.reg == Register::Fog && read.channel == Channel::Alpha)
        return &operation;
  return nullptr;
}

/// Tries each use of the final combiner, and keeps the one that leaves the fewest general ones.
std::optional<CombinerProgram> mapColor(Color color, ExpressionGraph &graph, SourceRange range,
                                        Diagnostics &diagnostics) {
  std::optional<CombinerProgram> best;
  std::optional<SourceRange> fogRead;
  bool isCovered = false;
  for (const FinalForm &form : finalForms(color.rgb)) {
    graph.range = range;
    const std::optional<Plan> plan = cover(form, color.alpha, graph);
    if (!plan)
      continue;
    if (const Operation *operation = firstToReadFogFactor(*plan)) {
      fogRead = operation->range;
      continue;
    }
    isCovered = true;
    std::optional<CombinerProgram> program = scheduleStages(*plan);
    if (program && (!best || program->general.size() < best->general.size()))
      best = std::move(program);
  }
  if (best && best->general.size() <= generalCombinerCount)
    return best;
  if (best)
    diagnostics.error(codes::tooManyCombiners, best->general[generalCombinerCount].range,
                      "the program needs {} general combiners and the hardware has {}; this is the first "
                      "expression that does not fit",
                      best->general.size(), generalCombinerCount);
  else if (isCovered)
    diagnostics.error(codes::outOfCombinerRegisters, range,
                      "this colour needs more values at once than the 8 registers of the combiners hold");
  else if (fogRead)
    diagnostics
        .error(codes::fogFactorTooEarly, *fogRead,
               "only the final combiner can read the fog factor, and it cannot compute this expression")
        .note({}, "use the factor last and on rgb only, as in lerp(fog.rgb, saturate(color.rgb), fog.a)");
  else
    diagnostics.error(codes::tooManyCombiners, range,
                      "this colour needs far more than the hardware's {} general combiners", generalCombinerCount);
  return std::nullopt;
}

/// NV_register_combiners, section 3.8.12.
void warnOfSecondaryAlpha(const TextureShader &shader, std::string_view profile, Diagnostics &diagnostics) {
  const auto isSecondaryAlpha = [](ir::Lane lane) {
    const ir::Instruction *load = lane.definition();
    return load && load->op == ir::Op::Load && load->access.variable->storage == ir::Storage::Input &&
           lane.index() == 3 &&
           load->access.variable->rows[load->access.row].semantic == Semantic{Semantic::Kind::Color, 1};
  };
  const auto reader = llvm::find_if(shader.arithmetic,
                                    [&](ir::Lane lane) { return llvm::any_of(lanesReadBy(lane), isSecondaryAlpha); });
  if (reader != shader.arithmetic.end() || llvm::any_of(shader.color, isSecondaryAlpha))
    diagnostics.warning(codes::secondaryAlpha,
                        reader == shader.arithmetic.end() ? shader.colorRange : reader->definition()->range,
                        "this reads the alpha of COLOR1, which is undefined in profile {}; use only its .rgb", profile);
}

} // namespace

std::optional<microcode::Program> generateCombiners(const ir::Module &module, const microcode::Profile &profile,
                                                    Diagnostics &diagnostics) {
  const std::optional<TextureShader> shader = recognizeTextureShader(module, profile, diagnostics);
  if (!shader)
    return std::nullopt;
  microcode::Program program{.profile = profile, .entry = module.entry->name, .range = module.entry->range};
  const Layout layout(module, program, diagnostics);
  if (diagnostics.hasErrors())
    return std::nullopt;
  bindStageSamplers(*shader, module, program);

  ExpressionGraph graph;
  const std::optional<Color> color = translateColor(*shader, layout, graph, diagnostics);
  std::optional<CombinerProgram> mapped =
      color ? mapColor(*color, graph, shader->colorRange, diagnostics) : std::nullopt;
  if (!mapped)
    return std::nullopt;
  mapped->stages = stageSettings(*shader, layout, diagnostics);
  if (diagnostics.hasErrors())
    return std::nullopt;
  warnOfRanges(*shader, 1, profile.name, diagnostics);
  warnOfSecondaryAlpha(*shader, profile.name, diagnostics);
  mapped->final.range = shader->colorRange;
  program.combiners = std::make_shared<const CombinerProgram>(std::move(*mapped));
  return program;
}

} // namespace facet::backends
