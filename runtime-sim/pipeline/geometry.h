// All that one host thread does to a chunk: vertices, the primitive program, setup and binning.
#pragma once

#include "runtime-sim/pipeline/primitive_stage.h"
#include "runtime-sim/pipeline/setup.h"

namespace facet::sim {

class Geometry {
public:
  Geometry(DrawContext &context, unsigned worker);

  /// The chunk must name its primitives.
  void process(Chunk &chunk, TaskReport &report);

private:
  void leaveOutAdjacency();

  const DrawContext &context;
  VertexStage vertices;
  std::optional<PrimitiveStage> primitiveStage;
  Setup setup;
  std::vector<Primitive> primitives;
};

} // namespace facet::sim
