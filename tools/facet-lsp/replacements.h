// Edits of a text, by byte offset.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace facet::lsp {

/// New text for the bytes [begin, end).
struct Replacement {
  uint32_t begin = 0;
  uint32_t end = 0;
  std::string text;
};

/// The replacements must be sorted, and must not overlap.
inline std::string applied(std::string_view text, std::span<const Replacement> replacements) {
  std::string result;
  uint32_t at = 0;
  for (const Replacement &replacement : replacements) {
    result.append(text.substr(at, replacement.begin - at)) += replacement.text;
    at = replacement.end;
  }
  return result.append(text.substr(at));
}

} // namespace facet::lsp
