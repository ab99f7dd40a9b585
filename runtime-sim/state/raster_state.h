// The fixed-function state of a draw.
#pragma once

#include "microcode/instruction.h"

#include <algorithm>

namespace facet::sim {

/// In window coordinates, whose origin is the lower left corner of the picture.
struct Rectangle {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  bool contains(int column, int row) const { return column >= x && column < x + width && row >= y && row < y + height; }
  bool isEmpty() const { return width <= 0 || height <= 0; }
  int64_t area() const { return int64_t{width} * height; }
  Rectangle within(const Rectangle &other) const {
    const int left = std::max(x, other.x), bottom = std::max(y, other.y);
    return {left, bottom, std::min(x + width, other.x + other.width) - left,
            std::min(y + height, other.y + other.height) - bottom};
  }
  Rectangle unitedWith(const Rectangle &other) const {
    if (isEmpty() || other.isEmpty())
      return isEmpty() ? other : *this;
    const int left = std::min(x, other.x), bottom = std::min(y, other.y);
    return {left, bottom, std::max(x + width, other.x + other.width) - left,
            std::max(y + height, other.y + other.height) - bottom};
  }
};

enum class Cull : uint8_t { None, Back, Front, Both };
enum class Winding : uint8_t { CounterClockwise, Clockwise };
enum class Shading : uint8_t { Smooth, Flat };

/// Whether the centre of a pixel lies at half or at whole window coordinates.
enum class PixelCenter : uint8_t { Half, Integer };
/// The values of z / w that are visible.
enum class ClipDepth : uint8_t { MinusOneToOne, ZeroToOne };
/// The edges of a triangle that own the pixel centres on them, as the picture is seen.
enum class FillRule : uint8_t { TopLeft, BottomLeft };

/// The rules in which OpenGL and Direct3D 9 differ.
struct Conventions {
  PixelCenter pixelCenter = PixelCenter::Half;
  ClipDepth clipDepth = ClipDepth::MinusOneToOne;
  FillRule fillRule = FillRule::TopLeft;
};

inline constexpr unsigned maxViewports = 16;
inline constexpr float maxPointSize = 2048;
inline constexpr int maxLineWidth = 256;

struct RasterState {
  /// At least one. No corner lies further than `maxImageSide` from the origin, and no side is longer.
  std::vector<Rectangle> viewports;
  /// The window depths of the near and the far plane.
  double nearDepth = 0;
  double farDepth = 1;
  Conventions conventions{};
  /// A primitive program's listing overrides it.
  ProvokingVertex provoking = ProvokingVertex::Last;
  /// Applies to colours only, as in OpenGL.
  Shading shading = Shading::Smooth;
  Cull cull = Cull::None;
  Winding front = Winding::CounterClockwise;
  /// Whether back faces take their colours from BCOL0 and BCOL1.
  bool twoSided = false;
  /// For points whose vertex has no PSIZ.
  float pointSize = 1;
  int lineWidth = 1;
};

} // namespace facet::sim
