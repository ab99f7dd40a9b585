// Which element of each stream a vertex reads: indices, frequency dividers, modulos and instances (US 8,305,381).
#pragma once

#include "runtime-sim/pipeline/draw.h"

namespace facet::sim {

/// A vertex is named by its place in the batch, and by its instance.
class VertexFetcher {
public:
  explicit VertexFetcher(const Draw &draw);

  /// Returns how many entries the index buffer must have. Nothing below may be called if it has fewer.
  uint64_t indicesNeeded() const;
  /// Returns the lowest and highest element of a stream that the draw reads. The batch must not be empty.
  std::pair<int64_t, int64_t> extent(Frequency frequency) const;

  int64_t element(Frequency frequency, uint32_t place, uint32_t instance) const {
    if (frequency.mode == Frequency::Mode::Vertex)
      return follow(place < period ? place : place % period);
    return countedElement(frequency, place, instance);
  }
  /// Returns the element of the streams without a frequency, which is also VERTEXID.
  uint32_t vertexAt(uint32_t place) const { return static_cast<uint32_t>(element({}, place, 0)); }
  /// Returns a number that two places of one instance share only if they read the same values.
  uint32_t identity(uint32_t place) const { return countsPlaces ? place : vertexAt(place); }

private:
  /// Returns the vertex that lies `step` places after the start.
  int64_t follow(uint32_t step) const {
    if (mesh.indices)
      return int64_t{range.baseVertex} + (*mesh.indices)[size_t{range.startIndex} + step];
    return int64_t{range.startVertex} + step;
  }
  int64_t countedElement(Frequency frequency, uint32_t place, uint32_t instance) const;
  uint32_t stepsTaken(Frequency frequency) const;

  const Mesh &mesh;
  const BatchRange &range;
  uint32_t length;
  /// In an indexed draw, the streams without a frequency start over with those that have a modulo.
  uint32_t period = UINT32_MAX;
  bool countsPlaces = false;
};

} // namespace facet::sim
