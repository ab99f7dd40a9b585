// Texture lookups, by the rules of OpenGL 2.1, section 3.8.
#pragma once

#include "runtime-sim/kernel/footprint.h"

FACET_MODE_BEGIN

/// Any coordinate is safe, NaN and infinities included. A texture that cannot serve the lookup gives (0, 0, 0, 1).
Vec sampleTexture(const Texture &texture, const Lookup &lookup);

FACET_MODE_END
