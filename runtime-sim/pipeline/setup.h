// Turns shaded primitives into shapes: clipping, the viewport, facing and culling.
#pragma once

#include "runtime-sim/pipeline/chunk.h"
#include "runtime-sim/pipeline/context.h"

namespace facet::sim {

class Setup {
public:
  explicit Setup(const DrawContext &context);

  /// Fills in all that comes after the chunk's vertices.
  void process(std::span<const Primitive> primitives, Chunk &chunk);

private:
  /// An output with which a primitive chooses one of `count` viewports, layers or buffers.
  struct Selector {
    std::optional<unsigned> slot;
    size_t count = 1;

    /// A value out of range chooses the first, as in Direct3D 10. OpenGL leaves that open.
    unsigned choose(const Float4 *provoking) const;
  };

  WindowVertex project(const std::array<double, 4> &position, const Rectangle &viewport) const;
  PrimitiveFate add(const Primitive &primitive, Chunk &chunk);
  PrimitiveFate addClipped(Shape &shape, unsigned viewport, Chunk &chunk);
  /// Sets the facing of a polygon from its area.
  PrimitiveFate face(int64_t area, Shape &shape) const;
  void keep(Shape &shape, unsigned viewport, Chunk &chunk) const;

  const DrawContext &context;
  const RasterState &state;
  Clipper clipper;
  std::optional<unsigned> pointSizeSlot;
  Selector viewports;
  Selector layers;
  Selector buffers;
  /// The part of each viewport that lies in the framebuffer.
  std::vector<Rectangle> visible;
  /// For each vertex of the chunk.
  std::vector<Outcode> outcodes;
};

} // namespace facet::sim
