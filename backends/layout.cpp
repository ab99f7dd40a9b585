#include "backends/layout.h"

#include "backends/buffer_layout.h"
#include "backends/codes.h"
#include "backends/d3d10/packed_layout.h"
#include "backends/d3d10/varying_registers.h"
#include "backends/environment_layout.h"
#include "backends/tracked_state.h"
#include "backends/uniform_layout.h"
#include "ir/rewrite.h"
#include "microcode/arb/path.h"
#include "support/text.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace facet::backends {

using microcode::Register;
using microcode::RegisterFile;

namespace {

/// Returns the bool or integer constant that a scalar uniform asks for with `register(b0)` or `register(i0)`.
std::optional<Register> staticRegisterOf(const ir::Parameter &parameter, const microcode::Profile &profile) {
  bool isBool = parameter.typeName == "bool";
  llvm::StringRef name = parameter.semanticText;
  if (profile.limits.boolConstants == 0 || !profile.has(microcode::Capability::Branches) ||
      parameter.variable->storage != ir::Storage::Uniform || parameter.variable->rows.size() != 1 ||
      (!isBool && parameter.typeName != "int") || !name.starts_with_insensitive(isBool ? "b" : "i"))
    return std::nullopt;
  std::optional<unsigned> index = parseUnsigned(name.substr(1));
  if (!index)
    return std::nullopt;
  return Register{.file = isBool ? RegisterFile::BoolConstant : RegisterFile::IntConstant,
                  .index = static_cast<int>(std::min(*index, 1U << 16))};
}

bool holdsNan(const ir::Operand &row) {
  return std::ranges::any_of(row, [](ir::Lane lane) { return lane.isLiteral() && std::isnan(lane.asNumber()); });
}

} // namespace

unsigned firstLaneOf(const microcode::Profile &profile, Semantic semantic) {
  return semantic.kind == Semantic::Kind::Depth ? profile.depthLane : 0;
}

Layout::Layout(const ir::Module &module, microcode::Program &program, Diagnostics &diagnostics)
    : module(module), program(program), diagnostics(diagnostics), registers(module.variableCount()),
      firstLanes(module.variableCount()), used(module.variableCount()), semantics(module.variableCount()) {
  auto prepare = [&](const ir::Variable &variable) {
    registers[variable.id].resize(variable.rows.size());
    firstLanes[variable.id].resize(variable.rows.size());
    used[variable.id].resize(variable.rows.size());
    semantics[variable.id].resize(variable.rows.size());
  };
  for (const ir::Variable *variable : module.variables)
    prepare(*variable);
  for (const ir::Parameter &parameter : module.parameters)
    prepare(*parameter.variable);
  findUses();
  bindUniforms();
  bindState();
  bindVaryings();
  bindArrays();
  describeParameters();
}

Register Layout::outputOf(Semantic semantic) const {
  auto found = std::ranges::find_if(program.varyings, [&](const microcode::Varying &varying) {
    return varying.direction == Direction::Out && varying.semantic == semantic;
  });
  return {.file = RegisterFile::Output, .index = static_cast<int>(found->index)};
}

bool Layout::usesAnyRow(const ir::Parameter &parameter) const {
  auto first = used[parameter.variable->id].begin() + parameter.firstRow;
  return std::find(first, first + parameter.rowCount, true) != first + parameter.rowCount;
}

void Layout::findUses() {
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    const ir::Access &access = instruction.access;
    if (!access.variable)
      return;
    unsigned stride = access.dimensions.size() == 1 ? access.dimensions[0].stride : 1;
    for (unsigned row = access.row; row < access.endRow(); row += stride)
      used[access.variable->id][row] = true;
  });
}

/// Returns the first register of each parameter that is a uniform number, and notes the lanes.
std::vector<std::optional<unsigned>> Layout::bindPackedUniforms() {
  std::vector<std::optional<unsigned>> firstRegisters(module.parameters.size());
  auto places = d3d10::packUniforms(module, program.profile, diagnostics);
  for (size_t i = 0; i < places.size(); ++i) {
    if (!places[i])
      continue;
    firstRegisters[i] = places[i]->firstRegister;
    firstLanes[module.parameters[i].variable->id][module.parameters[i].firstRow] = places[i]->firstLane;
  }
  return firstRegisters;
}

