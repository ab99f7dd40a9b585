#include "microcode/nv/local_names.h"

#include "microcode/nv/words.h"
#include "support/text.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <optional>
#include <set>

namespace facet::microcode::nv {
namespace {

/// The words of the grammar that stand only in brackets, after a dot, as a condition or as a texture target.
constexpr std::string_view innerKeywords[] = {"WPOS", "COL0", "COL1", "FOGC", "COLR", "COLH", "DEPR",
                                              "CUBE", "RECT", "EQ",   "GE",   "GT",   "LE",   "LT",
                                              "NE",   "TR",   "FL",   "x",    "y",    "z",    "w"};

bool isNumbered(std::string_view name, std::string_view prefix) {
  return name.starts_with(prefix) && parseUnsigned(name.substr(prefix.size()));
}

/// Returns the instruction of any NV machine that `name` spells, with or without suffixes.
std::optional<Opcode> instructionNamed(std::string_view name) {
  for (std::string_view suffix : {"_SAT", "C", "R", "H", "X"}) {
    if (findNvOpcode(name))
      break;
    if (name.ends_with(suffix))
      name.remove_suffix(suffix.size());
  }
  return findNvOpcode(name);
}

} // namespace

bool namesLocals(const Profile &profile) { return profile.dialect == Dialect::Nv && profile.stage == Stage::Pixel; }

bool isAmbiguous(std::string_view name) {
  constexpr std::string_view keywords[] = {"DECLARE", "DEFINE", "END", "RC", "HC", "f", "o", "p"};
  return llvm::is_contained(keywords, name) || isNumbered(name, "R") || isNumbered(name, "H") ||
         isNumbered(name, "TEX");
}

bool isReserved(const Profile &profile, std::string_view name) {
  const std::optional<Opcode> opcode = instructionNamed(name);
  return isAmbiguous(name) || llvm::is_contained(innerKeywords, name) || (opcode && profile.has(*opcode));
}

std::string identifierOf(const Parameter &uniform) {
  std::string name;
  for (char letter : uniform.name)
    if (letter != ']')
      name += llvm::isAlnum(letter) || letter == '_' ? letter : '$';
  // A `#var` line may give any name.
  return name.empty() || llvm::isDigit(name.front()) ? "$" + name : name;
}

std::string localName(const Profile &profile, const Parameter &uniform) {
  std::string name = identifierOf(uniform);
  // A driver may read all NV grammars with one set of instruction names.
  return isReserved(profile, name) || instructionNamed(name) ? name + '$' : name;
}

std::vector<std::string> localNames(const Program &program) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const Parameter &parameter : program.parameters) {
    std::string &name = names.emplace_back();
    if (parameter.kind != Parameter::Kind::Uniform)
      continue;
    for (name = localName(program.profile, parameter); !taken.insert(name).second;)
      name += '$';
  }
  return names;
}

bool isNumberedLocal(const Parameter &uniform) {
  const std::string semantic = lowerCase(uniform.semanticText);
  return semantic.starts_with('c') && parseUnsigned(semantic.substr(1)) &&
         uniform.registers.first + uniform.registers.count <= numberedLocals;
}

std::string localResource(const Parameter &uniform, std::string_view name) {
  const auto [first, count] = uniform.registers;
  if (count == 0)
    return {};
  if (isNumberedLocal(uniform))
    return count == 1 ? fmt::format("p[{}]", first) : fmt::format("p[{}], {}", first, count);
  return count == 1 ? std::string(name) : fmt::format("{}$0, {}", name, count);
}

} // namespace facet::microcode::nv
