#include "runtime-sim/scene/read_mesh.h"

#include "runtime-sim/scene/codes.h"
#include "runtime-sim/scene/surface.h"
#include "support/numbers.h"
#include "support/text.h"

#include <algorithm>
#include <bit>

namespace facet::sim {
namespace {

enum class Shape : uint8_t { Plane, Cube, Sphere, Torus };
constexpr Choice<Shape> shapes[] = {
    {"plane", Shape::Plane}, {"cube", Shape::Cube}, {"sphere", Shape::Sphere}, {"torus", Shape::Torus}};
constexpr int64_t maxSegments = 1024;

Segments readSegments(const Field &field, Segments fallback) {
  if (!field.numbers(2, 2))
    return fallback;
  const std::vector<Field> counts = field.elements();
  return {static_cast<unsigned>(counts[0].integer(1, 1, maxSegments)),
          static_cast<unsigned>(counts[1].integer(1, 1, maxSegments))};
}

Mesh readShape(const Field &table) {
  const Shape shape = table["shape"].choice(shapes, Shape::Torus);
  if (shape != Shape::Torus && table["tube_radius"])
    table["tube_radius"].reject("left out for a shape that is not a torus");
  const Field segments = table["segments"];
  switch (shape) {
  case Shape::Plane: return makePlane(readSegments(segments, {1, 1}));
  case Shape::Cube: return makeCube(readSegments(segments, {1, 1}));
  case Shape::Sphere: return makeSphere(readSegments(segments, {48, 24}));
  case Shape::Torus: break;
  }
  return makeTorus(readSegments(segments, {64, 32}), table["tube_radius"].number(0.4, 0, 1));
}

Mesh readVertices(const Field &table) {
  Mesh mesh{.batch = table["batch"].choice(allBatchTypes(), BatchType::Triangles)};
  const std::vector<Field> members = table["vertices"].members();
  for (const Field &member : members) {
    const std::vector<Field> values = member.elements();
    if (&member == &members.front())
      mesh.vertexCount = static_cast<uint32_t>(values.size());
    else if (member.is(TomlNode::Kind::Array) && values.size() != mesh.vertexCount)
      member.diagnostics().error(codes::badSceneValue, member.keyRange(), "'{}' has {} vertices, and '{}' has {}",
                                 member.key(), values.size(), members.front().key(), mesh.vertexCount);
    addStream(member, values, mesh.streams);
  }
  if (mesh.vertexCount == 0) {
    table["vertices"].reject("a table with a list of vertices for each semantic, such as POSITION");
  } else if (table["indices"]) {
    mesh.indices.emplace();
    for (const Field &index : table["indices"].elements())
      mesh.indices->push_back(static_cast<uint32_t>(index.integer(0, 0, mesh.vertexCount - 1)));
  }
  return mesh;
}

Mesh readOrigin(const Field &table, const Field &origin, const Assets &assets) {
  if (origin.key() != "shape")
    table.forbid({"segments", "tube_radius"}, origin);
  if (origin.key() == "vertices")
    return readVertices(table);
  table.forbid({"batch", "indices"}, origin);
  if (origin.key() == "shape")
    return readShape(table);
  const std::optional<FileId> file = assets.text(origin);
  return file ? readObj(assets.sources, *file, table.diagnostics()).value_or(Mesh{}) : Mesh{};
}

} // namespace

Float4 readVector(const Field &field, size_t fewest, Float4 fallback) {
  const std::optional<std::vector<double>> numbers = field.numbers(fewest, 4);
  if (!numbers)
    return fallback;
  Float4 vector = defaultLanes;
  std::ranges::transform(*numbers, vector.begin(), [](double number) { return static_cast<float>(number); });
  return vector;
}

VertexStream *addStream(const Field &member, const std::vector<Field> &values, std::vector<VertexStream> &streams) {
  const std::optional<Semantic> semantic = parseSemantic(member.key());
  if (!semantic) {
    constexpr std::string_view common[] = {"POSITION", "NORMAL", "COLOR0", "TEXCOORD0", "TANGENT", "BINORMAL"};
    member.diagnostics().error(codes::unknownKey, member.keyRange(), "'{}' is not a semantic{}", member.key(),
                               didYouMean(member.key(), common));
    return nullptr;
  }
  if (std::ranges::count(streams, *semantic, &VertexStream::semantic) != 0)
    member.diagnostics().error(codes::conflictingKeys, member.keyRange(), "{} is given twice", nameOf(*semantic));
  VertexStream &stream = streams.emplace_back(VertexStream{*semantic});
  for (const Field &value : values) {
    Float4 &vector = stream.values.emplace_back(readVector(value, 1));
    if (isInteger(*semantic))
      vector = {std::bit_cast<float>(saturatingInt(vector[0]))};
  }
  return &stream;
}

Mesh readMesh(const Field &table, const Assets &assets) {
  if (!table.allowKeys({"shape", "segments", "tube_radius", "file", "vertices", "indices", "batch", "adjacency"}))
    return {};
  const Field origin = table.requireOneOf({"shape", "file", "vertices"});
  Mesh mesh = origin ? readOrigin(table, origin, assets) : Mesh{};
  if (!table["adjacency"].boolean(false) || table.diagnostics().hasErrors())
    return mesh;

  const auto positions = std::ranges::find(mesh.streams, Semantic{Semantic::Kind::Position}, &VertexStream::semantic);
  if (positions == mesh.streams.end() || infoOf(mesh.batch).primitive != InputPrimitive::Triangle)
    table["adjacency"].reject("false unless the mesh has a POSITION and is made of plain triangles or quads");
  else
    addAdjacency(mesh, *positions);
  return mesh;
}

std::vector<VertexStream> readConstantAttributes(const Field &table) {
  std::vector<VertexStream> streams;
  for (const Field &member : table.members())
    addStream(member, {member}, streams);
  return streams;
}

} // namespace facet::sim
