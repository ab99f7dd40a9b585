#include "runtime-sim/state/framebuffer.h"

#include <bit>

namespace facet::sim {
namespace {

uint32_t blocksAlong(int pixels) { return static_cast<uint32_t>((pixels + blockSide - 1) / blockSide); }

} // namespace

Framebuffer::Framebuffer(FramebufferLayout layout, const ClearValues &values)
    : shape(std::move(layout)), blockColumns(blocksAlong(shape.width)), blockRows(blocksAlong(shape.height)),
      depths(size_t{blockColumns} * blockRows * shape.layers * shape.samples), stencils(depths.size()) {
  for (const ColorFormat format : shape.formats)
    colors.emplace_back(depths.size() * infoOf(format).words());
  clear({values.color.value_or(Float4{}), values.depth.value_or(0), values.stencil.value_or(0)});
}

void Framebuffer::clear(const ClearValues &values, size_t part, size_t parts) {
  const size_t begin = depths.size() * part / parts;
  const size_t end = depths.size() * (part + 1) / parts;
  for (size_t buffer = 0; values.color && buffer < colors.size(); ++buffer) {
    const StoredColor color = encode(shape.formats[buffer], *values.color);
    const unsigned words = infoOf(shape.formats[buffer]).words();
    for (unsigned word = 0; word < words; ++word)
      for (size_t plane = begin; plane < end; ++plane)
        colors[buffer][plane * words + word].words.fill(color[word]);
  }
  for (size_t plane = begin; values.depth && plane < end; ++plane)
    depths[plane].words.fill(std::bit_cast<uint32_t>(*values.depth));
  for (size_t plane = begin; values.stencil && plane < end; ++plane)
    stencils[plane].fill(*values.stencil);
}

Float4 Framebuffer::color(unsigned buffer, SamplePlace place) const {
  const unsigned words = infoOf(shape.formats[buffer]).words();
  StoredColor stored{};
  for (unsigned word = 0; word < words; ++word)
    stored[word] = colors[buffer][planeOf(place) * words + word].words[threadAt(place.x, place.y)];
  return decode(shape.formats[buffer], stored);
}

float Framebuffer::depth(SamplePlace place) const {
  return std::bit_cast<float>(depths[planeOf(place)].words[threadAt(place.x, place.y)]);
}

Float4 Framebuffer::resolvedColor(int x, int y, unsigned buffer, unsigned layer) const {
  if (shape.samples == 1)
    return color(buffer, {x, y, layer});
  std::array<double, 4> sum{};
  for (unsigned sample = 0; sample < shape.samples; ++sample) {
    const Float4 value = color(buffer, {x, y, layer, sample});
    for (unsigned lane = 0; lane < 4; ++lane)
      sum[lane] += value[lane];
  }
  Float4 mean;
  for (unsigned lane = 0; lane < 4; ++lane)
    mean[lane] = static_cast<float>(sum[lane] / shape.samples);
  return decode(shape.formats[buffer], encode(shape.formats[buffer], mean));
}

Image Framebuffer::resolve(unsigned buffer, unsigned layer) const {
  Image image(width(), height());
  for (int y = 0; y < height(); ++y)
    for (int x = 0; x < width(); ++x)
      image.at(x, y) = resolvedColor(x, y, buffer, layer);
  return image;
}

Grid<float> Framebuffer::resolveDepth(unsigned layer) const {
  Grid<float> grid(width(), height());
  for (int y = 0; y < height(); ++y)
    for (int x = 0; x < width(); ++x)
      grid.at(x, y) = depth({x, y, layer});
  return grid;
}

} // namespace facet::sim
