// Where a varying lies in its register.
#pragma once

#include "microcode/program.h"

#include <bit>

namespace facet::sim {

/// Returns the lane of the register that holds the varying's x.
///
/// Direct3D 10 packs varyings side by side, so each starts at the first lane of its mask. A position and a render
/// target have a register to themselves, and on other machines a mask only selects lanes.
inline unsigned firstLaneInRegister(const microcode::Profile &profile, const microcode::Varying &varying) {
  const bool isTarget = profile.stage == Stage::Pixel && varying.direction == Direction::Out;
  const bool isPacked = profile.dialect == microcode::Dialect::Direct3D10 && !isTarget &&
                        varying.semantic.kind != Semantic::Kind::Position;
  return isPacked ? static_cast<unsigned>(std::countr_zero(varying.mask)) : 0;
}

/// Returns the lanes that the varying has in its slot.
inline microcode::WriteMask lanesInSlot(const microcode::Profile &profile, const microcode::Varying &varying) {
  return static_cast<microcode::WriteMask>(varying.mask >> firstLaneInRegister(profile, varying));
}

} // namespace facet::sim
