// The proof that a rename leaves every program as it was.
#pragma once

#include "tools/facet-lsp/navigate/name_search.h"

namespace facet::lsp {

/// Returns why giving `newName` to all mentions would break a program or a file, or an empty string.
///
/// Each reading is made again with the edits applied. It must have the same tokens but for the name, and each word must
/// mean what it meant.
std::string whyRenameIsUnsafe(const Request &request, NameSearch &search, const std::string &newName);

} // namespace facet::lsp
