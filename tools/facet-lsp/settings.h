// What a project says about how its files are compiled.
#pragma once

#include "support/flat_rule.h"

#include <optional>
#include <string>
#include <vector>

namespace facet::lsp {

/// One way to compile a file.
struct Variant {
  /// The absolute path of the file. Empty for every file that defines the entry.
  std::string file;
  std::string entry;
  /// The name of a known profile, or empty to infer one.
  std::string profile;
  /// These come after the project's.
  std::vector<std::string> defines;
  /// As after `-po`.
  std::vector<std::string> profileOptions;
  /// As `-flat`. Nothing for the project's.
  std::optional<FlatRule> flat;
  friend bool operator==(const Variant &, const Variant &) = default;
};

struct Settings {
  /// The folder of the facet.toml, or empty.
  std::string projectFolder;
  /// Absolute paths.
  std::vector<std::string> includePaths;
  /// Each is "NAME" or "NAME=VALUE".
  std::vector<std::string> defines;
  /// As `-flat`. Nothing for the compiler's default.
  std::optional<FlatRule> flat;
  std::vector<Variant> variants;
  friend bool operator==(const Settings &, const Settings &) = default;
};

} // namespace facet::lsp
