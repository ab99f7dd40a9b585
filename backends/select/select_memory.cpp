// Selects loads, stores and texture reads.
#include "backends/codes.h"
#include "backends/select/selector.h"
#include "ir/shadow_maps.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::backends {

using microcode::Capability;
using microcode::Opcode;
using Role = ir::TextureForm::Role;

namespace {

struct Lookup {
  Opcode opcode;
  std::string_view description;
};

Lookup lookupOf(const ir::TextureForm &form) {
  using Mode = ir::TextureForm::Mode;
  switch (form.mode) {
  case Mode::Bias: return {Opcode::Txb, "with a bias"};
  case Mode::Level: return {Opcode::Txl, "at a given level"};
  case Mode::Gradient: return {Opcode::Txd, "with given derivatives"};
  case Mode::Fetch: return {Opcode::Txf, "by texel number"};
  case Mode::Size: return {Opcode::Txq, "for its size"};
  case Mode::Plain: break;
  }
  return form.projective ? Lookup{Opcode::Txp, "with projection"} : Lookup{Opcode::Tex, "at all"};
}

std::string_view describe(TextureTarget target) {
  switch (target) {
  case TextureTarget::Tex1D: return "one-dimensional";
  case TextureTarget::Tex2D: return "two-dimensional";
  case TextureTarget::Tex3D: return "a volume";
  case TextureTarget::Cube: return "a cube map";
  case TextureTarget::Rect: return "a rectangle (samplerRECT)";
  case TextureTarget::Array1D:
  case TextureTarget::Array2D: return "an array of layers";
  case TextureTarget::ArrayCube: return "an array of cube maps (samplerCUBEARRAY)";
  case TextureTarget::Buffer: return "a buffer (samplerBUF)";
  }
  return {};
}

/// Says whether a lookup's level and reference are sources of their own, and not lanes beside the coordinate.
bool hasSeparateOperands(const microcode::Profile &profile) {
  return profile.dialect == microcode::Dialect::Direct3D10;
}

/// Splits off a literal that is added to an index, and that the instruction can add for free.
std::pair<ir::Lane, int> splitOffset(ir::Lane index, unsigned count) {
  const ir::Instruction *sum = index.definition();
  for (unsigned side = 0; sum && sum->op == ir::Op::Add && side < 2; ++side) {
    ir::Lane offset = sum->operands[side][index.index()];
    double number = offset.isLiteral() ? offset.asNumber() : -1;
    if (number >= 0 && number < count && number == std::floor(number))
      return {sum->operands[1 - side][index.index()], static_cast<int>(number)};
  }
  return {index, 0};
}

} // namespace

/// Returns how many registers the indices of a load add, where rows share registers and so have other strides.
Read Selector::registerOffset(const ir::Instruction &instruction) {
  const ir::Access &access = instruction.access;
  auto registerAt = [&](unsigned row) { return layout.registerOf(*access.variable, access.row + row).index; };
  Read offset = Read::literal(0);
  for (auto [dimension, index] : llvm::zip(access.dimensions, instruction.operands)) {
    auto stride = static_cast<uint32_t>(dimension.count > 1 ? registerAt(dimension.stride) - registerAt(0) : 0);
    if (stride == 1 && isZero({offset}) && !read(index[0]).isUndefined())
      offset = read(index[0]);
    else if (isZero({offset}))
      offset = emitter.laneWise(headOf(Opcode::Mul, ir::Scalar::Int), {read(index), {Read::literal(stride)}})[0];
    else
      offset =
          emitter.laneWise(headOf(Opcode::Mad, ir::Scalar::Int), {read(index), {Read::literal(stride)}, {offset}})[0];
  }
  return offset;
}

/// Returns the register that a load or store reaches. Legalization has left at most one index, and scaled it, unless
/// the variable is packed.
Reads Selector::place(const ir::Instruction &instruction, unsigned width) {
  const ir::Access &access = instruction.access;
  microcode::Register reg = layout.registerOf(*access.variable, access.row);
  if (access.dimensions.empty())
    return emitter.fixed(reg, width);
  (reg.file == microcode::RegisterFile::Input ? reg.relativeVertex : reg.relative) = microcode::IndexRegister{};
  if (reg.file == microcode::RegisterFile::Buffer && (access.dimensions.size() > 1 || access.dimensions[0].stride > 1))
    return emitter.fixed(reg, width, registerOffset(instruction));
  ir::Lane given = instruction.operands.back()[0];
  if (auto [rest, offset] = splitOffset(given, access.dimensions[0].count); !reg.relativeVertex) {
    given = rest;
    reg.index += offset;
  }
  // ARL rounds down by itself.
  if (const ir::Instruction *floor = given.definition();
      floor && floor->op == ir::Op::Floor && profile.has(Opcode::Arl))
    given = floor->operands[0][given.index()];
  Read index = read(given);
  return emitter.fixed(reg, width, index.isUndefined() ? Read::literal(0) : index);
}

