// Runs the primitive program, and keeps what it emits in the order of its input primitives.
#pragma once

#include "runtime-sim/core/strips.h"
#include "runtime-sim/pipeline/vertex_stage.h"

namespace facet::sim {

class PrimitiveStage {
public:
  PrimitiveStage(DrawContext &context, unsigned worker);

  /// Has `vertices` shade the chunk, fills in the chunk's vertices, and adds its primitives to `emitted`.
  /// Returns false if a budget ran out.
  bool process(Chunk &chunk, VertexStage &vertices, std::vector<Primitive> &emitted, TaskReport &report);

private:
  void load(std::span<const BatchPrimitive> primitives, unsigned corner, size_t slot, const VertexStage &vertices);
  void forward(unsigned thread, uint32_t id, VertexList &kept, std::vector<Primitive> &emitted) const;

  const microcode::PrimitiveHeader &header;
  Processor processor;
  std::vector<Link> links;
  VertexList shaded;
  StripAssembler strips;
};

} // namespace facet::sim
