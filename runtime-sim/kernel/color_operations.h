// The fixed functions that combine two colours.
#pragma once

#include "runtime-sim/simd/simd.h"
#include "runtime-sim/state/pixel_state.h"

FACET_MODE_BEGIN

/// OpenGL 2.1, section 3.10. Alpha is left as it is.
Vec applyFog(const FogState &fog, const Float &distance, ColorFormat format, const Vec &color);

/// OpenGL 2.1, section 4.1.8. The result is not yet in the format.
Vec blend(const BlendState &state, ColorFormat format, const Vec &source, const Vec &destination);

/// OpenGL 2.1, section 4.1.10, on the words of two fixed-point colours.
Int applyLogic(LogicOperation operation, const Int &source, const Int &destination);

FACET_MODE_END
