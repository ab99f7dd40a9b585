#include "runtime-sim/kernel/footprint.h"

#include "runtime-sim/kernel/transcendental.h"

FACET_MODE_BEGIN
namespace {

using Kind = TextureRequest::Kind;

/// OpenGL 2.1, table 3.19.
Footprint ontoCube(const Footprint &direction, const Int &cube) {
  const Float3 &at = direction.at;
  const Mask yBeatsX = abs(at[1]) > abs(at[0]);
  const Mask alongZ = abs(at[2]) > abs(select(yBeatsX, at[1], at[0]));
  const Mask alongY = yBeatsX & !alongZ;
  const auto pick = [&](const auto &x, const auto &y, const auto &z) {
    return select(alongZ, z, select(alongY, y, x));
  };
  const auto majorOf = [&](const Float3 &v) { return pick(v[0], v[1], v[2]); };
  const auto minorOf = [&](const Float3 &v, unsigned axis) {
    return axis == 0 ? pick(v[2], v[0], v[0]) : pick(v[1], v[2], v[1]);
  };
  const Float major = majorOf(at);
  const Mask isNegative = major < 0.0F;
  const Float side = select(isNegative, -1.0F, 1.0F);
  const std::array signs{pick(-side, Float(1), side), pick(Float(-1), side, Float(-1))};

  Footprint footprint{.layer = cube * 6 + pick(Int(0), Int(2), Int(4)) + select(isNegative, Int(1), Int())};
  for (unsigned axis = 0; axis < 2; ++axis) {
    const Float scale = signs[axis] / (2.0F * abs(major));
    const Float slope = minorOf(at, axis) / major;
    footprint.at[axis] = scale * minorOf(at, axis) + 0.5F;
    // The quotient rule keeps the level of detail continuous where a quad straddles two faces.
    footprint.ddx[axis] = scale * (minorOf(direction.ddx, axis) - slope * majorOf(direction.ddx));
    footprint.ddy[axis] = scale * (minorOf(direction.ddy, axis) - slope * majorOf(direction.ddy));
  }
  return footprint;
}

void addDerivatives(const Lookup &lookup, unsigned lane, Footprint &footprint) {
  if (lookup.kind == Kind::Gradient) {
    footprint.ddx[lane] = lookup.ddx[lane];
    footprint.ddy[lane] = lookup.ddy[lane];
    return;
  }
  // US 6,532,013, equations 1: the mean over the quad's two rows, and over its two columns.
  const Float &u = lookup.coordinate[lane];
  footprint.ddx[lane] = ((ofQuad<1>(u) - ofQuad<0>(u)) + (ofQuad<3>(u) - ofQuad<2>(u))) * 0.5F;
  footprint.ddy[lane] = ((ofQuad<2>(u) - ofQuad<0>(u)) + (ofQuad<3>(u) - ofQuad<1>(u))) * 0.5F;
}

} // namespace

Footprint footprintOf(const Lookup &lookup, int layers, Derivatives derivatives) {
  const TextureTarget target = lookup.texture.target;
  const bool isCube = target == TextureTarget::Cube || target == TextureTarget::ArrayCube;
  const bool isArray =
      target == TextureTarget::Array1D || target == TextureTarget::Array2D || target == TextureTarget::ArrayCube;
  const unsigned lanes = coordinateLanes(target) - (isArray ? 1 : 0);
  Footprint footprint;
  for (unsigned lane = 0; lane < lanes; ++lane) {
    footprint.at[lane] = lookup.coordinate[lane];
    if (derivatives == Derivatives::Wanted)
      addDerivatives(lookup, lane, footprint);
  }
  if (isArray) {
    const int last = (isCube ? layers / 6 : layers) - 1;
    footprint.layer = toInt(confine(lookup.coordinate[lanes] + 0.5F, 0.0F, uniform(static_cast<float>(last))));
  }
  return isCube ? ontoCube(footprint, footprint.layer) : footprint;
}

Coverage coverageOf(const Footprint &footprint, const Float3 &scale, unsigned axes, int anisotropy) {
  const auto squaredTexels = [&](const Float3 &step) {
    Float square = (step[0] * scale[0]) * (step[0] * scale[0]);
    for (unsigned axis = 1; axis < axes; ++axis)
      square = square + (step[axis] * scale[axis]) * (step[axis] * scale[axis]);
    return square;
  };
  const Float alongX = squaredTexels(footprint.ddx);
  const Float alongY = squaredTexels(footprint.ddy);
  if (anisotropy == 1)
    return {binaryLogarithm(greater(alongY, alongX)) * 0.5F};

  // A magnified texture has nothing to average, and the rounding of a whole ratio must not add a sample.
  constexpr float slack = 1.0F / 1024;
  const Float longer = sqrt(greater(alongY, alongX));
  const Float ratio = select((longer > 1 + slack) & isFinite(longer), longer / sqrt(lesser(alongY, alongX)), 1.0F);
  Coverage coverage{.samples = confine(ceil(ratio - slack), 1.0F, static_cast<float>(anisotropy))};
  coverage.levelOfDetail = binaryLogarithm(longer / coverage.samples);
  for (unsigned axis = 0; axis < axes; ++axis)
    coverage.axis[axis] = select(alongX > alongY, footprint.ddx[axis], footprint.ddy[axis]);
  return coverage;
}

FACET_MODE_END
