// The structs of an entry's inputs and outputs.
#include "backends/source/codes.h"
#include "backends/source/hlsl/writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>

namespace facet::backends::source::hlsl {
namespace {

using Kind = Semantic::Kind;

constexpr ir::Type float1{ir::Scalar::Float, 1}, float2{ir::Scalar::Float, 2}, float4{ir::Scalar::Float, 4};
constexpr ir::Type uint1{ir::Scalar::UInt, 1}, bool1{ir::Scalar::Bool, 1};
constexpr unsigned mostEmittedComponents = 1024;

struct Spelling {
  /// Empty where the version lacks it. "{}" stands for the semantic's index.
  std::string_view semantic;
  ir::Type type;
};

/// An input or output that the pipeline itself writes or reads.
struct SystemValue {
  Stage stage;
  Direction direction;
  Kind kind;
  Spelling direct3D9;
  Spelling direct3D10;
};

constexpr SystemValue systemValues[] = {
    {Stage::Vertex, Direction::In, Kind::VertexId, {}, {"SV_VertexID", uint1}},
    {Stage::Vertex, Direction::In, Kind::InstanceId, {}, {"SV_InstanceID", uint1}},
    {Stage::Vertex, Direction::Out, Kind::Position, {"POSITION", float4}, {"SV_Position", float4}},
    {Stage::Primitive, Direction::In, Kind::Position, {}, {"SV_Position", float4}},
    {Stage::Primitive, Direction::In, Kind::PrimitiveId, {}, {"SV_PrimitiveID", uint1}},
    {Stage::Primitive, Direction::Out, Kind::Position, {}, {"SV_Position", float4}},
    {Stage::Primitive, Direction::Out, Kind::PrimitiveId, {}, {"SV_PrimitiveID", uint1}},
    {Stage::Primitive, Direction::Out, Kind::Layer, {}, {"SV_RenderTargetArrayIndex", uint1}},
    {Stage::Primitive, Direction::Out, Kind::ViewportIndex, {}, {"SV_ViewportArrayIndex", uint1}},
    {Stage::Pixel, Direction::In, Kind::Position, {"VPOS", float2}, {"SV_Position", float4}},
    {Stage::Pixel, Direction::In, Kind::Face, {"VFACE", float1}, {"SV_IsFrontFace", bool1}},
    {Stage::Pixel, Direction::In, Kind::PrimitiveId, {}, {"SV_PrimitiveID", uint1}},
    {Stage::Pixel, Direction::In, Kind::Layer, {}, {"SV_RenderTargetArrayIndex", uint1}},
    {Stage::Pixel, Direction::In, Kind::ViewportIndex, {}, {"SV_ViewportArrayIndex", uint1}},
    {Stage::Pixel, Direction::Out, Kind::Color, {"COLOR{}", float4}, {"SV_Target{}", float4}},
    {Stage::Pixel, Direction::Out, Kind::Depth, {"DEPTH", float1}, {"SV_Depth", float1}},
};

/// Direct3D 10 links stages by register, and gives out registers in the order of a struct's members. So each of these
/// has its place in every stage, whichever others a program uses.
constexpr std::array<std::string_view, 15> fixedSlots{"SV_Position", "COLOR0",    "COLOR1",    "TEXCOORD0", "TEXCOORD1",
                                                      "TEXCOORD2",   "TEXCOORD3", "TEXCOORD4", "TEXCOORD5", "TEXCOORD6",
                                                      "TEXCOORD7",   "FOG",       "TEXCOORD8", "TEXCOORD9", "PSIZE"};

/// Direct3D 9 has no generic attributes, so ATTRn takes the usage whose register it shares.
constexpr std::array<std::string_view, 16> usagesOfAttributes{
    "POSITION",  "BLENDWEIGHT", "NORMAL",    "COLOR0",    "COLOR1",    "FOG",       "PSIZE",     "BLENDINDICES",
    "TEXCOORD0", "TEXCOORD1",   "TEXCOORD2", "TEXCOORD3", "TEXCOORD4", "TEXCOORD5", "TEXCOORD6", "TEXCOORD7"};

std::string hlslNameOf(Semantic semantic) {
  return semantic.kind == Kind::PointSize ? "PSIZE" + (semantic.index == 0 ? "" : std::to_string(semantic.index))
                                          : nameOf(semantic);
}

const SystemValue *findSystemValue(Stage stage, const Varying &varying) {
  const auto *found = std::ranges::find_if(systemValues, [&](const SystemValue &value) {
    return value.stage == stage && value.direction == varying.direction && value.kind == varying.semantic.kind &&
           (varying.semantic.index == 0 || value.kind == Kind::Color);
  });
  return found == std::end(systemValues) ? nullptr : found;
}

/// Says whether a stage can have this input or output, if it is no system value.
bool isOrdinary(Stage stage, const Varying &varying) {
  const Kind kind = varying.semantic.kind;
  const bool isInput = varying.direction == Direction::In;
  if (kind == Kind::ClipDistance && stage == Stage::Vertex && isInput)
    return false;
  return (isInput || stage != Stage::Pixel) && kind != Kind::BackColor && kind != Kind::Face &&
         (!isInteger(varying.semantic) || kind == Kind::VertexId);
}

} // namespace

Signature &Writer::signature(Direction direction) {
  Signature &chosen = direction == Direction::In ? inputs : outputs;
  if (chosen.variable.empty())
    chosen.variable = names.claim(direction == Direction::In ? "input" : "output");
  return chosen;
}

bool Writer::isBetweenStages(Direction direction) const {
  return module.stage != (direction == Direction::In ? Stage::Vertex : Stage::Pixel);
}

Member Writer::describe(const Varying &varying) {
  const auto [kind, index] = varying.semantic;
  const std::string semantic = hlslNameOf(varying.semantic);
  if (const SystemValue *value = findSystemValue(module.stage, varying)) {
    const Spelling &spelling = isDirect3D10() ? value->direct3D10 : value->direct3D9;
    if (spelling.semantic.empty())
      requireDirect3D10(semantic);
    return {
        .type = spelling.type, .semantic = fmt::format(fmt::runtime(spelling.semantic), index), .isSystemValue = true};
  }
  if (!isOrdinary(module.stage, varying))
    refuse(fmt::format("{} {} in a {} program", semantic, varying.direction == Direction::In ? "input" : "output",
                       nameOf(module.stage)));
  // Direct3D 9 keeps these for its tessellator and its rasterizer.
  const bool isSize = varying.semantic == Semantic{Kind::PointSize};
  if (varying.direction == Direction::In && (kind == Kind::TessFactor || (isSize && module.stage == Stage::Pixel)))
    requireDirect3D10(fmt::format("{} input in a {} program", semantic, nameOf(module.stage)));
  if (!isBetweenStages(varying.direction)) {
    const bool needsUsage = !isDirect3D10() && kind == Kind::Attribute && index < usagesOfAttributes.size();
    return {.type = {ir::Scalar::Float, varying.type.lanes},
            .semantic = needsUsage ? std::string(usagesOfAttributes[index]) : semantic};
  }
  if (kind == Kind::Attribute || kind == Kind::VertexId)
    requireDirect3D10(semantic + " between stages");
  Member member{.type = !isDirect3D10() && (kind == Kind::Fog || kind == Kind::PointSize || kind == Kind::TessFactor)
                            ? float1
                            : float4,
                .semantic = semantic};
  addInterpolation(varying, member);
  return member;
}

void Writer::addInterpolation(const Varying &varying, Member &member) {
  const auto [flat, centroid, noPerspective] = varying.interpolation;
  if (flat || noPerspective)
    requireDirect3D10(flat ? "flat interpolation" : "interpolation without perspective");
  if (flat)
    member.modifiers = "nointerpolation ";
  else if (isDirect3D10())
    member.modifiers = fmt::format("{}{}", noPerspective ? "noperspective " : "", centroid ? "centroid " : "");
  else if (centroid && module.stage == Stage::Pixel)
    member.semantic += "_centroid";
}

/// Four distances share a register. One that is never written stays zero, which clips nothing.
void Writer::bindClipDistance(Varying &varying) {
  requireDirect3D10("clip distances");
  Signature &owner = signature(varying.direction);
  const std::string semantic = fmt::format("SV_ClipDistance{}", varying.semantic.index / 4);
  if (owner.members.empty() || owner.members.back().semantic != semantic)
    owner.members.push_back({.name = owner.memberNames.claim("clipDistances"), .type = float4, .semantic = semantic});
  varying.type = float1;
  varying.name = fmt::format("{}.{}", owner.members.back().name, "xyzw"[varying.semantic.index % 4]);
}

void Writer::bind(Varying &varying) {
  place = varying.range;
  if (module.stage == Stage::Primitive && varying.direction == Direction::In && !varying.perVertex) {
    primitiveId = Member{.name = names.claim(varying.sourceName), .type = uint1, .semantic = "SV_PrimitiveID"};
    varying.type = uint1;
    varying.name = varying.access = primitiveId->name;
    return;
  }
  Signature &owner = signature(varying.direction);
  if (varying.semantic.kind == Kind::ClipDistance && isOrdinary(module.stage, varying)) {
    bindClipDistance(varying);
  } else {
    Member member = describe(varying);
    varying.type = member.type;
    varying.name = member.name = owner.memberNames.claim(varying.sourceName);
    owner.members.push_back(std::move(member));
  }
  varying.access = owner.variable + (varying.perVertex ? "[{}]." : ".") + varying.name;
}

void Writer::placeMembers(Direction direction) {
  if (!isDirect3D10() || !isBetweenStages(direction))
    return;
  Signature &owner = signature(direction);
  // A primitive program needs both structs, and whatever follows the position must leave its register free.
  unsigned slots = module.stage == Stage::Primitive || !owner.members.empty() ? 1 : 0;
  for (Member &member : owner.members) {
    if (const auto *found = std::ranges::find(fixedSlots, member.semantic); found != fixedSlots.end()) {
      member.slot = static_cast<unsigned>(found - fixedSlots.begin());
      slots = std::max(slots, *member.slot + 1);
    }
  }
  for (unsigned slot = 0; slot < slots; ++slot)
    if (std::ranges::none_of(owner.members, [&](const Member &member) { return member.slot == slot; }))
      owner.members.push_back({.name = owner.memberNames.claim(fmt::format("unused{}", slot)),
                               .type = float4,
                               .semantic = std::string(fixedSlots[slot]),
                               .slot = slot,
                               .isPadding = true});
  std::ranges::stable_sort(owner.members, {}, [](const Member &member) {
    return std::tuple(member.slot.value_or(fixedSlots.size()), member.isSystemValue);
  });
}

/// Direct3D 9 needs the colours from COLOR0 on, with no gap.
void Writer::checkColorOutputs() {
  const auto isColor = [](const Member &member) { return member.semantic.starts_with("COLOR"); };
  const auto colors = std::max<long>(std::ranges::count_if(outputs.members, isColor), 1);
  place = module.entry->range;
  for (long index = 0; index < colors; ++index)
    if (const std::string wanted = fmt::format("COLOR{}", index);
        std::ranges::find(outputs.members, wanted, &Member::semantic) == outputs.members.end())
      return requireDirect3D10("pixel program that leaves out " + wanted);
}

void Writer::checkEmittedSize() {
  unsigned components = 0;
  for (const Member &member : outputs.members)
    components += member.type.lanes;
  const unsigned vertices = module.primitive.verticesOut.value_or(1);
  if (vertices * components <= mostEmittedComponents)
    return;
  place = module.entry->range;
  report(codes::notInLanguage,
         fmt::format("HLSL emits at most {} components, and this program may emit {} vertices of {}, with the members "
                     "that keep each semantic in its register; use lower semantics, or -po Vertices={}",
                     mostEmittedComponents, vertices, components, mostEmittedComponents / components));
}

std::string Writer::declare(const Member &member) {
  return fmt::format("{}{} {} : {}", member.modifiers, typeName(member.type), member.name, member.semantic);
}

std::string Writer::defineSignature(Direction direction, const std::string &name) {
  const std::vector<Member> &members = signature(direction).members;
  if (members.empty())
    return {};
  std::string text;
  if (std::ranges::any_of(members, &Member::isPadding))
    text += "// The unused members keep each semantic in the register where other stages have it.\n";
  text += "struct " + name + " {\n";
  for (const Member &member : members)
    text += "  " + declare(member) + ";\n";
  return text + "};\n\n";
}

} // namespace facet::backends::source::hlsl
