// The vertices that a draw reads.
#pragma once

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/pipeline/batch.h"
#include "support/diagnostics.h"

namespace facet::sim {

/// The most vertices in a draw, over all its instances.
inline constexpr uint32_t maxDrawVertices = 1U << 30;

/// How fast a draw moves through a stream.
struct Frequency {
  enum class Mode : uint8_t {
    /// An element for each vertex, through the indices if there are any.
    Vertex,
    Instance,
    /// An element for each `value` vertices, whatever the indices say.
    Divider,
    /// Like `Vertex`, but starting over after `value` vertices.
    Modulo,
  };
  Mode mode = Mode::Vertex;
  uint32_t value = 1;
};

struct VertexStream {
  Semantic semantic;
  /// Its elements, or a single one that all vertices share.
  std::vector<Float4> values;
  Frequency frequency{};
  /// Where a draw names it, unless it is the mesh's.
  SourceRange range{};

  const Float4 &at(size_t element) const { return values[values.size() == 1 ? 0 : element]; }
};

struct Mesh {
  BatchType batch = BatchType::Triangles;
  uint32_t vertexCount = 0;
  std::vector<VertexStream> streams;
  /// Each is less than `vertexCount`. Without indices, the vertices are drawn in order.
  std::optional<std::vector<uint32_t>> indices;

  uint32_t batchLength() const { return indices ? static_cast<uint32_t>(indices->size()) : vertexCount; }
  uint32_t vertexAt(uint32_t place) const { return indices ? (*indices)[place] : place; }
};

/// The part of a mesh that a draw reads, as the arguments of Direct3D's DrawPrimitive and DrawIndexedPrimitive give it.
struct BatchRange {
  /// The vertices of one instance. By default, the rest of the mesh.
  std::optional<uint32_t> count;
  uint32_t instances = 1;
  uint32_t startVertex = 0;
  uint32_t startIndex = 0;
  int32_t baseVertex = 0;

  uint32_t length(const Mesh &mesh) const {
    const uint32_t start = mesh.indices ? startIndex : startVertex;
    return count.value_or(start < mesh.batchLength() ? mesh.batchLength() - start : 0);
  }
};

} // namespace facet::sim
