#pragma once

#include "microcode/program.h"

namespace facet::backends::nv {

/// Mends what an ARB or NV driver would refuse in a program whose registers are allocated, and keeps its results:
///
/// - A size query names the target that the lookups on its unit name, which may be a shadow target.
/// - A value is unpacked only from a wide register.
/// - An NV_fragment_program that only discards writes a colour, since it must write something.
void obeyLoadRules(microcode::Program &program);

} // namespace facet::backends::nv
