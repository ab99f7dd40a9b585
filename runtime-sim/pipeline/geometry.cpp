#include "runtime-sim/pipeline/geometry.h"

namespace facet::sim {

Geometry::Geometry(DrawContext &context, unsigned worker)
    : context(context), vertices(context, worker), setup(context) {
  if (context.primitive)
    primitiveStage.emplace(context, worker);
}

void Geometry::process(Chunk &chunk, TaskReport &report) {
  primitives.clear();
  chunk.vertices.slots = (context.primitive ? *context.primitive : context.vertex).plan.outputSlots.size();
  if (primitiveStage ? !primitiveStage->process(chunk, vertices, primitives, report)
                     : !vertices.shade(chunk, chunk.vertices, report))
    return;
  if (!primitiveStage)
    leaveOutAdjacency();
  setup.process(primitives, chunk);
}

void Geometry::leaveOutAdjacency() {
  const InputPrimitive kind = infoOf(context.draw.batch).primitive;
  const unsigned first = kind == InputPrimitive::LineAdjacency ? 1 : 0;
  const unsigned stride = kind == InputPrimitive::TriangleAdjacency ? 2 : 1;
  const unsigned second = context.corners > 1 ? first + stride : first;
  const unsigned third = context.corners > 2 ? second + stride : first;
  primitives.resize(vertices.primitives().size());
  std::ranges::transform(vertices.primitives(), primitives.begin(), [&](const BatchPrimitive &assembled) {
    const auto &at = assembled.vertices;
    return Primitive{{at[first], at[second], at[third]}, assembled.provoking, assembled.id};
  });
}

} // namespace facet::sim
