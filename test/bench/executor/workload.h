// A scene of the executor's benchmark, as both renderers take it, and what a renderer must do.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace facet::sim {
struct ExecutorOptions;
} // namespace facet::sim

namespace facet::bench {

inline constexpr int frameSide = 1024;

using Rgba8 = std::array<uint8_t, 4>;
using Attribute = std::vector<std::array<float, 4>>;

/// A square, with the bottom row first.
struct Picture {
  int side = 0;
  std::vector<Rgba8> texels;
};

struct Workload {
  /// Listings. With a primitive program, Mesa gets GLSL in their place.
  std::string vertexProgram;
  std::string primitiveProgram;
  std::string pixelProgram;
  std::string geometryShader;

  Attribute positions;
  Attribute normals;
  Attribute coordinates;
  /// Of triangles. Without any, the vertices are points.
  std::vector<uint32_t> indices;
  uint32_t instances = 1;
  /// For each unit, its levels. A texture repeats, and is filtered linearly within and between them.
  std::vector<std::vector<Picture>> textures;
};

/// Returns nothing for an unknown name.
std::optional<Workload> makeWorkload(std::string_view name);

/// Its constructor takes the mesh and the textures, which is not timed. Failures throw.
class Renderer {
public:
  virtual ~Renderer() = default;
  /// Loads the programs, and does whatever else the first frame waits for.
  virtual void prepare() = 0;
  /// Clears colour and depth, draws with the depth test, and waits.
  virtual void drawFrame() = 0;
  virtual std::vector<Rgba8> pixels() const = 0;
};

std::unique_ptr<Renderer> makeFacetRenderer(const Workload &workload, const sim::ExecutorOptions &options);
/// `driver` is llvmpipe or softpipe.
std::unique_ptr<Renderer> makeMesaRenderer(const Workload &workload, const std::string &driver, unsigned threads);

} // namespace facet::bench
