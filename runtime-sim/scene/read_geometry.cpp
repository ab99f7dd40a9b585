#include "runtime-sim/scene/read_geometry.h"

#include "runtime-sim/state/image.h"

namespace facet::sim {
namespace {

constexpr Choice<Conventions> apis[] = {{"opengl", {PixelCenter::Half, ClipDepth::MinusOneToOne, FillRule::BottomLeft}},
                                        {"d3d", {PixelCenter::Integer, ClipDepth::ZeroToOne, FillRule::TopLeft}}};
constexpr Choice<PixelCenter> pixelCenters[] = {{"half", PixelCenter::Half}, {"integer", PixelCenter::Integer}};
constexpr Choice<ClipDepth> clipDepths[] = {{"minus_one_to_one", ClipDepth::MinusOneToOne},
                                            {"zero_to_one", ClipDepth::ZeroToOne}};
constexpr Choice<FillRule> fillRules[] = {{"top_left", FillRule::TopLeft}, {"bottom_left", FillRule::BottomLeft}};
constexpr Choice<Cull> culls[] = {
    {"none", Cull::None}, {"back", Cull::Back}, {"front", Cull::Front}, {"both", Cull::Both}};
constexpr Choice<Winding> windings[] = {{"ccw", Winding::CounterClockwise}, {"cw", Winding::Clockwise}};
constexpr Choice<Shading> shadings[] = {{"smooth", Shading::Smooth}, {"flat", Shading::Flat}};

Rectangle readViewport(const Field &field, const Rectangle &whole) {
  if (!field.numbers(4, 4))
    return whole;
  const std::vector<Field> parts = field.elements();
  const auto part = [&](size_t i, int low) { return static_cast<int>(parts[i].integer(1, low, maxImageSide)); };
  return {part(0, -maxImageSide), part(1, -maxImageSide), part(2, 1), part(3, 1)};
}

std::vector<Rectangle> readViewports(const Field &field, const Rectangle &whole) {
  const std::vector<Field> listed = field.is(TomlNode::Kind::Array) ? field.elements() : std::vector<Field>{};
  if (listed.empty() || !listed.front().is(TomlNode::Kind::Array))
    return {readViewport(field, whole)};
  if (listed.size() > maxViewports)
    field.reject(fmt::format("at most {} viewports", maxViewports));
  std::vector<Rectangle> viewports;
  for (const Field &viewport : listed)
    viewports.push_back(readViewport(viewport, whole));
  return viewports;
}

} // namespace

Conventions readConventions(const Field &field) {
  const Conventions usual;
  if (!field.is(TomlNode::Kind::Table))
    return field.choice(apis, usual);
  field.allowKeys({"pixel_center", "depth_range", "fill_rule"});
  return {field["pixel_center"].choice(pixelCenters, usual.pixelCenter),
          field["depth_range"].choice(clipDepths, usual.clipDepth),
          field["fill_rule"].choice(fillRules, usual.fillRule)};
}

RasterState readRasterState(const Field &draw, const Rectangle &whole) {
  RasterState state{.viewports = readViewports(draw["viewport"], whole)};
  if (draw["depth_range"].numbers(2, 2)) {
    const std::vector<Field> ends = draw["depth_range"].elements();
    state.nearDepth = ends[0].number(0, 0, 1);
    state.farDepth = ends[1].number(1, 0, 1);
  }
  state.shading = draw["shading"].choice(shadings, state.shading);
  state.cull = draw["cull"].choice(culls, state.cull);
  state.front = draw["front_face"].choice(windings, state.front);
  state.twoSided = draw["two_sided"].boolean(state.twoSided);
  state.pointSize = static_cast<float>(draw["point_size"].number(state.pointSize, 1, maxPointSize));
  state.lineWidth = static_cast<int>(draw["line_width"].integer(state.lineWidth, 1, maxLineWidth));
  return state;
}

} // namespace facet::sim
