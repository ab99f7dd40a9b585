#pragma once

#include "support/diagnostics.h"

namespace facet::passes::codes {

inline constexpr DiagnosticCode needsIntegers{3201, "an operation needs real integers, which the profile lacks"};
inline constexpr DiagnosticCode cannotIndex{3202, "an array is too large for a computed index on this profile"};
inline constexpr DiagnosticCode cannotBranch{3203, "the profile has no branches, and an 'if' cannot be flattened"};
inline constexpr DiagnosticCode flowConverged{3220, "a derivative makes all pixels run a branch or a whole loop"};
inline constexpr DiagnosticCode cannotConverge{3221, "a derivative stands in nested loops with no known bounds"};
inline constexpr DiagnosticCode comparesDepths{3280, "a lookup compares depths, and may be meant to read a colour"};
inline constexpr DiagnosticCode readsColor{3281, "a lookup in the form of a depth comparison reads a colour"};
inline constexpr DiagnosticCode comparedAndRead{3282, "one sampler is read both with and without a depth comparison"};

} // namespace facet::passes::codes
