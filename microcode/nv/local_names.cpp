#include "microcode/nv/local_names.h"

#include "microcode/nv/words.h"
#include "support/text.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <set>

namespace facet::microcode::nv {
namespace {

bool isNumbered(std::string_view name, std::string_view prefix) {
  return name.starts_with(prefix) && parseUnsigned(name.substr(prefix.size()));
}

bool isInstructionName(std::string_view name) {
  for (std::string_view suffix : {"_SAT", "C", "R", "H", "X"}) {
    if (findNvOpcode(name))
      return true;
    if (name.ends_with(suffix))
      name.remove_suffix(suffix.size());
  }
  return findNvOpcode(name).has_value();
}

} // namespace

bool isReserved(std::string_view name) {
  constexpr std::string_view keywords[] = {"DECLARE", "DEFINE", "END", "RC", "HC", "f", "o", "p"};
  return std::ranges::count(keywords, name) != 0 || isNumbered(name, "R") || isNumbered(name, "H") ||
         isNumbered(name, "TEX") || isInstructionName(name);
}

std::vector<std::string> localNames(const Program &program) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const Parameter &parameter : program.parameters) {
    std::string &name = names.emplace_back();
    if (parameter.kind != Parameter::Kind::Uniform)
      continue;
    for (char letter : parameter.name)
      if (letter != ']')
        name += llvm::isAlnum(letter) || letter == '_' ? letter : '$';
    // A `#var` line may give any name.
    if (name.empty() || llvm::isDigit(name.front()))
      name.insert(0, "$");
    while (isReserved(name) || !taken.insert(name).second)
      name += '$';
  }
  return names;
}

} // namespace facet::microcode::nv
