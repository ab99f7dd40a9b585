#include "ir/evaluate/assembler.h"

#include "ir/attributes.h"

#include <utility>

namespace facet::ir {

PrimitiveAssembler::PrimitiveAssembler(const Module &module, FlatRule rule)
    : layout(module.primitive), rule(rule), isPlaced(!layout.flatSemantics.empty()),
      flatSemantics(layout.flatSemantics.begin(), layout.flatSemantics.end()) {
  for (const EmittedAttribute &attribute : emittedAttributes(module))
    if (attribute.isFlat())
      flatSemantics.insert(attribute.semantic);
}

void PrimitiveAssembler::setFlat(const Attributes &attributes) {
  for (const auto &[semantic, value] : attributes)
    fromFlat[semantic] = value;
}

std::optional<AssembledPrimitive> PrimitiveAssembler::emit(const Attributes &attributes) {
  Vertex &vertex = window.emplace_back(Vertex{.fromFlat = fromFlat});
  for (const auto &[semantic, value] : attributes)
    (flatSemantics.contains(semantic) ? vertex.fromEmit : vertex.smooth)[semantic] = value;
  for (const auto &[semantic, value] : vertex.fromEmit)
    fromEmit[semantic] = value;
  if (window.size() < vertexCount(layout.output))
    return std::nullopt;

  AssembledPrimitive primitive;
  primitive.flat = flatValuesOfWindow();
  for (const Vertex &corner : window)
    primitive.vertices.push_back(corner.smooth);
  // Every other triangle of a strip turns the other way, and a swap gives it the winding of the first.
  if (std::exchange(isOdd, !isOdd) && layout.output == OutputPrimitive::TriangleStrip)
    std::swap(primitive.vertices[0], primitive.vertices[1]);
  window.erase(window.begin());
  return primitive;
}

Attributes PrimitiveAssembler::flatValuesOfWindow() const {
  if (isPlaced)
    return (layout.provoking == ProvokingVertex::First ? window.front() : window.back()).fromEmit;
  // The first of these that has an attribute gives it.
  Attributes values;
  const auto take = [&](const Attributes &source) { values.insert(source.begin(), source.end()); };
  if (rule == FlatRule::Leading) {
    take(window.back().fromEmit);
    take(window.front().fromFlat);
  }
  take(fromFlat);
  take(fromEmit);
  return values;
}

void PrimitiveAssembler::restart() {
  window.clear();
  isOdd = false;
}

} // namespace facet::ir
