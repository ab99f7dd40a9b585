#pragma once

#include "support/diagnostics.h"

namespace facet::backends::codes {

inline constexpr DiagnosticCode badEnvironmentPlace{3580, "a uniform lies beyond the last environment parameter"};
inline constexpr DiagnosticCode ignoredParameterSemantic{3581, "a semantic names a program parameter, but binds none"};
inline constexpr DiagnosticCode stateIndexedTwice{3582, "two arrays with a computed index track the same state"};
inline constexpr DiagnosticCode noPosition{3583, "a program gives its vertices no position"};
inline constexpr DiagnosticCode stateNotInProfile{3584, "the profile cannot track the state that a uniform names"};

} // namespace facet::backends::codes
