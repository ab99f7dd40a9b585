#include "microcode/d3d10/signature.h"

#include "microcode/bindings.h"
#include "microcode/codes.h"
#include "microcode/d3d10/d3d10.h"
#include "microcode/d3d10/words.h"
#include "support/text.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace facet::microcode::d3d10 {
namespace {

using Kind = Semantic::Kind;

constexpr SystemValue values[] = {
    {"SV_Position", "POS", "position", 1},
    {"SV_ClipDistance", "CLIPDST", "clip_distance", 2},
    {"SV_RenderTargetArrayIndex", "RTINDEX", "rendertarget_array_index", 4},
    {"SV_ViewportArrayIndex", "VPINDEX", "viewport_array_index", 5},
    {"SV_VertexID", "VERTID", "vertex_id", 6, true},
    {"SV_PrimitiveID", "PRIMID", "primitive_id", 7, true},
    {"SV_InstanceID", "INSTID", "instance_id", 8, true},
    {"SV_IsFrontFace", "FFACE", "is_front_face", 9, true},
    {"SV_Target", "TARGET", "", 64},
    {"SV_Depth", "DEPTH", "", 65},
};

constexpr Word<Direction> titles[] = {{"Input signature:", Direction::In}, {"Output signature:", Direction::Out}};

constexpr Word<DataType> formats[] = {
    {"float", DataType::Float}, {"int", DataType::Signed}, {"uint", DataType::Unsigned}};

std::string_view stemOf(const VaryingBinding &row) { return row.name.substr(0, row.name.find('{')); }

std::string tableRow(const SignatureElement &element, Direction direction) {
  const std::string mask = element.reg ? maskLetters(element.mask) : "N/A";
  const std::string_view unnumbered = direction == Direction::In ? "primID" : depthRegister;
  const DataType format = element.isSigned    ? DataType::Signed
                          : element.isInteger ? DataType::Unsigned
                                              : DataType::Float;
  return fmt::format("// {:<20} {:>5} {:>6} {:>8} {:>8} {:>7} {:>6}\n", element.name, element.index, mask,
                     element.reg ? std::to_string(*element.reg) : std::string(unnumbered),
                     element.system ? element.system->abbreviation : "NONE", wordFor(formats, format),
                     element.reg ? mask : "YES");
}

/// The words of the row are its name, index, mask, register, system value and format.
bool readRow(std::span<const llvm::StringRef> words, Varying varying, Program &program, Diagnostics &diagnostics) {
  const std::string_view name = words[0];
  const unsigned index = parseUnsigned(words[1]).value_or(0);
  const auto semantic = semanticOf(program.profile, varying.direction, name, index);
  if (!semantic) {
    diagnostics.error(codes::unknownName, varying.range, "profile {} has no {} {} with index {}", program.profile.name,
                      varying.direction == Direction::In ? "input" : "output", name, index);
    return false;
  }
  varying.semantic = *semantic;
  const bool isNumbered = signatureElement(program.profile, varying).reg.has_value();
  const auto mask = isNumbered ? parseMask(words[2]) : laneBit(0);
  const auto reg = isNumbered ? parseUnsigned(words[3]) : unnumberedRegister;
  if (!mask || !reg || (isNumbered && *reg >= unnumberedRegister)) {
    diagnostics.error(codes::syntax, varying.range, "{} needs a mask, and a register from 0 to {}", name,
                      unnumberedRegister - 1);
    return false;
  }
  varying.mask = *mask;
  varying.index = *reg;
  varying.type = valueOf(formats, words[5]).value_or(DataType::Float);
  program.varyings.push_back(varying);
  return true;
}

} // namespace

std::span<const SystemValue> systemValues() { return values; }

SignatureElement signatureElement(const Profile &profile, const Varying &varying) {
  SignatureElement element{.reg = varying.index, .mask = varying.mask};
  const auto binding = findBinding(profile, varying.direction, varying.semantic);
  if (!binding)
    return element;
  element.name = stemOf(*binding->row);
  element.index = binding->number();
  const bool isUnsignedByNature = isInteger(varying.semantic) || varying.semantic.kind == Kind::Face;
  element.isInteger = isUnsignedByNature || varying.type != DataType::Float;
  element.isSigned = !isUnsignedByNature && varying.type == DataType::Signed;
  if (const SystemValue *value = std::ranges::find(values, element.name, &SystemValue::name); value != std::end(values))
    element.system = value;
  // The number of a render target is that of its register.
  if (!binding->isUsage() && binding->isNumbered()) {
    element.reg = element.index;
  } else if (!binding->isUsage()) {
    element.reg.reset();
    element.mask = laneBit(0);
  }
  return element;
}

std::optional<Semantic> semanticOf(const Profile &profile, Direction direction, std::string_view name, unsigned index) {
  for (const VaryingBinding &row : profile.bindings(direction))
    if (equalsIgnoringCase(stemOf(row), name) && index < row.count)
      return Binding{&row, index}.semantic();
  return std::nullopt;
}

std::vector<Varying> sortedVaryings(const Program &program, Direction direction) {
  const auto place = [&](const Varying &varying) {
    const SignatureElement element = signatureElement(program.profile, varying);
    return std::pair(element.reg.value_or(unnumberedRegister), element.mask);
  };
  std::vector<Varying> varyings;
  for (const Varying &varying : program.varyings)
    if (varying.direction == direction)
      varyings.push_back(varying);
  std::ranges::stable_sort(varyings, {}, place);
  // A primitive program's INSTANCEID and PRIMITIVEID are one element.
  const auto repeats = std::ranges::unique(varyings, {}, place);
  varyings.erase(repeats.begin(), repeats.end());
  return varyings;
}

std::string printSignatures(const Program &program) {
  std::string text;
  for (const auto &[title, direction] : titles) {
    text += fmt::format("//\n// {}\n//\n", title);
    text += "// Name                 Index   Mask Register SysValue  Format   Used\n"
            "// -------------------- ----- ------ -------- -------- ------- ------\n";
    for (const Varying &varying : sortedVaryings(program, direction))
      text += tableRow(signatureElement(program.profile, varying), direction);
  }
  return text + "//\n";
}

bool parseSignatures(std::span<const Comment> comments, Program &program, Diagnostics &diagnostics) {
  constexpr size_t leastColumns = 6;
  std::optional<Direction> table;
  bool passed = true;
  for (const Comment &comment : comments) {
    const llvm::StringRef line = llvm::StringRef(comment.text).trim();
    llvm::SmallVector<llvm::StringRef> words;
    llvm::SplitString(line, words);
    if (const auto direction = valueOf(titles, line))
      table = direction;
    else if (table && words.size() >= leastColumns && parseUnsigned(words[1]))
      passed &= readRow(words, {.direction = *table, .range = comment.range}, program, diagnostics);
    else if (!line.empty() && !line.starts_with("Name ") && !line.starts_with("-"))
      table.reset();
  }
  return passed;
}

} // namespace facet::microcode::d3d10
