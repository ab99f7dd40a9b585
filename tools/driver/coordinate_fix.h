#pragma once

#include "support/diagnostics.h"
#include "support/source.h"

namespace facet::driver {

/// Adds to a diagnostic about a lookup that compares depths the edit that makes it read a colour: `tex2D(s, at)` gets
/// `at.xy`. The passes that report it know only the place of the whole call. Other diagnostics are left as they are.
void addCoordinateFix(Diagnostic &diagnostic, const SourceManager &sources);

} // namespace facet::driver
