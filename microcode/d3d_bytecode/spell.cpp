#include "microcode/d3d_bytecode/spell.h"

#include "microcode/codes.h"
#include "microcode/d3d/words.h"

#include <llvm/Support/MathExtras.h>

#include <algorithm>
#include <utility>

namespace facet::microcode::bytecode {
namespace {

constexpr uint32_t registerBits = field::number.bits() | field::typeHigh.bits() | field::typeLow.bits();
constexpr uint32_t instructionBits = field::code.bits() | field::control.bits();

bool applies(RegisterName::Only only, uint32_t version) {
  switch (only) {
  case RegisterName::Only::Anywhere: break;
  case RegisterName::Only::Vertex: return field::shaderType.of(version) == vertexShader;
  case RegisterName::Only::Pixel: return field::shaderType.of(version) == pixelShader;
  case RegisterName::Only::BeforeModel3: return field::major.of(version) < 3;
  }
  return true;
}

Swizzle swizzleOf(uint32_t token) {
  const auto lane = [&](unsigned i) { return static_cast<uint8_t>(field::swizzle.of(token) >> 2 * i & 3); };
  return {lane(0), lane(1), lane(2), lane(3)};
}

class Speller {
public:
  Speller(const Operation &operation, std::string_view bytes, SourceRange range, Diagnostics &diagnostics)
      : operation(operation), bytes(bytes), version(tokenAt(bytes, 0)), range(range), next(range.begin),
        diagnostics(diagnostics), mnemonic(operation.name) {}

  std::optional<std::string> run() {
    const uint32_t token = take();
    const bool mayPredicate = operation.form == Operation::Form::Result && !isModel1(version);
    checkReserved(token, instructionBits | (isModel1(version) ? 0 : field::length.bits()) |
                             field::predicated.with(mayPredicate) | field::coissued.with(isPixelModel1(version)));
    if (field::coissued.of(token) != 0)
      mnemonic.insert(0, "+");
    if (operation.compares)
      mnemonic += "_" + lowerCase(nameOf(comparisons[field::control.of(token)]));
    switch (operation.form) {
    case Operation::Form::Result:
      addDestination(field::saturate.bits() | (isPixelModel1(version) ? field::shift : field::partialPrecision).bits());
      break;
    case Operation::Form::Declaration: addDeclaration(); break;
    case Operation::Form::Definition: addDefinition(); break;
    case Operation::Form::Sources: break;
    }
    std::string text = field::predicated.of(token) != 0 ? fmt::format("({}) ", source()) : "";
    while (ok && next < range.end)
      operands.push_back(source());

    text += mnemonic;
    for (size_t i = 0; i < operands.size(); ++i)
      text.append(i == 0 ? " " : ", ").append(operands[i]);
    return ok ? std::optional(text) : std::nullopt;
  }

private:
  /// Reports the first fault, at the token that was taken last.
  void fail(const std::string &message) {
    if (std::exchange(ok, false))
      diagnostics.error(codes::badBytecode, {range.file, next - tokenBytes, next}, "{}", message);
  }

  uint32_t take() {
    if (next == range.end) {
      fail(fmt::format("{} lacks an operand", operation.name));
      return 0;
    }
    next += tokenBytes;
    return tokenAt(bytes, next - tokenBytes);
  }

  void checkReserved(uint32_t token, uint32_t allowed) {
    if ((token & ~allowed) != 0)
      fail(
          fmt::format("the token {:#010x} of {} has the reserved bits {:#x}", token, operation.name, token & ~allowed));
  }

  uint32_t takeOperand(uint32_t allowed) {
    const uint32_t token = take();
    if (field::isOperand.of(token) == 0)
      fail(fmt::format("expected an operand of {}, but found the token {:#010x}", operation.name, token));
    checkReserved(token, allowed | field::isOperand.bits());
    return token;
  }

  std::string registerName(uint32_t token) {
    const uint32_t type = field::typeLow.of(token) | field::typeHigh.of(token) << field::typeLow.width;
    const uint32_t number = field::number.of(token);
    for (const RegisterName &row : registerNames)
      if (row.type == type && applies(row.only, version) && (!row.number || *row.number == number))
        return row.number ? std::string(row.name) : fmt::format("{}{}", row.name, number);
    fail(fmt::format("there is no register {} of type {}", number, type));
    return {};
  }

  std::string indexedRegister(uint32_t token) {
    std::string name = registerName(token);
    if (field::relative.of(token) == 0)
      return name;
    if (isModel1(version))
      return name + "[a0.x]";
    const uint32_t indexToken = takeOperand(registerBits | field::swizzle.bits());
    const std::string index = registerName(indexToken);
    return fmt::format("{}[{}{}]", name, index, index == "aL" ? "" : swizzleSuffix(swizzleOf(indexToken)));
  }

