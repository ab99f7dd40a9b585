#pragma once

#include "microcode/program.h"
#include "support/diagnostics.h"

namespace facet::backends::d3d {

/// Gives a Direct3D 9 program with its registers allocated the forms that a driver demands, and changes no result.
///
/// An instruction may read more lanes than its result depends on, and a variable may never get a value. So this
/// declares each lane of an input that is read, and writes something to each lane that must have a value. It also
/// spells the point size as the scalar that model 3 takes it for.
void adaptToDriver(microcode::Program &program);

/// Reports a pixel shader of model 2 whose colours do not run from COLOR0 on. The validator follows the outputs only
/// where the profile has no flow control, but every device needs these.
void requireColors(const microcode::Program &program, Diagnostics &diagnostics);

} // namespace facet::backends::d3d
