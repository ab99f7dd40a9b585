// A run of a draw's primitives, on its way from the geometry stages to the tiles.
#pragma once

#include "runtime-sim/pipeline/bins.h"
#include "runtime-sim/pipeline/clipper.h"
#include "runtime-sim/pipeline/rasterizer.h"

namespace facet::sim {

/// Its vertices are named by their numbers in the chunk. A point or line repeats its first.
struct Primitive {
  std::array<uint32_t, 3> vertices{};
  uint32_t provoking = 0;
  uint32_t id = 0;
};

struct WindowVertex {
  WindowPoint point;
  double depth = 0;
  double inverseW = 1;
};

/// A primitive, or a triangle of one that was clipped, that may cover a pixel.
struct Shape {
  Primitive primitive;
  /// Its vertices in `Chunk::window`.
  std::array<uint32_t, 3> window{};
  /// Around its pixels, and within its viewport and the framebuffer.
  Rectangle extent;
  /// Of a point or line.
  float size = 1;
  uint16_t layer = 0;
  /// The colour buffer that takes COLOR0.
  uint8_t firstBuffer = 0;
  Facing facing = Facing::Front;
};

/// Shaded vertices, each with its outputs by slot.
struct VertexList {
  size_t slots = 0;
  uint32_t count = 0;
  /// It may be longer than they need.
  std::vector<Float4> values;

  const Float4 *operator[](uint32_t vertex) const { return values.data() + vertex * slots; }
  /// Returns room for `more` vertices at the end.
  Float4 *extend(uint32_t more) {
    count += more;
    values.resize(std::max(values.size(), count * slots));
    return values.data() + (count - more) * slots;
  }
};

struct Chunk {
  /// Which primitives of the batch.
  uint32_t instance = 0;
  uint32_t first = 0;
  uint32_t count = 0;

  /// Those of the last geometry program.
  VertexList vertices;
  /// One for each of those, and then one for each that clipping made.
  std::vector<WindowVertex> window;
  /// For the latter.
  std::vector<Weights> clipWeights;
  std::vector<Shape> shapes;
  Bins bins;

  Figure figureOf(const Shape &shape, unsigned corners) const {
    return {corners,
            {window[shape.window[0]].point, window[shape.window[1]].point, window[shape.window[2]].point},
            shape.size};
  }
};

} // namespace facet::sim
