// The executor's own functions and roundings, against the C library's doubles and the compiler's scalar roundings.
#include "runtime-sim/kernel/numbers.h"
#include "runtime-sim/kernel/transcendental.h"
#include "support/numbers.h"

#include <gtest/gtest.h>

namespace facet::sim::direct {
namespace {

/// The special values, and floats from all over their range. The step is odd, so that their low bits differ too.
std::vector<float> samples() {
  std::vector<float> values{0.0F, -0.0F, infinity, -infinity, notANumber, 1,        -1,
                            0.5F, 65504, 65520,    0x1p-25F,  0x1p31F,    -0x1p31F, 0x1p32F};
  for (uint64_t bits = 0; bits <= UINT32_MAX; bits += 200'003)
    values.push_back(std::bit_cast<float>(static_cast<uint32_t>(bits)));
  return values;
}

bool isSame(float a, float b) {
  return std::isnan(b) ? std::isnan(a) : std::bit_cast<uint32_t>(a) == std::bit_cast<uint32_t>(b);
}

/// A result that is not the nearest float must be its neighbour, and that must be rare.
template <typename Ours, typename Truth> void expectRounded(Ours ours, Truth truth) {
  size_t neighbours = 0;
  const std::vector<float> values = samples();
  for (const float x : values) {
    const float actual = ours(x)[5], expected = static_cast<float>(truth(double{x}));
    if (isSame(actual, expected))
      continue;
    ++neighbours;
    ASSERT_EQ(actual, std::nextafter(expected, actual)) << "at " << std::hexfloat << x;
  }
  EXPECT_LT(neighbours, values.size() / 1000);
}

TEST(ExecutorNumbers, FunctionsAreTheTrueValuesRounded) {
  expectRounded(powerOfTwo, [](double x) { return std::exp2(x); });
  expectRounded(binaryLogarithm, [](double x) { return std::log2(x); });
  expectRounded(reciprocalRoot, [](double x) { return 1 / std::sqrt(x); });
  expectRounded(sine, [](double x) { return std::sin(x); });
  expectRounded(cosine, [](double x) { return std::cos(x); });
  for (const float other : {0.0F, 0.37F, 1.0F, 2.2F, 40.0F, infinity}) {
    expectRounded([=](const Float &x) { return power(abs(x), -other); },
                  [=](double x) { return std::pow(std::abs(x), -double{other}); });
    expectRounded([=](const Float &x) { return power(other, x); },
                  [=](double x) { return std::pow(double{other}, x); });
  }
}

TEST(ExecutorNumbers, WholePowersAreExact) {
  for (float base = 2; base < 200; ++base)
    for (float exponent = 1, product = base; product < 0x1p24F; ++exponent, product *= base)
      ASSERT_EQ(power(base, exponent)[0], product) << base << " to the " << exponent;
}

TEST(ExecutorNumbers, FormatsRoundAsTheCompilersDo) {
  for (const float x : samples()) {
    SCOPED_TRACE(x);
    ASSERT_TRUE(isSame(roundToHalf(x)[0], facet::roundToHalf(x)));
    ASSERT_EQ(toHalfBits(x)[0], facet::toHalfBits(x));
    ASSERT_TRUE(isSame(roundToFixed(x)[0], facet::roundToFixed(x)));
    ASSERT_EQ(saturatingInt(x)[0], facet::saturatingInt(x));
    ASSERT_EQ(static_cast<uint32_t>(saturatingUnsigned(x)[0]), facet::saturatingUnsigned(x));
    ASSERT_EQ(unsignedToFloat(bitsOf(x))[0], static_cast<float>(std::bit_cast<uint32_t>(x)));
    ASSERT_TRUE(isSame(floor(Float(x))[0], std::floor(x)) && isSame(ceil(Float(x))[0], std::ceil(x)));
    ASSERT_TRUE(isSame(trunc(Float(x))[0], std::trunc(x)) && isSame(nearest(Float(x))[0], std::nearbyint(x)));
  }
  for (uint32_t bits = 0; bits <= UINT16_MAX; ++bits)
    ASSERT_TRUE(isSame(fromHalfBits(bits)[0], facet::fromHalfBits(static_cast<uint16_t>(bits)))) << bits;
}

} // namespace
} // namespace facet::sim::direct
