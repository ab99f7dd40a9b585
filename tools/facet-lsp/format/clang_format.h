// Runs clang-format.
#pragma once

#include "tools/facet-lsp/replacements.h"

#include <vector>

namespace facet::lsp {

/// Does what `Host::format` describes.
std::vector<Replacement> runClangFormat(const std::string &program, const std::vector<std::string> &flags,
                                        std::string_view text);

} // namespace facet::lsp
