// The parser's diagnostics.
#pragma once

#include "support/diagnostics.h"

namespace facet::frontend::codes {

inline constexpr DiagnosticCode syntaxError{1500, "syntax error"};
inline constexpr DiagnosticCode missingPunctuation{1501, "a semicolon or bracket is missing"};
inline constexpr DiagnosticCode strayCharacter{1502, "a character is not part of Cg"};
inline constexpr DiagnosticCode invalidNumber{1503, "a number is malformed"};
inline constexpr DiagnosticCode numberOutOfRange{1504, "a number is too large"};
inline constexpr DiagnosticCode misplacedModifier{1505, "a qualifier or modifier does not apply here"};
inline constexpr DiagnosticCode misplacedLabel{1506, "a label is not directly inside a switch"};
inline constexpr DiagnosticCode misplacedDeclaration{1507, "this kind of declaration cannot stand here"};
inline constexpr DiagnosticCode extraSemantic{1508, "a declaration has a second semantic"};
inline constexpr DiagnosticCode malformedPragma{1509, "a known #pragma is malformed"};
inline constexpr DiagnosticCode syntaxLimit{1510, "the source nests too deeply or has too many syntax errors"};
inline constexpr DiagnosticCode ignoredPragma{1511, "a #pragma that asks for something has no effect"};
inline constexpr DiagnosticCode conflictingPragma{1512, "a #pragma bind contradicts a semantic"};

} // namespace facet::frontend::codes
