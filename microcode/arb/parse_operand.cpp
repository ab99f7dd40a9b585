#include "microcode/arb/parser.h"
#include "microcode/arb/words.h"
#include "microcode/bindings.h"
#include "microcode/codes.h"
#include "microcode/usage.h"
#include "support/text.h"

#include <fmt/core.h>

namespace facet::microcode::arb {

const Symbol &Parser::lookUp(const Token &name) {
  if (auto symbol = symbols.find(name.text); symbol != symbols.end())
    return symbol->second;
  ClosestSpelling spelling(name.text);
  for (const auto &symbol : symbols)
    spelling.consider(symbol.first);
  tokens.fail(codes::unknownName, name.range, "'{}' is not declared{}", name.text, spelling.suggestion());
  return unknown;
}

Symbol Parser::parseImplicitBinding(DataType type) {
  SourceRange start = tokens.peek().range;
  if (startsPath(tokens.peek()) && !tokens.at("program") && !tokens.at("state")) {
    Direction direction = tokens.at("result") ? Direction::Out : Direction::In;
    Path path = parsePath(tokens);
    if (path.isRange)
      tokens.fail(codes::badOperand, path.range, "only an array can be bound to a range");
    if (path.isIndexed)
      return bindIndexedVaryings(direction, path);
    Symbol symbol = bindVarying(direction, path, 0);
    if (symbol.needsVertex)
      tokens.fail(codes::badOperand, path.range, "'{}' needs the number of a vertex, as in vertex[0]", path.text);
    return symbol;
  }
  std::vector<ParameterItem> items;
  bool isRange = parseParameterItems(type, items);
  if (items.size() != 1)
    tokens.fail(codes::badOperand, tokens.since(start), "only an array can be bound to {} vectors", items.size());
  else if (isRange)
    tokens.tolerate(tokens.since(start), "only an array can be bound to a range");
  return tokens.ok() ? Symbol{bindParameter(items[0])} : Symbol{};
}

Symbol Parser::bindIndexedVaryings(Direction direction, const Path &path) {
  if (isGp4)
    tokens.fail(codes::badOperand, path.range, "only a variable can have a computed index");
  Path range{.text = path.text + "[0]", .range = path.range, .isRange = true};
  Symbol symbol = bindVarying(direction, range, 0);
  for (; tokens.ok() && findBinding(program.profile, direction, range.element(symbol.size)); ++symbol.size)
    symbol.elements.push_back(bindVarying(direction, range, symbol.size).reg.index);
  return symbol;
}

// ARB_vertex_program, section 2.14.2.
void Parser::checkRelativeAccess(const Symbol &symbol, int offset, SourceRange name) {
  if (symbol.reg.file != RegisterFile::Constant && (offset < 0 || offset >= static_cast<int>(symbol.size)))
    tokens.fail(codes::badNumber, tokens.since(name), "offset {} is outside the range 0 to {}", offset,
                symbol.size - 1);
  // cgc ignores the limit in its one array, which is named c, and drivers load what it writes.
  auto reach = static_cast<int>(program.profile.limits.relativeOffset);
  auto cgcArray = symbols.find("c");
  bool isOfCgc = cgcArray != symbols.end() && &cgcArray->second == &symbol;
  if (reach != 0 && !isOfCgc && (offset < -reach - 1 || offset > reach))
    tokens.fail(codes::badNumber, tokens.since(name), "offset {} is outside the range {} to {}", offset, -reach - 1,
                reach);
}

std::optional<IndexRegister> Parser::parseSubscript(unsigned size, int &offset) {
  SourceRange start = tokens.peek().range;
  tokens.expect("[");
  std::optional<IndexRegister> relative;
  offset = 0;
  if (tokens.peek().kind == Token::Kind::Word) {
    const Token &name = tokens.take();
    const Symbol &symbol = lookUp(name);
    if (symbol.size != 0 || symbol.type == DataType::Float ||
        !EnumSet{RegisterFile::Temporary, RegisterFile::Address, RegisterFile::LoopCounter}.contains(symbol.reg.file))
      tokens.fail(codes::badOperand, name.range, "'{}' cannot hold an index", name.text);
    bool isScalar = atScalarSuffix();
    Swizzle swizzle = parseSwizzleSuffix();
    if (!isScalar || !isReplicated(swizzle) || (symbol.reg.file == RegisterFile::LoopCounter && swizzle[0] != 0))
      tokens.fail(codes::badSwizzle, tokens.since(name.range), "an index must be one lane, as in {}.x", name.text);
    relative = {symbol.reg.file, static_cast<unsigned>(symbol.reg.index), swizzle[0]};
  }
  if (!relative || tokens.at("+") || tokens.at("-")) {
    bool negative = relative && tokens.sign();
    offset = static_cast<int>(tokens.integer("an index")) * (negative ? -1 : 1);
  }
  tokens.expect("]");
  // Beside an address register the offset may point outside the array; beside a temporary it may not.
  bool anyOffset = relative && relative->file == RegisterFile::Address;
  if (!anyOffset && (offset < 0 || offset >= static_cast<int>(size)))
    tokens.fail(codes::badNumber, tokens.since(start), "{} {} is outside the range 0 to {}",
                relative ? "offset" : "index", offset, size - 1);
  return relative;
}

Register Parser::selectElement(const Symbol &symbol, SourceRange name) {
  Register reg = symbol.reg;
  if (symbol.needsVertex)
    reg.relativeVertex = parseSubscript(vertexCount(program.primitive.input), reg.vertex);
  if (symbol.size != 0) {
    int offset = 0;
    reg.relative = parseSubscript(symbol.size, offset);
    if (reg.relative && !symbol.consecutive)
      tokens.fail(codes::badOperand, name, "an array with a computed index must have consecutive bindings");
    if (reg.relative && !isGp4)
      checkRelativeAccess(symbol, offset, name);
    if (reg.relative)
      checkBoundOnce(symbol, name);
    if (!tokens.ok())
      return {};
    reg.index =
        reg.relative || symbol.elements.empty() ? reg.index + offset : symbol.elements[static_cast<size_t>(offset)];
  }
  if (reg.file == RegisterFile::Input || reg.file == RegisterFile::Output) {
    varyings[{reg.file, reg.index}].used = true;
    for (size_t i = 0; reg.relative && i < symbol.elements.size(); ++i)
      varyings[{reg.file, symbol.elements[i]}].used = true;
  }
  return reg;
}

Register Parser::parseRegister(DataType type) {
  const Token &first = tokens.peek();
  if (first.isNumber() || first.text == "{" || (startsPath(first) && !symbols.contains(first.text)))
    return selectElement(parseImplicitBinding(type), first.range);
  const Symbol &symbol = lookUp(tokens.word("an operand"));
  if (checksTypes && symbol.type && symbol.type != type)
    tokens.fail(codes::badOperand, first.range, "'{}' is declared {}, but is used as {}", first.text,
                wordFor(variableTypes, *symbol.type), wordFor(variableTypes, type));
  return selectElement(symbol, first.range);
}

const Token &Parser::parseLanes(std::string_view what) {
  const Token &letters = tokens.word(what);
  if (!isGp4 && program.profile.stage == Stage::Vertex && letters.text.find_first_of("rgba") != std::string_view::npos)
    tokens.fail(codes::badSwizzle, letters.range, "in profile {} the lanes are named x, y, z and w",
                program.profile.name);
  return letters;
}

bool Parser::atScalarSuffix() const { return tokens.at(".") && (isGp4 || tokens.peek(1).text.size() == 1); }

Swizzle Parser::parseSwizzleSuffix() {
  if (!tokens.accept("."))
    return identitySwizzle;
  const Token &letters = parseLanes("a swizzle");
  auto swizzle = parseSwizzle(letters.text);
  if (!swizzle || (letters.text.size() != 1 && letters.text.size() != 4))
    tokens.fail(codes::badSwizzle, letters.range, "'{}' is not one or four letters of xyzw or of rgba", letters.text);
  return swizzle.value_or(identitySwizzle);
}

Source Parser::parseSource(const Instruction &instruction) {
  size_t index = instruction.sources.size();
  SourceRange start = tokens.peek().range;
  Source source;
  source.negate = tokens.sign();
  source.absolute = tokens.accept("|");
  if (source.absolute)
    tokens.sign();
  bool isScalarLiteral = tokens.peek().isNumber();
  source.reg = parseRegister(sourceType(instruction, index));
  // A bare number is a scalar only in the NV extensions.
  bool isScalar =
      atScalarSuffix() || (isScalarLiteral && !tokens.at(".") && program.profile.has(Capability::ConditionCodes));
  if (source.reg.file == RegisterFile::Address && (source.negate || source.absolute || tokens.at(".")))
    tokens.fail(codes::badOperand, tokens.since(start), "an address register as a source has no sign and no swizzle");
  if (isScalarLiteral && tokens.at(".") && program.profile.has(Capability::ConditionCodes))
    tokens.tolerate(tokens.peek().range,
                    fmt::format("in profile {} a bare number has no swizzle", program.profile.name));
  source.swizzle = isScalarLiteral && !tokens.at(".") ? replicate(0) : parseSwizzleSuffix();
  if (source.absolute)
    tokens.expect("|");
  // DP2A takes a vector, and adds its first lane.
  if (instruction.opcode == Opcode::Dp2a && index == 2)
    source.swizzle = replicate(source.swizzle[0]);
  else if (takesScalar(program.profile, instruction.opcode, index) && !(isScalar && isReplicated(source.swizzle)))
    tokens.fail(codes::badSwizzle, tokens.since(start), "this operand of {} is a scalar, and needs a suffix such as .x",
                infoOf(instruction.opcode).nvName);
  return source;
}

Destination Parser::parseDestination(const Instruction &instruction) {
  SourceRange start = tokens.peek().range;
  if (auto named = symbols.find(tokens.peek().text); named != symbols.end() && named->second.isShortOutput &&
                                                     infoOf(instruction.opcode).types == OpcodeInfo::Types::Pack)
    tokens.tolerate(start, "a packed result needs an fp32 register");
  Destination destination{parseRegister(resultType(instruction))};
  if (destination.reg.file == RegisterFile::Address && !program.profile.has(Capability::VectorAddress) &&
      !(tokens.at(".") && tokens.peek(1).text == "x"))
    tokens.fail(codes::badSwizzle, start, "in profile {} an address register has only the lane .x",
                program.profile.name);
  if (!tokens.accept("."))
    return destination;
  const Token &letters = parseLanes("a write mask");
  auto mask = parseMask(letters.text);
  if (!mask)
    tokens.fail(codes::badSwizzle, letters.range, "'{}' is not a write mask: letters of xyzw or of rgba, in that order",
                letters.text);
  destination.mask = mask.value_or(allLanes);
  return destination;
}

} // namespace facet::microcode::arb
