// What a colour buffer can hold.
#pragma once

#include "runtime-sim/core/batch_types.h"

#include <string_view>

namespace facet::sim {

enum class ColorFormat : uint8_t { Rgba8, Rgb565, Rgba16F, Rgba32F };

struct ColorFormatInfo {
  ColorFormat value;
  std::string_view name;
  bool isFloat;
  /// For each channel. A channel with no bits reads as 1.
  std::array<uint8_t, 4> bits;

  /// Returns the integer that stands for 1 in a fixed-point channel.
  constexpr uint32_t one(unsigned lane) const { return (1U << bits[lane]) - 1; }
  /// A fixed-point colour is one word, with red in its lowest bits. A float colour has a word for each channel.
  constexpr unsigned words() const { return isFloat ? 4 : 1; }
  constexpr unsigned shift(unsigned lane) const {
    return (lane > 0 ? bits[0] : 0U) + (lane > 1 ? bits[1] : 0U) + (lane > 2 ? bits[2] : 0U);
  }
};

inline constexpr ColorFormatInfo colorFormats[] = {
    {ColorFormat::Rgba8, "rgba8", false, {8, 8, 8, 8}},
    {ColorFormat::Rgb565, "rgb565", false, {5, 6, 5, 0}},
    {ColorFormat::Rgba16F, "rgba16f", true, {16, 16, 16, 16}},
    {ColorFormat::Rgba32F, "rgba32f", true, {32, 32, 32, 32}},
};

constexpr const ColorFormatInfo &infoOf(ColorFormat format) { return colorFormats[static_cast<size_t>(format)]; }

/// Clamps to [0, 1] for a fixed-point format.
Float4 clampTo(ColorFormat format, const Float4 &color);

using StoredColor = std::array<uint32_t, 4>;
/// Returns the words of the nearest colour that the format holds.
StoredColor encode(ColorFormat format, const Float4 &color);
Float4 decode(ColorFormat format, const StoredColor &words);

} // namespace facet::sim
