#include "runtime-sim/diff/interface.h"

#include "microcode/buffers.h"
#include "microcode/usage.h"
#include "runtime-sim/core/varying_type.h"
#include "runtime-sim/diff/codes.h"
#include "runtime-sim/diff/fixed_range.h"
#include "runtime-sim/eval/run.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <map>
#include <set>

namespace facet::sim {
namespace {

using microcode::Instruction;
using microcode::Parameter;
using microcode::Program;
using microcode::RegisterFile;
using Place = std::pair<RegisterFile, unsigned>;

Domain domainOf(std::string_view typeName) {
  if (typeName.starts_with("bool"))
    return Domain::Bool;
  for (const std::string_view word : {"int", "uint", "unsigned", "short", "ushort", "char", "uchar", "long", "ulong"})
    if (typeName.starts_with(word))
      return Domain::Whole;
  return Domain::Real;
}

template <typename Test> const Parameter *findParameter(const Program &program, Parameter::Kind kind, Test test) {
  const auto found = llvm::find_if(program.parameters, [&](const Parameter &p) { return p.kind == kind && test(p); });
  return found == program.parameters.end() ? nullptr : &*found;
}

const Parameter *findNamed(const Program &program, Parameter::Kind kind, std::string_view name) {
  return findParameter(program, kind, [&](const Parameter &parameter) { return parameter.name == name; });
}

const Parameter *findOwner(const Program &program, Parameter::Kind kind, Place place) {
  return findParameter(program, kind, [&](const Parameter &parameter) {
    return parameter.file == place.first && place.second - parameter.registers.first < parameter.registers.count;
  });
}

bool hasNamedUniforms(const Program &program) {
  return findParameter(program, Parameter::Kind::Uniform, [](const Parameter &) { return true; }) != nullptr;
}

void matchNamedUniforms(ProgramPair programs, SharedInterface &shared, Diagnostics &diagnostics) {
  std::map<std::string_view, size_t> places;
  for (const unsigned side : {0U, 1U}) {
    for (const Parameter &parameter : programs[side]->parameters) {
      if (parameter.kind != Parameter::Kind::Uniform || parameter.typeName.starts_with("sampler"))
        continue;
      const auto [place, isNew] = places.emplace(parameter.name, shared.uniforms.size());
      if (isNew)
        shared.uniforms.push_back({parameter.name});
      SharedUniform &uniform = shared.uniforms[place->second];
      // Some compilers list an int as the float that holds it.
      uniform.domain = std::max(uniform.domain, domainOf(parameter.typeName));
      uniform.shapes[side] = shapeOf(parameter.typeName);
      uniform.defaults[side] = parameter.defaultValue;

      const Program &other = *programs[1 - side];
      if (parameter.used && parameter.defaultValue.empty() && hasNamedUniforms(other) &&
          !findNamed(other, parameter.kind, parameter.name))
        diagnostics.warning(codes::unmatchedUniform, programs[side]->range, "only this program has the uniform '{}'",
                            parameter.name);
    }
  }
}

/// An instruction such as m4x3 names only the first row of its matrix.
unsigned matrixRows(const Instruction &instruction) {
  const UniformShape shape = shapeOf(microcode::infoOf(instruction.opcode).d3dName);
  return shape.rows > 1 ? shape.columns : 1;
}

/// Returns the registers that a program reads and that none of its uniforms owns.
std::set<Place> namelessRegisters(const Program &program) {
  std::set<Place> places;
  const bool hasNames = hasNamedUniforms(program);
  for (const Instruction &instruction : program.instructions) {
    if (instruction.condition.kind == microcode::Condition::Kind::BoolConstant)
      places.emplace(RegisterFile::BoolConstant, instruction.condition.index);
    for (const microcode::Source &source : instruction.sources) {
      const microcode::Register &reg = source.reg;
      if (!reg.relative) {
        for (unsigned row = 0; row < (&source == &instruction.sources.back() ? matrixRows(instruction) : 1); ++row)
          places.emplace(reg.file, static_cast<unsigned>(reg.index) + row);
      } else if (reg.file == RegisterFile::Constant && !hasNames) {
        for (size_t index = initialConstants(program).floats.size(); index-- > 0;)
          places.emplace(reg.file, index);
      }
    }
  }
  std::erase_if(places, [&](Place place) { return findOwner(program, Parameter::Kind::Uniform, place) != nullptr; });
  return places;
}

/// Returns what `setUniform` calls a register, or nothing for one that an application cannot set.
std::optional<std::string> keyOf(const Program &program, Place place) {
  const auto [file, index] = place;
  for (const microcode::Constant &constant : program.constants)
    if (Place(constant.file, constant.index) == place)
      return constant.state.empty() ? std::nullopt : std::optional(constant.state);
  if (file == RegisterFile::Buffer)
    return fmt::format("buffer[{}][{}]", index / microcode::bufferElements,
                       index % microcode::bufferElements * microcode::bufferElementBytes);
  if (file == RegisterFile::Constant)
    return fmt::format("c[{}]", index);
  if (file == RegisterFile::IntConstant || file == RegisterFile::BoolConstant)
    return fmt::format("{}{}", file == RegisterFile::IntConstant ? 'i' : 'b', index);
  return std::nullopt;
}

Domain domainOf(const Program &other, Place place) {
  if (place.first == RegisterFile::IntConstant || place.first == RegisterFile::BoolConstant)
    return place.first == RegisterFile::IntConstant ? Domain::Whole : Domain::Bool;
  const Parameter *owner = findOwner(other, Parameter::Kind::Uniform, place);
  return owner ? domainOf(owner->typeName) : Domain::Real;
}

void matchRegisters(ProgramPair programs, SharedInterface &shared) {
  Both<ConstantBank> scratch{initialConstants(*programs[0]), initialConstants(*programs[1])};
  std::set<std::string> seen;
  for (const unsigned side : {0U, 1U}) {
    for (const Place &place : namelessRegisters(*programs[side])) {
      const std::optional<std::string> key = keyOf(*programs[side], place);
      if (!key || !seen.insert(*key).second)
        continue;
      SharedUniform uniform{*key, domainOf(*programs[1 - side], place)};
      const UniformShape shape{1, place.first == RegisterFile::BoolConstant ? 1U : 4U};
      for (const unsigned taker : {0U, 1U})
        if (setUniform(*programs[taker], *key, std::vector<double>(shape.size()), scratch[taker]).status ==
            UniformResult::Status::Set)
          uniform.shapes[taker] = shape;
      shared.uniforms.push_back(std::move(uniform));
    }
  }
}

const Parameter *findInput(const Program &program, Semantic semantic) {
  return findParameter(program, Parameter::Kind::Input, [&](const Parameter &p) { return p.semantic == semantic; });
}

Domain domainOf(const Program &program, Semantic semantic) {
  using Kind = Semantic::Kind;
  if (carriesIntegers(slotsOf(program, Direction::In), semantic) || semantic.kind == Kind::BlendIndices)
    return Domain::Whole;
  if (semantic.kind == Kind::Face)
    return Domain::Sign;
  if (semantic.kind == Kind::Position && program.profile.stage == Stage::Pixel)
    return Domain::WindowPosition;
  const Parameter *parameter = findInput(program, semantic);
  const Domain declared = parameter ? domainOf(parameter->typeName) : Domain::Real;
  return declared == Domain::Real && semantic.kind == Kind::Color ? Domain::Color : declared;
}

/// Returns the semantic under which `other` reads what `program` reads as `semantic`.
Semantic counterpart(const Program &program, Semantic semantic, const Program &other) {
  const auto isGeneric = [](Semantic s) { return s.kind == Semantic::Kind::Attribute; };
  const auto isChosenByCompiler = [&](const Parameter &p) { return p.semanticText.empty() || isGeneric(p.semantic); };
  const Parameter *own = findInput(program, semantic);
  const Parameter *namesake = own ? findNamed(other, own->kind, own->name) : nullptr;
  if (namesake && namesake->semantic != Semantic() && (isChosenByCompiler(*own) || isChosenByCompiler(*namesake)))
    return namesake->semantic;

  Semantic alias = semantic;
  for (const microcode::Varying &slot : slotsOf(other, Direction::In)) {
    if (slot.semantic == semantic)
      return semantic;
    if (isGeneric(slot.semantic) != isGeneric(semantic) && aliasedAttribute(semantic) &&
        aliasedAttribute(slot.semantic) == aliasedAttribute(semantic))
      alias = slot.semantic;
  }
  return alias;
}

void matchInputs(ProgramPair programs, SharedInterface &shared) {
  for (const unsigned side : {0U, 1U}) {
    for (const microcode::Varying &slot : slotsOf(*programs[side], Direction::In)) {
      if (llvm::any_of(shared.inputs, [&](const SharedInput &in) { return in.semantics[side] == slot.semantic; }))
        continue;
      SharedInput &input = shared.inputs.emplace_back();
      input.semantics[side] = slot.semantic;
      input.semantics[1 - side] = counterpart(*programs[side], slot.semantic, *programs[1 - side]);
      input.domain = domainOf(*programs[0], input.semantics[0]);
      if (input.domain == Domain::Real)
        input.domain = domainOf(*programs[1], input.semantics[1]);
    }
  }
}

/// Returns the dimensions of a texture whose kind one of the programs does not state in its lookups, or zero.
unsigned dimensionsOf(ProgramPair programs, const microcode::TextureOperand &operand, const Parameter *sampler) {
  const auto lacks1D = [](const Program *p) { return p->profile.dialect == microcode::Dialect::Direct3D9; };
  const auto lacksShadows = [&](const Program *p) {
    // Model 4 takes a projective lookup for one of colours, unless the sampler's type says otherwise.
    const auto compares = [&](const Instruction &i) { return i.texture.shadow && i.texture.unit == operand.unit; };
    return !p->profile.has(microcode::Capability::ShadowTargets) ||
           (p->profile.dialect == microcode::Dialect::Direct3D10 && llvm::none_of(p->instructions, compares));
  };
  const std::string_view type = sampler ? std::string_view(sampler->typeName) : "";
  if (llvm::any_of(programs, lacks1D) && (operand.target == TextureTarget::Tex1D || type.starts_with("sampler1D")))
    return 1;
  // cgc may mark a shadow map in its `#var` line alone.
  const bool isUnstated = operand.shadow ? llvm::any_of(programs, lacksShadows) : type.ends_with("SHADOW");
  return isUnstated ? coordinateLanes(operand.target) : 0;
}

void matchTexture(ProgramPair programs, unsigned side, const microcode::TextureOperand &operand,
                  SharedInterface &shared) {
  constexpr Parameter::Kind kind = Parameter::Kind::Sampler;
  const Program &other = *programs[1 - side];
  const Place place{RegisterFile::Constant, operand.unit};
  const Parameter *own = findOwner(*programs[side], kind, place);
  const Parameter *theirs = findOwner(other, kind, place);

  Both<std::string> keys;
  if (own && own->registers.count == 1 && findNamed(other, kind, own->name))
    keys.fill(own->name);
  else if (own && own->registers.count == 1 && theirs && findNamed(*programs[side], kind, theirs->name))
    keys[side] = own->name;
  else
    keys.fill(fmt::format("texunit {}", operand.unit));

  auto found = llvm::find_if(shared.textures, [&](const SharedTexture &texture) { return texture.keys == keys; });
  SharedTexture &texture = found != shared.textures.end() ? *found : shared.textures.emplace_back(SharedTexture{keys});
  if (const unsigned dimensions = dimensionsOf(programs, operand, own); texture.dimensions != 1 && dimensions != 0)
    texture.dimensions = dimensions;
}

unsigned shortestArray(const std::vector<SharedUniform> &uniforms) {
  std::map<std::string_view, unsigned> lengths;
  for (const SharedUniform &uniform : uniforms) {
    const std::string_view key = uniform.key;
    const size_t open = key.find('[');
    if (open == std::string_view::npos)
      continue;
    unsigned &length = lengths[key.substr(0, open)];
    length = std::max(length, parseUnsigned(key.substr(open + 1, key.find(']') - open - 1)).value_or(0) + 1);
  }
  // A vector, a matrix and a triangle can be indexed too.
  unsigned shortest = 3;
  for (const auto &[name, length] : lengths)
    shortest = std::clamp(length, 1U, shortest);
  return shortest;
}

} // namespace

SharedInterface matchInterfaces(ProgramPair programs, Diagnostics &diagnostics) {
  SharedInterface shared{.inputsPerRun = inputsPerRun(*programs[0])};
  matchNamedUniforms(programs, shared, diagnostics);
  const unsigned shortest = shortestArray(shared.uniforms);
  matchRegisters(programs, shared);
  matchInputs(programs, shared);
  for (const unsigned side : {0U, 1U}) {
    for (const Instruction &instruction : programs[side]->instructions) {
      if (microcode::infoOf(instruction.opcode).form == microcode::OpcodeInfo::Form::Texture)
        matchTexture(programs, side, instruction.texture, shared);
      if (instruction.opcode == microcode::Opcode::Ddx || instruction.opcode == microcode::Opcode::Ddy)
        shared.inputsPerRun = 4;
      microcode::forEachRegister(instruction, [&](const microcode::Register &reg) {
        if (reg.relative || reg.relativeVertex)
          shared.indexBound = shortest;
      });
    }
  }
  if (hasFixedRange(programs))
    confineToFixedRange(programs, shared);
  return shared;
}

} // namespace facet::sim
