#include "runtime-sim/pipeline/setup.h"

#include "runtime-sim/pipeline/linkage.h"

#include <bit>
#include <cmath>

namespace facet::sim {
namespace {

using Kind = Semantic::Kind;

std::optional<unsigned> slotOf(const Draw &draw, Kind output) {
  return findOutputSlot(*draw.lastGeometryProgram().program, {output});
}

/// Halves round away from zero.
int32_t snap(double normalized, int origin, int size) {
  // Clipping a vast primitive can leave a vertex far outside, through rounding.
  const double pixels = origin + (confine(normalized, -guardBand, guardBand) + 1) * size / 2;
  const auto halves = static_cast<int32_t>(pixels * (2 * subpixels));
  return halves - halves / 2;
}

} // namespace

unsigned Setup::Selector::choose(const Float4 *provoking) const {
  const uint32_t index = slot ? std::bit_cast<uint32_t>(provoking[*slot][0]) : 0;
  return index < count ? index : 0;
}

Setup::Setup(const DrawContext &context)
    : context(context), state(context.draw.raster), clipper(context.draw, context.corners),
      pointSizeSlot(slotOf(context.draw, Kind::PointSize)),
      viewports{slotOf(context.draw, Kind::ViewportIndex), state.viewports.size()},
      layers{slotOf(context.draw, Kind::Layer), context.target.layout().layers},
      buffers{slotOf(context.draw, Kind::BufferIndex), context.target.layout().formats.size()} {
  for (const Rectangle &viewport : state.viewports)
    visible.push_back(viewport.within({0, 0, context.target.width(), context.target.height()}));
}

WindowVertex Setup::project(const std::array<double, 4> &position, const Rectangle &viewport) const {
  const auto &[x, y, z, w] = position;
  // The rasterizer's centres lie at half-integers, so whole ones move the primitive half a pixel right and down.
  const int32_t shift = state.conventions.pixelCenter == PixelCenter::Integer ? subpixels / 2 : 0;
  const double depth = state.conventions.clipDepth == ClipDepth::ZeroToOne ? z / w : (z / w + 1) / 2;
  return {{snap(x / w, viewport.x, viewport.width) + shift, snap(y / w, viewport.y, viewport.height) - shift},
          state.nearDepth + (state.farDepth - state.nearDepth) * depth,
          1 / w};
}

PrimitiveFate Setup::face(int64_t area, Shape &shape) const {
  const bool front = (area > 0) == (state.front == Winding::CounterClockwise);
  shape.facing = front ? Facing::Front : Facing::Back;
  if (area == 0)
    return PrimitiveFate::WithoutArea;
  const bool isCulled = state.cull == Cull::Both || state.cull == (front ? Cull::Front : Cull::Back);
  return isCulled ? PrimitiveFate::Culled : PrimitiveFate::Rasterized;
}

void Setup::keep(Shape &shape, unsigned viewport, Chunk &chunk) const {
  const Figure figure = chunk.figureOf(shape, context.corners);
  const auto &[from, to, third] = figure.points;
  if (figure.corners == 2 && from.x == to.x && from.y == to.y)
    return;
  shape.extent = extentOf(figure, context.rules).within(visible[viewport]);
  if (!shape.extent.isEmpty())
    chunk.shapes.push_back(shape);
}

PrimitiveFate Setup::add(const Primitive &primitive, Chunk &chunk) {
  const auto [a, b, c] = primitive.vertices;
  if ((outcodes[a] & outcodes[b] & outcodes[c]) != 0)
    return PrimitiveFate::Clipped;
  const Float4 *provoking = chunk.vertices[primitive.provoking];
  Shape shape{.primitive = primitive,
              .window = primitive.vertices,
              .layer = static_cast<uint16_t>(layers.choose(provoking)),
              .firstBuffer = static_cast<uint8_t>(buffers.choose(provoking))};
  if (context.corners == 1)
    shape.size = confine(pointSizeSlot ? chunk.vertices[a][*pointSizeSlot][0] : state.pointSize, 1.0F, maxPointSize);
  else if (context.corners == 2)
    shape.size = static_cast<float>(state.lineWidth);

  // The vertices have been projected for the first viewport only.
  if (const unsigned viewport = viewports.choose(provoking);
      viewport != 0 || (outcodes[a] | outcodes[b] | outcodes[c]) != 0)
    return addClipped(shape, viewport, chunk);
  const PrimitiveFate fate =
      context.corners == 3
          ? face(doubleArea(chunk.window[a].point, chunk.window[b].point, chunk.window[c].point), shape)
          : PrimitiveFate::Rasterized;
  if (fate == PrimitiveFate::Rasterized)
    keep(shape, 0, chunk);
  return fate;
}

[[gnu::noinline]] PrimitiveFate Setup::addClipped(Shape &shape, unsigned viewport, Chunk &chunk) {
  const auto [a, b, c] = shape.primitive.vertices;
  const auto first = static_cast<uint32_t>(chunk.window.size());
  for (const ClipVertex &vertex : clipper.clip({chunk.vertices[a], chunk.vertices[b], chunk.vertices[c]})) {
    chunk.window.push_back(project(vertex.position, state.viewports[viewport]));
    chunk.clipWeights.push_back(vertex.weights);
  }
  const auto end = static_cast<uint32_t>(chunk.window.size());
  if (end == first)
    return PrimitiveFate::Clipped;
  if (context.corners != 3) {
    shape.window = {first, first + context.corners - 1, first};
    keep(shape, viewport, chunk);
    return PrimitiveFate::Rasterized;
  }

  const auto areaOf = [&](uint32_t last) {
    return doubleArea(chunk.window[first].point, chunk.window[last - 1].point, chunk.window[last].point);
  };
  int64_t area = 0;
  for (uint32_t last = first + 2; last < end; ++last)
    area += areaOf(last);
  const PrimitiveFate fate = face(area, shape);
  // Snapping can turn a sliver of the fan over.
  for (uint32_t last = first + 2; last < end && fate == PrimitiveFate::Rasterized; ++last)
    if (area > 0 ? areaOf(last) > 0 : areaOf(last) < 0) {
      shape.window = {first, last - 1, last};
      keep(shape, viewport, chunk);
    }
  return fate;
}

[[gnu::flatten]] void Setup::process(std::span<const Primitive> primitives, Chunk &chunk) {
  outcodes.resize(chunk.vertices.count);
  chunk.window.resize(chunk.vertices.count);
  for (uint32_t vertex = 0; vertex < chunk.vertices.count; ++vertex) {
    const auto [x, y, z, w] = chunk.vertices[vertex][context.pixelSetup.positionSlot];
    outcodes[vertex] = clipper.outcodeOf(chunk.vertices[vertex]);
    chunk.window[vertex] = project({x, y, z, w}, state.viewports[0]);
  }
  chunk.clipWeights.clear();
  chunk.shapes.clear();
  for (const Primitive &primitive : primitives) {
    const PrimitiveFate fate = add(primitive, chunk);
    if (context.watcher)
      context.watcher->primitiveSetUp(primitive.id, fate);
  }
  chunk.bins.fill(chunk.shapes);
}

} // namespace facet::sim
