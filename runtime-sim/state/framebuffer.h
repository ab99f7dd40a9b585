// The render target: colour buffers, depth and stencil, for each sample of each layer.
#pragma once

#include "runtime-sim/state/color_format.h"
#include "runtime-sim/state/image.h"
#include "runtime-sim/state/large_allocator.h"
#include "runtime-sim/state/raster_state.h"
#include "runtime-sim/state/samples.h"

namespace facet::sim {

inline constexpr unsigned maxColorBuffers = 8;

struct FramebufferLayout {
  int width = 1;
  int height = 1;
  unsigned layers = 1;
  /// 1 or `maxSamples`.
  unsigned samples = 1;
  /// One for each colour buffer.
  std::vector<ColorFormat> formats{ColorFormat::Rgba8};

  /// Returns the number of samples in one buffer.
  size_t sampleCount() const { return static_cast<size_t>(width) * static_cast<size_t>(height) * layers * samples; }
};

/// A buffer with no value is left as it is.
struct ClearValues {
  std::optional<Float4> color = Float4{0, 0, 0, 1};
  std::optional<float> depth = 1.0F;
  std::optional<uint8_t> stencil = uint8_t{0};
};

/// Row 0 is the bottom of the picture.
struct SamplePlace {
  int x = 0;
  int y = 0;
  unsigned layer = 0;
  unsigned sample = 0;
};

/// The pixels of a batch are a square block of four quads, which lie like the pixels of a quad.
inline constexpr int blockSide = 4;
constexpr int columnInBlock(unsigned thread) { return static_cast<int>((thread >> 1 & 2) | (thread & 1)); }
constexpr int rowInBlock(unsigned thread) { return static_cast<int>((thread >> 2 & 2) | (thread >> 1 & 1)); }
constexpr unsigned threadAt(int x, int y) {
  return static_cast<unsigned>((y & 2) << 2 | (x & 2) << 1 | (y & 1) << 1 | (x & 1));
}

/// A buffer is kept block by block. Each block has a plane for each word of each sample, with an element for each
/// pixel.
class Framebuffer {
public:
  struct alignas(64) Plane {
    std::array<uint32_t, batchThreads> words;
  };
  using StencilPlane = std::array<uint8_t, batchThreads>;

  explicit Framebuffer(FramebufferLayout layout, const ClearValues &values = {});

  const FramebufferLayout &layout() const { return shape; }
  int width() const { return shape.width; }
  int height() const { return shape.height; }
  /// Clears one of `parts` equal shares of the buffers, so that threads can divide the work.
  void clear(const ClearValues &values, size_t part = 0, size_t parts = 1);

  uint32_t blockAt(int x, int y, unsigned layer) const {
    return (layer * blockRows + static_cast<uint32_t>(y / blockSide)) * blockColumns +
           static_cast<uint32_t>(x / blockSide);
  }
  Plane *colorPlanes(unsigned buffer) { return colors[buffer].data(); }
  Plane *depthPlanes() { return depths.data(); }
  StencilPlane *stencilPlanes() { return stencils.data(); }

  Float4 color(unsigned buffer, SamplePlace place) const;
  float depth(SamplePlace place) const;
  uint8_t stencil(SamplePlace place) const { return stencils[planeOf(place)][threadAt(place.x, place.y)]; }

  /// Returns the mean of a pixel's samples, in the buffer's format.
  Float4 resolvedColor(int x, int y, unsigned buffer = 0, unsigned layer = 0) const;
  Image resolve(unsigned buffer = 0, unsigned layer = 0) const;
  /// Takes each pixel's first sample, since a mean of depths lies on no surface.
  Grid<float> resolveDepth(unsigned layer = 0) const;

private:
  template <typename Element> using Buffer = std::vector<Element, LargeAllocator<Element>>;

  size_t planeOf(SamplePlace place) const {
    return size_t{blockAt(place.x, place.y, place.layer)} * shape.samples + place.sample;
  }

  FramebufferLayout shape;
  uint32_t blockColumns;
  uint32_t blockRows;
  std::vector<Buffer<Plane>> colors;
  Buffer<Plane> depths;
  Buffer<StencilPlane> stencils;
};

} // namespace facet::sim
