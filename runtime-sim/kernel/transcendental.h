// The transcendental functions. They are computed in doubles, to about 2^-33, and then rounded. So a result is the
// nearest float in all but a few cases in a thousand, and is exact wherever the true value is a float.
#pragma once

#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

Float powerOfTwo(const Float &a);
Float binaryLogarithm(const Float &a);
/// Like C's `pow` for a base that is not negative. A negative one gives NaN, unless the exponent is 0.
Float power(const Float &base, const Float &exponent);
Float reciprocalRoot(const Float &a);
Float sine(const Float &a);
Float cosine(const Float &a);

struct Scientific {
  Float mantissa;
  Float exponent;
};
/// Splits a positive finite number into a power of two and a mantissa from `lowest` up to twice that.
Scientific toScientific(const Float &a, float lowest);

FACET_MODE_END
