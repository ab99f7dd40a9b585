#include "microcode/arb/parser.h"
#include "microcode/arb/words.h"
#include "microcode/codes.h"
#include "microcode/usage.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace facet::microcode::arb {
namespace {

constexpr Word<uint8_t> conditionSuffixes[] = {{"C", 0}, {"C0", 0}, {"C1", 1}};
constexpr Word<uint8_t> conditionModifiers[] = {{"CC", 0}, {"CC0", 0}, {"CC1", 1}};
/// These multiply 24-bit operands, for which a full multiplication gives the same product.
constexpr Word<DataType> narrowMultiplies[] = {{"S24", DataType::Signed}, {"U24", DataType::Unsigned}};
constexpr std::string_view flagTests[] = {"NAN", "LEG", "CF", "NCF", "OF", "NOF", "AB", "BLE", "SF", "NSF"};

/// Splits "GT1" into the test and the number of the condition code.
std::pair<std::string_view, unsigned> splitConditionName(std::string_view name) {
  if (name.ends_with('0') || name.ends_with('1'))
    return {name.substr(0, name.size() - 1), name.ends_with('1') ? 1 : 0};
  return {name, 0};
}

} // namespace

bool readSuffixes(std::string_view suffixes, Instruction &instruction) {
  if (size_t underscore = suffixes.find('_'); underscore != std::string_view::npos) {
    instruction.clamp = valueOf(clampModifiers, suffixes.substr(underscore + 1)).value_or(Clamp::None);
    if (instruction.clamp == Clamp::None)
      return false;
    suffixes = suffixes.substr(0, underscore);
  }
  if (auto precision = valueOf(precisionSuffixes, suffixes.substr(0, 1))) {
    instruction.precision = *precision;
    suffixes.remove_prefix(1);
  }
  instruction.setsCondition = valueOf(conditionSuffixes, suffixes);
  return suffixes.empty() || instruction.setsCondition;
}

void Parser::parseInstruction() {
  Instruction instruction;
  const Token &word = tokens.peek();
  SourceRange start = word.range;
  parseOpcode(instruction);
  bool hasTypeModifier = parseModifiers(instruction);
  checkSuffixes(word, instruction, hasTypeModifier);
  if (hasDestination(instruction.opcode))
    parseOperands(instruction);
  else
    parseFlowOperands(instruction);
  instruction.range = tokens.since(start);
  program.instructions.push_back(std::move(instruction));
}

void Parser::parseOpcode(Instruction &instruction) {
  constexpr size_t longestName = 7;
  const Token &word = tokens.word("a statement");
  for (size_t length = std::min(word.text.size(), longestName); length > 0; --length) {
    auto opcode = findNvOpcode(word.text.substr(0, length));
    instruction = {.opcode = opcode.value_or(Opcode::Nop)};
    if (opcode && readSuffixes(word.text.substr(length), instruction))
      return checkSpelling(word, instruction);
  }
  tokens.fail(codes::unknownOpcode, word.range, "unknown instruction '{}'", word.text);
}

/// Finds the faults that the validator cannot, because they leave no trace in the instruction.
void Parser::checkSpelling(const Token &word, const Instruction &instruction) {
  if (isGp4)
    return;
  const Profile &profile = program.profile;
  Opcode opcode = instruction.opcode;
  std::string_view suffixes = word.text.substr(infoOf(opcode).nvName.size());
  if (opcode == Opcode::Cont)
    tokens.fail(codes::notInProfile, word.range, "profile {} has no instruction CONT", profile.name);
  else if (const Profile *whole = findProfile(profile.name); whole && whole->has(opcode) && !profile.has(opcode))
    tokens.fail(codes::notInProfile, word.range, "'{}' needs 'OPTION {};'", word.text, profile.headerOption);
  else if (suffixes.starts_with('R') && !spellsFullPrecision(profile, opcode))
    tokens.fail(codes::notInProfile, word.range, "in profile {}, {} has no precision", profile.name,
                infoOf(opcode).nvName);
  else if (suffixes.find("C0") != std::string_view::npos && profile.limits.conditionCodes < 2)
    tokens.fail(codes::notInProfile, word.range, "this program has no numbered condition codes");
}

