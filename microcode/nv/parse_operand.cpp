#include "microcode/bindings.h"
#include "microcode/codes.h"
#include "microcode/nv/nv.h"
#include "microcode/nv/parser.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace facet::microcode::nv {
namespace {

// NV_vertex_program2, table X.3.
constexpr Word<unsigned> attributeNames[] = {{"OPOS", 0},  {"WGHT", 1},  {"NRML", 2},  {"COL0", 3},  {"COL1", 4},
                                             {"FOGC", 5},  {"TEX0", 8},  {"TEX1", 9},  {"TEX2", 10}, {"TEX3", 11},
                                             {"TEX4", 12}, {"TEX5", 13}, {"TEX6", 14}, {"TEX7", 15}};

} // namespace

Register Parser::bindVarying(Direction direction, const std::string &name, SourceRange range) {
  if (auto bound = varyings.find(name); bound != varyings.end())
    return bound->second;
  auto binding = findBinding(profile, direction, std::string_view(name));
  if (!binding) {
    tokens.fail(codes::unknownName, range, "profile {} has no register {}", profile.name, name);
    return {};
  }
  auto index = std::ranges::count(program.varyings, direction, &Varying::direction);
  program.varyings.push_back({.direction = direction,
                              .semantic = declaredSemantic(program, direction, *binding),
                              .index = static_cast<unsigned>(index),
                              .range = range});
  return varyings[name] = {direction == Direction::In ? RegisterFile::Input : RegisterFile::Output,
                           static_cast<int>(index)};
}

Register Parser::parseVarying(Direction direction) {
  const Token &file = tokens.take();
  tokens.expect("[");
  std::string element(tokens.peek().text);
  if (tokens.peek().kind == Token::Kind::Integer)
    element = std::to_string(tokens.integer("a register"));
  else if (auto number = valueOf(attributeNames, tokens.word("a register").text); number && file.text == "v")
    element = std::to_string(*number);
  else if (element == "POS" && grammar == Grammar::PixelMachine)
    element = "0";
  tokens.expect("]");
  std::string name = fmt::format("{}[{}]", file.text, element);
  SourceRange range = tokens.since(file.range);
  if (grammar != Grammar::Fragment || (name != halfColor && name != "o[COLR]"))
    return bindVarying(direction, name, range);

  Register color = bindVarying(direction, "o[COLR]", range);
  color.precision = name == halfColor ? Precision::Half : Precision::Full;
  if (colorPrecision.value_or(color.precision) != color.precision)
    tokens.fail(codes::badOperand, range, "a program cannot write both o[COLR] and o[COLH]");
  colorPrecision = color.precision;
  return color;
}

IndexRegister Parser::parseAddress() {
  const Token &name = tokens.take();
  auto reg = plainRegister(name.text);
  if (!reg || reg->file != RegisterFile::Address)
    tokens.fail(codes::badOperand, name.range, "'{}' is not an address register", name.text);
  Swizzle swizzle = parseSourceSuffix(true);
  if (!isReplicated(swizzle))
    tokens.fail(codes::badSwizzle, tokens.since(name.range), "an index must be one lane, as in A0.x");
  return {RegisterFile::Address, static_cast<unsigned>(reg.value_or(Register{}).index), swizzle[0]};
}

Register Parser::parseConstant() {
  SourceRange start = tokens.take().range;
  tokens.expect("[");
  Register reg{RegisterFile::Constant};
  if (profile.has(Capability::IndexedConstants) && tokens.peek().kind == Token::Kind::Word)
    reg.relative = parseAddress();
  if (!reg.relative || tokens.at("+") || tokens.at("-")) {
    bool negative = reg.relative && tokens.sign();
    reg.index = static_cast<int>(tokens.integer("the number of a constant")) * (negative ? -1 : 1);
  }
  tokens.expect("]");
  auto reach = static_cast<int>(profile.limits.relativeOffset);
  if (reg.relative && (reg.index < -reach || reg.index >= reach))
    tokens.fail(codes::badNumber, tokens.since(start), "offset {} is outside the range {} to {}", reg.index, -reach,
                reach - 1);
  if (grammar == Grammar::Fragment && reg.index >= static_cast<int>(numberedLocals))
    tokens.fail(codes::badNumber, tokens.since(start), "the last numbered parameter is p[{}]", numberedLocals - 1);
  return reg;
}

/// Knows the registers that are one word. Whether the machine has so many is for the validator to say.
std::optional<Register> Parser::plainRegister(std::string_view name) const {
  if (name.empty())
    return std::nullopt;
  if (grammar == Grammar::Vertex && name == "CC" && profile.has(Capability::ConditionCodes))
    return Register{};
  auto number = parseUnsigned(name.substr(1));
  auto index = static_cast<int>(std::min(number.value_or(0), largestIndex));
  if (grammar == Grammar::Vertex && name[0] == 'A' && number)
    return Register{RegisterFile::Address, index};

  auto precision = valueOf(registerLetters, name.substr(0, 1));
  if (!precision || (precision == Precision::Half && grammar == Grammar::Vertex) ||
      (precision == Precision::Fixed && grammar != Grammar::PixelMachine))
    return std::nullopt;
  if (grammar != Grammar::Vertex && name.substr(1) == "C")
    return Register{.precision = *precision};
  if (!number || (precision == Precision::Fixed && *number >= profile.limits.fixedTemporaries))
    return std::nullopt;
  return Register{.file = RegisterFile::Temporary, .index = index, .precision = *precision};
}

