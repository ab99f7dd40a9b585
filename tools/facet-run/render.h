// Draws a scene, and writes the picture and the reports that were asked for.
#pragma once

#include "tools/common/session.h"
#include "tools/facet-run/command_line.h"

namespace facet::tools {

/// Returns the status for the case that there was an error.
ExitStatus render(const RunCommand &command, sim::Executor &executor, Session &session);

} // namespace facet::tools
