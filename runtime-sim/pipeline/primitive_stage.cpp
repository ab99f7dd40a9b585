#include "runtime-sim/pipeline/primitive_stage.h"

#include "runtime-sim/pipeline/linkage.h"

namespace facet::sim {

PrimitiveStage::PrimitiveStage(DrawContext &context, unsigned worker)
    : header(context.primitive->plan.program.primitive), processor(*context.primitive, context, worker),
      links(linkPrimitiveInputs(context.draw)), shaded{.slots = context.vertex.plan.outputSlots.size()},
      strips(header, context.primitive->plan.outputSlots.size()) {}

bool PrimitiveStage::process(Chunk &chunk, VertexStage &vertices, std::vector<Primitive> &emitted, TaskReport &report) {
  if (!vertices.shade(chunk, shaded, report))
    return false;
  chunk.vertices.count = 0;
  processor.begin(report);
  for (uint32_t first = 0; first < chunk.count; first += batchThreads) {
    const unsigned threads = std::min(batchThreads, chunk.count - first);
    const std::span<const BatchPrimitive> batch = vertices.primitives().subspan(first, threads);
    for (unsigned corner = 0; corner < vertexCount(header.input); ++corner)
      for (size_t slot = 0; slot < links.size(); ++slot)
        load(batch, corner, slot, vertices);
    strips.clear();
    if (!processor.run(
            threads, [&](unsigned thread) { return ThreadSubject{batch[thread].id, chunk.instance}; }, &strips))
      return false;
    for (unsigned thread = 0; thread < threads; ++thread)
      forward(thread, batch[thread].id, chunk.vertices, emitted);
  }
  return true;
}

void PrimitiveStage::load(std::span<const BatchPrimitive> primitives, unsigned corner, size_t slot,
                          const VertexStage &vertices) {
  const Link &link = links[slot];
  std::array<const Float4 *, batchThreads> sources;
  std::array<Float4, batchThreads> made;
  sources.fill(&defaultLanes);
  for (size_t thread = 0; thread < primitives.size(); ++thread) {
    const uint32_t vertex = primitives[thread].vertices[corner];
    if (link.source == Link::Source::Slot)
      sources[thread] = shaded[vertex] + link.slot;
    else if (link.source == Link::Source::VertexId)
      sources[thread] = &(made[thread] = integerVarying(vertices.vertexId(vertex)));
    else if (link.source == Link::Source::PrimitiveId)
      sources[thread] = &(made[thread] = integerVarying(primitives[thread].id));
  }
  processor.load(slot, corner, sources);
}

void PrimitiveStage::forward(unsigned thread, uint32_t id, VertexList &kept, std::vector<Primitive> &emitted) const {
  const uint32_t base = kept.count;
  std::ranges::copy(strips.values(thread), kept.extend(strips.keptCount(thread)));
  const unsigned corners = vertexCount(header.output);
  for (const EmittedPrimitive &primitive : strips.primitives(thread)) {
    const auto at = [&](unsigned corner) { return base + primitive.vertices[corner < corners ? corner : 0]; };
    emitted.push_back({{at(0), at(1), at(2)}, at(primitive.provoking), id});
  }
}

} // namespace facet::sim
