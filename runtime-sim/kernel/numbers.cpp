#include "runtime-sim/kernel/numbers.h"

FACET_MODE_BEGIN
namespace {

constexpr int32_t exponentBits = 0x7f800000;
/// What turns an fp16 whose bits stand in a float into its value.
constexpr float halfRebias = 0x1p112F;
constexpr float belowTwoTo31 = 0x1.fffffep30F;

} // namespace

Int saturatingInt(const Float &a) {
  const Int inside = toInt(confine(a, -0x1p31F, belowTwoTo31));
  return select(isNan(a), 0, select(a >= 0x1p31F, std::numeric_limits<int32_t>::max(), inside));
}

Int saturatingUnsigned(const Float &a) {
  const Mask isHigh = a >= 0x1p31F;
  const Int low = toInt(confine(select(isHigh, a - 0x1p31F, a), 0.0F, belowTwoTo31));
  return select(a >= 0x1p32F, -1, select(isHigh, low | signBit, low));
}

/// Both halves are exact, so only their sum rounds.
Float unsignedToFloat(const Int &a) { return toFloat(shiftRightUnsigned(a, 16)) * 0x1p16F + toFloat(a & 0xffff); }

Float roundToHalf(const Float &a) {
  // Adding 2^13 times the leading power of two pushes the unwanted bits out. Denormals count in steps of 2^-24.
  const Float magnitude = abs(a);
  const Float pusher = fromBits(bitsOf(confine(magnitude, 0x1p-14F, 0x1p15F)) & exponentBits) * 0x1p13F;
  // 65520 is halfway between the largest half and 2^16.
  return withSignOf(select(magnitude >= 65520.0F, infinity, canonical(magnitude + pusher - pusher)), a);
}

Int toHalfBits(const Float &a) {
  const Float magnitude = abs(roundToHalf(a));
  const Int field = bitsOf(select(isFinite(magnitude), magnitude * (1 / halfRebias), magnitude)) >> 13;
  return (field & 0x7fff) | (shiftRightUnsigned(bitsOf(a), 16) & 0x8000);
}

Float fromHalfBits(const Int &bits) {
  const Int field = (bits & 0x7fff) << 13;
  const Int magnitude = select((bits & 0x7c00) == 0x7c00, field | exponentBits, bitsOf(fromBits(field) * halfRebias));
  return fromBits(magnitude | (bits & 0x8000) << 16);
}

Float roundToFixed(const Float &a) {
  // Adding zero turns -0, which the format lacks, into +0.
  return select(isNan(a), 0.0F, confine(nearest(a * 1024.0F), -2048.0F, 2047.0F) * 0x1p-10F + 0.0F);
}

FACET_MODE_END
