// Many compiles for one command.
#pragma once

#include "tools/common/session.h"
#include "tools/facetc/command_line.h"

namespace facet::tools {

/// Runs each job of the command's job file as a run of its own would, in worker processes that keep the files
/// they have read. What the jobs print comes out in their order. Their files are written once all have compiled, since
/// only then is it known what each of them reads. Returns the exit status.
int runBatch(const CompilerCommand &command, Session &session);

} // namespace facet::tools
