#include "runtime-sim/kernel/transcendental.h"

#include <bit>
#include <numbers>

FACET_MODE_BEGIN
namespace {

/// Adding it leaves a double no fraction.
constexpr double wholeMaker = 0x1.8p52;

// Each polynomial meets its function at the Chebyshev nodes of its range.

/// (2^x - 1) / x for |x| <= 1/2.
constexpr std::array exponentialTerms{0.6931471805599452,    0.240226509222889,    0.055504108839107155,
                                      0.009618056678494519,  0.001333350238469085, 0.00015461444710617822,
                                      1.5297324233564157e-05};
/// log2((1 + s) / (1 - s)) / s, in s^2, for s^2 <= 0.02944.
constexpr std::array logarithmTerms{2.8853900817899927, 0.9617966734437802, 0.5770835675908139, 0.41167366555365853,
                                    0.3407139976906581};
/// sin(pi x) / x, in x^2, for |x| <= 1/2.
constexpr std::array sineTerms{3.141592653536132,  -5.167712764593,     2.550163317938427,
                               -0.599252186531583, 0.08205035020147247, -0.007028303855203096};

/// Estrin's scheme, in which few operations wait for each other.
template <typename Term, size_t Count> Double polynomial(const Double &x, const std::array<Term, Count> &terms) {
  if constexpr (Count == 2) {
    return terms[0] + terms[1] * x;
  } else {
    std::array<Double, (Count + 1) / 2> pairs;
#pragma GCC unroll 4
    for (size_t n = 0; n < Count; n += 2)
      pairs[n / 2] = n + 1 == Count ? Double(terms[n]) : terms[n] + terms[n + 1] * x;
    return polynomial(x * x, pairs);
  }
}

/// From here on, an angle is reduced through the table below.
constexpr float farAngle = 0x1p32F;
constexpr int firstFarExponent = 127 + 32;

/// For each exponent of a far angle, the last place of such a float over pi, modulo 2, in three parts of 24 bits.
constexpr auto farTurns = [] {
  constexpr std::array<uint32_t, 8> inversePi{0x517cc1, 0xb72722, 0x0a94fe, 0x13abe8,
                                              0xfa9a6e, 0xe06db1, 0x4acc9e, 0x21c820};
  std::array<std::array<float, 255 - firstFarExponent>, 3> parts{};
  for (size_t row = 0; row < parts[0].size(); ++row) {
    float weight = 1;
    for (size_t taken = 0, bit = row + firstFarExponent - 151; taken < 72; ++taken, ++bit, weight /= 2)
      parts[taken / 24][row] += weight * static_cast<float>(inversePi[bit / 24] >> (23 - bit % 24) & 1);
  }
  return parts;
}();

Float roundedPowerOfTwo(const Double &a) {
  // In this order, NaN stays NaN.
  const Double x = lesser(Double(200), greater(Double(-200), a));
  constexpr double bias = wholeMaker + 1023;
  const Double biased = x + bias;
  const Double rest = x - (biased - bias), scale = mantissaToExponent(biased);
  return narrow(scale + (scale * rest) * polynomial(rest, exponentialTerms));
}

Double wideLogarithm(const Float &a) {
  const auto [mantissa, exponent] = toScientific(a, std::numbers::sqrt2_v<float> / 2);
  const Float special = select(a == 0.0F, -infinity, select(a > 0.0F, a, notANumber));
  const Double m = widen(mantissa);
  const Double s = (m - 1) / (m + 1);
  return widen(select((a > 0.0F) & (a < infinity), exponent, special)) + s * polynomial(s * s, logarithmTerms);
}

Float exponential(const Float &a, const Float &) { return roundedPowerOfTwo(widen(a)); }

Float logarithm(const Float &a, const Float &) { return narrow(wideLogarithm(a)); }

Float generalPower(const Float &base, const Float &exponent) {
  return select((exponent == 0.0F) | (base == 1.0F), 1.0F, roundedPowerOfTwo(widen(exponent) * wideLogarithm(base)));
}

/// Returns sin(pi (high + low + shift)), where `high` may be large but is exact.
Float sineOfTurns(const Double &high, const Double &low, const Float &shift) {
  const Double phase = widen(shift);
  const Double whole = high + (low + phase) + wholeMaker - wholeMaker;
  const Double rest = high - (whole - phase) + low;
  // This sum has the last bit of `whole` where the shift makes it the sign of a 1.
  const Double sign = mantissaToExponent(whole + (0x1.8p41 + 1023.0 / 2048));
  return narrow(sign * rest * polynomial(rest * rest, sineTerms));
}

Float farSine(const Float &a, const Float &shift) {
  const Int row = (bitsOf(abs(a)) >> 23) - firstFarExponent;
  const Double digits = widen(select(isFinite(a), fromBits((bitsOf(a) & 0x807fffff) | 150 << 23), notANumber));
  const auto part = [&](size_t index) {
    return digits * widen(fromBits(gather(addressOf(farTurns[index].data()), row, farTurns[index].size() - 1)));
  };
  return sineOfTurns(part(0), part(1) + part(2), shift);
}

/// Returns sin(a + pi shift).
Float shiftedSine(const Float &a, const Float &shift) {
  const Mask isFar = abs(a) >= farAngle;
  Variable<Float> far;
  when(isFar, [&] { far.set(callShared(farSine, a, shift)); });
  // The first part of 1 / pi has only 29 bits, so its product with a float is exact.
  return select(isFar, far.get(), sineOfTurns(widen(a) * 0x1.45f306dp-2, widen(a) * 0x1.9391054a7f09dp-31, shift));
}

} // namespace

Scientific toScientific(const Float &a, float lowest) {
  const Mask isDenormal = a < std::numeric_limits<float>::min();
  const Int bits = bitsOf(select(isDenormal, a * 0x1p24F, a));
  const Int exponent = (bits - std::bit_cast<int32_t>(lowest)) >> 23;
  return {fromBits(bits - (exponent << 23)), toFloat(exponent) - select(isDenormal, 24.0F, 0.0F)};
}

Float powerOfTwo(const Float &a) { return callOrInline(exponential, a); }

Float binaryLogarithm(const Float &a) { return callOrInline(logarithm, a); }

Float power(const Float &base, const Float &exponent) { return callOrInline(generalPower, base, exponent); }

Float reciprocalRoot(const Float &a) { return narrow(1 / sqrt(widen(a))); }

Float sine(const Float &a) { return select(a == 0.0F, a, callOrInline(shiftedSine, a, 0.0F)); }

Float cosine(const Float &a) { return callOrInline(shiftedSine, a, 0.5F); }

FACET_MODE_END
