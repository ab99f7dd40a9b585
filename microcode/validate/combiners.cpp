// The rules of NV_texture_shader, under which a stage is consistent, and those of NV_register_combiners.
#include "microcode/combiners/operations.h"
#include "microcode/combiners/words.h"
#include "microcode/validate/validator.h"

#include <algorithm>
#include <cmath>

namespace facet::microcode::validation {
namespace {

using combiners::Channel;
using combiners::Input;
using combiners::Mapping;
using combiners::TextureStage;
using Name = combiners::Register;

std::string_view spell(Name reg) { return wordFor(combiners::registerWords, reg); }

void checkSetting(Validator &validator, const combiners::Setting &setting, SourceRange range) {
  if (!std::ranges::all_of(setting.literal, [](float value) { return std::isfinite(value); }))
    validator.error(codes::badNumber, range, "a constant must be finite");
}

void checkConstants(Validator &validator, const combiners::Constants &constants, SourceRange range) {
  for (size_t number = 0; number < constants.size(); ++number)
    if (const std::optional<combiners::Setting> &setting = constants[number])
      if (!std::ranges::all_of(setting->literal, [](float value) { return value >= 0 && value <= 1; }))
        validator.error(codes::badNumber, range, "const{} can hold only values from 0 to 1", number);
}

void checkNeighbours(Validator &validator, std::span<const TextureStage> stages, size_t place) {
  const TextureStage &stage = stages[place];
  const auto isPart = [&](size_t at, unsigned part) {
    return at < stages.size() && stages[at].operation == stage.operation && stages[at].part == part;
  };
  if (stage.part > 0 && (place == 0 || !isPart(place - 1, stage.part - 1U)))
    validator.error(codes::badFlow, stage.range, "this stage must follow {}",
                    combiners::nameOf(stage.operation, stage.part - 1U));
  else if (stage.part + 1 < combiners::infoOf(stage.operation).stages && !isPart(place + 1, stage.part + 1U))
    validator.error(codes::badFlow, stage.range, "{} must follow this stage",
                    combiners::nameOf(stage.operation, stage.part + 1U));
}

/// An offset needs a texture of (ds, dt) pairs, and the other operations need a colour or a normal, which is never one
/// (NV_texture_shader, sections 3.8.13.1.8 to 3.8.13.1.14).
void checkOffsetSource(Validator &validator, std::span<const TextureStage> stages, const TextureStage &stage) {
  using Kind = combiners::OperationInfo::Kind;
  const combiners::OperationInfo &source = combiners::infoOf(stages[stage.source].operation);
  if (source.kind == Kind::PassThrough || source.kind == Kind::ScaledOffset)
    return validator.driverError(codes::badOperand, stage.range, "tex{} is {}, which gives a colour and no offsets",
                                 stage.source, source.name);
  for (const TextureStage &other : stages)
    if (const combiners::OperationInfo &info = combiners::infoOf(other.operation);
        info.hasSource() && !info.isOffset() && other.source == stage.source)
      return validator.driverError(codes::badOperand, stage.range,
                                   "no texture can give offsets to this stage and also be the source of {}", info.name);
}

void checkStage(Validator &validator, std::span<const TextureStage> stages, size_t place) {
  const TextureStage &stage = stages[place];
  checkNeighbours(validator, stages, place);
  for (const combiners::Setting *setting : {&stage.matrix, &stage.scale, &stage.bias, &stage.eye})
    checkSetting(validator, *setting, stage.range);
  if (stage.operation == combiners::TextureOperation::Brdf &&
      (place < 2 || !hasResult(stages[place - 2]) || !hasResult(stages[place - 1])))
    validator.error(codes::badOperand, stage.range, "isotropic_brdf needs results from the two stages before it");
  if (!combiners::infoOf(stage.operation).hasSource())
    return;
  if (size_t{stage.source} + stage.part >= place)
    validator.error(codes::badOperand, stage.range, "tex{} is not a stage before this operation", stage.source);
  else if (!hasResult(stages[stage.source]))
    validator.error(codes::badOperand, stage.range, "tex{} is {}, which has no result", stage.source,
                    combiners::nameOf(stages[stage.source].operation, stages[stage.source].part));
  else if (combiners::infoOf(stage.operation).isOffset())
    checkOffsetSource(validator, stages, stage);
}

bool isFinalSum(Name reg) { return reg == Name::FinalProduct || reg == Name::ColorSum; }

/// `own` is the channel that the reader computes.
void checkInput(Validator &validator, const Input &input, Channel own) {
  if (input.reg == Name::Discard)
    validator.error(codes::badOperand, input.range, "discard cannot be read");
  else if (isFinalSum(input.reg) && input.channel != Channel::Rgb)
    validator.error(codes::badSwizzle, input.range, "{} has only an rgb part", spell(input.reg));
  else if (own == Channel::Rgb && input.channel == Channel::Blue)
    validator.error(codes::badSwizzle, input.range, "a colour is computed from .rgb or .a, and not from .b");
  else if (own == Channel::Alpha && input.channel == Channel::Rgb)
    validator.error(codes::badSwizzle, input.range, "alpha is computed from .a or .b, and not from .rgb");
}

void checkOutputs(Validator &validator, const combiners::Portion &portion) {
  const std::array outputs{portion.ab.output, portion.cd.output, portion.sum};
  for (const auto *output = outputs.begin(); output != outputs.end(); ++output) {
    if (*output < Name::Color0 || *output > Name::Discard)
      validator.error(codes::badOperand, portion.range, "{} cannot be written", spell(*output));
    else if (*output != Name::Discard && std::find(outputs.begin(), output, *output) != output)
      validator.error(codes::badOperand, portion.range, "this portion writes {} twice", spell(*output));
  }
}

void checkPortion(Validator &validator, const combiners::Portion &portion, Channel own) {
  for (const Input *input : inputsOf(portion)) {
    if (isFinalSum(input->reg) || (input->reg == Name::Fog && input->channel == Channel::Alpha))
      validator.error(codes::badOperand, input->range, "only the final combiner can read {}",
                      input->reg == Name::Fog ? "fog.a" : spell(input->reg));
    else
      checkInput(validator, *input, own);
  }
  checkOutputs(validator, portion);
  if (!portion.ab.dot && !portion.cd.dot)
    return;
  if (own == Channel::Alpha)
    validator.error(codes::notInProfile, portion.range, "an alpha portion has no dot product");
  else if (portion.sum != Name::Discard)
    validator.error(codes::notInProfile, portion.range, "a portion with a dot product has no sum() or mux()");
}

void checkFinal(Validator &validator, const combiners::FinalCombiner &last) {
  checkConstants(validator, last.constants, validator.program.range);
  for (const Input *input : inputsOf(last)) {
    const bool isLate = input == &last.e || input == &last.f || input == &last.g;
    if (input->mapping != Mapping::Unsigned && input->mapping != Mapping::UnsignedInvert)
      validator.error(codes::notInProfile, input->range, "the final combiner has only unsigned and unsigned_invert");
    else if (isLate && isFinalSum(input->reg))
      validator.error(codes::badOperand, input->range, "only out.rgb can read {}", spell(input->reg));
    else if (input == &last.a && input->reg == Name::ColorSum)
      validator.error(codes::badOperand, input->range, "color_sum cannot be the factor of the final blend");
    else
      checkInput(validator, *input, input == &last.g ? Channel::Alpha : Channel::Rgb);
  }
}

} // namespace

void checkCombiners(Validator &validator, const CombinerProgram &program) {
  using combiners::generalCombinerCount, combiners::textureStageCount;
  if (program.stages.size() > textureStageCount)
    validator.checkLimit("texture stages", program.stages.size(), textureStageCount,
                         program.stages[textureStageCount].range);
  if (program.general.size() > generalCombinerCount)
    validator.checkLimit("general combiners", program.general.size(), generalCombinerCount,
                         program.general[generalCombinerCount].range);
  for (size_t place = 0; place < program.stages.size(); ++place)
    checkStage(validator, program.stages, place);
  for (const combiners::GeneralCombiner &combiner : program.general) {
    checkConstants(validator, combiner.constants, combiner.range);
    checkPortion(validator, combiner.rgb, Channel::Rgb);
    checkPortion(validator, combiner.alpha, Channel::Alpha);
  }
  checkFinal(validator, program.final);
}

} // namespace facet::microcode::validation
