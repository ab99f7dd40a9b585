#pragma once

#include "support/diagnostics.h"

namespace facet::backends::codes {

inline constexpr DiagnosticCode notCombinable{3560, "register combiners cannot compute an operation"};
inline constexpr DiagnosticCode tooManyCombiners{3561, "the arithmetic needs more combiner stages than there are"};
inline constexpr DiagnosticCode outOfCombinerRegisters{3562, "the combiners' registers cannot hold all live values"};
inline constexpr DiagnosticCode fogFactorTooEarly{3563, "only the final combiner can read the fog factor"};
inline constexpr DiagnosticCode secondaryAlpha{3564, "the alpha of the secondary colour is undefined in the combiners"};

} // namespace facet::backends::codes
