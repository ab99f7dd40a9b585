// Dependency files, in the form that Make and Ninja read.
#pragma once

#include "support/diagnostics.h"

#include <optional>

namespace facet::driver {

struct MakeRule {
  /// Written as they are, so that they may name Make's variables.
  std::vector<std::string> targets;
  /// Empty for standard input.
  std::string source;
  std::vector<std::string> includes;
  /// Adds an empty rule for each include, so that deleting one does not stop Make.
  bool phonyIncludes = false;
};

/// Escapes what is special to Make, as GCC does.
std::string quoteForMake(std::string_view path);

/// Returns nothing, after an error, when a name has a line break or a semicolon, which the format cannot hold.
std::optional<std::string> printMakeRule(const MakeRule &rule, Diagnostics &diagnostics);

} // namespace facet::driver
