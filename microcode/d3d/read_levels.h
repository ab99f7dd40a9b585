// How Direct3D counts dependent texture reads.
#pragma once

#include "microcode/opcodes.h"

#include <optional>
#include <span>
#include <vector>

namespace facet::microcode::d3d {

/// Follows straight code, and keeps a level for each temporary: of the whole register, and it never falls.
///
/// Arithmetic raises its destination to the level of its sources, and at least to 1. A texture instruction is one level
/// above both its coordinate and what it overwrites. texkill is one too, and counts as overwriting its operand.
class ReadLevels {
public:
  /// Takes the next instruction, with the numbers of the temporaries that it writes and reads.
  void add(Opcode opcode, std::optional<unsigned> written, std::span<const unsigned> read);
  /// Returns the highest level of a texture instruction so far.
  unsigned deepest() const { return most; }

private:
  unsigned &levelOf(unsigned temporary);

  std::vector<unsigned> levels;
  unsigned most = 0;
};

} // namespace facet::microcode::d3d
