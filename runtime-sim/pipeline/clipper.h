// Clips primitives in homogeneous coordinates.
#pragma once

#include "runtime-sim/pipeline/draw.h"

namespace facet::sim {

/// Triangles are cut only where they reach this many viewports out. The rasterizer leaves out the rest, so that most
/// triangles on the picture's edge keep their own vertices.
inline constexpr double guardBand = 8;

/// The share that each vertex of the unclipped primitive has in a point.
using Weights = std::array<double, 3>;

/// Attributes are not carried through clipping: they are interpolated once, for each pixel, from `weights`.
struct ClipVertex {
  std::array<double, 4> position{};
  Weights weights{};
};

/// A bit for each plane that a vertex lies behind, and one for a vertex that is not finite or not before the eye.
using Outcode = uint32_t;

/// A vertex is given by its outputs.
class Clipper {
public:
  /// Each clip distance that the draw's last geometry program writes is a plane.
  Clipper(const Draw &draw, unsigned corners);

  /// A primitive needs no clipping if no vertex has a bit, and nothing is left of it if all share one.
  Outcode outcodeOf(const Float4 *vertex) const;

  /// Returns the visible point, line or convex polygon, with every w positive, until the next call.
  /// Nothing is left of a primitive with a position or clip distance that is not finite.
  std::span<const ClipVertex> clip(const std::array<const Float4 *, 3> &primitive);

private:
  /// What is visible has a dot product of zero or more with the plane, over position and weights together.
  using Plane = ClipVertex;

  /// Where a vertex has a clip distance.
  struct Distance {
    unsigned slot;
    unsigned lane;

    float of(const Float4 *vertex) const { return vertex[slot][lane]; }
  };

  bool load(const std::array<const Float4 *, 3> &primitive);
  void cut(const Plane &plane);

  unsigned corners;
  /// How far out, in viewports, the planes at the sides lie.
  double band;
  /// The near and the far plane, unless depth is clamped.
  std::vector<Plane> depthPlanes;
  unsigned positionSlot = 0;
  std::vector<Distance> distances;
  std::vector<ClipVertex> vertices;
  std::vector<ClipVertex> kept;
};

} // namespace facet::sim
