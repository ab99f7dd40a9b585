#include "microcode/arb/parser.h"
#include "microcode/arb/words.h"
#include "microcode/bindings.h"
#include "microcode/codes.h"
#include "microcode/usage.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace facet::microcode::arb {
namespace {

constexpr Word<Precision> storageSizes[] = {{"LONG", Precision::Full}, {"SHORT", Precision::Half}};

Vector parseLiteral(TokenStream &tokens, DataType type) {
  if (!tokens.accept("{")) {
    uint32_t lane = tokens.literal(type);
    return {lane, lane, lane, lane};
  }
  Vector value{0, 0, 0, type == DataType::Float ? std::bit_cast<uint32_t>(1.0F) : 1};
  size_t lanes = 0;
  do
    value[lanes++] = tokens.literal(type);
  while (lanes < 4 && tokens.accept(","));
  tokens.expect("}");
  return value;
}

} // namespace

bool Parser::parseDeclaration() {
  SourceRange start = tokens.peek().range;
  VariableModifiers modifiers = parseVariableModifiers();
  if (modifiers.interpolation != Interpolation{} && (!tokens.at("ATTRIB") || program.profile.stage != Stage::Pixel))
    tokens.fail(codes::badDeclaration, tokens.since(start), "only a pixel program's ATTRIB has an interpolation mode");
  bool takesSize = program.profile.has(Capability::HalfPrecision) && (tokens.at("TEMP") || tokens.at("OUTPUT"));
  if (!isGp4 && (modifiers.type || (modifiers.precision && !takesSize)))
    tokens.fail(codes::notInProfile, tokens.since(start), "profile {} has no such modifier on this declaration",
                program.profile.name);
  if (tokens.at("ADDRESS") && program.profile.limits.addressRegisters == 0)
    tokens.fail(codes::notInProfile, start, "profile {} has no address registers", program.profile.name);
  if (tokens.at("BUFFER"))
    tokens.fail(codes::unsupported, tokens.peek().range, "buffers of single words are not supported; use BUFFER4");
  checkVariableModifiers(modifiers, tokens.since(start));

  if (tokens.accept("TEMP"))
    parseTemporaries(RegisterFile::Temporary, modifiers);
  else if (tokens.accept("PARAM"))
    parseParameter(modifiers);
  else if (tokens.accept("ATTRIB"))
    parseVarying(Direction::In, modifiers);
  else if (tokens.accept("OUTPUT"))
    parseVarying(Direction::Out, modifiers);
  else if (isGp4 && tokens.accept("BUFFER4"))
    parseBuffer(modifiers);
  else if (tokens.peek().range != start)
    tokens.expected("TEMP, PARAM, ATTRIB or OUTPUT");
  else if (tokens.accept("ADDRESS"))
    parseTemporaries(RegisterFile::Address, modifiers);
  else if (tokens.accept("ALIAS"))
    parseAlias();
  else
    return false;
  return true;
}

VariableModifiers Parser::parseVariableModifiers() {
  VariableModifiers modifiers;
  while (true) {
    const Token &word = tokens.peek();
    bool repeated = false;
    if (auto type = valueOf(variableTypes, word.text))
      repeated = std::exchange(modifiers.type, type).has_value();
    else if (auto precision = valueOf(storageSizes, word.text))
      repeated = std::exchange(modifiers.precision, precision).has_value();
    else if (auto mode = valueOf(interpolationModifiers, word.text))
      repeated = std::exchange(modifiers.interpolation.**mode, true);
    else
      return modifiers;
    tokens.take();
    if (repeated)
      tokens.fail(codes::syntax, word.range, "'{}' repeats or contradicts an earlier modifier", word.text);
  }
}

std::optional<unsigned> Parser::parseArraySize() {
  if (!tokens.accept("["))
    return std::nullopt;
  if (tokens.accept("]"))
    return 0;
  SourceRange range = tokens.peek().range;
  unsigned size = tokens.integer("the size of an array");
  if (size == 0)
    tokens.fail(codes::badNumber, range, "an array needs at least one element");
  tokens.expect("]");
  return size;
}

void Parser::checkArraySize(const Token &name, unsigned declared, size_t given) {
  if (declared != 0 && declared != given)
    tokens.fail(codes::badDeclaration, name.range, "the size of '{}' is {}, but its bindings number {}", name.text,
                declared, given);
}

void Parser::declare(const Token &name, Symbol symbol) {
  checkName(name);
  if (symbol.number == 0)
    symbol.number = symbols.size() + 1;
  if (tokens.ok() && !symbols.emplace(name.text, std::move(symbol)).second)
    tokens.fail(codes::redefinition, name.range, "'{}' is declared twice", name.text);
}

/// Variables never overlap, so where two narrow registers lie in a wide one, SHORT ones take wide ones in pairs.
Register Parser::newTemporary(Precision precision) {
  Register reg{.file = RegisterFile::Temporary, .precision = precision};
  bool isHalf = precision != Precision::Full && program.profile.has(Capability::NarrowRegisters);
  if (isHalf && spareHalf) {
    reg.index = *std::exchange(spareHalf, std::nullopt);
    return reg;
  }
  reg.index = static_cast<int>(declaredRegisters[reg.file]++) * (isHalf ? 2 : 1);
  if (isHalf)
    spareHalf = reg.index + 1;
  return reg;
}

