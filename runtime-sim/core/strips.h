// Collects the vertices that a batch of primitive programs emits, and assembles their strips.
#pragma once

#include "runtime-sim/core/shader.h"

#include <algorithm>

namespace facet::sim {

struct EmittedPrimitive {
  /// The thread's vertices, in winding order. A point uses one and a line two.
  std::array<unsigned, 3> vertices{};
  /// Which of `vertices` gives the flat values.
  unsigned provoking = 0;
};

/// Returns primitive `n` of a strip whose vertices count from zero.
///
/// Odd triangles swap their first two vertices under both conventions, so that only `provoking` tells them apart.
EmittedPrimitive stripPrimitive(OutputPrimitive kind, ProvokingVertex convention, unsigned n);

/// Vertices past VERTICES_OUT are dropped, as is a strip that is too short for one primitive.
class StripAssembler final : public VertexSink {
public:
  StripAssembler(const microcode::PrimitiveHeader &header, size_t slotCount);

  /// Makes ready for the next batch.
  void clear();
  void emit(ThreadMask mask, std::span<const BatchOutput> outputs) override;
  void restartStrip(ThreadMask mask) override;

  std::span<const EmittedPrimitive> primitives(unsigned thread) const { return threads[thread].primitives; }
  /// Returns a vertex's outputs, by slot.
  std::span<const Float4> values(unsigned thread, unsigned vertex) const;
  /// The same for all the vertices that a thread has kept, one after another.
  std::span<const Float4> values(unsigned thread) const {
    return {values(thread, 0).data(), keptCount(thread) * slotCount};
  }
  /// Returns the lanes of each slot that were written for a vertex.
  std::span<const microcode::WriteMask> written(unsigned thread, unsigned vertex) const;
  unsigned keptCount(unsigned thread) const {
    return static_cast<unsigned>(std::min<uint64_t>(emitCount(thread), header.verticesOut));
  }
  /// Counts the dropped vertices too.
  uint64_t emitCount(unsigned thread) const { return threads[thread].emitCount; }

private:
  struct Thread {
    /// These two have room for VERTICES_OUT.
    std::vector<Float4> values;
    std::vector<microcode::WriteMask> written;
    std::vector<EmittedPrimitive> primitives;
    uint64_t emitCount = 0;
    unsigned stripLength = 0;
  };
  void append(unsigned index, std::span<const BatchOutput> outputs);

  microcode::PrimitiveHeader header;
  size_t slotCount;
  std::array<Thread, batchThreads> threads;
};

} // namespace facet::sim
