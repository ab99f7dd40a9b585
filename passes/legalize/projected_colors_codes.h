#pragma once

#include "support/diagnostics.h"

namespace facet::passes::codes {

inline constexpr DiagnosticCode comparesDepths{3280, "a lookup compares depths, and may be meant to read a colour"};
inline constexpr DiagnosticCode readsColor{3281, "a lookup in the form of a depth comparison reads a colour"};
inline constexpr DiagnosticCode comparedAndRead{3282, "one sampler is read both with and without a depth comparison"};

} // namespace facet::passes::codes