void Parser::parseTemporaries(RegisterFile file, const VariableModifiers &modifiers) {
  unsigned &count = declaredRegisters[file];
  do {
    const Token &name = tokens.word("a name");
    auto size = file == RegisterFile::Temporary ? parseArraySize() : std::nullopt;
    if (size == 0U)
      tokens.fail(codes::badDeclaration, name.range, "the array '{}' needs a size", name.text);
    if (unsigned needed = count + size.value_or(1); needed > largestIndex)
      tokens.fail(codes::limit, name.range, "{}",
                  limitMessage(program.profile, "temporary registers", needed, program.profile.limits.temporaries));
    if (!tokens.ok())
      return;
    Register reg = file == RegisterFile::Temporary ? newTemporary(modifiers.precision.value_or(Precision::Full))
                                                   : Register{file, static_cast<int>(count++)};
    declare(name, {.reg = reg, .size = size.value_or(0), .type = modifiers.type});
    checkDeclaredCount(name, file);
    if (size) {
      program.temporaryArrays.push_back({count - 1, *size});
      count += *size - 1;
    }
  } while (tokens.accept(","));
}

void Parser::parseParameter(const VariableModifiers &modifiers) {
  const Token &name = tokens.word("a name");
  auto size = parseArraySize();
  DataType type = modifiers.type.value_or(DataType::Float);
  tokens.expect("=");
  if (!size) {
    Symbol symbol = parseImplicitBinding(type);
    if (symbol.reg.file != RegisterFile::Constant && symbol.reg.file != RegisterFile::Immediate)
      tokens.fail(codes::badDeclaration, tokens.since(name.range),
                  "a PARAM takes a literal, state or a program parameter");
    symbol.type = modifiers.type;
    return declare(name, symbol);
  }

  std::vector<ParameterItem> items;
  tokens.expect("{");
  do
    parseParameterItems(type, items);
  while (tokens.accept(","));
  tokens.expect("}");
  checkArraySize(name, *size, items.size());
  if (!tokens.ok())
    return;
  auto first = static_cast<int>(layout.placeArray(name.text, items));
  Symbol symbol{
      .reg = {RegisterFile::Constant, first}, .size = static_cast<unsigned>(items.size()), .type = modifiers.type};
  for (const ParameterItem &item : items) {
    symbol.elements.push_back(item.local ? static_cast<int>(*item.local)
                                         : first + static_cast<int>(symbol.elements.size()));
    symbol.bindings.push_back(item.constant.state);
  }
  declare(name, std::move(symbol));
}

bool Parser::parseParameterItems(DataType type, std::vector<ParameterItem> &items) {
  SourceRange start = tokens.peek().range;
  if (!startsPath(tokens.peek())) {
    Vector value = parseLiteral(tokens, type);
    items.push_back({.constant = {.value = value, .type = type, .range = tokens.since(start)}});
    return false;
  }

  Path path = parsePath(tokens);
  std::string_view array = path.text.ends_with(']') ? std::string_view(path.text).substr(0, path.text.rfind('[')) : "";
  if (array != "program.local" && array != "program.env") {
    std::vector<std::string> rows = stateRows(path, isGp4 ? std::nullopt : std::optional(program.profile.stage));
    if (rows.empty())
      tokens.fail(codes::unknownName, path.range, "there is no parameter binding '{}'", path.text);
    if (!path.opposite.empty() && stateRows({.text = path.opposite}, std::nullopt).empty())
      reportMisplacedDefault(path);
    for (std::string &row : rows)
      items.push_back({.constant = {.state = std::move(row), .range = path.range}});
    return path.isRange;
  }

  if (!path.opposite.empty())
    reportMisplacedDefault(path);
  // A local parameter lies in the register of its number, and one of the environment in any.
  bool isLocal = array == "program.local";
  size_t needed = std::max<size_t>(isLocal ? path.elements.first : 0, items.size()) + path.elements.count;
  if (unsigned last = std::max(environmentParameters, program.profile.limits.constants) - 1;
      !isLocal && path.elements.first + path.elements.count - 1 > last)
    tokens.fail(codes::limit, path.range, "the last environment parameter is program.env[{}]", last);
  if (unsigned available = program.profile.limits.constants; needed > available)
    tokens.fail(codes::limit, path.range, "{}", limitMessage(program.profile, "constant registers", needed, available));
  for (unsigned i = 0; i < path.elements.count && tokens.ok(); ++i)
    items.push_back({.local = isLocal ? std::optional(path.elements.first + i) : std::nullopt,
                     .constant = {.state = path.element(i), .range = path.range}});
  return path.isRange;
}