Reads Selector::load(const ir::Instruction &instruction) {
  ir::Type type = instruction.result()->type;
  if (type.scalar == ir::Scalar::Sampler)
    return {};
  for (auto file : {microcode::RegisterFile::BoolConstant, microcode::RegisterFile::IntConstant})
    if (std::optional<microcode::Register> reg = staticRegister({instruction.result(), 0}, file))
      return loadStatic(*reg);
  unsigned firstLane = layout.laneOf(*instruction.access.variable, instruction.access.row);
  Reads row = place(instruction, firstLane + type.lanes);
  row.erase(row.begin(), row.begin() + firstLane);
  if (instruction.access.variable->isReadOnly())
    return row;
  return emitter.laneWise({.opcode = Opcode::Mov, .type = dataTypeOf(type.scalar)}, {row});
}

void Selector::store(const ir::Instruction &instruction) {
  const ir::Access &access = instruction.access;
  ir::Operand value = instruction.operands[0];
  for (unsigned lane = 0; lane < value.size(); ++lane)
    if ((instruction.writeMask >> lane & 1) == 0)
      value[lane] = ir::Lane::undefined(value.scalar());
  if (access.variable->storage == ir::Storage::Output)
    return writeOutput(access.variable->rows[access.row].semantic, value);
  emitter.copy(place(instruction, value.size()), read(value), dataTypeOf(value.scalar()));
}

void Selector::writeOutput(Semantic semantic, const ir::Operand &value) {
  Reads source = read(value);
  if (profile.has(Capability::ResultsInTemporaries)) {
    results[semantic.kind == Semantic::Kind::Depth ? 1 : 0] = source;
    return;
  }
  Reads target = emitter.fixed(layout.outputOf(semantic), 4);
  target.erase(target.begin(), target.begin() + firstLaneOf(profile, semantic));
  if (profile.has(Capability::OutputsByMove) && semantic.kind == Semantic::Kind::Color)
    source = emitter.inOrder(source, /*needsTemporary=*/false);
  // What has other readers cannot be computed in the output, but one move can bring all of it.
  unsigned shared = 0;
  for (unsigned lane = 0; lane < value.size(); ++lane)
    shared |= source[lane].isVirtual() && source[lane].isPlain() && uses.readerCount(value[lane]) > 1 ? 1U << lane : 0;
  Reads joined = emitter.together(masked(source, shared), dataTypeOf(value.scalar()));
  for (unsigned lane = 0; lane < value.size(); ++lane)
    source[lane] = (shared >> lane & 1) != 0 ? joined[lane] : source[lane];
  source.resize(target.size());
  emitter.copy(target, source, dataTypeOf(value.scalar()));
}

void Selector::keepResults() {
  // The colour takes all of its register, so that the depth gets another.
  results[0].resize(4);
  std::ranges::replace(results[0], Read{}, Read::real(0));
  for (Reads &result : results)
    if (!result.empty())
      result = emitter.inOrder(result, /*needsTemporary=*/true);
  for (const Reads &result : results)
    if (!result.empty())
      emitter.keepAsResult(result);
}

/// Without a shadow target the reference is still in the coordinate, and the texture's state says whether it is used.
/// Where the reference is an operand of its own, the passes have taken it from each lookup that reads a colour.
bool Selector::namesShadowTarget(const ir::Instruction &lookup) const {
  return lookup.texture.shadow && profile.has(Capability::ShadowTargets) &&
         (!profile.has(Capability::ColorLookups) || hasSeparateOperands(profile) ||
          ir::isNamedComparison(lookup.texture) ||
          ir::isDeclaredShadowMap(module, *lookup.operands[0][0].definition()));
}

