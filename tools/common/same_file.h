// Tells whether paths name one file.
#pragma once

#include <optional>
#include <string>

namespace facet::tools {

/// Says whether both name one regular file, which may be yet to be made. An empty path and "-" name none.
bool isSameFile(const std::string &first, const std::string &second);

/// Returns a path without links or dots, also for a file that is yet to be made. A device or a pipe has none.
std::optional<std::string> canonicalFile(const std::string &path);

} // namespace facet::tools
