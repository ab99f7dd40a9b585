// Opcodes, modifiers and conditions.
#include "microcode/operand_rules.h"
#include "microcode/text/spelling.h"
#include "microcode/validate/nv_rules.h"
#include "microcode/validate/validator.h"

#include <algorithm>

namespace facet::microcode::validation {
namespace {

using enum Opcode;
using Types = OpcodeInfo::Types;

bool isGuarded(const Instruction &instruction) { return instruction.condition.kind != Condition::Kind::None; }

/// Says whether it is ifc or breakc.
bool comparesToBranch(const Instruction &instruction) {
  return (instruction.opcode == If || instruction.opcode == Brk) && instruction.comparison != Comparison::Always;
}

size_t expectedSources(const Profile &profile, const Instruction &instruction) {
  if (comparesToBranch(instruction))
    return 2;
  if (instruction.opcode == Rep && instruction.sources.empty() && profile.has(Capability::EndlessLoops))
    return 0;
  if (instruction.opcode == Kil && profile.has(Capability::ConditionCodes) &&
      (instruction.sources.empty() || isGuarded(instruction)))
    return 0;
  return sourceCount(profile, instruction.opcode);
}

void checkType(Validator &validator, const Instruction &instruction, std::string_view name) {
  Types types = infoOf(instruction.opcode).types;
  bool integer = instruction.type != DataType::Float;
  // The count of a Direct3D loop is an integer on a machine that has no others.
  if (types == Types::Untyped || types == Types::Query || instruction.opcode == Rep)
    return;
  validator.require(integer, Capability::Integers, instruction.range, "integer instructions");
  if (integer ? types == Types::Float : types == Types::Integer)
    validator.error(codes::badOperand, instruction.range, "{} does not work on {}", name,
                    integer ? "integers" : "floats");
  else if (integer && instruction.precision != Precision::Full)
    validator.error(codes::badOperand, instruction.range, "an integer instruction has no precision");
}

void checkResultModifiers(Validator &validator, const Instruction &instruction, std::string_view name) {
  Types types = infoOf(instruction.opcode).types;
  SourceRange range = instruction.range;
  bool givesNumber =
      hasDestination(instruction.opcode) && types != Types::Pack && types != Types::Query && instruction.opcode != Setp;
  validator.require(instruction.clamp == Clamp::ZeroToOne, Capability::Saturation, range, "saturation");
  validator.require(instruction.clamp == Clamp::MinusOneToOne, Capability::SignedSaturation, range,
                    "signed saturation");
  // In Direct3D the rule is only certain before model 3, so back ends keep it but other listings need not.
  bool canClamp = validator.profile.family == Family::Direct3D ||
                  operandRules(validator.profile, instruction.opcode).result.canClamp;
  if (instruction.clamp != Clamp::None && !(givesNumber && canClamp && resultType(instruction) == DataType::Float))
    validator.error(codes::badOperand, range, "the result of this {} cannot be clamped", name);

  validator.require(instruction.precision == Precision::Half, Capability::HalfPrecision, range, "half precision");
  validator.require(instruction.precision == Precision::Fixed, Capability::FixedPrecision, range,
                    "fixed-point precision");
  if (instruction.precision != Precision::Full && types == Types::Untyped)
    validator.error(codes::badOperand, range, "{} has no precision", name);
  else if (instruction.precision > operandRules(validator.profile, instruction.opcode).lowestPrecision)
    validator.error(codes::badOperand, range, "{} has no {} form", name,
                    instruction.precision == Precision::Half ? "half-precision" : "fixed-point");

  if (!instruction.setsCondition)
    return;
  validator.checkLimit("condition codes", *instruction.setsCondition + 1U, validator.limits.conditionCodes, range);
  if (!givesNumber)
    validator.error(codes::badOperand, range, "{} cannot set a condition code", name);
}

void checkComparison(Validator &validator, const Instruction &instruction, std::string_view name) {
  bool compares = instruction.comparison != Comparison::Always;
  validator.require(comparesToBranch(instruction), Capability::CompareAndBranch, instruction.range,
                    "branches that compare");
  if (instruction.opcode == Setp ? !compares : compares && !comparesToBranch(instruction))
    validator.error(codes::badOperand, instruction.range, "{} {} comparison", name, compares ? "takes no" : "needs a");
  else if (instruction.comparison == Comparison::Never)
    validator.error(codes::badOperand, instruction.range, "{} has no such comparison", name);
}

bool takesCondition(const Instruction &instruction) {
  constexpr EnumSet<Opcode> onConditionCode{If, Brk, Cont, Cal, Bra, Ret, Kil};
  constexpr EnumSet<Opcode> onPredicate{If, Brk, Cal, Kil};
  Opcode opcode = instruction.opcode;
  switch (instruction.condition.kind) {
  case Condition::Kind::None: return true;
  case Condition::Kind::ConditionCode: return hasDestination(opcode) || onConditionCode.contains(opcode);
  case Condition::Kind::Predicate: return (hasDestination(opcode) && opcode != Setp) || onPredicate.contains(opcode);
  case Condition::Kind::BoolConstant: break;
  }
  return opcode == If || opcode == Cal;
}

void checkCondition(Validator &validator, const Instruction &instruction, std::string_view name) {
  const Condition &condition = instruction.condition;
  SourceRange range = instruction.range;
  if (!isGuarded(instruction)) {
    if (instruction.opcode == If && !comparesToBranch(instruction))
      validator.error(codes::badOperand, range, "{} needs a condition", name);
    return;
  }
  if (!takesCondition(instruction) || comparesToBranch(instruction))
    validator.error(codes::badOperand, range, "{} cannot have this condition", name);
  if (std::ranges::max(condition.swizzle) > 3)
    validator.error(codes::badSwizzle, range, "the condition names a lane beyond w");
  if (condition.kind == Condition::Kind::ConditionCode)
    return validator.checkLimit("condition codes", uint64_t{condition.index} + 1, validator.limits.conditionCodes,
                                range);
  if (condition.test != Comparison::Ne && condition.test != Comparison::Eq)
    validator.error(codes::badOperand, range, "a predicate or boolean can only be tested for being true or false");
  if (condition.kind == Condition::Kind::Predicate && !hasDestination(instruction.opcode) &&
      instruction.opcode != Kil && !isReplicated(condition.swizzle))
    validator.error(codes::badSwizzle, range, "{} tests one lane of the predicate, as in p0.x", name);
  else if (!isReplicated(condition.swizzle) && condition.swizzle != identitySwizzle)
    validator.error(codes::badSwizzle, range, "a predicate is read whole or by one lane, as in p0 or p0.x");
}

} // namespace

void checkInstruction(Validator &validator, const Instruction &instruction) {
  const Profile &profile = validator.profile;
  std::string_view name = mnemonic(profile, instruction.opcode);
  if (!profile.has(instruction.opcode))
    return validator.error(codes::notInProfile, instruction.range, "profile {} has no instruction {}", profile.name,
                           name);
  checkType(validator, instruction, name);
  checkResultModifiers(validator, instruction, name);
  checkComparison(validator, instruction, name);
  checkCondition(validator, instruction, name);
  if (size_t expected = expectedSources(profile, instruction); instruction.sources.size() != expected)
    return validator.error(codes::badOperand, instruction.range, "{} has {} sources, but takes {}", name,
                           instruction.sources.size(), expected);
  checkOperands(validator, instruction);
  if (infoOf(instruction.opcode).form == OpcodeInfo::Form::Texture)
    checkTexture(validator, instruction);
  if (profile.family == Family::Nv)
    checkNvInstruction(validator, instruction);
}

void checkTexture(Validator &validator, const Instruction &instruction) {
  using enum TextureTarget;
  const TextureOperand &texture = instruction.texture;
  SourceRange range = instruction.range;
  const std::vector<Sampler> &samplers = validator.program.samplers;
  auto sampler = std::ranges::find(samplers, texture.unit, &Sampler::unit);
  if (sampler == samplers.end())
    validator.error(codes::badDeclaration, range, "sampler {} is not declared", texture.unit);
  else if (sampler->target != texture.target)
    validator.error(codes::badDeclaration, range, "texture unit {} is used with two different targets", texture.unit);

  validator.require(texture.shadow, Capability::ShadowTargets, range, "shadow textures");
  if (texture.shadow && (texture.target == Tex3D || texture.target == Buffer))
    validator.error(codes::badOperand, range, "this kind of texture has no shadow form");
  if (texture.target == Buffer && instruction.opcode != Txf && instruction.opcode != Txq)
    validator.error(codes::badOperand, range, "a buffer texture can only be fetched from, not sampled");
  if (instruction.opcode == Txf && (texture.shadow || texture.target == Cube))
    validator.error(codes::badOperand, range, "texels cannot be fetched from a cube or shadow texture");

  validator.require(texture.swizzle != identitySwizzle, Capability::SamplerSwizzles, range, "swizzles on samplers");
  if (std::ranges::max(texture.swizzle) > 3)
    validator.error(codes::badSwizzle, range, "the sampler's swizzle names a lane beyond w");

  auto [least, most] = std::ranges::minmax(texture.offset);
  validator.require(least != 0 || most != 0, Capability::TextureOffsets, range, "texel offsets");
  if (least < -8 || most > 7)
    validator.error(codes::badNumber, range, "a texel offset must be from -8 to 7");
}

} // namespace facet::microcode::validation
