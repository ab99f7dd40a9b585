#include "microcode/text/program_end.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cstdint>

namespace facet::microcode {
namespace {

void checkNumber(TokenStream &tokens, const Token &number, const Profile &profile) {
  const bool hasIntegers = profile.has(Capability::Integers);
  const llvm::StringRef text = number.text;
  const bool isHexadecimal = text.starts_with_insensitive("0x");
  uint32_t value = 0;
  if (text.contains('#') || (isHexadecimal && !(hasIntegers && text.starts_with("0x"))))
    tokens.tolerate(number.range,
                    fmt::format("{} is no number in the grammar of profile {}", number.text, profile.name));
  // NV_gpu_program4, section 2.X.3.3.
  else if (hasIntegers && number.kind == Token::Kind::Integer && !isHexadecimal && text.getAsInteger(10, value))
    tokens.tolerate(number.range,
                    fmt::format("{0} is too large for an integer; as a float it is written {0}.0", number.text));
}

/// Only spaces, tabs, line ends and comments separate tokens.
void checkSpace(TokenStream &tokens, const Token &before, const Token &after) {
  const llvm::StringRef gap(before.text.data() + before.text.size(), after.range.begin - before.range.end);
  for (const llvm::StringRef line : llvm::split(gap, '\n'))
    if (line.split('#').first.find_first_of("\f\v") != llvm::StringRef::npos)
      tokens.tolerate(before.range, "a form feed or vertical tab follows, and is no space");
}

} // namespace

void parseEnd(TokenStream &tokens, const Profile &profile) {
  const Token &end = tokens.peek();
  tokens.expect("END");
  if (!tokens.ok() || profile.dialect == Dialect::NvPixel)
    return;
  for (const Token *token = tokens.all().data(); token != &end; ++token) {
    if (token->isNumber())
      checkNumber(tokens, *token, profile);
    checkSpace(tokens, token[0], token[1]);
  }
  if (!tokens.atEnd())
    tokens.tolerate(tokens.peek().range, "only comments can follow END");
}

} // namespace facet::microcode
