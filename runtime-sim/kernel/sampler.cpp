#include "runtime-sim/kernel/sampler.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/kernel/texel_filter.h"

FACET_MODE_BEGIN
namespace {

using Kind = TextureRequest::Kind;

class Sampler {
public:
  Sampler(const Texture &texture, const Lookup &lookup)
      : texture(texture), state(texture.sampler), lookup(lookup), target(lookup.texture.target),
        texels(texture, lookup) {}

  Vec result() const {
    switch (lookup.kind) {
    case Kind::Fetch: return fetch();
    case Kind::Size: return size();
    case Kind::Implicit:
    case Kind::Level:
    case Kind::Gradient: break;
    }
    return texels.finish(sample());
  }

private:
  bool hasLevels() const { return target != TextureTarget::Rect && target != TextureTarget::Buffer; }
  bool choosesLevels() const { return state.mipFilter != MipFilter::None && hasLevels() && texture.levelCount() > 1; }
  Float lastLevel() const { return uniform(static_cast<float>(texture.levelCount() - 1)); }

  /// Returns the level that a fetch or a query names, and where the texture has it.
  std::pair<Level, Mask> requestedLevel() const {
    if (!hasLevels())
      return {texels.baseLevel(), true};
    const Mask exists = (lookup.lod >= 0.0F) & (lookup.lod < lastLevel() + 1.0F);
    return {texels.level(toInt(select(exists, lookup.lod, 0.0F))), exists};
  }

  Vec size() const {
    const auto [level, exists] = requestedLevel();
    Vec sides{toFloat(level.extent[0]), toFloat(level.extent[1]), toFloat(level.extent[2]), 0.0F};
    if (target == TextureTarget::Array1D)
      sides = {sides[0], sides[2], 1.0F, 0.0F};
    else if (target == TextureTarget::Cube || target == TextureTarget::ArrayCube)
      sides[2] = sides[2] / 6.0F;
    return select(exists, sides, Vec{});
  }

  Vec fetch() const {
    auto [level, exists] = requestedLevel();
    Float3 at;
    for (unsigned axis = 0; axis < texels.axes(); ++axis)
      at[axis] = lookup.coordinate[axis] + static_cast<float>(lookup.texture.offset[axis]);
    if (texture.target == TextureTarget::Array2D)
      at[2] = lookup.coordinate[texels.axes()];
    std::array<Int, 3> place;
    for (unsigned axis = 0; axis < 3; ++axis) {
      const Mask isInside = (at[axis] >= 0.0F) & (at[axis] < toFloat(level.extent[axis]));
      place[axis] = toInt(select(isInside, at[axis], 0.0F));
      exists = exists & isInside;
    }
    return select(exists, texels.fetch(level, place), Vec{});
  }

  Vec sample() const {
    const bool isAnisotropic = state.anisotropy > 1 && lookup.kind != Kind::Level;
    const bool needsLod = choosesLevels() || isAnisotropic || state.magFilter.value_or(state.filter) != state.filter;
    const bool needsCoverage = needsLod && lookup.kind != Kind::Level;
    const Footprint place =
        footprintOf(lookup, texture.baseExtent[2], needsCoverage ? Derivatives::Wanted : Derivatives::Skipped);
    if (!needsLod)
      return texels.filter(texels.baseLevel(), place.at, place.layer, false);

    const Coverage coverage =
        needsCoverage ? coverageOf(place, texels.scaleOf(texels.baseLevel()), texels.axes(), state.anisotropy)
                      : Coverage{};
    const Float bias = uniform(state.lodBias) + (lookup.kind == Kind::Gradient ? Float() : lookup.lod);
    const Float lod = confine(coverage.levelOfDetail + bias, uniform(state.minLod), uniform(state.maxLod));
    return isAnisotropic ? average(place, coverage, lod) : filterLevels(place.at, place.layer, lod, lod <= 0.0F);
  }

  Vec average(const Footprint &place, const Coverage &coverage, const Float &lod) const {
    const Mask isSingle = coverage.samples == 1.0F;
    VecVariable mean({});
    Variable<Float> taken;
    repeatWhile([&] {
      const Float i = taken.get() + 1.0F;
      const Float along = i / (coverage.samples + 1.0F) - 0.5F;
      Float3 probe = place.at;
      for (unsigned axis = 0; axis < texels.axes(); ++axis)
        probe[axis] = select(isSingle, probe[axis], probe[axis] + along * coverage.axis[axis]);
      const Vec texel = filterLevels(probe, place.layer, lod, isSingle & (lod <= 0.0F));
      const Vec next = select(i == 1.0F, texel, texels.mix(mean.get(), texel, 1.0F / i));
      mean.set(select(i <= coverage.samples, next, mean.get()));
      taken.set(i);
      return i < coverage.samples;
    });
    return mean.get();
  }

  Vec filterLevels(const Float3 &at, const Int &layer, const Float &lod, const Mask &magnified) const {
    if (!choosesLevels())
      return texels.filter(texels.baseLevel(), at, layer, magnified);
    const auto filterLevel = [&](const Float &index) {
      return texels.filter(texels.level(toInt(index)), at, layer, magnified);
    };
    const Float level = confine(lod, 0.0F, lastLevel());
    if (state.mipFilter == MipFilter::Nearest)
      return filterLevel(ceil(level + 0.5F) - 1.0F);
    const Float finer = floor(level);
    const Mask isBetween = level > finer;
    VecVariable mixed(filterLevel(finer));
    when(isBetween, [&] {
      mixed.set(select(isBetween, texels.mix(mixed.get(), filterLevel(ceil(level)), level - finer), mixed.get()));
    });
    return mixed.get();
  }

  const Texture &texture;
  const SamplerState &state;
  const Lookup &lookup;
  TextureTarget target;
  TexelFilter texels;
};

} // namespace

Vec sampleTexture(const Texture &texture, const Lookup &lookup) {
  if (texture.levelCount() == 0 || !texture.serves(lookup.texture.target))
    return vecOf(defaultLanes);
  return Sampler(texture, lookup).result();
}

FACET_MODE_END
