#pragma once

#include "passes/context.h"

namespace facet::passes {

/// Takes the depth comparison out of projective lookups whose sampler is not declared as a shadow map.
///
/// `tex2Dproj(sampler2D, float4)` is also the idiom for a projected colour texture. Where a lookup that compares has a
/// function or an instruction of its own, as in source text and shader model 4, it would spoil the colour. On the other
/// machines the reference is just a lane of the coordinate, so it stays.
bool keepProjectedColors(ir::Module &module, Context &context);

} // namespace facet::passes
