// The signatures of shader model 4: which semantic each input and output register has.
#pragma once

#include "microcode/program.h"

namespace facet::microcode::d3d10 {

/// The `Varying::index` that the parser gives to oDepth and vPrim. It is beyond all v# and o#.
inline constexpr unsigned unnumberedRegister = 32;

/// A value that the pipeline itself reads or makes.
struct SystemValue {
  /// "SV_Position"
  std::string_view name;
  /// In the SysValue column of a signature table.
  std::string_view abbreviation;
  /// After the register of a declaration. If empty, it is declared as any other.
  std::string_view declared;
  /// Its D3D_NAME.
  unsigned number;
  /// Its declaration ends in _sgv, and not in _siv.
  bool generated = false;
};

struct SignatureElement {
  std::string name;
  unsigned index = 0;
  /// Null for a value that only shaders know.
  const SystemValue *system = nullptr;
  /// Empty for oDepth and vPrim, which have no number.
  std::optional<unsigned> reg;
  WriteMask mask = allLanes;
  /// Its components are uint or int, and not float.
  bool isInteger = false;
  bool isSigned = false;
};

std::span<const SystemValue> systemValues();
SignatureElement signatureElement(const Profile &profile, const Varying &varying);
/// Returns the semantic of an element of a signature, whose name may be in any letter case.
std::optional<Semantic> semanticOf(const Profile &profile, Direction direction, std::string_view name, unsigned index);
/// Returns the inputs or the outputs, in the order of their registers.
std::vector<Varying> sortedVaryings(const Program &program, Direction direction);
/// Returns the two signature tables of `Program::varyings`, as comments.
std::string printSignatures(const Program &program);

} // namespace facet::microcode::d3d10
