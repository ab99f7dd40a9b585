#include "microcode/d3d/model1.h"

#include "microcode/d3d/lanes.h"
#include "microcode/usage.h"

#include <algorithm>

namespace facet::microcode::d3d {
namespace {

using enum Opcode;
using Kind = Semantic::Kind;

std::string projectionOption(unsigned stage) { return "D3DTTFF_PROJECTED" + std::to_string(stage); }

void addVarying(Program &program, Direction direction, Semantic semantic, unsigned index, SourceRange range) {
  // The validator reports a register that does not exist.
  if (supportsVarying(program.profile, direction, semantic) &&
      !findVarying(program, {fileOf(direction), static_cast<int>(index)}))
    program.varyings.push_back({.direction = direction, .semantic = semantic, .index = index, .range = range});
}

std::optional<unsigned> coordinateSetOf(const Profile &profile, const Instruction &instruction) {
  constexpr EnumSet<Opcode> fromColors{TexReg2Ar, TexReg2Gb, TexReg2Rgb};
  if (!isAddressing(instruction.opcode) || fromColors.contains(instruction.opcode))
    return std::nullopt;
  if (!profile.has(Capability::Phases))
    return stageOf(instruction);
  if (instruction.sources.empty() || instruction.sources[0].reg.file != RegisterFile::Texture)
    return std::nullopt;
  return static_cast<unsigned>(instruction.sources[0].reg.index);
}

void addVaryings(Program &program, const Instruction &instruction) {
  const SourceRange range = instruction.range;
  if (auto set = coordinateSetOf(program.profile, instruction); set && *set < program.profile.limits.textureUnits)
    addVarying(program, Direction::In, {Kind::TexCoord, static_cast<uint8_t>(*set)}, coordinateInput(*set), range);
  for (const Source &source : instruction.sources)
    if (auto index = static_cast<unsigned>(source.reg.index);
        source.reg.file == RegisterFile::Input && index < coordinateInput(0))
      addVarying(program, Direction::In, {Kind::Color, static_cast<uint8_t>(index)}, index, range);
  if (instruction.opcode == TexDepth || instruction.opcode == TexM3x2Depth)
    addVarying(program, Direction::Out, {Kind::Depth}, 1, range);
}

TextureTarget impliedTarget(const Program &program, const Instruction &lookup) {
  for (const Parameter &parameter : program.parameters) {
    if (parameter.kind != Parameter::Kind::Sampler ||
        stageOf(lookup) - parameter.registers.first >= parameter.registers.count || parameter.typeName == "sampler")
      continue;
    if (parameter.typeName.ends_with("CUBE"))
      return TextureTarget::Cube;
    return parameter.typeName.ends_with("3D") ? TextureTarget::Tex3D : TextureTarget::Tex2D;
  }
  constexpr EnumSet<Opcode> byDirection{TexM3x3Tex, TexM3x3Spec, TexM3x3VSpec};
  if (byDirection.contains(lookup.opcode))
    return TextureTarget::Cube;
  return lookup.opcode == TexReg2Rgb ? TextureTarget::Tex3D : TextureTarget::Tex2D;
}

void addSampler(Program &program, Instruction &lookup) {
  const unsigned unit = stageOf(lookup);
  auto sampler = std::ranges::find(program.samplers, unit, &Sampler::unit);
  if (sampler == program.samplers.end())
    sampler = program.samplers.insert(sampler, {unit, impliedTarget(program, lookup), lookup.range});
  lookup.texture = {unit, sampler->target};
}

} // namespace

bool isAddressing(Opcode opcode) { return infoOf(opcode).d3dName.starts_with("tex"); }

unsigned stageOf(const Instruction &instruction) {
  const bool kills = instruction.opcode == Kil && !instruction.sources.empty();
  return static_cast<unsigned>(kills ? instruction.sources[0].reg.index : instruction.destination.reg.index);
}

WriteMask model1Lanes(const Instruction &instruction, const Source &source) {
  if (instruction.opcode == Dp4)
    return swizzled(source.swizzle, allLanes);
  const bool readsColor = instruction.opcode == Dp3 || isAddressing(instruction.opcode);
  return swizzled(source.swizzle, readsColor ? colorLanes : instruction.destination.mask);
}

void markProjected(Program &program, unsigned stage) {
  if (!isProjected(program, stage))
    program.options.push_back(projectionOption(stage));
}

bool isProjected(const Program &program, unsigned stage) {
  return std::ranges::find(program.options, projectionOption(stage)) != program.options.end();
}

void declareImplied(Program &program) {
  program.varyings.clear();
  addVarying(program, Direction::Out, {Kind::Color}, 0, program.range);
  for (Instruction &instruction : program.instructions) {
    addVaryings(program, instruction);
    if (samplesTexture(instruction.opcode))
      addSampler(program, instruction);
  }
  program.constantCount = registerCount(program, RegisterFile::Constant);
}

} // namespace facet::microcode::d3d