bool Parser::parseModifiers(Instruction &instruction) {
  const OpcodeInfo &info = infoOf(instruction.opcode);
  bool takesType = info.types != OpcodeInfo::Types::Untyped && info.types != OpcodeInfo::Types::Query;
  std::optional<DataType> type;
  std::optional<DataType> narrowType;
  bool isNarrowTwice = false;
  SourceRange start = tokens.peek().range;
  checksTypes = true;
  while (isGp4 && tokens.accept(".")) {
    const Token &word = tokens.word("a modifier");
    bool repeated = false;
    if (auto named = valueOf(typeModifiers, word.text); named && takesType)
      repeated = std::exchange(type, named).has_value();
    else if (auto narrow = valueOf(narrowMultiplies, word.text); narrow && instruction.opcode == Opcode::Mul)
      isNarrowTwice |= std::exchange(narrowType, narrow).has_value();
    else if (auto code = valueOf(conditionModifiers, word.text))
      repeated = std::exchange(instruction.setsCondition, code).has_value();
    else if (auto clamp = valueOf(clampModifiers, word.text))
      repeated = std::exchange(instruction.clamp, *clamp) != Clamp::None;
    else if (word.text == "NTC")
      repeated = !std::exchange(checksTypes, false);
    else if (word.text == "HI" && instruction.opcode == Opcode::Mul)
      tokens.fail(codes::unsupported, word.range, "MUL.HI is not supported");
    else
      tokens.fail(codes::unknownOpcode, word.range, "{} has no modifier '{}'", info.nvName, word.text);
    if (repeated)
      tokens.fail(codes::syntax, word.range, "'{}' repeats or contradicts an earlier modifier", word.text);
  }
  bool signedByDefault = info.types == OpcodeInfo::Types::Integer || info.types == OpcodeInfo::Types::Query;
  if (isNarrowTwice)
    tokens.tolerate(tokens.since(start), "MUL takes only one of S24 and U24");
  type = narrowType ? narrowType : type;
  instruction.type = type.value_or(signedByDefault ? DataType::Signed : DataType::Float);
  return type.has_value();
}

void Parser::parseFlowOperands(Instruction &instruction) {
  Opcode opcode = instruction.opcode;
  std::string_view next = tokens.peek().text;
  bool killsOnCondition =
      opcode == Opcode::Kil && parseComparison(splitConditionName(next).first) && !symbols.contains(next);
  if (opcode == Opcode::If || killsOnCondition) {
    instruction.condition = parseCondition();
  } else if (opcode == Opcode::Kil || opcode == Opcode::Pusha || opcode == Opcode::Loop ||
             (opcode == Opcode::Rep && next != ";")) {
    instruction.sources.push_back(parseSource(instruction));
  } else {
    if (opcode == Opcode::Cal || opcode == Opcode::Bra)
      instruction.label = labels.parseUse(tokens);
    instruction.condition = parseOptionalCondition();
  }
}

void Parser::parseOperands(Instruction &instruction) {
  const OpcodeInfo &info = infoOf(instruction.opcode);
  SourceRange start = tokens.peek().range;
  instruction.destination = parseDestination(instruction);
  instruction.condition = parseOptionalCondition();
  if (instruction.opcode == Opcode::Popa &&
      (instruction.destination.mask != allLanes || instruction.condition.test != Comparison::Always))
    tokens.fail(codes::badOperand, tokens.since(start), "POPA writes a whole address register, on no condition");
  for (unsigned i = 0; i < info.sources; ++i) {
    if (!tokens.accept(","))
      tokens.expected(fmt::format("',' and source {} of {}", i + 1, info.nvName));
    if (instruction.opcode == Opcode::Swz)
      parseExtendedSwizzle(instruction);
    else
      instruction.sources.push_back(parseSource(instruction));
  }
  if (info.form == OpcodeInfo::Form::Texture)
    parseTexture(instruction.texture);
}

