// OpenGL's batch types, and how each is cut into primitives.
#pragma once

#include "support/pipeline.h"

#include <array>
#include <span>

namespace facet::sim {

enum class BatchType : uint8_t {
  Points,
  Lines,
  LineStrip,
  LineLoop,
  Triangles,
  TriangleStrip,
  TriangleFan,
  Quads,
  QuadStrip,
  Polygon,
  LinesAdjacency,
  LineStripAdjacency,
  TrianglesAdjacency,
  TriangleStripAdjacency,
};

struct BatchInfo {
  BatchType value;
  std::string_view name;
  InputPrimitive primitive;
  /// The vertices that the first shape takes, and those that each further one adds.
  unsigned first;
  unsigned step;
  /// Two for a quad, which is drawn as triangles.
  unsigned primitivesPerShape = 1;
};

std::span<const BatchInfo> allBatchTypes();
const BatchInfo &infoOf(BatchType type);

/// Vertices are named by their place in the batch.
struct BatchPrimitive {
  /// In the order in which a primitive program sees them.
  std::array<uint32_t, 6> vertices{};
  /// It need not be one of `vertices`, since both halves of a quad share one.
  uint32_t provoking = 0;
  uint32_t id = 0;
};

uint32_t primitiveCount(BatchType type, uint32_t length);
/// Returns how many vertices at the end of a batch belong to no primitive.
uint32_t leftoverVertices(BatchType type, uint32_t length);
/// Returns primitive `n` of a batch of `length` vertices.
BatchPrimitive assemble(BatchType type, ProvokingVertex convention, uint32_t length, uint32_t n);
/// The same for a run of them, from `first` on.
void assemble(BatchType type, ProvokingVertex convention, uint32_t length, uint32_t first,
              std::span<BatchPrimitive> primitives);

} // namespace facet::sim
