// What a dialect demands of the operands of particular operations. Back ends obey it, and the validator checks it.
#pragma once

#include "microcode/instruction.h"
#include "microcode/profile.h"

namespace facet::microcode {

struct ResultRules {
  bool needsTemporary = false;
  /// Bit i is set when the destination must not be the register of source i.
  unsigned avoidsSources = 0;
  bool writesAllLanes = false;
  bool canClamp = true;
  /// The lanes that the write mask may have.
  WriteMask lanes = allLanes;
  /// The lanes that the write mask must have.
  WriteMask neededLanes = 0;
  /// Whether the destination can be an output of one lane, such as the depth.
  bool canBeScalar = true;
  bool canPredicate = true;
};

struct SourceRules {
  bool needsTemporary = false;
  bool noConstant = false;
  bool noSwizzle = false;
  bool noModifiers = false;
  /// Of the inputs, only texture coordinates will do.
  bool noColorInput = false;
  bool noWindowPosition = false;
  /// Of Direct3D 9's vFace only the sign is defined, so only a source that is tested can read it.
  bool takesFace = false;
};

struct OperandRules {
  ResultRules result;
  std::array<SourceRules, 3> sources;
  /// The narrowest arithmetic that the opcode has, on a profile that has any.
  Precision lowestPrecision = Precision::Fixed;
  /// How many sources may be constants, even if they are all one register.
  unsigned constantSources = 3;
  /// The absolute value is taken of all constant sources, or of none.
  bool constantsShareAbsolute = false;
};

/// Returns the rules without which an instruction has no meaning.
OperandRules operandRules(const Profile &profile, Opcode opcode);
/// Returns those rules together with the ones that only a driver enforces. Back ends obey these.
OperandRules driverRules(const Profile &profile, Opcode opcode);
/// Returns how many sources the operation has, unless it is flow control that may do with others.
unsigned sourceCount(const Profile &profile, Opcode opcode);

} // namespace facet::microcode
