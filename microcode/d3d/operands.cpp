#include "microcode/d3d/operands.h"

#include "microcode/codes.h"
#include "microcode/d3d/words.h"
#include "microcode/usage.h"
#include "support/text.h"

#include <algorithm>

namespace facet::microcode::d3d {
namespace {

/// Takes "_abs" off a register or swizzle: fxc puts it on the first, and other tools on the second.
std::string_view withoutAbs(std::string_view word, Source &source) {
  constexpr std::string_view suffix = "_abs";
  if (!lowerCase(word).ends_with(suffix))
    return word;
  source.absolute = true;
  return word.substr(0, word.size() - suffix.size());
}

/// Returns how many v# or o# registers get their meaning from a declaration.
unsigned numberedRegisters(const Profile &profile, RegisterFile file) {
  std::span<const VaryingBinding> rows = profile.bindings(file == RegisterFile::Input ? Direction::In : Direction::Out);
  if (std::ranges::find(rows, VaryingBinding::Style::Usage, &VaryingBinding::style) == rows.end())
    return 0;
  return file == RegisterFile::Input ? profile.limits.inputs : profile.limits.outputs;
}

/// The meanings of v0 to v15 in Direct3D 8 (D3DVSDE_POSITION and the rest).
Semantic conventionalInput(unsigned index) {
  using enum Semantic::Kind;
  constexpr Semantic first[] = {{Position}, {BlendWeight}, {BlendIndices}, {Normal}, {PointSize}, {Color}, {Color, 1}};
  constexpr unsigned secondPosition = 15;
  if (index < std::size(first))
    return first[index];
  return index == secondPosition ? Semantic{Position, 1}
                                 : Semantic{TexCoord, static_cast<uint8_t>(index - std::size(first))};
}

} // namespace

std::optional<Varying> OperandParser::namedVarying(const Token &name) const {
  for (Direction direction : {Direction::In, Direction::Out}) {
    // They are numbered after v# and o#.
    unsigned index = numberedRegisters(program.profile, fileOf(direction));
    for (const VaryingBinding &row : program.profile.bindings(direction))
      for (Binding binding{&row}; !binding.isUsage() && binding.offset < row.count; ++binding.offset, ++index)
        if (equalsIgnoringCase(binding.name(), name.text))
          return Varying{.direction = direction, .semantic = binding.semantic(), .index = index, .range = name.range};
  }
  return std::nullopt;
}

Register OperandParser::namedRegister(const Token &name, const Varying &varying) {
  Register reg{fileOf(varying.direction), static_cast<int>(varying.index)};
  if (findVarying(program, reg))
    return reg;
  if (varying.direction == Direction::In)
    tokens.fail(codes::badDeclaration, name.range, "{0} is not declared; add 'dcl {0}'", name.text);
  program.varyings.push_back(varying);
  return reg;
}

Register OperandParser::parseRegister(const Token &token, std::string_view name) {
  Token plain{token.kind, name, token.range};
  // Pixel shader model 1 declares nothing, and its t# are more than inputs.
  const bool staged = program.profile.hasTextureStages();
  if (auto varying = staged ? std::nullopt : namedVarying(plain))
    return namedRegister(plain, *varying);

  auto file = valueOf(registerFiles, lowerCase(name.substr(0, 1)));
  auto number = name.size() == 1 && tokens.at("[") ? 0U : parseUnsigned(name.substr(name.empty() ? 0 : 1));
  bool isVarying = (file == RegisterFile::Input && !staged) || file == RegisterFile::Output;
  if (!file || !number || *number > largestIndex || (file == RegisterFile::Texture && !staged) ||
      (isVarying && numberedRegisters(program.profile, *file) == 0)) {
    tokens.fail(codes::unknownName, token.range, "profile {} has no register '{}'", program.profile.name, name);
    return {};
  }
  Register reg{*file, static_cast<int>(*number)};
  if (tokens.accept("["))
    parseSubscript(reg);
  if (isVarying) {
    unsigned available = numberedRegisters(program.profile, reg.file);
    if (auto index = static_cast<unsigned>(reg.index); index >= available)
      tokens.fail(codes::limit, token.range, "{}",
                  limitMessage(program.profile,
                               reg.file == RegisterFile::Input ? "input registers" : "output registers", index + 1,
                               available));
  }
  return reg;
}

void OperandParser::implyInput(const Register &reg, SourceRange range) {
  if (!impliesInputs || reg.file != RegisterFile::Input || !tokens.ok() || findVarying(program, reg))
    return;
  auto index = static_cast<unsigned>(reg.index);
  tokens.tolerate(range, fmt::format("v{} is not declared, as only Direct3D 8 allows", index));
  program.varyings.push_back({.semantic = conventionalInput(index), .index = index, .range = range});
}

/// Reads a sum of numbers and at most one index register.
void OperandParser::parseSubscript(Register &reg) {
  do {
    const Token &term = tokens.peek();
    if (term.kind != Token::Kind::Word || reg.relative) {
      reg.index += static_cast<int>(tokens.integer("an index"));
    } else if (equalsIgnoringCase(term.text, "aL")) {
      tokens.take();
      reg.relative = {RegisterFile::LoopCounter};
    } else {
      unsigned address = numbered('a', "aL or an address register");
      Swizzle swizzle = optionalSwizzle();
      if (!isReplicated(swizzle))
        tokens.fail(codes::badSwizzle, tokens.since(term.range), "an index must be one lane, as in a0.x");
      reg.relative = {RegisterFile::Address, address, swizzle[0]};
    }
  } while (reg.index <= static_cast<int>(largestIndex) && tokens.accept("+"));
  tokens.expect("]");
}

Swizzle OperandParser::swizzleOf(const Token &token, std::string_view letters) {
  auto swizzle = parseSwizzle(lowerCase(letters));
  if (!swizzle)
    tokens.fail(codes::badSwizzle, token.range, "'{}' is not one to four letters of xyzw or of rgba", letters);
  return swizzle.value_or(identitySwizzle);
}

Swizzle OperandParser::optionalSwizzle() {
  if (!tokens.accept("."))
    return identitySwizzle;
  const Token &letters = tokens.word("a swizzle");
  return swizzleOf(letters, letters.text);
}

bool OperandParser::isScalarRegister(const Register &reg) const {
  const Varying *varying = findVarying(program, reg);
  return varying && varying->index >= numberedRegisters(program.profile, reg.file) && isScalar(varying->semantic);
}

std::string_view OperandParser::withoutModifier(const Token &word, Source &source) {
  const size_t underscore = word.text.find('_');
  if (underscore == std::string_view::npos)
    return word.text;
  const std::string_view suffix = word.text.substr(underscore);
  const auto modifier = valueOf(sourceModifiers, lowerCase(suffix.substr(1)));
  if (!modifier)
    tokens.fail(codes::badOperand, word.range, "profile {} has no source modifier '{}'", program.profile.name, suffix);
  else if (source.modifier != SourceModifier::None)
    tokens.fail(codes::badOperand, word.range, "'{}' cannot be combined with another modifier", suffix);
  source.modifier = modifier.value_or(SourceModifier::None);
  return word.text.substr(0, underscore);
}

Source OperandParser::model1Source() {
  Source source;
  source.negate = tokens.accept("-");
  if (tokens.accept("1")) {
    tokens.expect("-");
    source.modifier = SourceModifier::Complement;
  }
  const Token &name = tokens.word("a register");
  source.reg = parseRegister(name, withoutModifier(name, source));
  const SourceModifier attached = source.modifier;
  if (tokens.peek().text.starts_with('_'))
    withoutModifier(tokens.take(), source);
  if (tokens.accept(".")) {
    const Token &letters = tokens.word("a selector");
    source.swizzle = swizzleOf(letters, withoutModifier(letters, source));
  }
  if (source.modifier != attached)
    tokens.tolerate(tokens.since(name.range), "a modifier stands right after the name of a register, as in r0_bx2.a");
  return source;
}

Source OperandParser::source() {
  if (program.profile.hasTextureStages())
    return model1Source();
  Source source;
  source.negate = tokens.accept("-");
  const Token &name = tokens.word("a register");
  source.reg = parseRegister(name, withoutAbs(name.text, source));
  implyInput(source.reg, name.range);
  const bool wasAbsolute = source.absolute;
  if (equalsIgnoringCase(tokens.peek().text, "_abs"))
    withoutAbs(tokens.take().text, source);
  const bool isSwizzled = tokens.accept(".");
  if (isSwizzled) {
    const Token &letters = tokens.word("a swizzle");
    source.swizzle = swizzleOf(letters, withoutAbs(letters.text, source));
  }
  if (source.absolute != wasAbsolute)
    tokens.tolerate(tokens.since(name.range), "_abs stands right after the name of a register, as in c1_abs[a0.x].y");
  if (!isScalarRegister(source.reg))
    return source;
  if (isSwizzled)
    tokens.tolerate(tokens.since(name.range), "a register of one lane has no swizzle");
  source.swizzle = replicate(0);
  return source;
}

WriteMask OperandParser::mask() {
  if (!tokens.accept("."))
    return allLanes;
  const Token &letters = tokens.word("a write mask");
  auto mask = parseMask(lowerCase(letters.text));
  if (!mask)
    tokens.fail(codes::badSwizzle, letters.range, "'{}' is not a write mask: letters of xyzw or of rgba, in that order",
                letters.text);
  return mask.value_or(allLanes);
}

Destination OperandParser::destination() {
  const Token &name = tokens.word("a register");
  const Register reg = parseRegister(name, name.text);
  const bool isMasked = tokens.at(".");
  const WriteMask lanes = mask();
  if (!isScalarRegister(reg))
    return {reg, lanes};
  if (isMasked)
    tokens.tolerate(tokens.since(name.range), "a register of one lane has no write mask");
  return {reg, laneBit(0)};
}

Condition OperandParser::condition() {
  Condition condition;
  condition.test = tokens.accept("!") ? Comparison::Eq : Comparison::Ne;
  bool isConstant = lowerCase(tokens.peek().text).starts_with('b');
  condition.kind = isConstant ? Condition::Kind::BoolConstant : Condition::Kind::Predicate;
  condition.index = numbered(isConstant ? 'b' : 'p', "a predicate or a boolean constant");
  condition.swizzle = isConstant ? replicate(0) : optionalSwizzle();
  return condition;
}

void OperandParser::sampler(TextureOperand &texture) {
  texture.unit = numbered('s', "a sampler");
  texture.swizzle = optionalSwizzle();
  for (const Sampler &declared : program.samplers)
    if (declared.unit == texture.unit)
      texture.target = declared.target;
}

unsigned OperandParser::numbered(char prefix, std::string_view what) {
  std::string name = lowerCase(tokens.peek().text);
  auto number = name.starts_with(prefix) ? parseUnsigned(name.substr(1)) : std::nullopt;
  if (!number || *number > largestIndex) {
    tokens.expected(what);
    return 0;
  }
  tokens.take();
  return *number;
}

} // namespace facet::microcode::d3d
