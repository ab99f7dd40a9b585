// Between byte offsets and the protocol's positions.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace facet::lsp {

/// Both count from 0, and `character` counts UTF-16 code units. `#line` has no effect on it.
struct TextPosition {
  uint32_t line = 0;
  uint32_t character = 0;
  friend auto operator<=>(const TextPosition &, const TextPosition &) = default;
};

struct TextRange {
  TextPosition start;
  TextPosition end;
  friend auto operator<=>(const TextRange &, const TextRange &) = default;
};

/// The lines of a UTF-8 text, which must outlive it. A line ends in LF, CR LF or CR.
class LineIndex {
public:
  explicit LineIndex(std::string_view text);

  TextPosition positionOf(uint32_t offset) const;
  /// Returns nothing for a line past the last. A character past its line's end means that end, as the protocol says.
  std::optional<uint32_t> offsetOf(TextPosition position) const;

private:
  std::string_view text;
  std::vector<uint32_t> starts;
};

} // namespace facet::lsp
