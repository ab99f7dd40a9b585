#include "runtime-sim/scene/codes.h"
#include "runtime-sim/scene/fixed_function.h"
#include "runtime-sim/scene/read_geometry.h"
#include "runtime-sim/scene/read_handheld.h"
#include "runtime-sim/scene/read_mesh.h"
#include "runtime-sim/scene/read_pixel_state.h"
#include "runtime-sim/scene/read_streams.h"
#include "runtime-sim/scene/read_targets.h"
#include "runtime-sim/scene/read_texture.h"
#include "runtime-sim/scene/read_uniforms.h"
#include "support/text.h"

#include <functional>
#include <map>

namespace facet::sim {
namespace {

constexpr int64_t maxInstructionBudget = int64_t{1} << 40;

constexpr Choice<std::optional<ProvokingVertex>> apis[] = {{"opengl", ProvokingVertex::Last},
                                                           {"d3d", ProvokingVertex::First}};
constexpr std::string_view drawKeys[] = {"mesh",     "batch",     "vertex", "primitive", "pixel",  "uniforms",
                                         "textures", "transform", "camera", "light",     "target", "clear"};

/// The meshes or the textures of a scene, which a draw names or writes out in place.
template <typename Asset> class Library {
public:
  using Reader = std::function<Asset(const Field &)>;

  Library(const Field &table, std::string_view tableName, Reader reader)
      : tableName(tableName), read(std::move(reader)) {
    for (const Field &member : table.members())
      named.emplace(member.key(), read(member));
  }

  Asset get(const Field &field) const {
    if (!field.is(TomlNode::Kind::String))
      return read(field);
    const std::string name = field.text().value_or("");
    if (const auto found = named.find(name); found != named.end())
      return found->second;
    ClosestSpelling spelling(name);
    for (const auto &entry : named)
      spelling.consider(entry.first);
    field.diagnostics().error(codes::unknownSceneName, field.range(), "the scene has no [{}.{}]{}", tableName, name,
                              spelling.suggestion());
    return {};
  }

private:
  std::string_view tableName;
  Reader read;
  std::map<std::string, Asset> named;
};

SceneProgram readProgram(const Field &table, Stage stage, const Assets &assets) {
  SceneProgram program{.stage = stage, .range = table.range()};
  if (!table.allowKeys({"source", "listing", "entry", "profile", "options", "defines", "include"}))
    return program;
  const Field file = table.requireOneOf({"source", "listing"});
  program.file = assets.text(file).value_or(0);
  if (file.key() == "listing") {
    table.forbid({"entry", "profile", "options", "defines", "include"}, file);
    return program;
  }
  program.form = SceneProgram::Form::Source;
  program.entry = table["entry"].text().value_or(program.entry);
  program.entryRange = table["entry"].range();
  if (program.entry.empty())
    table["entry"].reject("the name of a function");
  program.profile = {table["profile"].text().value_or(""), table["profile"].range()};
  for (const Field &option : table["options"].elements())
    program.profileOptions.push_back({option.text().value_or(""), option.range()});
  for (const Field &define : table["defines"].elements())
    program.defines.push_back(define.text().value_or(""));
  for (const Field &folder : table["include"].elements())
    program.includePaths.push_back(assets.path(folder).value_or(""));
  return program;
}

bool allowDrawKeys(const Field &table) {
  std::vector<std::string_view> keys{"raster_program"};
  for (const auto group :
       std::initializer_list<std::span<const std::string_view>>{drawKeys, streamKeys, geometryKeys, pixelStateKeys})
    keys.insert(keys.end(), group.begin(), group.end());
  return table.allowKeys(keys);
}

std::optional<Vector3> readLight(const Field &field) {
  const std::optional<std::vector<double>> numbers = field.numbers(3, 3);
  if (!numbers)
    return std::nullopt;
  const std::optional<Vector3> direction = normalize({(*numbers)[0], (*numbers)[1], (*numbers)[2]});
  if (!direction)
    field.reject("a direction, and not zero");
  return direction;
}

class DrawReader {
public:
  DrawReader(const Field &root, const Scene &scene, const Assets &assets)
      : root(root), scene(scene), assets(assets), conventions(readConventions(root["conventions"])),
        meshes(root["meshes"], "meshes",
               [&](const Field &table) { return std::make_shared<const Mesh>(readMesh(table, assets)); }),
        textures(root["textures"], "textures", [this](const Field &table) { return readSource(table); }) {}

