// Textures and the state with which they are read.
#pragma once

#include "microcode/instruction.h"
#include "runtime-sim/state/texel_format.h"
#include "runtime-sim/state/texel_store.h"

namespace facet::sim {

enum class Filter : uint8_t { Nearest, Linear };
enum class MipFilter : uint8_t { None, Nearest, Linear };
enum class Wrap : uint8_t { Repeat, Clamp, Mirror, MirrorOnce, Border };

inline constexpr int maxAnisotropy = 16;
/// OpenGL's initial limit on the level of detail, either way.
inline constexpr float widestLod = 1000;

struct SamplerState {
  Filter filter = Filter::Linear;
  /// Takes the place of `filter` where the level of detail is 0 or less.
  std::optional<Filter> magFilter;
  MipFilter mipFilter = MipFilter::Linear;
  /// The most samples that one lookup takes along its footprint.
  int anisotropy = 1;
  float lodBias = 0;
  float minLod = -widestLod;
  float maxLod = widestLod;
  std::array<Wrap, 3> wrap{Wrap::Repeat, Wrap::Repeat, Wrap::Repeat};
  Float4 border{};
  /// Makes it a shadow map: a texel is 1 where the reference stands in this relation to its red, and else 0.
  std::optional<microcode::Comparison> comparison;
};

/// Width, height, and the number of slices, layers or faces.
using Extent = std::array<int, 3>;

struct Texture {
  /// Tex2D, Tex3D, Cube, Array2D or ArrayCube.
  TextureTarget target = TextureTarget::Tex2D;
  TexelFormat format;
  SamplerState sampler;
  /// Level after level, each with its slices, layers or faces, the faces in the order +x, -x, +y, -y, +z, -z. Row 0
  /// lies at t = 0. `addLevel` fills in these three.
  TexelStore texels{};
  std::vector<int32_t> levelStarts{};
  Extent baseExtent{};

  /// A 2D texture also serves rectangle lookups. It and a 2D array serve their 1D forms with their first rows.
  bool serves(TextureTarget lookup) const;
  size_t levelCount() const { return levelStarts.size(); }
  /// Returns the size that a level has, or would have. There must be a base level.
  Extent extent(size_t level) const;
  /// Returns the levels that there are down to a single texel.
  size_t fullLevelCount() const;

  /// Converts images to the format, and makes them the next level, whose size they must have.
  void addLevel(std::vector<Image> images);
  /// Adds the missing levels, if the sampler reads any. Each texel is the mean of what it covers in the level before.
  void generateMipmaps();
  /// Returns one slice, layer or face of a level.
  Image image(size_t level, int layer) const;
};

/// Returns a texture with the format and sampler of `settings`, made of images of one size, such as a render target's.
Texture withImages(const Texture &settings, TextureTarget target, std::vector<Image> images);

/// Returns a word for messages, such as "2D" or "cube".
std::string_view describe(TextureTarget target);

} // namespace facet::sim
