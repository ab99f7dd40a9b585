#include "runtime-sim/state/texture.h"

#include <bit>

namespace facet::sim {
namespace {

/// The finer texels under a coarser one, along one axis. Halving an odd side makes a texel overlap three.
struct Overlap {
  int first = 0;
  int count = 0;
  std::array<float, 3> shares{};
};

Overlap overlapOf(int coarse, int coarseSize, int fineSize) {
  Overlap overlap{.first = coarse * fineSize / coarseSize};
  for (int fine = overlap.first; fine * coarseSize < (coarse + 1) * fineSize; ++fine) {
    const int begin = std::max(fine * coarseSize, coarse * fineSize);
    const int end = std::min((fine + 1) * coarseSize, (coarse + 1) * fineSize);
    overlap.shares[static_cast<size_t>(overlap.count++)] =
        static_cast<float>(end - begin) / static_cast<float>(fineSize);
  }
  return overlap;
}

/// Adds `weight` times a reduced copy of `fine` to `coarse`.
void addReduced(const Image &fine, float weight, Image &coarse) {
  for (int y = 0; y < coarse.height(); ++y) {
    const Overlap rows = overlapOf(y, coarse.height(), fine.height());
    for (int x = 0; x < coarse.width(); ++x) {
      const Overlap columns = overlapOf(x, coarse.width(), fine.width());
      Float4 &sum = coarse.at(x, y);
      for (int j = 0; j < rows.count; ++j)
        for (int i = 0; i < columns.count; ++i) {
          const float share = weight * columns.shares[static_cast<size_t>(i)] * rows.shares[static_cast<size_t>(j)];
          const Float4 &texel = fine.at(columns.first + i, rows.first + j);
          for (unsigned lane = 0; lane < 4; ++lane)
            sum[lane] += share * texel[lane];
        }
    }
  }
}

void convert(Image &image, const TexelFormat &format) {
  if (format == TexelFormat{})
    return;
  for (int y = 0; y < image.height(); ++y)
    for (int x = 0; x < image.width(); ++x)
      image.at(x, y) = format.stored(image.at(x, y));
}

} // namespace

bool Texture::serves(TextureTarget lookup) const {
  if (lookup == TextureTarget::Tex1D || lookup == TextureTarget::Rect || lookup == TextureTarget::Buffer)
    return target == TextureTarget::Tex2D;
  return target == (lookup == TextureTarget::Array1D ? TextureTarget::Array2D : lookup);
}

Extent Texture::extent(size_t level) const {
  const auto halved = [&](int size) { return std::max(size >> level, 1); };
  const auto [width, height, depth] = baseExtent;
  return {halved(width), halved(height), target == TextureTarget::Tex3D ? halved(depth) : depth};
}

size_t Texture::fullLevelCount() const {
  const auto [width, height, depth] = extent(0);
  const int longest = std::max({width, height, target == TextureTarget::Tex3D ? depth : 1});
  return static_cast<size_t>(std::bit_width(static_cast<unsigned>(longest)));
}

Image Texture::image(size_t level, int layer) const {
  const auto [width, height, depth] = extent(level);
  return texels.read(static_cast<size_t>(levelStarts[level] + layer * width * height), width, height);
}

void Texture::addLevel(std::vector<Image> images) {
  if (levelStarts.empty())
    baseExtent = {images.front().width(), images.front().height(), static_cast<int>(images.size())};
  levelStarts.push_back(static_cast<int32_t>(texels.texelCount()));
  for (Image &each : images) {
    convert(each, format);
    texels.append(each);
    each = {};
  }
}

void Texture::generateMipmaps() {
  if (sampler.mipFilter == MipFilter::None || levelStarts.empty())
    return;
  for (size_t level = levelCount(); level < fullLevelCount(); ++level) {
    levelStarts.push_back(static_cast<int32_t>(texels.texelCount()));
    const auto [width, height, depth] = extent(level);
    for (int layer = 0; layer < depth; ++layer) {
      const Overlap slices = overlapOf(layer, depth, extent(level - 1)[2]);
      Image coarse(width, height);
      for (int i = 0; i < slices.count; ++i)
        addReduced(image(level - 1, slices.first + i), slices.shares[static_cast<size_t>(i)], coarse);
      // The means of sRGB texels are linear already.
      if (format.encoding != TexelFormat::Encoding::Srgb)
        convert(coarse, format);
      texels.append(coarse);
    }
  }
}

Texture withImages(const Texture &settings, TextureTarget target, std::vector<Image> images) {
  Texture texture{.target = target, .format = settings.format, .sampler = settings.sampler};
  texture.addLevel(std::move(images));
  texture.generateMipmaps();
  return texture;
}

std::string_view describe(TextureTarget target) {
  switch (target) {
  case TextureTarget::Tex1D: return "1D";
  case TextureTarget::Tex2D: return "2D";
  case TextureTarget::Tex3D: return "3D";
  case TextureTarget::Cube: return "cube";
  case TextureTarget::Rect: return "rectangle";
  case TextureTarget::Array1D: return "1D array";
  case TextureTarget::Array2D: return "2D array";
  case TextureTarget::ArrayCube: return "cube array";
  case TextureTarget::Buffer: break;
  }
  return "buffer";
}

} // namespace facet::sim
