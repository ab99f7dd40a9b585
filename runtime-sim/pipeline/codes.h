// The faults of a draw.
#pragma once

#include "support/diagnostics.h"

namespace facet::sim::codes {

inline constexpr DiagnosticCode unsuitableBatch{5500, "a batch that does not suit the primitive program"};
inline constexpr DiagnosticCode noPosition{5501, "no program gives the rasterizer a position"};
inline constexpr DiagnosticCode unlinkedInput{5502, "an input that the stage before does not give"};
inline constexpr DiagnosticCode drawBudgetExhausted{5503, "a program of a draw ran out of instructions"};
inline constexpr DiagnosticCode unboundTexture{5504, "a sampler without a texture"};
inline constexpr DiagnosticCode wrongTextureTarget{5505, "a texture of another kind than its sampler"};
inline constexpr DiagnosticCode ignoredOutput{5506, "an output that the executor does not act on"};
inline constexpr DiagnosticCode leftoverVertices{5507, "vertices that make no whole primitive"};
inline constexpr DiagnosticCode streamOverrun{5508, "a draw that reads beyond a stream or its indices"};
inline constexpr DiagnosticCode unequalModulos{5509, "streams of an indexed draw with different modulos"};
inline constexpr DiagnosticCode jitFailed{5510, "a host on which the JIT cannot make code"};
inline constexpr DiagnosticCode interpolatedFlatOutput{5511, "a flat output that is linked to a smooth input"};
inline constexpr DiagnosticCode unsuitableForHandheld{5590, "a draw that the handheld rasterizer cannot run"};

} // namespace facet::sim::codes
