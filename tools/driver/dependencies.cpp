#include "tools/driver/dependencies.h"

#include "tools/driver/codes.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace facet::driver {
namespace {

constexpr std::string_view specialInTargets = " \t#:", specialInPrerequisites = " \t#:|";

std::string quote(std::string_view path, std::string_view special) {
  std::string quoted;
  size_t backslashes = 0;
  for (const char letter : path) {
    if (special.find(letter) != std::string_view::npos)
      quoted.append(backslashes + 1, '\\');
    else if (letter == '$')
      quoted += '$';
    quoted += letter;
    backslashes = letter == '\\' ? backslashes + 1 : 0;
  }
  // A last backslash would escape the separator that follows.
  return quoted.append(backslashes, '\\');
}

bool hasEquals(const std::string &name) { return name.find('=') != std::string::npos; }

} // namespace

std::string quoteForMake(std::string_view path) { return quote(path, specialInTargets); }

std::optional<std::string> printMakeRule(const MakeRule &rule, Diagnostics &diagnostics) {
  std::vector<std::string> prerequisites = rule.includes;
  if (!rule.source.empty())
    prerequisites.insert(prerequisites.begin(), rule.source);
  for (const std::string &name : llvm::concat<const std::string>(rule.targets, prerequisites)) {
    if (const size_t at = name.find_first_of("\r\n;"); at != std::string::npos) {
      diagnostics.error(codes::badDependency, {}, "a dependency file cannot name '{}', which has a {}", name,
                        name[at] == ';' ? "semicolon" : "line break");
      return std::nullopt;
    }
  }

  // An `=` has no escape, and in the first word on either side of the colon it makes the line an assignment.
  if (const auto plain = std::ranges::find_if_not(prerequisites, hasEquals); plain != prerequisites.end())
    std::rotate(prerequisites.begin(), plain, plain + 1);

  std::string text = llvm::join(rule.targets, " ") + ":";
  for (const std::string &name : prerequisites) {
    const bool staysOnLine = !rule.source.empty() && &name == prerequisites.data();
    text += (staysOnLine ? " " : " \\\n ") + quote(name, specialInPrerequisites);
  }
  text += '\n';
  if (rule.phonyIncludes)
    for (const std::string &include : rule.includes)
      if (!hasEquals(include))
        text += fmt::format("{}:\n", quoteForMake(include));
  return text;
}

} // namespace facet::driver
