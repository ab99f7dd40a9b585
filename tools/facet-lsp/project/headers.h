// Checks a header as a part of a program that includes it, since it may need what that program declares first.
#pragma once

#include "tools/facet-lsp/snapshot.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace facet::lsp {

/// Returns the analysis of a file as a part of the first of its includers that reads it. A file is analyzed alone when
/// none does, when a variant names it, or when it is a program that needs nothing from an includer. Only for other
/// files is `findIncluders` called. Like `analyzeAlone`, it returns null for a file that cannot be read.
std::shared_ptr<Snapshot>
analyzeInContext(const std::string &path, const Settings &settings,
                 llvm::function_ref<std::shared_ptr<Snapshot>(const std::string &)> analyzeAlone,
                 llvm::function_ref<std::vector<std::string>()> findIncluders);

} // namespace facet::lsp