Register Parser::parseRegister() {
  bool fragment = grammar == Grammar::Fragment;
  if (tokens.at(fragment ? "p" : "c"))
    return parseConstant();
  if (tokens.at(fragment ? "f" : grammar == Grammar::Vertex ? "v" : "p"))
    return parseVarying(Direction::In);
  if (tokens.at("o"))
    return parseVarying(Direction::Out);
  const Token &name = tokens.word("a register");
  if (auto declared = declarations.find(name.text); declared != declarations.end())
    return declared->second;
  auto reg = plainRegister(name.text);
  if (!reg)
    tokens.fail(codes::unknownName, name.range, "'{}' is {} of profile {}", name.text,
                fragment ? "neither declared nor a register" : "not a register", profile.name);
  return reg.value_or(Register{});
}

std::string_view Parser::parseLanes(std::string_view what) {
  if (tokens.peek().text.find_first_not_of(laneNames) != std::string_view::npos)
    tokens.expected(fmt::format("{} of the letters xyzw", what));
  return tokens.word(what).text;
}

Swizzle Parser::parseSwizzleSuffix() {
  if (!tokens.accept("."))
    return identitySwizzle;
  SourceRange range = tokens.peek().range;
  std::string_view letters = parseLanes("a swizzle");
  if (letters.size() != 1 && letters.size() != 4)
    tokens.fail(codes::badSwizzle, range, "a swizzle has one letter or four");
  return parseSwizzle(letters).value_or(identitySwizzle);
}

Swizzle Parser::parseSourceSuffix(bool isScalar) {
  const Token &letters = tokens.peek(1);
  const Swizzle swizzle = parseSwizzleSuffix();
  if (isScalar && isReplicated(swizzle) && letters.text.size() != 1)
    tokens.tolerate(letters.range, "the suffix of a scalar has one letter");
  return swizzle;
}

void Parser::parseLiteralSource(Source &source, bool hasMinus, bool isScalar) {
  constexpr uint32_t signBit = 0x80000000;
  // The sign before a bare number is a part of it, and any other is a negation.
  const uint32_t sign = hasMinus && tokens.peek().isNumber() ? signBit : 0;
  const Literal literal = parseLiteral();
  for (uint32_t bits : literal.value)
    writtenNumbers.insert(bits ^ sign);
  source.reg = immediate(literal.value);
  if (literal.isScalar && tokens.at("."))
    tokens.tolerate(tokens.peek().range, "a scalar constant has no swizzle");
  source.swizzle = literal.isScalar && !tokens.at(".") ? replicate(0) : parseSourceSuffix(isScalar);
}

Source Parser::parseSource(const Instruction &instruction) {
  SourceRange start = tokens.peek().range;
  bool isScalar = infoOf(instruction.opcode).isScalarSource(instruction.sources.size()) ||
                  (instruction.opcode == Opcode::Arl && !profile.has(Capability::VectorAddress));
  bool hasPlus = grammar != Grammar::PixelMachine && profile.header != firstVertexHeader;
  Source source;
  source.negate = hasPlus ? tokens.sign() : tokens.accept("-");
  source.absolute = tokens.accept("|");
  bool hasMinus = source.absolute ? tokens.sign() : source.negate;
  const Token &first = tokens.peek();
  if (grammar == Grammar::Fragment && (first.isNumber() || first.text == "{" || definitions.contains(first.text))) {
    parseLiteralSource(source, hasMinus, isScalar);
  } else {
    source.reg = parseRegister();
    source.swizzle = parseSourceSuffix(isScalar && grammar != Grammar::PixelMachine);
  }
  if (source.absolute)
    tokens.expect("|");
  if (isScalar && !isReplicated(source.swizzle))
    tokens.fail(codes::badSwizzle, tokens.since(start), "this operand is a scalar, and needs a suffix such as .x");
  return source;
}

Destination Parser::parseDestination() {
  SourceRange start = tokens.peek().range;
  Destination destination{parseRegister()};
  if (tokens.accept(".")) {
    auto mask = parseMask(parseLanes("a write mask"));
    if (!mask)
      tokens.fail(codes::badSwizzle, tokens.since(start), "the letters of a write mask must be in the order xyzw");
    destination.mask = mask.value_or(allLanes);
  }
  if (destination.reg.file == RegisterFile::Address && destination.mask != laneBit(0) &&
      !profile.has(Capability::VectorAddress))
    tokens.fail(codes::badSwizzle, tokens.since(start), "the only address of profile {} is A0.x", profile.name);
  return destination;
}

} // namespace facet::microcode::nv
