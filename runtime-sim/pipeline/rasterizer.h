// Finds the pixels that a point, line or triangle covers, a block at a time.
//
// Pixel centres lie at half-integer window coordinates, as in OpenGL.
#pragma once

#include "runtime-sim/kernel/jobs.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace facet::sim {

/// In subpixels, and within the guard band, so that a product of two differences fits a double.
struct WindowPoint {
  int32_t x = 0;
  int32_t y = 0;
};

/// A point covers the samples within a square.
///
/// A line covers `size` pixels in each column (or row, if it is steep) whose centre lies from its first end up to, but
/// not on, its second. With several samples it covers those in a rectangle of that width.
///
/// A triangle covers the samples inside it, and those on an edge that it owns. It may run either way round.
struct Figure {
  unsigned corners = 3;
  std::array<WindowPoint, 3> points;
  /// In pixels.
  float size = 1;
};

struct CoverageRules {
  unsigned samples = 1;
  /// Whether a sample on a level edge belongs to the primitive above it, and not to the one below.
  bool ownsBottomEdges = false;
};

/// Returns twice the area, which is positive when the points run counterclockwise.
inline int64_t doubleArea(WindowPoint a, WindowPoint b, WindowPoint c) {
  return int64_t{b.x - a.x} * (c.y - a.y) - int64_t{b.y - a.y} * (c.x - a.x);
}

/// Returns a rectangle around all the pixels that a figure covers. It may be empty.
Rectangle extentOf(const Figure &figure, const CoverageRules &rules);

/// Takes a block that has a covered sample, by its lower left pixel. Returns whether to go on.
using BlockSink = llvm::function_ref<bool(int x, int y, const BlockCoverage &coverage)>;

/// Goes through the blocks of `region`, row by row from the bottom. The region must lie within the figure's extent, and
/// have no negative corner. Returns false if the sink did.
bool rasterize(const Figure &figure, const CoverageRules &rules, const Rectangle &region, BlockSink sink);

/// The share that each point of a figure has in a pixel, linear in the window: whole numbers over one denominator.
struct WindowShares {
  std::array<Slope, 3> numerators{};
  double denominator = 1;
};

/// The slopes have their origins at the centre of pixel (x, y). The figure must not be degenerate.
WindowShares sharesOf(const Figure &figure, const CoverageRules &rules, int x, int y);

} // namespace facet::sim
