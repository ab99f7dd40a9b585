#include "runtime-sim/state/color_format.h"

#include "runtime-sim/state/image.h"
#include "support/numbers.h"

#include <bit>
#include <cmath>

namespace facet::sim {

Float4 clampTo(ColorFormat format, const Float4 &color) { return infoOf(format).isFloat ? color : saturate(color); }

StoredColor encode(ColorFormat format, const Float4 &color) {
  const ColorFormatInfo &info = infoOf(format);
  StoredColor words{};
  for (unsigned lane = 0; lane < 4; ++lane) {
    const float channel = clampTo(format, color)[lane];
    if (info.isFloat)
      words[lane] = std::bit_cast<uint32_t>(info.bits[lane] == 16 ? roundToHalf(channel) : channel);
    else
      words[0] |= static_cast<uint32_t>(std::lround(channel * static_cast<float>(info.one(lane)))) << info.shift(lane);
  }
  return words;
}

Float4 decode(ColorFormat format, const StoredColor &words) {
  const ColorFormatInfo &info = infoOf(format);
  if (info.isFloat)
    return std::bit_cast<Float4>(words);
  Float4 color;
  for (unsigned lane = 0; lane < 4; ++lane) {
    const uint32_t one = info.one(lane);
    color[lane] = one == 0 ? 1 : static_cast<float>(words[0] >> info.shift(lane) & one) / static_cast<float>(one);
  }
  return color;
}

} // namespace facet::sim
