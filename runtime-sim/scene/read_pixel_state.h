// Reads the keys that docs/raster-operations.md describes.
#pragma once

#include "runtime-sim/scene/field.h"
#include "runtime-sim/state/pixel_state.h"

namespace facet::sim {

/// The keys of a draw that `readPixelState` reads.
inline constexpr std::string_view pixelStateKeys[] = {
    "polygon_offset", "fog", "scissor", "alpha_test", "stencil", "depth", "blend", "logic_op", "dither", "color_mask"};

PixelState readPixelState(const Field &draw);

/// Reads one format for all of `buffers`, or a list with one for each buffer.
std::vector<ColorFormat> readFormats(const Field &field, size_t buffers = 1);
unsigned readSamples(const Field &field);

} // namespace facet::sim