  SceneDraw read(const Field &table) const {
    SceneDraw draw;
    if (!allowDrawKeys(table))
      return draw;
    draw.mesh = meshes.get(table.require("mesh"));
    draw.batch = table["batch"].choice(allBatchTypes(), draw.mesh ? draw.mesh->batch : draw.batch);
    draw.meshRange = table[table["batch"] ? "batch" : "mesh"].keyRange();
    if (draw.mesh)
      readStreams(table, draw);
    for (const Field &member : table["textures"].members())
      draw.textures.push_back({{member.key(), member.keyRange()}, textures.get(member)});

    draw.target = findTarget(table["target"], scene.targets);
    const SceneTarget &target = scene.targets[draw.target];
    draw.clear = readClear(table["clear"], target);
    draw.raster = readRasterState(table, {0, 0, target.layout.width, target.layout.height});
    draw.raster.conventions = conventions;
    draw.pixelState = readPixelState(table);

    const View view = readView(table["camera"] ? table["camera"] : root["camera"], table["transform"],
                               draw.raster.viewports.front(), conventions.clipDepth);
    addPrograms(table, view, draw);
    addUniforms(table, view, draw);
    return draw;
  }

private:
  TextureSource readSource(const Field &table) const {
    if (table["target"])
      return readTargetTexture(table, scene.targets);
    return {std::make_shared<const Texture>(readTexture(table, assets))};
  }

  void addPrograms(const Field &table, const View &view, SceneDraw &draw) const {
    const auto addFixed = [&](Stage stage, std::string listing) {
      const FileId file =
          assets.sources.addFile(fmt::format("<fixed-function {} stage>", nameOf(stage)), std::move(listing));
      draw.programs.push_back({.stage = stage, .file = file, .range = draw.meshRange, .isFixedFunction = true});
    };
    if (table["vertex"])
      table.forbid({"light"}, table["vertex"]);
    for (const Stage stage : {Stage::Vertex, Stage::Primitive, Stage::Pixel}) {
      if (const Field program = table[nameOf(stage)])
        draw.programs.push_back(readProgram(program, stage, assets));
      else if (stage == Stage::Vertex)
        addFixed(stage, fixedVertexListing(draw, view, readLight(table["light"])));
      else if (stage == Stage::Pixel)
        addFixed(stage, fixedPixelListing(draw));
    }
  }

  void addUniforms(const Field &table, const View &view, SceneDraw &draw) const {
    const std::vector<NamedValue> named = namedValues(view);
    for (const NamedValue &value : named)
      if (!value.stateName.empty() && !value.values.empty())
        draw.trackedState.push_back({.name = {value.stateName}, .values = value.values});
    draw.uniforms = readUniforms(root["uniforms"], named);
    for (UniformSetting &setting : draw.uniforms)
      setting.isShared = true;
    for (UniformSetting &setting : readUniforms(table["uniforms"], named)) {
      // The draw's own value may have another size than the shared one, which then must not be tried.
      std::erase_if(draw.uniforms, [&](const UniformSetting &shared) { return shared.name.text == setting.name.text; });
      draw.uniforms.push_back(std::move(setting));
    }
  }

  Field root;
  const Scene &scene;
  const Assets &assets;
  Conventions conventions;
  Library<std::shared_ptr<const Mesh>> meshes;
  Library<TextureSource> textures;
};

void readRoot(const Field &root, const Assets &assets, Scene &scene) {
  scene.version = static_cast<int>(root["version"].integer(Scene::firstVersion, Scene::firstVersion, INT32_MAX));
  if (scene.version > Scene::latestVersion) {
    root["version"].reject(fmt::format("at most {}: this scene needs a newer Facet", Scene::latestVersion));
    return;
  }
  const bool keysKnown =
      root.allowKeys({"version", "api", "flat", "conventions", "instruction_budget", "image", "targets", "camera",
                      "uniforms", "meshes", "textures", "draw", "raster", "handheld"});
  scene.provoking = root["api"].choice(apis, scene.provoking);
  if (root["flat"])
    scene.flatRule = root["flat"].choice(flatRuleNames, FlatRule::Leading);
  scene.instructionBudget =
      static_cast<uint64_t>(root["instruction_budget"].integer(defaultInstructionBudget, 1, maxInstructionBudget));
  scene.targets = readTargets(root);
  scene.channels = root["image"]["alpha"].boolean(false) ? Channels::Rgba : Channels::Rgb;

  const DrawReader reader(root, scene, assets);
  const Field draws = keysKnown ? root.require("draw") : root["draw"];
  for (const Field &table : draws.is(TomlNode::Kind::Table) ? std::vector{draws} : draws.elements())
    scene.draws.push_back(reader.read(table));
  readHandheld(root, assets, scene.draws);
}

} // namespace

std::optional<Scene> readScene(FileId file, SourceManager &sources, FileSystem &files, Diagnostics &diagnostics) {
  Diagnostics found;
  Scene scene;
  if (const std::optional<TomlNode> document = parseToml(sources, file, codes::sceneSyntax, found))
    readRoot(Field(&*document, found), Assets(file, sources, files), scene);
  diagnostics.append(found);
  return found.hasErrors() ? std::nullopt : std::optional(std::move(scene));
}

} // namespace facet::sim
