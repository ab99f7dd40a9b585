// Gives the faults of an analysis that had no entry the severities that compiling the file's programs gives them.
#pragma once

#include "tools/facet-lsp/snapshot.h"

namespace facet::lsp {

/// The compiler only warns of an undeclared name in a function that its entry does not reach. Such a name stays an
/// error here if any program of the file reaches it, or if the file has no program.
void matchCompilerSeverities(Snapshot &snapshot);

} // namespace facet::lsp
