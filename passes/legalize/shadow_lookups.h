#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Decides which lookups compare depths, on profiles whose output says so and does not leave it to the texture's state.
///
/// As in cgc 3.1, `tex2D(s, float3)` and `tex2Dproj(s, float4)` compare. Older compilers read a colour there, so unless
/// `s` is declared as a shadow map this gives a warning, and `Capability::ColorLookups` reads the colour. A sampler has
/// one target, so it is an error if only some of its lookups compare, except that outside gp4 the projective ones
/// then read colours. Calls must have been inlined.
bool resolveShadowLookups(ir::Module &module, Context &context);

} // namespace facet::passes
