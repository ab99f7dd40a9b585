// A rectangle of values: a colour buffer, a depth buffer or one level of a texture.
#pragma once

#include "runtime-sim/core/batch_types.h"

#include <algorithm>
#include <vector>

namespace facet::sim {

inline constexpr int maxImageSide = 16384;
/// Enough for 7680 x 4320.
inline constexpr int64_t maxImagePixels = int64_t{1} << 25;

constexpr bool isValidImageSize(int64_t width, int64_t height) {
  return width > 0 && height > 0 && width <= maxImageSide && height <= maxImageSide && width * height <= maxImagePixels;
}

template <typename Value> class Grid {
public:
  Grid() = default;
  Grid(int width, int height, const Value &fill = {})
      : columns(width), rows(height), values(static_cast<size_t>(width) * static_cast<size_t>(height), fill) {}

  int width() const { return columns; }
  int height() const { return rows; }
  Value &at(int x, int y) { return values[offset(x, y)]; }
  const Value &at(int x, int y) const { return values[offset(x, y)]; }

  void flipRows() {
    for (int y = 0; y < rows / 2; ++y)
      std::swap_ranges(&at(0, y), &at(0, y) + columns, &at(0, rows - 1 - y));
  }

private:
  size_t offset(int x, int y) const {
    return static_cast<size_t>(y) * static_cast<size_t>(columns) + static_cast<size_t>(x);
  }

  int columns = 0;
  int rows = 0;
  std::vector<Value> values;
};

using Image = Grid<Float4>;

/// Clamps, and turns NaN into `low`, so that the result is safe to make an index of.
template <typename Number> constexpr Number confine(Number value, Number low, Number high) {
  return value > low ? std::min(value, high) : low;
}

constexpr Float4 saturate(Float4 color) {
  for (float &lane : color)
    lane = confine(lane, 0.0F, 1.0F);
  return color;
}

} // namespace facet::sim
