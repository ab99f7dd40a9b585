#pragma once

#include "support/diagnostics.h"

namespace facet::backends::codes {

inline constexpr DiagnosticCode unsupportedSemantic{3501, "the profile has no such input or output"};
inline constexpr DiagnosticCode registerClash{3502, "two uniforms ask for the same register"};
inline constexpr DiagnosticCode unresolvedSampler{3503, "a sampler is not known when compiling"};
inline constexpr DiagnosticCode unsupportedTexture{3504, "the profile lacks this form of texture lookup"};
inline constexpr DiagnosticCode unsupportedOperation{3505, "the profile has no instruction for an operation"};
inline constexpr DiagnosticCode outOfAttributes{3506, "no vertex attribute is free for an input without a semantic"};
inline constexpr DiagnosticCode loopMayBeCut{3507, "a loop may need more passes than the profile counts"};
inline constexpr DiagnosticCode loopTooLong{3508, "a loop needs more passes than the profile counts"};
inline constexpr DiagnosticCode badBufferPlace{3520, "a uniform cannot lie where its buffer semantic puts it"};
inline constexpr DiagnosticCode ignoredBinding{3521, "the profile cannot put a uniform where the source asks"};
inline constexpr DiagnosticCode notForCgcomp{3530, "PSL1GHT's cgcomp would mistranslate the program"};

} // namespace facet::backends::codes
