#include "microcode/arb/words.h"
#include "microcode/codes.h"
#include "microcode/nv/parser.h"
#include "microcode/usage.h"
#include "support/text.h"

#include <algorithm>

namespace facet::microcode::nv {
namespace {

bool consume(std::string_view &text, std::string_view prefix) {
  bool found = text.starts_with(prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

} // namespace

void Parser::parseInstruction() {
  Instruction instruction;
  writtenNumbers.clear();
  SourceRange start = tokens.peek().range;
  std::optional<Precision> precision = parseOpcode(instruction);
  if (hasDestination(instruction.opcode))
    parseOperands(instruction);
  else
    parseFlowOperands(instruction);
  instruction.range = tokens.since(start);

  const Register &result = instruction.destination.reg;
  if (grammar == Grammar::PixelMachine || takesPrecisionSuffix(instruction.opcode))
    instruction.precision = precision.value_or(result.precision);
  // The examples of WO 02/103633 write RC and HC without the suffix.
  if (grammar == Grammar::PixelMachine && hasDestination(instruction.opcode) && result.file == RegisterFile::None)
    instruction.setsCondition = 0;
  if (!tokens.ok())
    return;
  mergeLiterals(instruction);
  program.instructions.push_back(std::move(instruction));
}

std::optional<Opcode> Parser::findOpcode(std::string_view name) const {
  std::optional<Opcode> opcode = findNvOpcode(name);
  if (grammar == Grammar::PixelMachine && (!opcode || !wordFor(pixelMachineOpcodes, *opcode).empty()))
    return valueOf(pixelMachineOpcodes, name);
  // Only a back end has CONT, until it makes a branch of it.
  return opcode == Opcode::Cont ? std::nullopt : opcode;
}

std::optional<Precision> Parser::parseOpcode(Instruction &instruction) {
  constexpr size_t longestName = 7;
  const Token &word = tokens.word("an instruction");
  for (size_t length = std::min(word.text.size(), longestName); length > 0; --length) {
    auto opcode = findOpcode(word.text.substr(0, length));
    if (!opcode)
      continue;
    std::string_view suffixes = word.text.substr(length);
    std::optional<Precision> precision;
    if (grammar == Grammar::Fragment && takesPrecisionSuffix(*opcode))
      precision = valueOf(arb::precisionSuffixes, suffixes.substr(0, 1));
    suffixes.remove_prefix(precision ? 1 : 0);
    instruction = {.opcode = *opcode};
    if (consume(suffixes, "C") || (grammar == Grammar::PixelMachine && consume(suffixes, "c")))
      instruction.setsCondition = 0;
    if (consume(suffixes, "_SAT"))
      instruction.clamp = Clamp::ZeroToOne;
    if (!suffixes.empty())
      continue;
    if (!profile.has(*opcode))
      tokens.fail(codes::notInProfile, word.range, "a {} program has no instruction {}", profile.header,
                  word.text.substr(0, length));
    return precision;
  }
  tokens.fail(codes::unknownOpcode, word.range, "unknown instruction '{}'", word.text);
  return std::nullopt;
}

void Parser::parseOperands(Instruction &instruction) {
  const OpcodeInfo &info = infoOf(instruction.opcode);
  instruction.destination = parseDestination();
  instruction.condition = parseOptionalCondition();
  for (unsigned i = 0; i < info.sources; ++i) {
    if (!tokens.accept(","))
      tokens.expected(fmt::format("',' and source {}", i + 1));
    instruction.sources.push_back(parseSource(instruction));
  }
  if (info.form == OpcodeInfo::Form::Texture)
    parseTexture(instruction.texture);
}

void Parser::parseFlowOperands(Instruction &instruction) {
  if (instruction.opcode == Opcode::Cal || instruction.opcode == Opcode::Bra)
    instruction.label = labels.parseUse(tokens);
  instruction.condition = instruction.opcode == Opcode::Kil ? parseCondition() : parseOptionalCondition();
}

Condition Parser::parseCondition() {
  std::string_view name = tokens.peek().text;
  auto test = name == lowerCase(name) ? std::nullopt : parseComparison(name);
  if (!test)
    tokens.expected("a condition, such as NE.x");
  tokens.take();
  return {Condition::Kind::ConditionCode, 0, test.value_or(Comparison::Always), parseSwizzleSuffix()};
}

Condition Parser::parseOptionalCondition() {
  if (!tokens.accept("("))
    return {};
  Condition condition = parseCondition();
  tokens.expect(")");
  return condition;
}

/// Returns the target of the sampler that a `#var` line puts on this unit.
TextureTarget Parser::declaredTarget(unsigned unit) const {
  for (const Parameter &parameter : program.parameters) {
    if (parameter.kind != Parameter::Kind::Sampler || unit - parameter.registers.first >= parameter.registers.count)
      continue;
    for (const Word<TextureTarget> &word : arb::textureTargets)
      if (parameter.typeName.ends_with(word.text))
        return word.value;
  }
  return TextureTarget::Tex2D;
}

void Parser::parseTexture(TextureOperand &texture) {
  tokens.expect(",");
  SourceRange start = tokens.peek().range;
  if (grammar == Grammar::PixelMachine) {
    tokens.accept("#");
    texture.unit = tokens.integer("a texture unit");
    texture.target = declaredTarget(texture.unit);
  } else {
    std::string_view name = tokens.peek().text;
    auto unit = consume(name, "TEX") ? parseUnsigned(name) : std::nullopt;
    if (!unit || *unit > largestIndex)
      tokens.expected("a texture unit, such as TEX0");
    tokens.take();
    tokens.expect(",");
    auto target = valueOf(arb::textureTargets, tokens.peek().text);
    if (!target)
      tokens.expected("a texture target, such as 2D");
    tokens.take();
    texture = {.unit = unit.value_or(0), .target = target.value_or(TextureTarget::Tex2D)};
  }
  if (std::ranges::find(program.samplers, texture.unit, &Sampler::unit) == program.samplers.end())
    program.samplers.push_back({texture.unit, texture.target, tokens.since(start)});
}

} // namespace facet::microcode::nv
