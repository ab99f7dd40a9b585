#include "runtime-sim/kernel/texel_filter.h"

#include "runtime-sim/kernel/numbers.h"

#include <algorithm>
#include <bit>

FACET_MODE_BEGIN
namespace {

unsigned axesOf(TextureTarget target) {
  if (target == TextureTarget::Tex1D || target == TextureTarget::Array1D || target == TextureTarget::Buffer)
    return 1;
  return target == TextureTarget::Tex3D ? 3 : 2;
}

/// Beyond this many texels floats have no fraction, and a texture that repeats is read at 0.
constexpr float furthestRepeat = 0x1p23F;

Vec fromBytes(const Vec &bytes) {
  return eachLane([&](unsigned lane) { return bytes[lane] / 255.0F; });
}

} // namespace

TexelFilter::TexelFilter(const Texture &texture, const Lookup &lookup)
    : texture(texture), state(texture.sampler), lookup(lookup), axisCount(axesOf(lookup.texture.target)),
      magFilter(state.magFilter.value_or(state.filter)) {
  for (unsigned axis = 0; axis < axisCount; ++axis)
    hasBorder |= wrapOf(axis) == Wrap::Border;
  isInBytes = texture.texels.holdsBytes() && !hasBorder && !state.comparison;
  isOrdinary = texture.texels.isOrdinary() && (!hasBorder || TexelStore::isOrdinary(state.border));
}

Level TexelFilter::baseLevel() const {
  return {0, {uniform(texture.baseExtent[0]), uniform(texture.baseExtent[1]), uniform(texture.baseExtent[2])}};
}

Level TexelFilter::level(const Int &index) const {
  Level level = baseLevel();
  level.start =
      gather(addressOf(texture.levelStarts.data()), index, uniform(static_cast<int32_t>(texture.levelCount() - 1)));
  for (unsigned axis = 0; axis < (texture.target == TextureTarget::Tex3D ? 3U : 2U); ++axis)
    level.extent[axis] = greater(level.extent[axis] >> index, 1);
  return level;
}

Float3 TexelFilter::scaleOf(const Level &level) const {
  if (lookup.texture.target == TextureTarget::Rect)
    return {1.0F, 1.0F, 1.0F};
  return {toFloat(level.extent[0]), toFloat(level.extent[1]), toFloat(level.extent[2])};
}

Wrap TexelFilter::wrapOf(unsigned axis) const {
  const TextureTarget target = lookup.texture.target;
  return target == TextureTarget::Cube || target == TextureTarget::ArrayCube ? Wrap::Clamp : state.wrap[axis];
}

/// Returns the texel that `index` stands for, or -1 for the border.
Int TexelFilter::wrapIndex(unsigned axis, const Int &index, const Int &size) const {
  // The quotient of two whole floats below 2^24 cannot round up to a whole number.
  const auto modulo = [&](const Int &period) {
    if (std::has_single_bit(static_cast<unsigned>(texture.baseExtent[axis])))
      return index & (period - 1);
    return toInt(toFloat(index) - floor(toFloat(index) / toFloat(period)) * toFloat(period));
  };
  switch (wrapOf(axis)) {
  case Wrap::Repeat: return modulo(size);
  case Wrap::Clamp: return confine(index, 0, size - 1);
  case Wrap::Mirror: {
    const Int place = modulo(size + size);
    return lesser(place, size + size - 1 - place);
  }
  case Wrap::MirrorOnce: return lesser(greater(index, -1 - index), size - 1);
  case Wrap::Border: break;
  }
  return select(lessUnsigned(index, size), index, -1);
}

TexelFilter::Taps TexelFilter::tapsAt(unsigned axis, Float texels, const Int &size, const Mask &magnified) const {
  // The place is first brought near the image, so that it fits an int. NaN becomes 0.
  constexpr float reach = 4.0F * maxImageSide;
  if (wrapOf(axis) == Wrap::Repeat || wrapOf(axis) == Wrap::Mirror)
    texels = select(abs(texels) < furthestRepeat, texels, 0.0F);
  else
    texels = select(isNan(texels), 0.0F, confine(texels, -reach, reach));

  const auto whereLinear = [&](const Float &value) {
    if (magFilter == state.filter)
      return state.filter == Filter::Linear ? value : Float();
    return magFilter == Filter::Linear ? select(magnified, value, 0.0F) : select(magnified, 0.0F, value);
  };
  texels = texels - whereLinear(0.5F);
  const Float whole = floor(texels);
  const Int first = toInt(whole) + int{lookup.texture.offset[axis]};
  return {{wrapIndex(axis, first, size), wrapIndex(axis, first + 1, size)}, whereLinear(texels - whole)};
}

