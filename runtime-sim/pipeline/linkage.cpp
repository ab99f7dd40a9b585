#include "runtime-sim/pipeline/linkage.h"

#include <algorithm>
#include <bit>

namespace facet::sim {
namespace {

using Kind = Semantic::Kind;

const VertexStream *findStream(const Draw &draw, Semantic semantic) {
  const auto find = [&](auto matches) -> const VertexStream * {
    for (const auto *streams : {&draw.attributes, &draw.mesh->streams})
      if (const auto found = std::ranges::find_if(*streams, matches, &VertexStream::semantic); found != streams->end())
        return &*found;
    return nullptr;
  };
  if (const VertexStream *stream = find([&](Semantic given) { return given == semantic; }))
    return stream;
  // NORMAL and ATTR2 name one register.
  const std::optional<unsigned> attribute = aliasedAttribute(semantic);
  return find([&](Semantic given) {
    if (given.kind == Kind::Attribute)
      return attribute == given.index;
    return semantic.kind == Kind::Attribute && aliasedAttribute(given) == semantic.index;
  });
}

Link linkToOutput(const microcode::Program &producer, Semantic semantic) {
  if (const std::optional<unsigned> slot = findOutputSlot(producer, semantic))
    return {.semantic = semantic, .source = Link::Source::Slot, .slot = *slot};
  return {.semantic = semantic};
}

/// Says whether hardware takes the input from the provoking vertex.
bool isFlatInput(const Draw &draw, const microcode::Varying &input) {
  return input.interpolation.flat || isInteger(input.semantic) ||
         (input.semantic.kind == Kind::Color && draw.raster.shading == Shading::Flat);
}

bool isFlatOutput(const Draw &draw, Semantic semantic) {
  return draw.primitive && std::ranges::count(draw.primitive->program->primitive.flatSemantics, semantic) != 0;
}

bool namesPrimitive(Semantic semantic) {
  // Past the vertex stage, Cg's INSTANCEID is the number of the primitive in its batch.
  return semantic.kind == Kind::PrimitiveId || semantic.kind == Kind::InstanceId;
}

} // namespace

std::optional<unsigned> findOutputSlot(const microcode::Program &program, Semantic semantic) {
  const std::vector<microcode::Varying> slots = slotsOf(program, Direction::Out);
  const auto found = std::ranges::find(slots, semantic, &microcode::Varying::semantic);
  return found == slots.end() ? std::nullopt : std::optional(static_cast<unsigned>(found - slots.begin()));
}

std::vector<Link> linkVertexInputs(const Draw &draw) {
  std::vector<Link> links;
  for (const microcode::Varying &input : slotsOf(*draw.vertex.program, Direction::In)) {
    Link link{.semantic = input.semantic, .stream = findStream(draw, input.semantic)};
    if (input.semantic.kind == Kind::VertexId)
      link.source = Link::Source::VertexId;
    else if (input.semantic.kind == Kind::InstanceId)
      link.source = Link::Source::InstanceId;
    else if (link.stream)
      link.source = Link::Source::Stream;
    links.push_back(link);
  }
  return links;
}

std::vector<Link> linkPrimitiveInputs(const Draw &draw) {
  std::vector<Link> links;
  if (!draw.primitive)
    return links;
  for (const microcode::Varying &input : slotsOf(*draw.primitive->program, Direction::In)) {
    Link link = linkToOutput(*draw.vertex.program, input.semantic);
    if (namesPrimitive(input.semantic))
      link.source = Link::Source::PrimitiveId;
    else if (link.source == Link::Source::Missing && input.semantic.kind == Kind::VertexId)
      link.source = Link::Source::VertexId;
    links.push_back(link);
  }
  return links;
}

std::vector<Link> linkPixelInputs(const Draw &draw) {
  std::vector<Link> links;
  for (const microcode::Varying &input : slotsOf(*draw.pixel.program, Direction::In)) {
    Link link = linkToOutput(*draw.lastGeometryProgram().program, input.semantic);
    link.interpolation = input.interpolation;
    link.interpolation.flat =
        isFlatInput(draw, input) || (draw.followsFlatOutputs && isFlatOutput(draw, input.semantic));
    if (input.semantic.kind == Kind::Color && draw.raster.twoSided)
      link.backSlot = findOutputSlot(*draw.lastGeometryProgram().program, {Kind::BackColor, input.semantic.index});
    if (input.semantic.kind == Kind::Position)
      link.source = Link::Source::WindowPosition;
    else if (input.semantic.kind == Kind::Face)
      link.source = Link::Source::Face;
    else if (link.source == Link::Source::Missing && namesPrimitive(input.semantic))
      link.source = Link::Source::PrimitiveId;
    else if (link.source == Link::Source::Missing && input.semantic.kind == Kind::Color && draw.pixel.isFixedFunction)
      link.source = Link::Source::White;
    links.push_back(link);
  }
  return links;
}

std::vector<Semantic> findInterpolatedFlatOutputs(const Draw &draw) {
  std::vector<Semantic> found;
  if (!draw.primitive || draw.primitive->program->primitive.output == OutputPrimitive::Points)
    return found;
  for (const microcode::Varying &input : slotsOf(*draw.pixel.program, Direction::In)) {
    if (isFlatInput(draw, input) || input.semantic.kind == Kind::Position)
      continue;
    if (isFlatOutput(draw, input.semantic))
      found.push_back(input.semantic);
    const Semantic back{Kind::BackColor, input.semantic.index};
    if (input.semantic.kind == Kind::Color && draw.raster.twoSided && isFlatOutput(draw, back))
      found.push_back(back);
  }
  return found;
}

Float4 integerVarying(uint32_t value) { return {std::bit_cast<float>(value), 0, 0, 0}; }

} // namespace facet::sim
