// The standard functions of bit patterns. They work on unsigned lanes, where a right shift brings in zeros.
#include "frontend/stdlib/formulas.h"

namespace facet::stdlib::formulas {
namespace {

using ir::Scalar;

constexpr unsigned wordBits = 32;
constexpr unsigned quietNan = 0x7fc00000;

/// Returns the mask of the lower field in each pair of fields of `width` bits: 0x55555555 for a width of one.
double lowerFields(unsigned width) { return static_cast<uint32_t>(0xffffffffU / ((uint64_t{1} << width) + 1)); }

/// Returns `count` ones. Two shifts make it right for 32 too, which a single shift would take as 0.
Term lowOnes(const Term &count) {
  Term bits = count.to(Scalar::UInt);
  Term half = bits >> 1;
  Term shifted = Term(0xffffffffU) << half;
  return ~(shifted << (bits - half));
}

} // namespace

Term bitCount(const Term &x) {
  Term sums = x.to(Scalar::UInt);
  for (unsigned width = 1; width < wordBits; width *= 2) {
    Term lower = sums & lowerFields(width);
    sums = lower + ((sums >> width) & lowerFields(width));
  }
  return sums.to(Scalar::Int);
}

Term bitfieldReverse(const Term &x) {
  Term bits = x.to(Scalar::UInt);
  for (unsigned width = 1; width < wordBits; width *= 2) {
    Term raised = (bits & lowerFields(width)) << width;
    bits = raised | ((bits >> width) & lowerFields(width));
  }
  return bits.to(x.lanes().scalar());
}

Term bitfieldExtract(const Term &x, const Term &offset, const Term &count) {
  Term mask = lowOnes(count);
  return ((x.to(Scalar::UInt) >> offset.to(Scalar::UInt)) & mask).to(x.lanes().scalar());
}

void bitfieldInsert(Call &call) {
  Term offset = call.argument(2).to(Scalar::UInt);
  Term mask = lowOnes(call.argument(3)) << offset;
  Term base = call.argument(0).to(Scalar::UInt);
  Term kept = base & ~mask;
  Term inserted = (call.argument(1).to(Scalar::UInt) << offset) & mask;
  call.give((kept | inserted).to(call.argument(0).lanes().scalar()));
}

Term findLSB(const Term &x) {
  Term bits = x.to(Scalar::Int);
  Term position = bitCount(~(bits | -bits));
  return select(equal(bits, 0), -1, position);
}

Term findMSB(const Term &x) {
  Term bits = x.lanes().scalar() == Scalar::Int ? max(x, ~x).to(Scalar::UInt) : x;
  for (unsigned width = 1; width < wordBits; width *= 2)
    bits = bits | (bits >> width);
  return bitCount(bits) - 1.0;
}

Term floatToRawIntBits(const Term &x) { return x.bitsAs(Scalar::Int); }
Term intBitsToFloat(const Term &x) { return x.bitsAs(Scalar::Float); }

void reinterpret(Call &call) {
  Term x = call.argument(0);
  Term word = ir::isReal(x.lanes().scalar()) ? x.to(Scalar::Float) : x;
  call.give(word.bitsAs(call.overload.result.value_or(Type()).scalar));
}

Term floatToIntBits(const Term &x) {
  Term bits = floatToRawIntBits(x);
  return select(isnan(x), quietNan, bits);
}

} // namespace facet::stdlib::formulas
