// Draws the shapes of some chunks into one tile, in their order.
#pragma once

#include "runtime-sim/pipeline/chunk.h"
#include "runtime-sim/pipeline/context.h"

namespace facet::sim {

/// The column and the row count tiles.
void drawTile(std::span<const Chunk> chunks, int column, int row, const DrawContext &context, KernelCall kernel,
              TaskReport &report);

} // namespace facet::sim