Vec TexelFilter::read(const Int &index) const {
  const Pointer words = addressOf(texture.texels.words());
  const Int last = uniform(static_cast<int32_t>(texture.texels.texelCount() - 1));
  if (!texture.texels.holdsBytes())
    return gatherVectors(words, index, last);
  const Int word = gather(words, index, last);
  return {toFloat(word & 0xff), toFloat(word >> 8 & 0xff), toFloat(word >> 16 & 0xff),
          toFloat(shiftRightUnsigned(word, 24))};
}

Vec TexelFilter::fetch(const Level &level, const std::array<Int, 3> &place) const {
  const Vec stored = read(level.start + (place[2] * level.extent[1] + place[1]) * level.extent[0] + place[0]);
  return texture.texels.holdsBytes() ? fromBytes(stored) : stored;
}

Vec TexelFilter::texel(const Int &index, const Mask &isBorder) const {
  if (isInBytes)
    return read(index);
  Vec stored = texture.texels.holdsBytes() ? fromBytes(read(index)) : read(index);
  if (hasBorder)
    stored = select(isBorder, uniform(texture.format.border(state.border)), stored);
  // As on NV and Direct3D hardware, the texture decides whether to compare, and not the instruction.
  if (!state.comparison)
    return stored;
  Float reference = lookup.reference;
  if (texture.format.encoding != TexelFormat::Encoding::Float)
    reference = select(isNan(reference), 0.0F, confine(reference, texture.format.clamp(-1), 1.0F));
  const Float lit = oneWhere(compare(*state.comparison, reference, stored[0]));
  return {lit, lit, lit, 1.0F};
}

/// Filters along the first `axes` axes, where the later ones lead to texel `above`.
Vec TexelFilter::blend(const std::array<Taps, 3> &taps, const Level &level, unsigned axes, const Int &above,
                       const Mask &isBorder) const {
  if (axes == 0)
    return texel(above, isBorder);
  const Taps &along = taps[axes - 1];
  const auto side = [&](const Int &index) {
    Int offset = index;
    for (unsigned axis = 0; axis + 1 < axes; ++axis)
      offset = offset * level.extent[axis];
    return blend(taps, level, axes - 1, above + offset, hasBorder ? isBorder | (index < 0) : isBorder);
  };
  if (state.filter == Filter::Nearest && magFilter == Filter::Nearest)
    return side(along.index[0]);
  const Vec first = side(along.index[0]);
  return mix(first, side(along.index[1]), along.share);
}

Vec TexelFilter::filter(const Level &level, const Float3 &at, const Int &layer, const Mask &magnified) const {
  const Float3 scale = scaleOf(level);
  std::array<Taps, 3> taps;
  for (unsigned axis = 0; axis < axisCount; ++axis)
    taps[axis] = tapsAt(axis, at[axis] * scale[axis], level.extent[axis], magnified);
  const bool hasLayers = texture.target != TextureTarget::Tex2D && texture.target != TextureTarget::Tex3D;
  return blend(taps, level, axisCount,
               hasLayers ? level.start + layer * level.extent[0] * level.extent[1] : level.start, false);
}

/// Keeps equal ends exact, and an infinite texel infinite.
Vec TexelFilter::mix(const Vec &from, const Vec &to, const Float &share) const {
  return eachLane([&](unsigned lane) {
    const Float &a = from[lane], &b = to[lane];
    if (isOrdinary)
      return a + share * (b - a);
    return select((share == 0.0F) | (a == b), a, canonical((1.0F - share) * a + share * b));
  });
}

Vec TexelFilter::finish(const Vec &texel) const { return isInBytes ? fromBytes(texel) : texel; }

FACET_MODE_END
