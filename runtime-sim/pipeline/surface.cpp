#include "runtime-sim/pipeline/surface.h"

#include <cmath>

namespace facet::sim {
namespace {

/// The step of a 24-bit depth buffer, which is also the largest step between floats below 1.
constexpr double depthUnit = 0x1p-24;

void add(Slope &sum, const Slope &term, double factor) {
  sum = {sum.origin + term.origin * factor, sum.perColumn + term.perColumn * factor, sum.perRow + term.perRow * factor};
}

} // namespace

[[gnu::flatten]] void describeSurface(const Shape &shape, const Figure &figure, const Chunk &chunk,
                                      const DrawContext &context, Surface &surface) {
  surface.x = shape.extent.x;
  surface.y = shape.extent.y;
  const auto [numerators, denominator] = sharesOf(figure, context.rules, surface.x, surface.y);
  const double unit = 1 / denominator;
  const double firstDepth = chunk.window[shape.window[0]].depth;
  Slope depth{firstDepth};
#pragma GCC unroll 3
  for (unsigned i = 0; i < 3; ++i) {
    const WindowVertex &vertex = chunk.window[shape.window[i]];
    surface.shares[i] = numerators[i];
    surface.scales[i] = vertex.inverseW * unit;
    surface.corners[i] = chunk.vertices[shape.primitive.vertices[i]];
    if (i != 0)
      add(depth, numerators[i], (vertex.depth - firstDepth) * unit);
  }
  surface.depth = depth;

  // Attributes are not carried through clipping. Each vertex that it made is a mixture of the primitive's own.
  if (shape.window[0] >= chunk.vertices.count) {
    surface.shares = {};
    for (unsigned i = 0; i < 3; ++i)
      for (unsigned corner = 0; corner < 3; ++corner)
        add(surface.shares[corner], numerators[i],
            surface.scales[i] * chunk.clipWeights[shape.window[i] - chunk.vertices.count][corner]);
    surface.scales = {1, 1, 1};
  }

  // US 6,532,013, table 1: the steeper of the two slopes, times the factor, plus the units.
  const PolygonOffset &offset = context.draw.pixelState.polygonOffset;
  const double steepness = std::max(std::abs(depth.perColumn), std::abs(depth.perRow));
  surface.depthOffset = figure.corners == 3 ? offset.factor * steepness + offset.units * depthUnit : 0;
  surface.provoking = chunk.vertices[shape.primitive.provoking];
  surface.id = shape.primitive.id;
  surface.isFront = shape.facing == Facing::Front ? 1 : 0;
  surface.firstBuffer = shape.firstBuffer;
}

} // namespace facet::sim
