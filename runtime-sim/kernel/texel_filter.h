// Reads and filters the texels of one level of a texture, by the rules of OpenGL 2.1, sections 3.8.7 and 3.8.8.
#pragma once

#include "runtime-sim/kernel/footprint.h"
#include "runtime-sim/state/texture.h"

FACET_MODE_BEGIN

/// The level that each thread reads.
struct Level {
  /// Its first texel in the store.
  Int start;
  std::array<Int, 3> extent;
};

/// Texels come in units that suit the texture's storage, in which they can be mixed. `finish` gives their true values.
class TexelFilter {
public:
  TexelFilter(const Texture &texture, const Lookup &lookup);

  /// The axes along which the lookup filters.
  unsigned axes() const { return axisCount; }
  Level baseLevel() const;
  /// `index` must be that of a level that the texture has.
  Level level(const Int &index) const;
  /// Returns what turns a coordinate into texels.
  Float3 scaleOf(const Level &level) const;

  /// Returns the true value of a texel, as it is stored.
  Vec fetch(const Level &level, const std::array<Int, 3> &place) const;
  /// `magnified` are the threads that use the sampler's filter for magnification. Any coordinate is safe.
  Vec filter(const Level &level, const Float3 &at, const Int &layer, const Mask &magnified) const;
  Vec mix(const Vec &from, const Vec &to, const Float &share) const;
  Vec finish(const Vec &texel) const;

private:
  /// The two texels that a filter reads along one axis, and the share of the second.
  struct Taps {
    std::array<Int, 2> index;
    Float share;
  };

  Wrap wrapOf(unsigned axis) const;
  Int wrapIndex(unsigned axis, const Int &index, const Int &size) const;
  Taps tapsAt(unsigned axis, Float texels, const Int &size, const Mask &magnified) const;
  Vec read(const Int &index) const;
  Vec texel(const Int &index, const Mask &isBorder) const;
  Vec blend(const std::array<Taps, 3> &taps, const Level &level, unsigned axes, const Int &above,
            const Mask &isBorder) const;

  const Texture &texture;
  const SamplerState &state;
  const Lookup &lookup;
  unsigned axisCount;
  Filter magFilter;
  bool hasBorder = false;
  /// Texels count from 0 to 255.
  bool isInBytes;
  /// No texel is NaN, or so large that a difference could overflow.
  bool isOrdinary;
};

FACET_MODE_END
