#include "runtime-sim/state/texel_format.h"

#include "support/numbers.h"

#include <algorithm>
#include <cmath>

namespace facet::sim {
namespace {

using enum TexelFormat::Encoding;

constexpr NamedTexelFormat formats[] = {
    {"rgba32f", {Float, {32, 32, 32, 32}, "rgba"}},
    {"rg32f", {Float, {32, 32, 0, 0}, "rg01"}},
    {"r32f", {Float, {32, 0, 0, 0}, "r001"}},
    {"rgba16f", {Float, {16, 16, 16, 16}, "rgba"}},
    {"rg16f", {Float, {16, 16, 0, 0}, "rg01"}},
    {"r16f", {Float, {16, 0, 0, 0}, "r001"}},
    {"rgba8", {Unsigned, {8, 8, 8, 8}, "rgba"}},
    {"rgb8", {Unsigned, {8, 8, 8, 0}, "rgb1"}},
    {"rg8", {Unsigned, {8, 8, 0, 0}, "rg01"}},
    {"r8", {Unsigned, {8, 0, 0, 0}, "r001"}},
    {"rgba16", {Unsigned, {16, 16, 16, 16}, "rgba"}},
    {"rgb565", {Unsigned, {5, 6, 5, 0}, "rgb1"}},
    {"rgba4", {Unsigned, {4, 4, 4, 4}, "rgba"}},
    {"rgb5_a1", {Unsigned, {5, 5, 5, 1}, "rgba"}},
    {"rgb10_a2", {Unsigned, {10, 10, 10, 2}, "rgba"}},
    {"srgb8_alpha8", {Srgb, {8, 8, 8, 8}, "rgba"}},
    {"luminance8", {Unsigned, {8, 0, 0, 0}, "rrr1"}},
    {"alpha8", {Unsigned, {0, 0, 0, 8}, "000a"}},
    {"luminance8_alpha8", {Unsigned, {8, 0, 0, 8}, "rrra"}},
    {"intensity8", {Unsigned, {8, 0, 0, 0}, "rrrr"}},
    {"rgba8_snorm", {Signed, {8, 8, 8, 8}, "rgba"}},
    {"rg8_snorm", {Signed, {8, 8, 0, 0}, "rg01"}},
    {"rgba16_snorm", {Signed, {16, 16, 16, 16}, "rgba"}},
    {"rg16_snorm", {Signed, {16, 16, 0, 0}, "rg01"}},
    {"depth16", {Unsigned, {16, 0, 0, 0}, "rrr1"}},
    {"depth24", {Unsigned, {24, 0, 0, 0}, "rrr1"}},
};

float roundToSteps(float value, unsigned bits) {
  const double steps = (1U << bits) - 1;
  return static_cast<float>(std::round(value * steps) / steps);
}

/// EXT_texture_sRGB, section 3.8.x.
float decodeSrgb(float value) { return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F); }

float storeLane(const TexelFormat &format, unsigned lane, float value) {
  const unsigned bits = format.bits[lane];
  switch (format.encoding) {
  case Float: return bits == 16 ? roundToHalf(value) : value;
  case Signed: return roundToSteps(value, bits - 1);
  case Srgb: return lane < 3 ? decodeSrgb(roundToSteps(value, bits)) : roundToSteps(value, bits);
  case Unsigned: break;
  }
  return roundToSteps(value, bits);
}

Float4 arrange(const Float4 &kept, std::string_view lanes) {
  const std::array<float, 6> sources{kept[0], kept[1], kept[2], kept[3], 0, 1};
  Float4 result;
  for (unsigned lane = 0; lane < 4; ++lane)
    result[lane] = sources[std::string_view("rgba01").find(lanes[lane])];
  return result;
}

} // namespace

float TexelFormat::clamp(float value) const {
  if (encoding == Float)
    return value;
  return std::isnan(value) ? 0 : std::clamp(value, encoding == Signed ? -1.0F : 0.0F, 1.0F);
}

Float4 TexelFormat::stored(const Float4 &given) const {
  Float4 kept{};
  for (unsigned lane = 0; lane < 4; ++lane)
    if (bits[lane] != 0)
      kept[lane] = storeLane(*this, lane, clamp(given[lane]));
  return arrange(kept, lanes);
}

Float4 TexelFormat::border(const Float4 &given) const {
  return arrange({clamp(given[0]), clamp(given[1]), clamp(given[2]), clamp(given[3])}, lanes);
}

std::span<const NamedTexelFormat> allTexelFormats() { return formats; }

} // namespace facet::sim
