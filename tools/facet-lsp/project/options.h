// The macros that a program tests and leaves to the command line.
#pragma once

#include "tools/facet-lsp/project/written_files.h"

#include <span>

namespace facet::lsp {

/// Returns a list of defines for each way to set the options of these files, but for that which sets none. An option
/// that is not `ignored` is left out, 1, or next to a number that it is compared with. Returns nothing if there are
/// more than `limit` ways.
std::vector<std::vector<std::string>> allOptionSettings(std::span<const WrittenFile *const> files,
                                                        std::span<const std::string> ignored, size_t limit);

} // namespace facet::lsp
