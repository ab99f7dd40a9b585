// NV_fragment_program, sections 3.11.1.3 and 3.11.1.4.
#include "microcode/codes.h"
#include "microcode/nv/local_names.h"
#include "microcode/nv/parser.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>
#include <vector>

namespace facet::microcode::nv {
namespace {

/// Reads the shape from a type such as "float3x4". Any other type is given the most that a matrix can have.
unsigned matrixRegisters(const Parameter &uniform) {
  const std::string_view type = uniform.typeName;
  const bool isMatrix = type.size() > 3 && type[type.size() - 2] == 'x';
  return isMatrix ? parseUnsigned(type.substr(type.size() - (uniform.columnMajor ? 1 : 3), 1)).value_or(4) : 4;
}

} // namespace

/// p[n] is register n, so named parameters must know of all of them before they take a register.
void Parser::findNumberedLocals() {
  std::span<const Token> all = tokens.all();
  for (size_t i = 0; i + 2 < all.size(); ++i)
    if (all[i].text == "p" && all[i + 1].text == "[")
      if (auto number = parseUnsigned(all[i + 2].text); number && *number < numberedLocals)
        takenConstants.insert(*number);
  firstFreeConstant = takenConstants.empty() ? 0 : *takenConstants.rbegin() + 1;

  std::vector<std::string> names = localNames(program);
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty())
      continue;
    parametersByName[names[i]] = i;
    RegisterRange registers = program.parameters[i].registers;
    firstFreeConstant = std::max(firstFreeConstant, registers.first + registers.count);
  }
  // Other compilers declare a uniform under its own name, even where that is reserved.
  for (size_t i = 0; i < names.size(); ++i)
    if (!names[i].empty())
      parametersByName.try_emplace(identifierOf(program.parameters[i]), i);
}

const Token &Parser::parseNewName() {
  const Token &name = tokens.word("a name");
  if (isAmbiguous(name.text))
    tokens.fail(codes::syntax, name.range, "'{}' is a reserved word", name.text);
  else if (isReserved(profile, name.text))
    tokens.tolerate(name.range, fmt::format("'{}' is a reserved word", name.text));
  if (definitions.contains(name.text) || declarations.contains(name.text))
    tokens.fail(codes::redefinition, name.range, "'{}' is declared twice", name.text);
  return name;
}

void Parser::parseDefinition() {
  const Token &name = parseNewName();
  tokens.expect("=");
  Literal literal = parseLiteral();
  if (tokens.ok())
    definitions[name.text] = literal;
}

void Parser::parseDeclaration() {
  const Token &name = parseNewName();
  std::optional<Literal> initial = tokens.accept("=") ? std::optional(parseLiteral()) : std::nullopt;
  if (!tokens.ok())
    return;
  auto [number, row] = parameterNamed(name.text);
  Parameter &parameter = program.parameters[number];
  declarations[name.text] = {RegisterFile::Constant, static_cast<int>(parameter.registers.first + row)};
  if (initial && parameter.defaultValue.empty() && parameter.registers.count == 1)
    for (uint32_t bits : initial->value)
      parameter.defaultValue.push_back(std::bit_cast<float>(bits));
}

std::pair<size_t, unsigned> Parser::parameterNamed(std::string_view name) {
  if (auto whole = parametersByName.find(name); whole != parametersByName.end()) {
    placeParameter(whole->second, 1);
    return {whole->second, 0};
  }
  if (size_t dollar = name.rfind('$'); dollar != std::string_view::npos) {
    auto matrix = parametersByName.find(name.substr(0, dollar));
    auto row = parseUnsigned(name.substr(dollar + 1));
    if (matrix != parametersByName.end() && row) {
      unsigned count = program.parameters[matrix->second].registers.count;
      placeParameter(matrix->second, count > 1 ? count : matrixRegisters(program.parameters[matrix->second]));
      if (*row < program.parameters[matrix->second].registers.count)
        return {matrix->second, *row};
    }
  }
  program.parameters.push_back({.name = std::string(name), .typeName = "float4", .used = true});
  placeParameter(program.parameters.size() - 1, 1);
  return {program.parameters.size() - 1, 0};
}

/// Keeps the registers of a `#var` line where it has any, and they are free.
void Parser::placeParameter(size_t number, unsigned rows) {
  if (!placedParameters.insert(number).second)
    return;
  Parameter &parameter = program.parameters[number];
  RegisterRange &registers = parameter.registers;
  rows = std::min(rows, profile.limits.constants);
  auto taken = takenConstants.lower_bound(registers.first);
  bool overlaps = taken != takenConstants.end() && *taken < registers.first + rows;
  if (parameter.file != RegisterFile::Constant || registers.count != rows || overlaps) {
    registers = {firstFreeConstant, rows};
    firstFreeConstant += rows;
  }
  parameter.file = RegisterFile::Constant;
  for (unsigned row = 0; row < rows; ++row)
    takenConstants.insert(registers.first + row);
}

uint32_t Parser::parseScalar() {
  auto named = definitions.find(tokens.peek().text);
  if (named == definitions.end() || !named->second.isScalar)
    return tokens.literal(DataType::Float);
  tokens.take();
  return named->second.value[0];
}

Parser::Literal Parser::parseLiteral() {
  if (auto named = definitions.find(tokens.peek().text); named != definitions.end()) {
    tokens.take();
    return named->second;
  }
  if (!tokens.accept("{")) {
    uint32_t bits = parseScalar();
    return {{bits, bits, bits, bits}, true};
  }
  Vector value{0, 0, 0, std::bit_cast<uint32_t>(1.0F)};
  size_t lanes = 0;
  do
    value[lanes++] = parseScalar();
  while (lanes < value.size() && tokens.accept(","));
  tokens.expect("}");
  return {value};
}

Register Parser::immediate(const Vector &value) {
  auto [entry, isNew] = immediates.try_emplace(value, static_cast<int>(program.immediates.size()));
  if (isNew)
    program.immediates.push_back(value);
  return {RegisterFile::Immediate, entry->second};
}

/// An instruction holds one vector of literals, in which all its sources must find their numbers.
void Parser::mergeLiterals(Instruction &instruction) {
  std::vector<Source> sources = instruction.sources;
  std::vector<uint32_t> numbers;
  std::set<int> vectors;
  for (Source &source : sources) {
    if (source.reg.file != RegisterFile::Immediate)
      continue;
    vectors.insert(source.reg.index);
    for (uint8_t &lane : source.swizzle) {
      uint32_t bits = program.immediates[static_cast<size_t>(source.reg.index)][lane];
      lane = static_cast<uint8_t>(std::ranges::find(numbers, bits) - numbers.begin());
      if (lane == numbers.size())
        numbers.push_back(bits);
    }
  }
  // A driver counts every number as it is written, whatever the swizzle reads of it.
  if (const size_t written = writtenNumbers.size(); written > 4 && numbers.size() <= 4)
    tokens.tolerate(instruction.range, fmt::format("an instruction can hold 4 different numbers, and not {}", written));
  if (vectors.size() < 2)
    return;
  Vector merged{};
  if (numbers.size() > merged.size())
    return tokens.fail(codes::readPorts, instruction.range, "an instruction can hold 4 different numbers, and not {}",
                       numbers.size());
  std::ranges::copy(numbers, merged.begin());
  for (Source &source : sources)
    if (source.reg.file == RegisterFile::Immediate)
      source.reg = immediate(merged);
  instruction.sources = std::move(sources);
}

} // namespace facet::microcode::nv
