// The state between the last geometry program and the rasterizer.
#pragma once

#include "runtime-sim/scene/field.h"
#include "runtime-sim/state/raster_state.h"

namespace facet::sim {

inline constexpr std::string_view geometryKeys[] = {"viewport",   "depth_range", "shading",    "cull",
                                                    "front_face", "two_sided",   "point_size", "line_width"};

/// Reads the name of an API, or a table of single rules.
Conventions readConventions(const Field &field);

/// `whole` is the viewport of a draw that names none.
RasterState readRasterState(const Field &draw, const Rectangle &whole);

} // namespace facet::sim
