#include "microcode/validate/nv_rules.h"

#include "microcode/nv/words.h"
#include "microcode/swizzles.h"
#include "microcode/text/spelling.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <string_view>

namespace facet::microcode::validation {
namespace {

using enum Opcode;
using File = RegisterFile;

bool isLookup(const Instruction &instruction) { return infoOf(instruction.opcode).form == OpcodeInfo::Form::Texture; }

// NV_vertex_program, section 2.14.1.7, and NV_fragment_program, section 3.11.1.3.
void checkRequiredOutputs(Validator &validator) {
  const bool isVertex = validator.profile.stage == Stage::Vertex;
  const auto writesIt = [&](const Instruction &instruction) {
    const Register &reg = instruction.destination.reg;
    const Varying *output = reg.file == File::Output ? findVarying(validator.program, reg) : nullptr;
    return output && (!isVertex || output->semantic.kind == Semantic::Kind::Position);
  };
  if (validator.profile.dialect == Dialect::Nv && llvm::none_of(validator.program.instructions, writesIt))
    validator.driverError(codes::badDeclaration, {}, "a {} program must write {}", validator.profile.header,
                          isVertex ? "o[HPOS]" : "a colour or a depth");
}

/// 2D and SHADOW2D are different targets (ARB_fragment_program_shadow, section 3.11.6, and NV_gpu_program4, section
/// 2.X.4.4).
void checkShadowTargets(Validator &validator) {
  std::map<unsigned, bool> isShadow;
  for (const Instruction &instruction : validator.program.instructions) {
    const TextureOperand &texture = instruction.texture;
    if (isLookup(instruction) && isShadow.try_emplace(texture.unit, texture.shadow).first->second != texture.shadow)
      validator.driverError(codes::badDeclaration, instruction.range,
                            "profile {} cannot read texture unit {} both with and without a depth comparison",
                            validator.profile.name, texture.unit);
  }
}

bool holdsNan(const Vector &value) {
  return llvm::any_of(value, [](uint32_t bits) { return std::isnan(std::bit_cast<float>(bits)); });
}

/// The grammar has no word for NaN. A parser has reported such a literal at its place.
void checkLiteralTables(Validator &validator) {
  const Program &program = validator.program;
  for (const Constant &constant : program.constants)
    if (validator.profile.dialect == Dialect::Arb && !constant.range.isValid() && constant.type == DataType::Float &&
        holdsNan(constant.value))
      validator.driverError(codes::badNumber, {}, "profile {} cannot hold NaN in a table that has a computed index",
                            validator.profile.name);
}

/// Returns how many lanes of a texel offset the target has (NV_gpu_program4, section 2.X.4.4).
unsigned offsetLanes(TextureTarget target) {
  switch (target) {
  case TextureTarget::Tex1D:
  case TextureTarget::Array1D: return 1;
  case TextureTarget::Tex2D:
  case TextureTarget::Rect:
  case TextureTarget::Array2D: return 2;
  case TextureTarget::Tex3D: return 3;
  case TextureTarget::Cube:
  case TextureTarget::ArrayCube:
  case TextureTarget::Buffer: break;
  }
  return 0;
}

void checkLookup(Validator &validator, const Instruction &lookup, std::string_view name) {
  const TextureOperand &texture = lookup.texture;
  const unsigned lanes = offsetLanes(texture.target);
  if (llvm::any_of(llvm::drop_begin(texture.offset, lanes), [](int8_t offset) { return offset != 0; })) {
    constexpr std::string_view offsets[] = {"no texel offset", "a texel offset only in x", "no texel offset in z"};
    validator.driverError(codes::badOperand, lookup.range, "this kind of texture has {}", offsets[lanes]);
  }
  if (!texture.shadow || !validator.profile.has(Capability::ShadowTargets))
    return;
  if (texture.target == TextureTarget::Cube && !validator.profile.has(Capability::Integers))
    validator.error(codes::notInProfile, lookup.range, "profile {} has no shadow form of a cube texture",
                    validator.profile.name);
  else if (EnumSet{TextureTarget::Cube, TextureTarget::Array2D}.contains(texture.target) &&
           EnumSet{Txb, Txl, Txp}.contains(lookup.opcode))
    validator.driverError(codes::badOperand, lookup.range,
                          "{} needs lane w, in which this kind of texture has its reference", name);
}

/// A packed word takes all 32 bits of a lane.
void checkPacking(Validator &validator, const Instruction &instruction) {
  if (nv::packs.contains(instruction.opcode) && instruction.destination.reg.precision != Precision::Full)
    validator.driverError(codes::badOperand, instruction.range, "a packed result needs an fp32 register");
  if (nv::unpacks.contains(instruction.opcode) && instruction.sources[0].reg.precision != Precision::Full)
    validator.driverError(codes::badOperand, instruction.range, "only an fp32 register can be unpacked");
}

/// A literal is a program parameter too (NV_fragment_program, section 3.11.2).
void checkOneParameter(Validator &validator, const Instruction &instruction, std::string_view name) {
  const auto reads = [&](File file) {
    return llvm::any_of(instruction.sources, [&](const Source &source) { return source.reg.file == file; });
  };
  if (validator.profile.dialect == Dialect::Nv && reads(File::Constant) && reads(File::Immediate))
    validator.driverError(codes::readPorts, instruction.range,
                          "{} reads both a literal and a local parameter, and profile {} allows one of them", name,
                          validator.profile.name);
}

} // namespace

void checkNvProgram(Validator &validator) {
  checkRequiredOutputs(validator);
  checkShadowTargets(validator);
  checkLiteralTables(validator);
}

void checkNvInstruction(Validator &validator, const Instruction &instruction) {
  const Opcode opcode = instruction.opcode;
  const SourceRange range = instruction.range;
  const std::string_view name = mnemonic(validator.profile, opcode);
  const bool isGp4 = validator.profile.has(Capability::Integers);
  if (isLookup(instruction))
    checkLookup(validator, instruction, name);
  checkPacking(validator, instruction);
  checkOneParameter(validator, instruction, name);
  // NV_gpu_program4, table X.13.
  if (isGp4 && instruction.precision == Precision::Half &&
      (isLookup(instruction) || (nv::packs | nv::unpacks).contains(opcode)))
    validator.driverError(codes::badOperand, range, "{} has no half-precision form", name);
  // NV_fragment_program, section 3.11.5.26.
  if (opcode == Rfl && !isGp4 && (instruction.destination.mask & laneBit(3)) != 0)
    validator.driverError(codes::badSwizzle, range, "{} can write only the lanes .xyz", name);
  // NV_vertex_program3, table X.5.
  if (instruction.destination.reg.file == File::Address && instruction.clamp != Clamp::None)
    validator.driverError(codes::badOperand, range, "an address cannot be clamped");
  // NV_fragment_program2, the descriptions of LOOP and REP.
  if ((opcode == Loop || opcode == Rep) && !isGp4 && !instruction.sources.empty() &&
      !EnumSet{File::Constant, File::Immediate}.contains(instruction.sources[0].reg.file))
    validator.error(codes::badOperand, range, "the count of a loop must be a literal or a parameter");
}

} // namespace facet::microcode::validation
