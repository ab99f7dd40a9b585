#include "runtime-sim/kernel/color_operations.h"

#include "runtime-sim/kernel/numbers.h"
#include "runtime-sim/kernel/transcendental.h"

#include <numbers>

FACET_MODE_BEGIN
namespace {

constexpr unsigned alphaLane = 3;

Vec clampedFor(ColorFormat format, const Vec &color) {
  return infoOf(format).isFloat ? color : eachLane([&](unsigned lane) { return saturate(color[lane]); });
}

/// Returns the share of a colour that comes through the fog, before clamping.
Float visibility(const FogState &fog, const Float &distance) {
  constexpr float toBinary = -std::numbers::log2e_v<float>;
  const Float thickness = uniform(fog.density) * distance;
  switch (fog.mode) {
  case FogMode::Exp: return powerOfTwo(thickness * toBinary);
  case FogMode::Exp2: return powerOfTwo(thickness * thickness * toBinary);
  case FogMode::Linear: break;
  }
  return (uniform(fog.end) - distance) / uniform(fog.end - fog.start);
}

struct BlendInputs {
  Vec source, destination, constant;

  Float term(BlendFactor::Term which, unsigned lane) const {
    using enum BlendFactor::Term;
    switch (which) {
    case Zero: return 0.0F;
    case Source: return source[lane];
    case Destination: return destination[lane];
    case Constant: return constant[lane];
    case AlphaSaturate: break;
    }
    return lane == alphaLane ? Float(1) : lesser(1.0F - destination[alphaLane], source[alphaLane]);
  }

  Float weigh(const Float &value, BlendFactor factor, unsigned lane) const {
    using enum BlendFactor::Part;
    switch (factor.part) {
    // A factor of zero also removes an infinity or a NaN.
    case Color: return factor.term == BlendFactor::Term::Zero ? Float() : value * term(factor.term, lane);
    case OneMinusColor: return value * (1.0F - term(factor.term, lane));
    case Alpha: return value * term(factor.term, alphaLane);
    case OneMinusAlpha: break;
    }
    return value * (1.0F - term(factor.term, alphaLane));
  }

  Float combine(const BlendFunction &function, unsigned lane) const {
    const Float incoming = weigh(source[lane], function.source, lane);
    const Float stored = weigh(destination[lane], function.destination, lane);
    switch (function.equation) {
    case BlendEquation::Add: return canonical(incoming + stored);
    case BlendEquation::Subtract: return canonical(incoming - stored);
    case BlendEquation::ReverseSubtract: return canonical(stored - incoming);
    case BlendEquation::Min: return lesser(destination[lane], source[lane]);
    case BlendEquation::Max: break;
    }
    return greater(destination[lane], source[lane]);
  }
};

} // namespace

Vec applyFog(const FogState &fog, const Float &distance, ColorFormat format, const Vec &color) {
  const Float share = saturate(visibility(fog, distance));
  const Vec fogColor = uniform(clampTo(format, fog.color));
  Vec result = clampedFor(format, color);
  for (unsigned lane = 0; lane < alphaLane; ++lane)
    result[lane] = canonical(share * result[lane] + (1.0F - share) * fogColor[lane]);
  return result;
}

Vec blend(const BlendState &state, ColorFormat format, const Vec &source, const Vec &destination) {
  const BlendInputs inputs{clampedFor(format, source), destination, uniform(clampTo(format, state.constant))};
  return eachLane([&](unsigned lane) { return inputs.combine(lane == alphaLane ? state.alpha : state.color, lane); });
}

Int applyLogic(LogicOperation operation, const Int &source, const Int &destination) {
  Int result;
  for (unsigned row = 0; row < 4; ++row)
    if ((static_cast<unsigned>(operation) >> row & 1) != 0)
      result = result | ((source ^ (row < 2 ? 0 : -1)) & (destination ^ (row % 2 == 0 ? 0 : -1)));
  return result;
}

FACET_MODE_END
