// What the lanes of a varying hold.
#pragma once

#include "microcode/program.h"
#include "runtime-sim/core/lanes.h"

#include <algorithm>
#include <cstdint>
#include <span>

namespace facet::sim {

inline microcode::DataType typeOf(const microcode::Varying &varying) {
  // The registers turn a face's sign into model 4's mask.
  if (varying.semantic.kind == Semantic::Kind::Face)
    return microcode::DataType::Float;
  return isInteger(varying.semantic) ? microcode::DataType::Signed : varying.type;
}

inline bool carriesIntegers(const microcode::Varying &varying) { return typeOf(varying) != microcode::DataType::Float; }

/// The same for a semantic, which need not be among `slots`.
inline bool carriesIntegers(std::span<const microcode::Varying> slots, Semantic semantic) {
  const auto slot = std::ranges::find(slots, semantic, &microcode::Varying::semantic);
  return slot == slots.end() ? isInteger(semantic) : carriesIntegers(*slot);
}

/// Returns the lane that holds `value` as an integer, or zero where 32 bits cannot.
inline float integerLane(double value) {
  return laneOf(value >= -0x1p31 && value < 0x1p32 ? static_cast<int64_t>(value) : 0);
}

} // namespace facet::sim
