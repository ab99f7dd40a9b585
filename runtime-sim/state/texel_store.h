// The texels of one texture, in a single array from which a batch can gather.
#pragma once

#include "runtime-sim/state/image.h"

namespace facet::sim {

/// While every value is a whole number of 255ths, a texel is one word with red in its lowest byte. Otherwise it is four
/// floats. That loses nothing, whatever format the texture names.
class TexelStore {
public:
  bool holdsBytes() const { return isPacked; }
  /// Says whether no value is NaN, or so large that a difference could overflow.
  bool isOrdinary() const { return hasOnlyOrdinary; }
  static bool isOrdinary(const Float4 &texel);
  const uint32_t *words() const { return data.data(); }
  size_t texelCount() const { return isPacked ? data.size() : data.size() / 4; }

  /// Adds an image's texels at the end, row by row.
  void append(const Image &image);
  /// Returns the image that starts at texel `first`.
  Image read(size_t first, int width, int height) const;

private:
  bool appendBytes(const Image &image);
  void appendFloats(const Float4 &texel);
  Float4 texelAt(size_t index) const;

  std::vector<uint32_t> data;
  bool isPacked = true;
  bool hasOnlyOrdinary = true;
};

} // namespace facet::sim
