#include "microcode/text/spelling.h"

#include "microcode/d3d10/instructions.h"
#include "support/numbers.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

namespace facet::microcode {
namespace {

constexpr Word<Comparison> comparisons[] = {
    {"TR", Comparison::Always}, {"FL", Comparison::Never}, {"EQ", Comparison::Eq}, {"NE", Comparison::Ne},
    {"LT", Comparison::Lt},     {"LE", Comparison::Le},    {"GT", Comparison::Gt}, {"GE", Comparison::Ge}};

constexpr float infinity = std::numeric_limits<float>::infinity();

/// Returns what a number that no float can hold rounds to.
float saturatedFloat(std::string_view text) {
  double wide = 0;
  bool fits = std::from_chars(text.data(), text.data() + text.size(), wide).ec == std::errc();
  if (fits)
    return wide > 1 ? infinity : static_cast<float>(wide);
  bool tiny = text.find('-') != std::string_view::npos || text.starts_with("0.") || text.starts_with('.');
  return tiny ? 0 : infinity;
}

std::optional<float> parseMagnitude(std::string_view text) {
  if (text.starts_with("1.#"))
    return text.substr(3).starts_with("INF") ? infinity : std::numeric_limits<float>::quiet_NaN();
  float value = 0;
  auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size())
    return std::nullopt;
  return error == std::errc() ? value : saturatedFloat(text);
}

} // namespace

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char &letter : lower)
    if (letter >= 'A' && letter <= 'Z')
      letter = static_cast<char>(letter - 'A' + 'a');
  return lower;
}

std::optional<float> parseFloat(std::string_view text) {
  bool negative = text.starts_with('-');
  auto magnitude = parseMagnitude(text.substr(negative ? 1 : 0));
  return magnitude && negative ? -*magnitude : magnitude;
}

std::optional<Swizzle> parseSwizzle(std::string_view letters) {
  if (letters.empty() || letters.size() > 4)
    return std::nullopt;
  for (std::string_view names : {laneNames, std::string_view("rgba")}) {
    if (letters.find_first_not_of(names) != std::string_view::npos)
      continue;
    Swizzle swizzle{};
    for (size_t lane = 0; lane < 4; ++lane)
      swizzle[lane] = static_cast<uint8_t>(names.find(letters[std::min(lane, letters.size() - 1)]));
    return swizzle;
  }
  return std::nullopt;
}

std::optional<WriteMask> parseMask(std::string_view letters) {
  auto lanes = parseSwizzle(letters);
  if (!lanes)
    return std::nullopt;
  WriteMask mask = 0;
  for (size_t i = 0; i < letters.size(); ++i) {
    if (mask >= laneBit((*lanes)[i]))
      return std::nullopt;
    mask |= laneBit((*lanes)[i]);
  }
  return mask;
}

std::string maskSuffix(WriteMask mask) {
  if (mask == allLanes)
    return {};
  std::string suffix = ".";
  for (unsigned lane = 0; lane < 4; ++lane)
    if (mask & laneBit(lane))
      suffix += laneNames[lane];
  return suffix;
}

std::string swizzleSuffix(Swizzle swizzle) {
  if (swizzle == identitySwizzle)
    return {};
  std::string suffix = ".";
  for (size_t lane = 0; lane < (isReplicated(swizzle) ? 1U : 4U); ++lane)
    suffix += laneNames[swizzle[lane]];
  return suffix;
}

std::string sourceSuffix(const Instruction &instruction, size_t source) {
  const OpcodeInfo &info = infoOf(instruction.opcode);
  Swizzle swizzle = instruction.sources[source].swizzle;
  if (info.isScalarSource(source))
    return swizzleSuffix(replicate(swizzle[0]));
  if (info.form != OpcodeInfo::Form::LaneWise || swizzle == identitySwizzle)
    return swizzleSuffix(swizzle);

  WriteMask read = 0;
  bool inPlace = true;
  for (unsigned lane = 0; lane < 4; ++lane) {
    if (instruction.destination.mask & laneBit(lane)) {
      read |= laneBit(swizzle[lane]);
      inPlace &= swizzle[lane] == lane;
    }
  }
  if (std::has_single_bit(read))
    return maskSuffix(read);
  return inPlace ? std::string() : swizzleSuffix(swizzle);
}

std::string formatLane(uint32_t bits, DataType type) {
  switch (type) {
  case DataType::Signed: return std::to_string(static_cast<int32_t>(bits));
  case DataType::Unsigned: return std::to_string(bits);
  case DataType::Float: break;
  }
  // No grammar has a word for infinity, but this overflows to it. NaN is spelled as cgc and fxc spell it.
  auto value = std::bit_cast<float>(bits);
  if (std::isinf(value))
    return value < 0 ? "-1e39" : "1e39";
  if (std::isnan(value))
    return "1.#QNAN";
  if (std::fabs(value) < 0x1p31F)
    return formatFloat(value);
  // A driver reads plain digits as a 32-bit integer before it makes a float of them.
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific).ptr};
}

std::string formatLanes(const Vector &value, DataType type, std::string_view separator) {
  std::string text = formatLane(value[0], type);
  for (size_t lane = 1; lane < 4; ++lane)
    text.append(separator).append(formatLane(value[lane], type));
  return text;
}

std::string_view nameOf(Comparison comparison) { return wordFor(comparisons, comparison); }

std::optional<Comparison> parseComparison(std::string_view name) {
  for (const Word<Comparison> &word : comparisons)
    if (name == word.text || name == lowerCase(word.text))
      return word.value;
  return std::nullopt;
}

std::string_view mnemonic(const Profile &profile, Opcode opcode) {
  const OpcodeInfo &info = infoOf(opcode);
  if (profile.dialect == Dialect::Direct3D10 || (info.nvName.empty() && info.d3dName.empty()))
    for (const d3d10::InstructionRow &row : d3d10::instructionRows())
      if (row.opcode == opcode)
        return row.name;
  bool nv = profile.family == Family::Nv ? !info.nvName.empty() : info.d3dName.empty();
  return nv ? info.nvName : info.d3dName;
}

std::string Indenter::next(Opcode opcode) {
  using enum Opcode;
  constexpr EnumSet<Opcode> closes{Else, EndIf, EndRep, EndLoop};
  constexpr EnumSet<Opcode> opens{If, Else, Rep, Loop};
  if (closes.contains(opcode) && depth > 0)
    --depth;
  std::string indentation(2 * depth, ' ');
  if (opens.contains(opcode))
    ++depth;
  return indentation;
}

} // namespace facet::microcode
