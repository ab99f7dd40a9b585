#include "support/buffer_semantic.h"

#include "support/text.h"

#include <llvm/ADT/StringRef.h>

namespace facet {

std::optional<BufferSemantic> parseBufferSemantic(std::string_view text) {
  llvm::StringRef rest = text;
  if (!rest.consume_front_insensitive("buffer"))
    return std::nullopt;
  BufferSemantic semantic;
  for (std::optional<unsigned> *number : {&semantic.unit, &semantic.offset}) {
    if (!rest.consume_front("["))
      break;
    auto [digits, after] = rest.split(']');
    *number = parseUnsigned(digits);
    if (!*number && (!digits.empty() || number != &semantic.unit || !rest.contains(']')))
      return std::nullopt;
    rest = after;
  }
  return rest.empty() ? std::optional(semantic) : std::nullopt;
}

std::string nameOf(const BufferSemantic &semantic) {
  const std::string unit = "BUFFER[" + (semantic.unit ? std::to_string(*semantic.unit) : "") + "]";
  return semantic.offset ? unit + "[" + std::to_string(*semantic.offset) + "]" : unit;
}

} // namespace facet
