#pragma once

#include "ir/module.h"
#include "microcode/profile.h"
#include "support/diagnostics.h"

namespace facet::backends {

/// Reports a vertex or primitive program that never gives a vertex a position, and returns whether it may still be
/// written. NV_vertex_program and Direct3D 9 demand one. Elsewhere the vertices may go to a primitive program or to a
/// buffer, so it is a warning. Calls must have been inlined.
bool checkPosition(const ir::Module &module, const microcode::Profile &profile, Diagnostics &diagnostics);

} // namespace facet::backends
