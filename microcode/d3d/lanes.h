// Which lanes an instruction reads, as a Direct3D 9 driver sees it.
#pragma once

#include "microcode/program.h"

#include <cstddef>
#include <vector>

namespace facet::microcode::d3d {

struct LaneRead {
  Register reg;
  WriteMask lanes = 0;
};

/// Returns the lanes of each register that the sources read, with one entry for each row of a matrix. It is not for
/// pixel shader model 1.
std::vector<LaneRead> lanesRead(const Profile &profile, const Instruction &instruction);

/// Returns the lanes that `swizzle` brings to the places of `positions`.
WriteMask swizzled(const Swizzle &swizzle, WriteMask positions);

/// Returns the lanes from x to the last one of `mask`.
WriteMask withoutGaps(WriteMask mask);

} // namespace facet::microcode::d3d