void Layout::bindUniforms() {
  auto isUsed = [&](const ir::Parameter &parameter) { return usesAnyRow(parameter); };
  const microcode::Limits &limits = program.profile.limits;
  // Those in a buffer, or in a bool or integer constant, take no float constant.
  auto elsewhere = program.profile.has(microcode::Capability::PackedUniforms)
                       ? bindPackedUniforms()
                       : layOutBuffers(module, program.profile, diagnostics);
  std::vector files(elsewhere.size(), RegisterFile::Buffer);
  for (size_t i = 0; i < module.parameters.size(); ++i)
    if (std::optional<Register> reg = staticRegisterOf(module.parameters[i], program.profile)) {
      elsewhere[i] = static_cast<unsigned>(reg->index);
      files[i] = reg->file;
    }
  auto numbers = layOutUniforms(module, UniformKind::Number, limits.constants, isUsed, elsewhere, diagnostics);
  auto samplers = layOutUniforms(module, UniformKind::Sampler, limits.textureUnits, isUsed, elsewhere, diagnostics);
  for (size_t i = 0; i < module.parameters.size(); ++i) {
    const ir::Parameter &parameter = module.parameters[i];
    for (unsigned row = 0; elsewhere[i] && row < parameter.rowCount; ++row)
      registers[parameter.variable->id][parameter.firstRow + row] = {.file = files[i],
                                                                     .index = static_cast<int>(*elsewhere[i] + row)};
    std::optional<unsigned> first = numbers[i] ? numbers[i] : samplers[i];
    unsigned limit = numbers[i] ? limits.constants : limits.textureUnits;
    if (!first || (*first + parameter.rowCount > limit && !isUsed(parameter)))
      continue;
    for (unsigned row = 0; row < parameter.rowCount; ++row)
      registers[parameter.variable->id][parameter.firstRow + row] = {.file = RegisterFile::Constant,
                                                                     .index = static_cast<int>(*first + row)};
    if (numbers[i])
      program.constantCount = std::max(program.constantCount, *first + parameter.rowCount);
  }
}

void Layout::bindState() {
  environment = layOutEnvironment(module, program.profile, diagnostics);
  // Elsewhere the application sets what would track state.
  if (program.profile.family != microcode::Family::Nv)
    return;
  std::vector<TrackedVariable> tracked;
  for (size_t i = 0; i < module.parameters.size(); ++i) {
    const ir::Parameter &parameter = module.parameters[i];
    if ((parameter.state.empty() && !environment[i]) || !usesAnyRow(parameter) ||
        registerOf(*parameter.variable, parameter.firstRow).file != RegisterFile::Constant)
      continue;
    if (tracked.empty() || tracked.back().variable != parameter.variable)
      tracked.push_back({.variable = parameter.variable, .registers = &registers[parameter.variable->id]});
    for (unsigned row = 0; row < parameter.rowCount; ++row) {
      std::string state = parameter.rowCount == 1 ? parameter.state : fmt::format("{}.row[{}]", parameter.state, row);
      tracked.back().rows.push_back(
          {parameter.firstRow + row, environment[i] ? microcode::arb::environmentState(*environment[i] + row) : state});
    }
  }
  bindTrackedState(module, std::move(tracked), program, diagnostics);
}

Semantic Layout::chooseAttribute(const ir::Variable &variable) {
  bool generic = program.profile.family == microcode::Family::Nv;
  auto clashes = [&](Semantic a, Semantic b) { return a == b || (generic && aliasedAttribute(b) == a.index); };
  auto isTaken = [&](Semantic candidate) {
    for (const ir::Variable *other : module.variables)
      if (other->storage == ir::Storage::Input)
        for (size_t row = 0; row < other->rows.size(); ++row)
          if (clashes(candidate, other->rows[row].semantic) || clashes(candidate, semantics[other->id][row]))
            return true;
    return false;
  };
  for (uint8_t index = 0; index < 16; ++index) {
    Semantic candidate{generic ? Semantic::Kind::Attribute : Semantic::Kind::TexCoord, index};
    if (microcode::supportsVarying(program.profile, Direction::In, candidate) && !isTaken(candidate))
      return candidate;
  }
  diagnostics.error(codes::outOfAttributes, variable.range, "profile {} has no vertex attribute left for '{}'",
                    program.profile.name, variable.name);
  return {Semantic::Kind::Position};
}

unsigned Layout::bindVarying(Direction direction, const ir::Row &row, SourceRange range) {
  auto mask = static_cast<microcode::WriteMask>(
      ((1U << row.type.lanes) - 1) << firstLaneOf(program.profile, row.semantic) & microcode::allLanes);
  // SV_Position has four lanes, however many a shader reads.
  if (program.profile.dialect == microcode::Dialect::Direct3D10 && direction == Direction::In &&
      program.profile.stage != Stage::Vertex && row.semantic.kind == Semantic::Kind::Position)
    mask = microcode::allLanes;
  unsigned count = 0;
  for (microcode::Varying &varying : program.varyings) {
    if (varying.direction != direction)
      continue;
    if (varying.semantic == row.semantic) {
      varying.mask |= mask;
      return varying.index;
    }
    ++count;
  }
  if (!microcode::supportsVarying(program.profile, direction, row.semantic))
    diagnostics.error(codes::unsupportedSemantic, range, "profile {} has no {} {}", program.profile.name,
                      direction == Direction::In ? "input" : "output", nameOf(row.semantic));
  unsigned index = program.profile.dialect == microcode::Dialect::Direct3D10
                       ? d3d10::chooseVaryingRegister(program, direction, row.semantic)
                       : count;
  program.varyings.push_back({direction, row.semantic, index, mask, row.interpolation, range});
  return index;
}

