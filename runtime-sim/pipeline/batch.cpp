// Vertex orders are those of NV_geometry_program4 (table X.1 and issue 17), and provoking vertices those of
// ARB_provoking_vertex (table 2.12), with quads that follow the convention.
#include "runtime-sim/pipeline/batch.h"

#include "runtime-sim/core/strips.h"

namespace facet::sim {
namespace {

constexpr BatchInfo batchTypes[] = {
    {BatchType::Points, "points", InputPrimitive::Point, 1, 1},
    {BatchType::Lines, "lines", InputPrimitive::Line, 2, 2},
    {BatchType::LineStrip, "line_strip", InputPrimitive::Line, 2, 1},
    {BatchType::LineLoop, "line_loop", InputPrimitive::Line, 2, 1},
    {BatchType::Triangles, "triangles", InputPrimitive::Triangle, 3, 3},
    {BatchType::TriangleStrip, "triangle_strip", InputPrimitive::Triangle, 3, 1},
    {BatchType::TriangleFan, "triangle_fan", InputPrimitive::Triangle, 3, 1},
    {BatchType::Quads, "quads", InputPrimitive::Triangle, 4, 4, 2},
    {BatchType::QuadStrip, "quad_strip", InputPrimitive::Triangle, 4, 2, 2},
    {BatchType::Polygon, "polygon", InputPrimitive::Triangle, 3, 1},
    {BatchType::LinesAdjacency, "lines_adjacency", InputPrimitive::LineAdjacency, 4, 4},
    {BatchType::LineStripAdjacency, "line_strip_adjacency", InputPrimitive::LineAdjacency, 4, 1},
    {BatchType::TrianglesAdjacency, "triangles_adjacency", InputPrimitive::TriangleAdjacency, 6, 6},
    {BatchType::TriangleStripAdjacency, "triangle_strip_adjacency", InputPrimitive::TriangleAdjacency, 6, 2},
};

using Vertices = std::array<uint32_t, 6>;

Vertices adjacencyStripVertices(uint32_t n, uint32_t count) {
  const uint32_t v = 2 * n;
  const uint32_t behind = n == 0 ? 1 : v - 2;
  const uint32_t ahead = n + 1 == count ? v + 5 : v + 6;
  if (n % 2 == 0)
    return {v, behind, v + 2, ahead, v + 4, v + 3};
  return {v + 2, behind, v, v + 3, v + 4, ahead};
}

} // namespace

std::span<const BatchInfo> allBatchTypes() { return batchTypes; }

const BatchInfo &infoOf(BatchType type) { return batchTypes[static_cast<size_t>(type)]; }

uint32_t primitiveCount(BatchType type, uint32_t length) {
  const BatchInfo &info = infoOf(type);
  if (length < info.first)
    return 0;
  if (type == BatchType::LineLoop)
    return length;
  return ((length - info.first) / info.step + 1) * info.primitivesPerShape;
}

uint32_t leftoverVertices(BatchType type, uint32_t length) {
  const BatchInfo &info = infoOf(type);
  return length < info.first ? length : (length - info.first) % info.step;
}

BatchPrimitive assemble(BatchType type, ProvokingVertex convention, uint32_t length, uint32_t n) {
  const BatchInfo &info = infoOf(type);
  const uint32_t shape = info.primitivesPerShape == 1 ? n : n / 2;
  const uint32_t v = shape * info.step;
  const bool even = n % 2 == 0;
  const auto primitive = [&](const Vertices &vertices, uint32_t first, uint32_t last) {
    return BatchPrimitive{vertices, convention == ProvokingVertex::First ? first : last, shape};
  };
  switch (type) {
  case BatchType::Points: return primitive({v}, v, v);
  case BatchType::Lines:
  case BatchType::LineStrip:
  case BatchType::LineLoop: return primitive({v, (v + 1) % length}, v, (v + 1) % length);
  case BatchType::Triangles: return primitive({v, v + 1, v + 2}, v, v + 2);
  case BatchType::TriangleStrip: {
    const auto corners = stripPrimitive(OutputPrimitive::TriangleStrip, convention, n).vertices;
    return primitive({corners[0], corners[1], corners[2]}, v, v + 2);
  }
  case BatchType::TriangleFan: return primitive({0, v + 1, v + 2}, v + 1, v + 2);
  case BatchType::Quads: return primitive(even ? Vertices{v, v + 1, v + 2} : Vertices{v, v + 2, v + 3}, v, v + 3);
  case BatchType::QuadStrip: return primitive(even ? Vertices{v, v + 1, v + 3} : Vertices{v + 2, v, v + 3}, v, v + 3);
  case BatchType::Polygon: return {.vertices = {v + 1, v + 2, 0}, .provoking = 0, .id = 0};
  case BatchType::LinesAdjacency:
  case BatchType::LineStripAdjacency: return primitive({v, v + 1, v + 2, v + 3}, v + 1, v + 2);
  case BatchType::TrianglesAdjacency: return primitive({v, v + 1, v + 2, v + 3, v + 4, v + 5}, v, v + 4);
  case BatchType::TriangleStripAdjacency: break;
  }
  return primitive(adjacencyStripVertices(n, primitiveCount(type, length)), v, v + 4);
}

[[gnu::flatten]] void assemble(BatchType type, ProvokingVertex convention, uint32_t length, uint32_t first,
                               std::span<BatchPrimitive> primitives) {
  for (BatchPrimitive &primitive : primitives)
    primitive = assemble(type, convention, length, first++);
}

} // namespace facet::sim
