#include "frontend/preprocess/quoted_path.h"

#include <algorithm>

namespace facet::frontend {
namespace {

struct Escape {
  char letter;
  std::string_view spelling;
};

/// Line breaks are in octal, since Windows paths often have `\n` and `\r`.
constexpr Escape escapes[] = {{'"', "\\\""}, {'\\', "\\\\"}, {'\n', "\\012"}, {'\r', "\\015"}};

} // namespace

std::string quotePath(std::string_view path) {
  std::string literal = "\"";
  for (const char letter : path) {
    if (const Escape *escape = std::ranges::find(escapes, letter, &Escape::letter); escape != std::end(escapes))
      literal += escape->spelling;
    else
      literal += letter;
  }
  return literal + '"';
}

std::string unquotePath(std::string_view literal) {
  std::string path;
  for (std::string_view rest = literal.substr(1, literal.size() - 2); !rest.empty();) {
    const Escape *escape =
        std::ranges::find_if(escapes, [&](const Escape &candidate) { return rest.starts_with(candidate.spelling); });
    const bool isEscaped = escape != std::end(escapes);
    path += isEscaped ? escape->letter : rest.front();
    rest.remove_prefix(isEscaped ? escape->spelling.size() : 1);
  }
  return path;
}

} // namespace facet::frontend