  std::string source() {
    const uint32_t token =
        takeOperand(registerBits | field::relative.bits() | field::swizzle.bits() | field::modifier.bits());
    const std::string name = indexedRegister(token);
    // These have no lanes to choose from, and assemblers differ in the swizzle that they give them.
    const bool hasLanes = name != "aL" && name != "vFace" && !name.starts_with('b') && !name.starts_with('l');
    const std::string swizzle = hasLanes ? swizzleSuffix(swizzleOf(token)) : "";
    if (isPixelModel1(version) && field::modifier.of(token) < model1Modifiers.size()) {
      const auto [modifier, negate] = model1Modifiers[field::modifier.of(token)];
      return d3d::withModifier(name, modifier, negate) + swizzle;
    }
    const std::string absolute = std::string(name).insert(std::min(name.find('['), name.size()), "_abs");
    switch (static_cast<Modifier>(field::modifier.of(token))) {
    case Modifier::None: return name + swizzle;
    case Modifier::Negate: return "-" + name + swizzle;
    case Modifier::Absolute: return absolute + swizzle;
    case Modifier::NegatedAbsolute: return "-" + absolute + swizzle;
    case Modifier::Not: return "!" + name + swizzle;
    }
    fail(fmt::format("this shader model has no source modifier {}", field::modifier.of(token)));
    return {};
  }

  void addDestination(uint32_t modifiers) {
    const uint32_t token = takeOperand(registerBits | field::relative.bits() | field::mask.bits() | modifiers);
    const auto mask = static_cast<WriteMask>(field::mask.of(token));
    if (mask == 0)
      fail("the write mask is empty");
    if (const auto shift = static_cast<int8_t>(llvm::SignExtend32(field::shift.of(token), field::shift.width))) {
      if (wordFor(d3d::shifts, shift).empty())
        fail(fmt::format("no result can be shifted by {}", int{shift}));
      mnemonic.append("_").append(wordFor(d3d::shifts, shift));
    }
    for (const auto &[suffix, bit] :
         {Word<Field>{"_sat", field::saturate}, {"_pp", field::partialPrecision}, {"_centroid", field::centroid}})
      if (bit.of(token) != 0)
        mnemonic += suffix;
    operands.push_back(indexedRegister(token) + maskSuffix(mask));
  }

  void addDeclaration() {
    const uint32_t token = takeOperand(field::usage.bits() | field::usageIndex.bits() | field::textureType.bits());
    addDestination(field::partialPrecision.bits() | field::centroid.bits());
    const std::string &name = operands.back();
    const bool isSampler = name.starts_with('s');
    const bool hasUsage = field::shaderType.of(version) == vertexShader ||
                          (field::major.of(version) >= 3 && !name.starts_with("vPos") && !name.starts_with("vFace"));
    if (!isSampler && !hasUsage)
      return;
    const uint32_t value = (isSampler ? field::textureType : field::usage).of(token);
    std::string word(isSampler ? wordFor(textureTypes, value) : wordFor(usages, value));
    if (word.empty())
      fail(fmt::format("{} is declared with the unknown {} {}", name, isSampler ? "texture type" : "usage", value));
    if (!isSampler)
      word += std::to_string(field::usageIndex.of(token));
    mnemonic.insert(operation.name.size(), "_" + word);
  }

  void addDefinition() {
    operands.push_back(registerName(takeOperand(registerBits | field::mask.bits())));
    if (operation.name == "defb")
      return operands.push_back(take() != 0 ? "true" : "false");
    const Vector value{take(), take(), take(), take()};
    operands.push_back(formatLanes(value, operation.name == "defi" ? DataType::Signed : DataType::Float, ", "));
  }

  const Operation &operation;
  std::string_view bytes;
  uint32_t version;
  SourceRange range;
  uint32_t next;
  Diagnostics &diagnostics;
  std::string mnemonic;
  std::vector<std::string> operands;
  bool ok = true;
};

} // namespace

const Operation *findOperation(uint32_t token, uint32_t version) {
  const bool hasStages = isPixelModel1(version) && field::minor.of(version) < 4;
  const uint32_t control = field::control.of(token);
  const auto row = std::ranges::find_if(operations, [&](const Operation &operation) {
    if (hasStages && (operation.name == "texcrd" || operation.name == "texld"))
      return false;
    return operation.code == field::code.of(token) &&
           (operation.compares ? control != 0 && control < comparisons.size() : control == operation.control);
  });
  return row == operations.end() ? nullptr : &*row;
}

std::optional<std::string> spell(const Operation &operation, std::string_view bytes, SourceRange range,
                                 Diagnostics &diagnostics) {
  return Speller(operation, bytes, range, diagnostics).run();
}

} // namespace facet::microcode::bytecode
