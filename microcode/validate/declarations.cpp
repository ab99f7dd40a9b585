// Inputs, outputs, constants, samplers and arrays.
#include "microcode/bindings.h"
#include "microcode/validate/interpolation.h"
#include "microcode/validate/nv_rules.h"
#include "microcode/validate/validator.h"

#include <algorithm>
#include <map>
#include <set>

namespace facet::microcode::validation {
namespace {

using Kind = Semantic::Kind;

std::string_view nounOf(Direction direction) { return direction == Direction::In ? "input" : "output"; }

void checkInterpolation(Validator &validator, const Varying &varying) {
  const Interpolation &mode = varying.interpolation;
  if (validator.profile.stage != Stage::Pixel || varying.direction != Direction::In || isInteger(varying.semantic))
    return;
  validator.require(mode.centroid, Capability::CentroidInputs, varying.range, "centroid inputs");
  validator.require(mode.flat || mode.noPerspective, Capability::InterpolationModes, varying.range,
                    "flat or noperspective inputs");
  if (std::string fault = interpolationFault(validator.profile, varying, validator.program.varyings); !fault.empty())
    validator.error(codes::badDeclaration, varying.range, "{}", fault);
}

/// Returns a name that is equal for varyings that the hardware keeps in one place.
std::string storageOf(const Profile &profile, const Varying &varying, Binding binding) {
  // NV_vertex_program4, section 2.X.3.2: a conventional vertex input shares its place with a generic one.
  if (profile.family == Family::Nv && profile.stage == Stage::Vertex && varying.direction == Direction::In) {
    if (varying.semantic.kind == Kind::Attribute)
      return nameOf(varying.semantic);
    if (auto attribute = aliasedAttribute(varying.semantic))
      return nameOf(Semantic{Kind::Attribute, static_cast<uint8_t>(*attribute)});
  }
  return binding.row->style == VaryingBinding::Style::Synonym ? nameOf(varying.semantic) : binding.name();
}

void checkVaryings(Validator &validator, Direction direction) {
  const Profile &profile = validator.profile;
  std::map<std::string, Semantic> bound;
  std::map<unsigned, WriteMask> declaredLanes;
  for (const Varying &varying : validator.program.varyings) {
    if (varying.direction != direction)
      continue;
    std::string name = nameOf(varying.semantic);
    auto binding = findBinding(profile, direction, varying.semantic);
    if (!binding) {
      validator.error(codes::notInProfile, varying.range, "profile {} has no {} {}", profile.name, nounOf(direction),
                      name);
      continue;
    }
    auto [other, isNew] = bound.emplace(storageOf(profile, varying, *binding), varying.semantic);
    // Only usages can be packed into one register, and not those of a vertex that is fetched.
    bool packs = binding->isUsage() && (profile.stage != Stage::Vertex || direction == Direction::Out);
    WriteMask lanes = packs ? varying.mask : allLanes;
    if (!isNew && other->second == varying.semantic)
      validator.error(codes::redefinition, varying.range, "the {} {} is declared twice", nounOf(direction), name);
    else if (!isNew)
      validator.error(codes::badDeclaration, varying.range, "the {}s {} and {} are one register in profile {}",
                      nounOf(direction), nameOf(other->second), name, profile.name);
    else if (declaredLanes[varying.index] & lanes)
      validator.error(codes::redefinition, varying.range, "{} takes lanes of {} register {} that are declared already",
                      name, nounOf(direction), varying.index);
    declaredLanes[varying.index] |= lanes;
    if (varying.mask == 0 || varying.mask > allLanes)
      validator.error(codes::badSwizzle, varying.range, "the {} {} has no lanes", nounOf(direction), name);
    checkInterpolation(validator, varying);
  }
}

void checkConstants(Validator &validator) {
  constexpr EnumSet<RegisterFile> files{RegisterFile::Constant, RegisterFile::IntConstant, RegisterFile::BoolConstant};
  std::set<std::pair<RegisterFile, unsigned>> defined;
  for (const Constant &constant : validator.program.constants) {
    if (!files.contains(constant.file))
      validator.error(codes::badDeclaration, constant.range, "only a constant register can be given a value");
    if (!defined.emplace(constant.file, constant.index).second)
      validator.error(codes::redefinition, constant.range, "constant register {} is defined twice", constant.index);
    if (!constant.state.empty() && validator.profile.family != Family::Nv)
      validator.error(codes::notInProfile, constant.range, "profile {} has no OpenGL state, such as {}",
                      validator.profile.name, constant.state);
    validator.require(constant.file == RegisterFile::Constant && constant.type != DataType::Float, Capability::Integers,
                      constant.range, "integers in its constant registers");
  }
}

void checkSamplers(Validator &validator) {
  std::set<unsigned> units;
  for (const Sampler &sampler : validator.program.samplers) {
    if (!units.insert(sampler.unit).second)
      validator.error(codes::redefinition, sampler.range, "sampler {} is declared twice", sampler.unit);
    if (!validator.profile.textureTargets.contains(sampler.target))
      validator.error(codes::notInProfile, sampler.range, "profile {} has no textures of the kind that unit {} holds",
                      validator.profile.name, sampler.unit);
  }
}

void checkTemporaryArrays(Validator &validator) {
  std::vector<RegisterRange> arrays = validator.program.temporaryArrays;
  validator.require(!arrays.empty(), Capability::IndexedTemporaries, {}, "arrays of temporaries");
  std::ranges::sort(arrays, {}, &RegisterRange::first);
  unsigned end = 0;
  for (RegisterRange array : arrays) {
    if (array.count == 0 || array.first < end)
      validator.error(codes::badDeclaration, {}, "the array at temporary {} is empty or overlaps another", array.first);
    end = array.first + array.count;
  }
}

} // namespace

void checkDeclarations(Validator &validator) {
  checkVaryings(validator, Direction::In);
  checkVaryings(validator, Direction::Out);
  checkConstants(validator);
  checkSamplers(validator);
  checkTemporaryArrays(validator);
  if (validator.profile.family == Family::Nv)
    checkNvProgram(validator);
}

} // namespace facet::microcode::validation
