// A scene, as `scene.toml` describes it. docs/scenes.md has the format.
#pragma once

#include "runtime-sim/pipeline/draw.h"
#include "runtime-sim/scene/image_file.h"
#include "support/file_system.h"
#include "support/flat_rule.h"

namespace facet::sim {

struct LocatedText {
  std::string text;
  SourceRange range;
};

/// A program of a draw: a listing, or a Cg source that the tool turns into one.
struct SceneProgram {
  enum class Form : uint8_t { Listing, Source };
  Stage stage = Stage::Vertex;
  Form form = Form::Listing;
  FileId file = 0;
  SourceRange range;
  /// The scene names no program for the stage, and `file` is a listing that stands in for one.
  bool isFixedFunction = false;

  /// The rest is for a source. An empty profile leaves the choice to the tool.
  std::string entry = "main";
  /// Where the scene names the entry, if it does.
  SourceRange entryRange;
  LocatedText profile;
  std::vector<LocatedText> profileOptions;
  std::vector<std::string> defines;
  std::vector<std::string> includePaths;
};

struct UniformSetting {
  LocatedText name;
  std::vector<double> values;
  SourceRange valueRange;
  /// The values are a 4x4 matrix of the camera's, of which a smaller uniform takes the upper left part.
  bool isCameraMatrix = false;
  /// Set for all draws, so that only one of them has to know it.
  bool isShared = false;
};

/// The picture, or a framebuffer that draws can read as a texture.
struct SceneTarget {
  std::string name;
  FramebufferLayout layout;
  ClearValues initial{};
  /// The kind of texture that its layers make.
  TextureTarget shape = TextureTarget::Tex2D;
};

/// One buffer of a target, read as a texture.
struct TargetView {
  /// An index into `Scene::targets`.
  size_t target = 0;
  /// A colour buffer, or else the depth buffer.
  std::optional<unsigned> buffer = 0;
  /// Whether t is 0 at the top of the picture.
  bool startsAtTop = false;
};

struct TextureSource {
  /// With a view it has no images, since each draw takes them from the target.
  std::shared_ptr<const Texture> texture;
  std::optional<TargetView> view{};
};

struct TextureSetting {
  LocatedText sampler;
  TextureSource source;
};

struct SceneDraw {
  std::shared_ptr<const Mesh> mesh;
  BatchType batch = BatchType::Triangles;
  SourceRange meshRange;
  std::vector<VertexStream> attributes;
  BatchRange range;
  /// An index into `Scene::targets`.
  size_t target = 0;
  /// Applied to the target after the draw's textures have been taken.
  std::optional<ClearValues> clear;
  /// In the order of their stages.
  std::vector<SceneProgram> programs;
  /// Applied in order.
  std::vector<UniformSetting> uniforms;
  /// The matrices that a program can track as OpenGL state.
  std::vector<UniformSetting> trackedState;
  std::vector<TextureSetting> textures;
  /// Its `provoking` is not used: see `Scene::provoking`.
  RasterState raster;
  PixelState pixelState;
  /// Null on the float rasterizer. Rendering fills in its report.
  std::shared_ptr<handheld::DrawState> handheld;
};

struct Scene {
  /// Version 1 compiles with `FlatRule::Completing` by default, and draws with `Draw::followsFlatOutputs`.
  static constexpr int firstVersion = 1, latestVersion = 2;
  int version = latestVersion;
  /// The first is the picture.
  std::vector<SceneTarget> targets;
  Channels channels = Channels::Rgb;
  /// When empty, each draw follows the family of its vertex program.
  std::optional<ProvokingVertex> provoking;
  /// For sources. When empty, the version decides.
  std::optional<FlatRule> flatRule;
  uint64_t instructionBudget = defaultInstructionBudget;
  std::vector<SceneDraw> draws;

  const FramebufferLayout &picture() const { return targets.front().layout; }
};

/// Reads a scene and all the files that it names. Reports every fault, and returns nothing if there was one.
std::optional<Scene> readScene(FileId file, SourceManager &sources, FileSystem &files, Diagnostics &diagnostics);

/// Draws a scene whose programs are all listings. Returns nothing after an error.
std::optional<Framebuffer> renderScene(const Scene &scene, const SourceManager &sources, Executor &executor,
                                       Diagnostics &diagnostics, PipelineObserver *observer = nullptr);
/// The same, on an executor of its own.
std::optional<Framebuffer> renderScene(const Scene &scene, const SourceManager &sources, Diagnostics &diagnostics,
                                       PipelineObserver *observer = nullptr);

} // namespace facet::sim
