// A path as a string literal, for `#line` and `__FILE__`.
#pragma once

#include <string>
#include <string_view>

namespace facet::frontend {

/// Returns a literal on one line, with its quotes.
std::string quotePath(std::string_view path);
/// Undoes `quotePath`. A backslash that it would not have written is taken for part of a Windows path.
std::string unquotePath(std::string_view literal);

} // namespace facet::frontend
