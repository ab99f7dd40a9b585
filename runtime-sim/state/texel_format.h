// What a texture keeps of the values that it is given.
#pragma once

#include "runtime-sim/core/batch_types.h"

#include <span>
#include <string_view>

namespace facet::sim {

struct TexelFormat {
  enum class Encoding : uint8_t { Float, Unsigned, Signed, Srgb };
  Encoding encoding = Encoding::Float;
  /// The width of red, green, blue and alpha, or 0 for a lane that is not stored.
  std::array<uint8_t, 4> bits{32, 32, 32, 32};
  /// What a lookup finds in each lane: one of "rgba01" (OpenGL 2.1, table 3.20).
  std::string_view lanes = "rgba";

  friend bool operator==(const TexelFormat &, const TexelFormat &) = default;

  /// Returns what a lookup reads where `given` was stored.
  Float4 stored(const Float4 &given) const;
  /// The same for a border colour, which is neither rounded nor decoded.
  Float4 border(const Float4 &given) const;
  /// Limits a value to the range of the encoding.
  float clamp(float value) const;
};

struct NamedTexelFormat {
  std::string_view name;
  TexelFormat value;
};

std::span<const NamedTexelFormat> allTexelFormats();

} // namespace facet::sim