void Layout::bindVaryings() {
  for (const ir::Variable *variable : module.variables) {
    if (variable->storage != ir::Storage::Input && variable->storage != ir::Storage::Output)
      continue;
    bool isInput = variable->storage == ir::Storage::Input;
    for (size_t i = 0; i < variable->rows.size(); ++i) {
      ir::Row row = variable->rows[i];
      if (used[variable->id][i]) {
        if (row.semantic.kind == Semantic::Kind::None)
          row.semantic = chooseAttribute(*variable);
        unsigned index = bindVarying(isInput ? Direction::In : Direction::Out, row, variable->range);
        registers[variable->id][i] = {.file = isInput ? RegisterFile::Input : RegisterFile::Output,
                                      .index = static_cast<int>(index),
                                      .vertex = row.vertex.value_or(0)};
      }
      semantics[variable->id][i] = row.semantic;
    }
  }
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    for (size_t i = 0; i < instruction.semantics.size(); ++i)
      bindVarying(Direction::Out, {instruction.operands[i].type(), instruction.semantics[i]}, instruction.range);
  });
}

void Layout::bindArrays() {
  for (const ir::Variable *variable : module.variables) {
    const std::vector<bool> &rows = used[variable->id];
    bool isConstant = variable->storage == ir::Storage::Constant;
    if (!isConstant && variable->storage != ir::Storage::Local && variable->storage != ir::Storage::Private)
      continue;
    auto first = static_cast<unsigned>(std::ranges::find(rows, true) - rows.begin());
    auto end = static_cast<unsigned>(std::find(rows.rbegin(), rows.rend(), true).base() - rows.begin());
    if (first >= end)
      continue;
    if (!isConstant)
      program.temporaryArrays.push_back({temporaries, end - first});
    // NV_gpu_program4 has no word for NaN, but a table can be declared by its bits.
    bool needsBits = program.profile.dialect == microcode::Dialect::Arb &&
                     program.profile.has(microcode::Capability::Integers) &&
                     std::ranges::any_of(variable->contents, holdsNan);
    for (unsigned row = first; row < end; ++row) {
      unsigned index = isConstant ? program.constantCount++ : temporaries++;
      registers[variable->id][row] = {.file = isConstant ? RegisterFile::Constant : RegisterFile::Temporary,
                                      .index = static_cast<int>(index)};
      if (!isConstant)
        continue;
      const ir::Operand &contents = variable->contents[row];
      microcode::Constant constant{.index = index};
      if (ir::isInteger(contents.scalar()))
        constant.type =
            contents.scalar() == ir::Scalar::Int ? microcode::DataType::Signed : microcode::DataType::Unsigned;
      if (needsBits)
        constant.type = microcode::DataType::Unsigned;
      std::ranges::transform(contents, constant.value.begin(), &ir::Lane::bits);
      program.constants.push_back(constant);
    }
  }
}

void Layout::describeParameters() {
  using Kind = microcode::Parameter::Kind;
  for (size_t i = 0; i < module.parameters.size(); ++i) {
    const ir::Parameter &parameter = module.parameters[i];
    if (parameter.rowCount == 0)
      continue;
    const ir::Variable &variable = *parameter.variable;
    const ir::Row &row = variable.rows[parameter.firstRow];
    microcode::Parameter described{.name = parameter.name,
                                   .typeName = parameter.typeName,
                                   .semanticText = parameter.semanticText,
                                   .position = parameter.position,
                                   .used = usesAnyRow(parameter),
                                   .semantic = semantics[variable.id][parameter.firstRow],
                                   .vertex = row.vertex,
                                   .columnMajor = parameter.columnMajor,
                                   .defaultValue = parameter.defaultValue,
                                   .environment = environment[i]};
    if (variable.storage == ir::Storage::Uniform) {
      described.kind = row.type.scalar == ir::Scalar::Sampler ? Kind::Sampler : Kind::Uniform;
      if (const Register &reg = registers[variable.id][parameter.firstRow]; reg.file != RegisterFile::None) {
        described.registers = {static_cast<unsigned>(reg.index), parameter.rowCount};
        described.file = reg.file;
        described.firstLane = laneOf(variable, parameter.firstRow);
      }
    } else {
      described.kind = variable.storage == ir::Storage::Input ? Kind::Input : Kind::Output;
    }
    program.parameters.push_back(std::move(described));
  }
}

} // namespace facet::backends
