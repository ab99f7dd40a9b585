// The faults that lowering finds.
#pragma once

#include "support/diagnostics.h"

namespace facet::lower::codes {

inline constexpr DiagnosticCode unknownSemantic{2700, "a varying parameter has an unknown semantic"};
inline constexpr DiagnosticCode duplicateOutput{2701, "two outputs have the same semantic"};
inline constexpr DiagnosticCode semanticOutOfRange{2702, "an array or matrix runs past the last semantic of its kind"};
inline constexpr DiagnosticCode badRegister{2703, "a register does not suit its uniform"};
inline constexpr DiagnosticCode nonConstantDefault{2704, "a uniform's default value is not constant"};
inline constexpr DiagnosticCode notAnAttribute{2705, "an output is a sampler, or the attributes of several vertices"};
inline constexpr DiagnosticCode notPerVertex{2706, "a vertex attribute of a primitive program is not an AttribArray"};
inline constexpr DiagnosticCode untrackedState{2707, "a uniform cannot track the OpenGL state that it names"};
inline constexpr DiagnosticCode ignoredRegister{2708, "a register is of no kind that its variable can have"};
inline constexpr DiagnosticCode boundInOrder{2710, "an emitted value's semantic names no vertex attribute"};
inline constexpr DiagnosticCode varyingSemantic{2711, "an emitted value's semantic depends on an index"};
inline constexpr DiagnosticCode attributeOutOfRange{2712, "a constant viewport or buffer index is out of range"};
inline constexpr DiagnosticCode unresolvedType{2720, "an unsized array or interface has no one concrete type"};
inline constexpr DiagnosticCode indexOutOfRange{2721, "a constant index is out of range"};
inline constexpr DiagnosticCode unavailable{2722, "an initializer needs a function or variable that it cannot have"};
inline constexpr DiagnosticCode tooLarge{2730, "an object or program is beyond the compiler's limits"};

} // namespace facet::lower::codes
