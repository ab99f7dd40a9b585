// Assembles the primitives of a chunk, fetches their vertices and runs the vertex program on them.
#pragma once

#include "runtime-sim/pipeline/chunk.h"
#include "runtime-sim/pipeline/fetch.h"
#include "runtime-sim/pipeline/processor.h"

namespace facet::sim {

class VertexStage {
public:
  VertexStage(DrawContext &context, unsigned worker);

  /// Replaces `shaded` with the vertices of the chunk's primitives. Returns false if a budget ran out.
  bool shade(const Chunk &chunk, VertexList &shaded, TaskReport &report);
  /// Those of the last chunk, with their vertices named by their numbers in `shaded`.
  std::span<const BatchPrimitive> primitives() const { return assembled; }
  uint32_t vertexId(uint32_t vertex) const { return fetcher.vertexAt(places[vertex]); }

private:
  uint32_t numberVertices();
  void fetch(size_t slot, uint32_t first, uint32_t instance);

  const Draw &draw;
  VertexFetcher fetcher;
  Processor processor;
  std::vector<Link> links;
  std::vector<microcode::Varying> inputSlots;
  std::vector<BatchPrimitive> assembled;
  /// For each vertex to shade, one of the places that have it, and its identity. They have room for the most.
  std::vector<uint32_t> places;
  std::vector<uint32_t> identities;
  /// By the low bits of its identity, the vertex that was last added. One that has been displaced is shaded again.
  std::array<uint16_t, 4096> recent{};
};

} // namespace facet::sim
