// Places within a pixel.
#pragma once

#include <cstdint>
#include <span>

namespace facet::sim {

/// Vertices snap to this many steps in a pixel. From there on coverage is exact, in integers.
inline constexpr int subpixels = 256;
inline constexpr unsigned maxSamples = 4;

/// From the centre of a pixel.
struct SubpixelOffset {
  int x = 0;
  int y = 0;
};

/// Returns the centre for one sample, and a rotated grid for four.
inline std::span<const SubpixelOffset> samplePattern(unsigned samples) {
  constexpr int eighth = subpixels / 8;
  static constexpr SubpixelOffset centre[] = {{0, 0}};
  static constexpr SubpixelOffset rotatedGrid[] = {
      {-eighth, -3 * eighth}, {3 * eighth, -eighth}, {-3 * eighth, eighth}, {eighth, 3 * eighth}};
  if (samples == 1)
    return centre;
  return rotatedGrid;
}

} // namespace facet::sim
