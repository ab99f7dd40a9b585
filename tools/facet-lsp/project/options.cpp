#include "tools/facet-lsp/project/options.h"

#include "support/text.h"

#include <fmt/core.h>

#include <map>
#include <set>

namespace facet::lsp {
namespace {

using enum frontend::TokenKind;
using Values = std::map<std::string_view, std::set<unsigned>>;

void addOptionsOf(std::span<const WrittenToken> line, Values &options) {
  std::set<unsigned> numbers{0, 1};
  for (const WrittenToken &token : line)
    if (const std::optional<unsigned> number = token.is(Number) ? parseUnsigned(token.text) : std::nullopt)
      numbers.insert({*number, *number + 1});
  bool asksIfDefined = line[0].text.ends_with("def");
  for (const WrittenToken &token : line.subspan(1)) {
    if (!token.is(Identifier))
      continue;
    if (token.text != "defined")
      options[token.text].merge(asksIfDefined ? std::set<unsigned>{1} : std::set(numbers));
    asksIfDefined = token.text == "defined";
  }
}

} // namespace

std::vector<std::vector<std::string>> allOptionSettings(std::span<const WrittenFile *const> files,
                                                        std::span<const std::string> ignored, size_t limit) {
  Values options;
  std::set<std::string_view> fixed(ignored.begin(), ignored.end());
  for (const WrittenFile *file : files)
    for (const std::span<const WrittenToken> line : file->written.directives()) {
      if (line[0].isInCondition())
        addOptionsOf(line, options);
      else if (line[0].text == "define" && line.size() > 1)
        fixed.insert(line[1].text);
    }

  std::vector<std::vector<std::string>> settings(1);
  for (const auto &[name, values] : options) {
    const size_t count = fixed.contains(name) ? 0 : settings.size();
    if (count * (values.size() + 1) > limit)
      return {};
    for (const unsigned value : values)
      for (size_t earlier = 0; earlier < count; ++earlier) {
        std::vector<std::string> defines = settings[earlier];
        defines.push_back(fmt::format("{}={}", name, value));
        settings.push_back(std::move(defines));
      }
  }
  settings.erase(settings.begin());
  return settings;
}

} // namespace facet::lsp
