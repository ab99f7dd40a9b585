#include "runtime-sim/state/texel_store.h"

#include <bit>
#include <cmath>
#include <optional>
#include <utility>

namespace facet::sim {
namespace {

using Words = std::array<uint32_t, 4>;

Float4 unpack(uint32_t word) {
  Float4 texel;
  for (unsigned lane = 0; lane < 4; ++lane)
    texel[lane] = static_cast<float>(word >> 8 * lane & 0xff) / 255;
  return texel;
}

std::optional<uint32_t> pack(const Float4 &texel) {
  uint32_t word = 0;
  for (unsigned lane = 0; lane < 4; ++lane)
    word |= (static_cast<uint32_t>(confine(texel[lane], 0.0F, 1.0F) * 510) + 1) / 2 << 8 * lane;
  return std::bit_cast<Words>(unpack(word)) == std::bit_cast<Words>(texel) ? std::optional(word) : std::nullopt;
}

} // namespace

bool TexelStore::isOrdinary(const Float4 &texel) {
  return std::ranges::all_of(texel, [](float lane) { return std::abs(lane) < 0x1p120F; });
}

void TexelStore::append(const Image &image) {
  if (isPacked && appendBytes(image))
    return;
  if (std::exchange(isPacked, false))
    for (const uint32_t word : std::exchange(data, {}))
      appendFloats(unpack(word));
  for (int y = 0; y < image.height(); ++y)
    for (int x = 0; x < image.width(); ++x)
      appendFloats(image.at(x, y));
}

bool TexelStore::appendBytes(const Image &image) {
  const size_t before = data.size();
  for (int y = 0; y < image.height(); ++y)
    for (int x = 0; x < image.width(); ++x) {
      const std::optional<uint32_t> word = pack(image.at(x, y));
      if (!word) {
        data.resize(before);
        return false;
      }
      data.push_back(*word);
    }
  return true;
}

void TexelStore::appendFloats(const Float4 &texel) {
  hasOnlyOrdinary = hasOnlyOrdinary && isOrdinary(texel);
  for (const float lane : texel)
    data.push_back(std::bit_cast<uint32_t>(lane));
}

Float4 TexelStore::texelAt(size_t index) const {
  if (isPacked)
    return unpack(data[index]);
  return std::bit_cast<Float4>(Words{data[4 * index], data[4 * index + 1], data[4 * index + 2], data[4 * index + 3]});
}

Image TexelStore::read(size_t first, int width, int height) const {
  Image image(width, height);
  for (int y = 0; y < height; ++y)
    for (int x = 0; x < width; ++x)
      image.at(x, y) = texelAt(first++);
  return image;
}

} // namespace facet::sim
