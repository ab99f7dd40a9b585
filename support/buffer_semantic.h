// The semantic that puts a uniform in a buffer.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace facet {

/// "BUFFER", "BUFFER[3]", "BUFFER[3][32]" or "BUFFER[][32]".
struct BufferSemantic {
  std::optional<unsigned> unit;
  /// In bytes.
  std::optional<unsigned> offset;
  friend bool operator==(const BufferSemantic &, const BufferSemantic &) = default;
};

/// Takes any letter case. Returns nothing for any other semantic.
std::optional<BufferSemantic> parseBufferSemantic(std::string_view text);
std::string nameOf(const BufferSemantic &semantic);

} // namespace facet