void Parser::parseExtendedSwizzle(Instruction &instruction) {
  Source source{parseRegister(DataType::Float)};
  ExtendedSwizzle &extended = instruction.extendedSwizzle;
  SourceRange start = tokens.peek(1).range;
  std::string letters;
  for (unsigned lane = 0; lane < 4; ++lane) {
    tokens.expect(",");
    if (tokens.sign())
      extended.negate |= laneBit(lane);
    std::string_view selector = tokens.peek().text;
    if (auto swizzle = parseSwizzle(selector); swizzle && selector.size() == 1) {
      source.swizzle[lane] = (*swizzle)[0];
      letters += parseLanes("a lane").text;
    } else if (tokens.accept("0") || tokens.accept("1")) {
      (selector == "0" ? extended.zero : extended.one) |= laneBit(lane);
    } else {
      tokens.expected("0, 1 or the letter of a lane");
    }
  }
  if (!letters.empty() && !parseSwizzle(letters))
    tokens.fail(codes::badSwizzle, tokens.since(start), "a swizzle cannot mix letters of xyzw and of rgba");
  instruction.sources.push_back(source);
}

Condition Parser::parseCondition() {
  auto [name, index] = splitConditionName(tokens.peek().text);
  auto test = name == lowerCase(name) ? std::nullopt : parseComparison(name);
  if (std::ranges::count(flagTests, name) != 0)
    tokens.fail(codes::unsupported, tokens.peek().range, "the condition {} is not supported", name);
  if (!test || (name != tokens.peek().text && program.profile.limits.conditionCodes == 1))
    tokens.expected("a condition, such as NE.x");
  tokens.take();
  return {Condition::Kind::ConditionCode, index, test.value_or(Comparison::Always), parseSwizzleSuffix()};
}

Condition Parser::parseOptionalCondition() {
  if (!tokens.accept("("))
    return {};
  Condition condition = parseCondition();
  tokens.expect(")");
  return condition;
}

void Parser::parseTexture(TextureOperand &texture) {
  SourceRange start = tokens.peek(1).range;
  tokens.expect(",");
  tokens.expect("texture");
  if (tokens.accept("[")) {
    texture.unit = tokens.integer("a texture unit");
    tokens.expect("]");
  }
  tokens.expect(",");
  std::string_view name = tokens.peek().text;
  texture.shadow = name.starts_with(shadowPrefix);
  auto target = valueOf(textureTargets, name.substr(texture.shadow ? shadowPrefix.size() : 0));
  if (!target)
    tokens.expected("a texture target, such as 2D");
  tokens.take();
  texture.target = target.value_or(TextureTarget::Tex2D);
  if (texture.shadow && !isGp4 && !options.contains(shadowOption))
    tokens.fail(codes::badDeclaration, tokens.since(start), "a shadow target needs 'OPTION {};'", shadowOption);
  if (std::ranges::find(program.samplers, texture.unit, &Sampler::unit) == program.samplers.end())
    program.samplers.push_back({texture.unit, texture.target, tokens.since(start)});

  if (!tokens.accept(","))
    return;
  SourceRange offset = tokens.peek().range;
  tokens.expect("(");
  size_t lanes = 0;
  do
    texture.offset[lanes++] =
        static_cast<int8_t>(std::clamp(static_cast<int>(tokens.literal(DataType::Signed)), -128, 127));
  while (lanes < texture.offset.size() && tokens.accept(","));
  tokens.expect(")");
  // The validator sees any other offset.
  if (!isGp4 && texture.offset == decltype(texture.offset){})
    tokens.tolerate(tokens.since(offset), fmt::format("profile {} has no texel offsets", program.profile.name));
}

} // namespace facet::microcode::arb
