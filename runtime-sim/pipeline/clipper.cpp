#include "runtime-sim/pipeline/clipper.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/packing.h"
#include "runtime-sim/handheld/z_stepper.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace facet::sim {
namespace {

double distanceTo(const ClipVertex &plane, const ClipVertex &vertex) {
  return std::inner_product(plane.position.begin(), plane.position.end(), vertex.position.begin(), 0.0) +
         std::inner_product(plane.weights.begin(), plane.weights.end(), vertex.weights.begin(), 0.0);
}

/// The formula is symmetric in its ends, so two triangles that share an edge find the very same point.
ClipVertex crossing(const ClipVertex &a, double distanceA, const ClipVertex &b, double distanceB) {
  const double shareA = distanceB / (distanceB - distanceA);
  const double shareB = distanceA / (distanceA - distanceB);
  ClipVertex result;
  for (unsigned lane = 0; lane < 4; ++lane)
    result.position[lane] = shareA * a.position[lane] + shareB * b.position[lane];
  for (unsigned corner = 0; corner < 3; ++corner)
    result.weights[corner] = shareA * a.weights[corner] + shareB * b.weights[corner];
  return result;
}

} // namespace

Clipper::Clipper(const Draw &draw, unsigned corners) : corners(corners), band(corners == 3 ? guardBand : 1) {
  const double nearW = draw.raster.conventions.clipDepth == ClipDepth::ZeroToOne ? 0 : 1;
  // The handheld rasterizer clips or clamps each pixel, as far out as its guard bits reach.
  const double reach = handheld::guardedDepth * (nearW + 1);
  if (draw.handheld && draw.raster.nearDepth != draw.raster.farDepth)
    depthPlanes = {{.position = {0, 0, 1, reach + nearW}}, {.position = {0, 0, -1, reach - nearW}}};
  else if (!draw.pixelState.depth.clamp)
    depthPlanes = {{.position = {0, 0, 1, nearW}}, {.position = {0, 0, -1, 1}}};
  const microcode::Program &program = *draw.lastGeometryProgram().program;
  const std::vector<microcode::Varying> slots = slotsOf(program, Direction::Out);
  // Each lane of Direct3D 10's SV_ClipDistance is a distance of its own.
  const bool hasVectors = program.profile.dialect == microcode::Dialect::Direct3D10;
  for (unsigned slot = 0; slot < slots.size(); ++slot) {
    if (slots[slot].semantic == Semantic{Semantic::Kind::Position})
      positionSlot = slot;
    else if (slots[slot].semantic.kind == Semantic::Kind::ClipDistance)
      forEachBit(hasVectors ? lanesInSlot(program.profile, slots[slot]) : 1U,
                 [&](unsigned lane) { distances.push_back({slot, lane}); });
  }
}

Outcode Clipper::outcodeOf(const Float4 *vertex) const {
  const auto [x, y, z, w] = vertex[positionSlot];
  const double side = band * w;
  Outcode code = Outcode{x < -side} | Outcode{x > side} << 1 | Outcode{y < -side} << 2 | Outcode{y > side} << 3;
  for (const Plane &plane : depthPlanes)
    code = code << 1 | Outcode{plane.position[2] * z + plane.position[3] * w < 0};
  // In doubles, the sum of a few finite floats is finite.
  double sum = double{x} + y + z + w;
  for (const Distance &distance : distances) {
    code = code << 1 | Outcode{distance.of(vertex) < 0};
    sum += distance.of(vertex);
  }
  return code << 1 | Outcode{!std::isfinite(sum) || w <= 0};
}

std::span<const ClipVertex> Clipper::clip(const std::array<const Float4 *, 3> &primitive) {
  if (!load(primitive))
    return {};
  for (const Plane &plane : depthPlanes)
    cut(plane);
  for (const unsigned axis : {0U, 1U})
    for (const double side : {1.0, -1.0}) {
      Plane plane{.position = {0, 0, 0, band}};
      plane.position[axis] = side;
      cut(plane);
    }
  for (const Distance &distance : distances) {
    Plane plane;
    for (unsigned corner = 0; corner < corners; ++corner)
      plane.weights[corner] = distance.of(primitive[corner]);
    cut(plane);
  }
  // The eye itself, (0, 0, 0, 0), lies on every plane of the view volume.
  const bool behindEye = std::ranges::any_of(vertices, [](const ClipVertex &v) { return !(v.position[3] > 0); });
  if (behindEye || vertices.size() < corners)
    return {};
  return vertices;
}

bool Clipper::load(const std::array<const Float4 *, 3> &primitive) {
  vertices.assign(corners, {});
  for (unsigned corner = 0; corner < corners; ++corner) {
    const Float4 *vertex = primitive[corner];
    if (!std::ranges::all_of(vertex[positionSlot], [](float lane) { return std::isfinite(lane); }) ||
        !std::ranges::all_of(distances, [&](const Distance &distance) { return std::isfinite(distance.of(vertex)); }))
      return false;
    std::ranges::copy(vertex[positionSlot], vertices[corner].position.begin());
    vertices[corner].weights[corner] = 1;
  }
  return true;
}

void Clipper::cut(const Plane &plane) {
  kept.clear();
  for (size_t i = 0; i < vertices.size(); ++i) {
    const double here = distanceTo(plane, vertices[i]);
    if (here >= 0)
      kept.push_back(vertices[i]);
    if (corners < 3 && i + 1 == vertices.size())
      break; // Only a polygon has an edge back to its first vertex.
    const ClipVertex &next = vertices[(i + 1) % vertices.size()];
    if (const double there = distanceTo(plane, next); (here >= 0) != (there >= 0))
      kept.push_back(crossing(vertices[i], here, next, there));
  }
  std::swap(vertices, kept);
}

} // namespace facet::sim
