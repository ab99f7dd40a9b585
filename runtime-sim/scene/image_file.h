// Pictures as files. In an `Image`, row 0 is the bottom of the picture.
#pragma once

#include "runtime-sim/state/image.h"

#include <string>
#include <string_view>

namespace facet::sim {

struct DecodedImage {
  Image image;
  /// Why there is no image, or empty.
  std::string error;
};

/// Reads PNG, JPEG, TGA or HDR. Values are taken as they are stored, with no gamma or colour profile applied.
DecodedImage decodeImage(std::string_view bytes);

enum class Channels : uint8_t { Rgb = 3, Rgba = 4 };

/// Rounds a lane to eight bits.
uint8_t toByte(float lane);
std::string encodePng(const Image &image, Channels channels);

} // namespace facet::sim
