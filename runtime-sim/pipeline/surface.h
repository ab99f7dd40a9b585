// Prepares a shape for interpolation.
#pragma once

#include "runtime-sim/pipeline/chunk.h"
#include "runtime-sim/pipeline/context.h"

namespace facet::sim {

/// `figure` is the shape's. The result points into the chunk.
void describeSurface(const Shape &shape, const Figure &figure, const Chunk &chunk, const DrawContext &context,
                     Surface &surface);

} // namespace facet::sim
