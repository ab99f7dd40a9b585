// What text and bytecode both need to know of Direct3D's inputs and outputs.
#pragma once

#include "microcode/bindings.h"

namespace facet::microcode::d3d {

/// These two are not for pixel shader model 1.
inline bool isModel1(const Profile &profile) { return profile.has(Opcode::Arl); }
inline bool isModel3(const Profile &profile) { return profile.has(Capability::IndexedVaryings); }

/// Returns the binding of a register that has a name of its own, such as vPos or oC0.
std::optional<Binding> namedBinding(const Program &program, const Register &reg);

/// vFace, oDepth, oFog and oPts have one lane, and take neither swizzle nor mask.
bool isScalarRegister(const Program &program, const Register &reg);
/// Says whether it is an output of one lane: a scalar register, or the o# that model 3 declares as the point size.
bool isScalarOutput(const Program &program, const Register &reg);

/// What a `dcl` says.
struct Declaration {
  Binding binding;
  Destination destination;
  bool centroid = false;
};

/// Returns nothing for an output with a name of its own, and in pixel shader model 1: neither is declared.
std::optional<Declaration> declarationOf(const Profile &profile, const Varying &varying);

} // namespace facet::microcode::d3d
