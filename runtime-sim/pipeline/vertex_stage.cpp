#include "runtime-sim/pipeline/vertex_stage.h"

#include "runtime-sim/core/varying_type.h"
#include "runtime-sim/pipeline/linkage.h"

#include <algorithm>

namespace facet::sim {

VertexStage::VertexStage(DrawContext &context, unsigned worker)
    : draw(context.draw), fetcher(draw), processor(context.vertex, context, worker), links(linkVertexInputs(draw)),
      inputSlots(slotsOf(*draw.vertex.program, Direction::In)) {}

/// Names the vertices of the assembled primitives by numbers, in place of places. Returns how many there are.
uint32_t VertexStage::numberVertices() {
  const unsigned corners = vertexCount(infoOf(draw.batch).primitive);
  places.resize(assembled.size() * (corners + 1) + batchThreads);
  identities.resize(places.size());
  uint32_t count = 0;
  const auto rename = [&](uint32_t &vertex) {
    const uint32_t identity = fetcher.identity(vertex);
    uint16_t &number = recent[identity % recent.size()];
    if (number >= count || identities[number] != identity) {
      identities[count] = identity;
      places[count] = vertex;
      number = static_cast<uint16_t>(count++);
    }
    vertex = number;
  };
  for (BatchPrimitive &primitive : assembled) {
    for (unsigned corner = 0; corner < corners; ++corner)
      rename(primitive.vertices[corner]);
    rename(primitive.provoking);
  }
  return count;
}

[[gnu::flatten]] bool VertexStage::shade(const Chunk &chunk, VertexList &shaded, TaskReport &report) {
  assembled.resize(chunk.count);
  assemble(draw.batch, draw.raster.provoking, draw.batchLength(), chunk.first, assembled);
  const uint32_t count = numberVertices();
  // The threads that the last batch does not need repeat a vertex.
  std::fill_n(places.begin() + count, batchThreads, places[count - 1]);
  shaded.count = 0;
  Float4 *values = shaded.extend(count + batchThreads);
  shaded.count = count;
  processor.begin(report);
  for (uint32_t first = 0; first < count; first += batchThreads) {
    for (size_t slot = 0; slot < links.size(); ++slot)
      fetch(slot, first, chunk.instance);
    const auto subjectOf = [&](unsigned thread) { return ThreadSubject{vertexId(first + thread), chunk.instance}; };
    if (!processor.run(std::min(batchThreads, count - first), subjectOf))
      return false;
    processor.store(values + first * shaded.slots);
  }
  return true;
}

void VertexStage::fetch(size_t slot, uint32_t first, uint32_t instance) {
  const Link &link = links[slot];
  std::array<const Float4 *, batchThreads> sources;
  std::array<Float4, batchThreads> made;
  for (unsigned thread = 0; thread < batchThreads; ++thread) {
    const uint32_t place = places[first + thread];
    if (link.source == Link::Source::Stream)
      sources[thread] = &link.stream->at(static_cast<size_t>(fetcher.element(link.stream->frequency, place, instance)));
    else if (link.source == Link::Source::Missing)
      sources[thread] = &defaultLanes;
    else
      sources[thread] =
          &(made[thread] = integerVarying(link.source == Link::Source::VertexId ? fetcher.vertexAt(place) : instance));
  }
  // A mesh holds floats, and an application would give such an input a stream of integers.
  if (carriesIntegers(inputSlots[slot]) &&
      (link.source == Link::Source::Stream || link.source == Link::Source::Missing))
    for (unsigned thread = 0; thread < batchThreads; ++thread) {
      std::ranges::transform(*sources[thread], made[thread].begin(), integerLane);
      sources[thread] = &made[thread];
    }
  processor.load(slot, 0, sources);
}

} // namespace facet::sim