Register Parser::bindParameter(const ParameterItem &item) {
  if (!item.constant.state.empty())
    return {RegisterFile::Constant, static_cast<int>(layout.place(item))};
  auto [known, isNew] = literals.try_emplace(item.constant.value);
  if (isNew && program.profile.has(Capability::Immediates)) {
    known->second = {RegisterFile::Immediate, static_cast<int>(program.immediates.size())};
    program.immediates.push_back(item.constant.value);
  } else if (isNew) {
    known->second = {RegisterFile::Constant, static_cast<int>(layout.place(item))};
  }
  return known->second;
}

void Parser::parseVarying(Direction direction, const VariableModifiers &modifiers) {
  const Token &name = tokens.word("a name");
  auto size = parseArraySize();
  if (size && !isGp4)
    tokens.fail(codes::notInProfile, name.range, "profile {} has no arrays of inputs or outputs", program.profile.name);
  tokens.expect("=");
  if (size)
    tokens.expect("{");
  Symbol symbol;
  std::vector<int> elements;
  do {
    Path path = parsePath(tokens);
    if (path.isRange && !size)
      tokens.fail(codes::badDeclaration, path.range, "only an array can be bound to a range");
    for (unsigned i = 0; i < path.elements.count && tokens.ok(); ++i) {
      Symbol element = bindVarying(direction, path, i);
      if (elements.empty())
        symbol = element;
      if (element.needsVertex != symbol.needsVertex || element.reg.vertex != symbol.reg.vertex)
        tokens.fail(codes::badDeclaration, path.range, "all the elements of an array must be of one vertex");
      symbol.consecutive &= element.reg.index == symbol.reg.index + static_cast<int>(elements.size());
      elements.push_back(element.reg.index);
    }
  } while (size && tokens.accept(","));

  for (int element : elements) {
    BoundVarying &bound = varyings[{symbol.reg.file, element}];
    if (std::exchange(bound.declared, true) && bound.varying.interpolation != modifiers.interpolation)
      tokens.fail(codes::badDeclaration, name.range, "'{}' gives its binding a second interpolation mode", name.text);
    bound.varying.interpolation = modifiers.interpolation;
  }
  if (size) {
    tokens.expect("}");
    checkArraySize(name, *size, elements.size());
    symbol.size = static_cast<unsigned>(elements.size());
    symbol.elements = std::move(elements);
    if (tokens.ok())
      checkVaryingArray(name, symbol);
  }
  symbol.type = modifiers.type;
  symbol.isShortOutput = direction == Direction::Out && modifiers.precision == Precision::Half;
  declare(name, std::move(symbol));
}

/// A program may not bind a conventional attribute and the generic one in its place, even if it reads neither.
void Parser::checkAliasing(Semantic semantic, SourceRange range) {
  std::optional<unsigned> place =
      semantic.kind == Semantic::Kind::Attribute ? std::optional<unsigned>(semantic.index) : aliasedAttribute(semantic);
  if (!place)
    return;
  auto [other, isNew] = attributes.try_emplace(*place, semantic);
  if (!isNew && other->second != semantic)
    tokens.tolerate(range, fmt::format("the inputs {} and {} are one register in profile {}", nameOf(other->second),
                                       nameOf(semantic), program.profile.name));
}

Symbol Parser::bindVarying(Direction direction, const Path &path, unsigned element) {
  const Profile &profile = program.profile;
  std::string name = path.element(element);
  auto binding = findBinding(profile, direction, name);
  if (!path.opposite.empty() && direction == Direction::Out && profile.stage == Stage::Pixel)
    tokens.fail(codes::unknownName, path.range, "the colour of a pixel has no face, and is not primary or secondary");
  else if (!path.opposite.empty() && !findBinding(profile, direction, std::string_view(path.opposite)))
    reportMisplacedDefault(path);
  if (!binding) {
    tokens.fail(codes::unknownName, path.range, "profile {} has no {} '{}'", profile.name,
                direction == Direction::In ? "input" : "output", name);
    return {};
  }
  if (std::string_view option = binding->row->option; !option.empty() && !options.contains(option))
    tokens.fail(codes::badDeclaration, path.range, "'{}' needs 'OPTION {};'", name, option);
  Semantic semantic = binding->semantic();
  bool perVertex = direction == Direction::In && isPerVertex(profile, semantic);
  if (path.vertex && !perVertex)
    tokens.fail(codes::badOperand, path.range, "only a primitive program has numbered vertices");

  Register reg{.file = fileOf(direction),
               .index = static_cast<int>(semantic.kind) << 8 | semantic.index,
               .vertex = static_cast<int>(path.vertex.value_or(0))};
  auto [bound, isNew] = varyings.try_emplace({reg.file, reg.index});
  if (isNew && direction == Direction::In && profile.stage == Stage::Vertex)
    checkAliasing(semantic, path.range);
  if (isNew)
    bound->second.varying = {
        .direction = direction, .semantic = declaredSemantic(program, direction, *binding), .range = path.range};
  return {.reg = reg, .needsVertex = perVertex && !path.vertex};
}

void Parser::parseAlias() {
  const Token &name = tokens.word("a name");
  tokens.expect("=");
  declare(name, lookUp(tokens.word("the name of a variable")));
}

} // namespace facet::microcode::arb
