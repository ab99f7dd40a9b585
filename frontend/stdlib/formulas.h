// The IR of each standard function that is more than one operation. The table in library.cpp says what each means.
#pragma once

#include "frontend/stdlib/call.h"

namespace facet::stdlib::formulas {

// arithmetic.cpp
Term acos(const Term &x);
Term asin(const Term &x);
Term atan(const Term &x);
Term atan2(const Term &y, const Term &x);
Term clamp(const Term &x, const Term &low, const Term &high);
Term cosh(const Term &x);
Term greater(const Term &a, const Term &b);
Term greaterOrEqual(const Term &a, const Term &b);
Term degrees(const Term &x);
Term exp(const Term &x);
Term fmod(const Term &x, const Term &y);
Term fwidth(const Term &x);
Term isfinite(const Term &x);
Term isinf(const Term &x);
Term isnan(const Term &x);
Term ldexp(const Term &x, const Term &exponent);
Term log(const Term &x);
Term log10(const Term &x);
Term mod(const Term &x, const Term &y);
Term radians(const Term &x);
Term sinh(const Term &x);
Term smoothstep(const Term &from, const Term &to, const Term &x);
Term step(const Term &edge, const Term &x);
Term tan(const Term &x);
Term tanh(const Term &x);
void arctangent(Call &call);
void all(Call &call);
void any(Call &call);
void clip(Call &call);
void debug(Call &call);
void frexp(Call &call);
void modf(Call &call);
void sincos(Call &call);

// geometry.cpp
Term colorToBytes(const Term &color);
Term distance(const Term &a, const Term &b);
Term dst(const Term &a, const Term &b);
Term faceforward(const Term &normal, const Term &incident, const Term &geometricNormal);
Term length(const Term &v);
Term normalize(const Term &v);
Term reflect(const Term &incident, const Term &normal);
Term refract(const Term &incident, const Term &normal, const Term &eta);
void componentProducts(Call &call);
void determinant(Call &call);
void inverse(Call &call);
void lit(Call &call);
void mul(Call &call);
void transpose(Call &call);

// bits.cpp
Term bitCount(const Term &x);
Term bitfieldExtract(const Term &x, const Term &offset, const Term &count);
Term bitfieldReverse(const Term &x);
Term findLSB(const Term &x);
Term findMSB(const Term &x);
Term floatToIntBits(const Term &x);
Term floatToRawIntBits(const Term &x);
Term intBitsToFloat(const Term &x);
void bitfieldInsert(Call &call);
void reinterpret(Call &call);

// noise.cpp
Term noise(const Term &point);

// textures.cpp
void sample(Call &call);
void sampleProjective(Call &call);
void sampleBias(Call &call);
void sampleLevel(Call &call);
void compareBias(Call &call);
void compareLevel(Call &call);
void fetch(Call &call);
void textureSize(Call &call);

// dependent_reads.cpp
void offsetRead(Call &call);
void scaledOffsetRead(Call &call);
void dotProductRead(Call &call);
void reflectedRead(Call &call);
void reflectedEyeRead(Call &call);
void dotProductDepth(Call &call);

} // namespace facet::stdlib::formulas