std::optional<microcode::TextureOperand> Selector::textureOperand(const ir::Instruction &instruction) {
  const ir::TextureForm &form = instruction.texture;
  const ir::Instruction *load = instruction.operands[0][0].definition();
  if (!load || load->op != ir::Op::Load || load->access.variable->storage != ir::Storage::Uniform ||
      !load->access.dimensions.empty()) {
    diagnostics.error(codes::unresolvedSampler, instruction.range,
                      "which sampler this lookup reads must be known when compiling");
    return std::nullopt;
  }
  auto refuse = [&](std::string_view how) {
    diagnostics.error(codes::unsupportedTexture, instruction.range, "profile {} cannot read a texture {}", profile.name,
                      how);
    return std::nullopt;
  };
  if (Lookup lookup = lookupOf(form); !profile.has(lookup.opcode))
    return refuse(lookup.description);
  if (!profile.textureTargets.contains(form.target))
    return refuse("that is " + std::string(describe(form.target)));
  if (form.shadow && form.mode != ir::TextureForm::Mode::Plain && hasSeparateOperands(profile)) {
    if (form.mode != ir::TextureForm::Mode::Level || !instruction.operands[*form.operandIndex(Role::Level)][0].is(0))
      return refuse("with both a comparison and derivatives, a bias or a level other than 0");
  } else if (form.shadow && coordinateLanes(form.target) >= 3 && lookupOf(form).opcode != Opcode::Tex &&
             form.mode != ir::TextureForm::Mode::Gradient) {
    return refuse("of this kind with both a comparison and a level or bias");
  }

  microcode::TextureOperand operand{
      .unit = static_cast<unsigned>(layout.registerOf(*load->access.variable, load->access.row).index),
      .target = form.target,
      .shadow = namesShadowTarget(instruction)};
  if (std::optional<unsigned> index = form.operandIndex(Role::Offset)) {
    const ir::Operand &offset = instruction.operands[*index];
    if (!profile.has(Capability::TextureOffsets))
      return refuse("with an offset");
    for (unsigned lane = 0; lane < std::min(offset.size(), 3U); ++lane) {
      if (!offset[lane].isLiteral() || offset[lane].asNumber() < -8 || offset[lane].asNumber() > 7)
        return refuse("with an offset that is not a constant from -8 to 7");
      operand.offset[lane] = static_cast<int8_t>(offset[lane].asNumber());
    }
  }
  if (llvm::none_of(program.samplers, [&](const microcode::Sampler &sampler) { return sampler.unit == operand.unit; }))
    program.samplers.push_back({operand.unit, operand.target});
  return operand;
}

Reads Selector::readRole(const ir::Instruction &instruction, Role role) const {
  std::optional<unsigned> index = instruction.texture.operandIndex(role);
  return index ? read(instruction.operands[*index]) : Reads{};
}

Reads Selector::textureWithSeparateOperands(const ir::Instruction &instruction, Head head) {
  auto scalar = [&](Role role) {
    Reads given = readRole(instruction, role);
    return Reads(4, given.empty() ? Read::literal(0) : given[0]);
  };
  Reads coordinate = readRole(instruction, Role::Coordinate);
  // The texels are bits, whatever their type.
  head.type = head.opcode == Opcode::Txq ? microcode::DataType::Signed : microcode::DataType::Float;
  if (head.texture.shadow) {
    Read passed = emitter.whole(head, 1, {coordinate, scalar(Role::Reference)})[0];
    return {passed, passed, passed, Read::real(1)};
  }
  switch (head.opcode) {
  case Opcode::Txq: return emitter.whole(head, 4, {scalar(Role::Level)});
  case Opcode::Txf:
    coordinate.resize(3);
    coordinate.push_back(scalar(Role::Level)[0]);
    return emitter.whole(head, 4, {coordinate});
  case Opcode::Txd:
    return emitter.whole(head, 4,
                         {coordinate, readRole(instruction, Role::GradientX), readRole(instruction, Role::GradientY)});
  case Opcode::Tex: return emitter.whole(head, 4, {coordinate});
  default: return emitter.whole(head, 4, {coordinate, scalar(Role::Level)});
  }
}

Reads Selector::texture(const ir::Instruction &instruction) {
  std::optional<microcode::TextureOperand> operand = textureOperand(instruction);
  if (!operand)
    return {};
  const ir::TextureForm &form = instruction.texture;
  Head head = headOf(lookupOf(form).opcode, instruction.result()->type.scalar);
  head.texture = *operand;
  if (hasSeparateOperands(profile))
    return textureWithSeparateOperands(instruction, head);

  // The coordinate shares its register with the other arguments, as in table X.17 of NV_gpu_program4.
  Reads packed = readRole(instruction, Role::Coordinate);
  auto put = [&](size_t lane, const Reads &value) {
    if (value.empty())
      return;
    packed.resize(std::max(packed.size(), lane + 1));
    packed[lane] = value[0];
  };
  put(std::max<size_t>(packed.size(), 2), readRole(instruction, Role::Reference));
  put(3, readRole(instruction, Role::Divisor));
  put(form.mode == ir::TextureForm::Mode::Size ? 0 : 3, readRole(instruction, Role::Level));
  if (packed.size() > 4)
    return unsupported(instruction);

  if (head.opcode == Opcode::Txq)
    head.type = microcode::DataType::Float;
  if (head.opcode == Opcode::Txd)
    return emitter.whole(head, 4,
                         {packed, readRole(instruction, Role::GradientX), readRole(instruction, Role::GradientY)});
  return emitter.whole(head, 4, {packed});
}

} // namespace facet::backends
