// The table of standard functions.
#include "frontend/stdlib/library.h"

#include "frontend/stdlib/formulas.h"
#include "frontend/stdlib/names.h"

#include <algorithm>
#include <array>

namespace facet::stdlib {
namespace {

namespace f = formulas;
using ir::Op;
using enum TextureTarget;

constexpr bool pixelOnly = true;

constexpr std::string_view oneReal = "real*(real* x)";
constexpr std::string_view twoReals = "real*(real* x, real* y)";
constexpr std::string_view oneNumber = "num*(num* x)";
constexpr std::string_view twoNumbers = "num*(num* a, num* b)";
constexpr std::string_view blend = "real*(real* a, real* b, real* weight)";
constexpr std::string_view realTest = "bool*(real* x)";
constexpr std::string_view comparison = "bool*(num* a, num* b)";
constexpr std::string_view bitQuery = "int*(bits* x)";
constexpr std::string_view booleans = "bool(boolN x); bool(boolMxN x)";
// Scaling comes last, so that a vector that is too long is cut to fit the other operand, and not to a scale.
constexpr std::string_view products = "numM(numMxN matrix, numN column); numN(numM row, numMxN matrix);"
                                      "numMxK(numMxN a, numNxK b); num(numN a, numN b);"
                                      "num*(num* a, num scale); num*(num scale, num* b)";

/// A way of reading a texture, which exists for several targets.
struct Lookup {
  std::string_view signatures;
  std::string_view description;
  void (*build)(Call &);
};

constexpr std::string_view withLevel = "texel4(sampler s, float4 coordinate, intD offset?)";
constexpr std::string_view withLevelApart = "texel4(sampler s, floatC coordinate, float level)";

constexpr Lookup plain{
    "texel4(sampler s, floatC coordinate, intD offset?);"
    "texel4(shadow s, floatC+1 coordinateAndReference, intD offset?);"
    "texel4(sampler s, floatC coordinate, floatD dx, floatD dy, intD offset?);"
    "texel4(shadow s, floatC+1 coordinateAndReference, floatD dx, floatD dy, intD offset?)",
    "The filtered texel at a coordinate. One more component is the reference of a shadow comparison.", f::sample};
constexpr Lookup volume{"texel4(sampler s, floatC coordinate, intD offset?);"
                        "texel4(sampler s, floatC coordinate, floatD dx, floatD dy, intD offset?)",
                        "The filtered texel at a coordinate.", f::sample};
constexpr Lookup grad{"texel4(sampler s, floatC coordinate, floatD dx, floatD dy)",
                      "The filtered texel at a coordinate that has these derivatives.", f::sample};
constexpr Lookup proj{"texel4(sampler s, floatC+1 coordinate, intD offset?);"
                      "texel4(shadow s, floatC+2 coordinateAndReference, intD offset?)",
                      "The filtered texel at a coordinate that is divided by its last component.", f::sampleProjective};
// HLSL always divides by w, so a float4 must not be cut down to the shadow form.
constexpr Lookup proj1D{"texel4(sampler s, floatC+1 coordinate, intD offset?);"
                        "texel4(shadow s, floatC+2 coordinateAndReference, intD offset?);"
                        "texel4(sampler s, float4 coordinate)",
                        proj.description, f::sampleProjective};
constexpr Lookup bias{withLevel, "The filtered texel, with coordinate.w added to the level of detail.", f::sampleBias};
constexpr Lookup lod{withLevel, "The filtered texel at the level of detail in coordinate.w.", f::sampleLevel};
constexpr Lookup biasApart{withLevelApart, "The filtered texel, with a bias added to the level of detail.",
                           f::sampleBias};
constexpr Lookup lodApart{withLevelApart, "The filtered texel at a given level of detail.", f::sampleLevel};
constexpr Lookup cmpbias{withLevel, "A shadow comparison, with coordinate.w added to the level of detail.",
                         f::compareBias};
constexpr Lookup cmplod{withLevel, "A shadow comparison at the level of detail in coordinate.w.", f::compareLevel};
constexpr Lookup fetch{"texel4(sampler s, int4 coordinate, intD offset?)",
                       "One texel, unfiltered, by its whole coordinates in the level coordinate.w.", f::fetch};
constexpr Lookup fetchApart{"texel4(sampler s, intC coordinate, int level, intD offset?)",
                            "One texel, unfiltered, by its whole coordinates in a given level.", f::fetch};
constexpr Lookup element{"texel4(sampler s, int index)", "One element of a buffer texture.", f::fetch};
constexpr Lookup size{"int3(sampler s, int level)", "The width, height and depth of one level, in texels.",
                      f::textureSize};

constexpr Lookup offset{"float4(sampler s, float2 coordinate, float4 previous, float4 matrix)",
                        "The texel at coordinate + matrix.xy * previous.x + matrix.zw * previous.y.", f::offsetRead};
constexpr Lookup scaledOffset{
    "float4(sampler s, float2 coordinate, float4 previous, float4 matrix, float scale, float bias)",
    "The texel at an offset, as in offsettex2D, with rgb times saturate(previous.z * scale + bias).",
    f::scaledOffsetRead};
constexpr std::string_view byProducts =
    "The texel whose coordinates are the dot products of each row with previous.xyz.";
constexpr Lookup dp3{"float4(sampler s, float3 row, float4 previous)", byProducts, f::dotProductRead};
constexpr Lookup dp3x2{"float4(sampler s, float3 row2, float4 row1, float4 previous)", byProducts, f::dotProductRead};
constexpr Lookup dp3x3{"float4(sampler s, float3 row3, float4 row1, float4 row2, float4 previous)", byProducts,
                       f::dotProductRead};
constexpr Lookup reflected{
    "float4(sampler s, float4 row3, float4 row1, float4 row2, float4 previous)",
    "The texel where the eye vector in the rows' w is mirrored about the rows' products with previous.xyz.",
    f::reflectedRead};
constexpr Lookup reflectedEye{"float4(sampler s, float3 row3, float4 row1, float4 row2, float4 previous, float3 eye)",
                              "The texel where the eye vector is mirrored about the rows' products with previous.xyz.",
                              f::reflectedEyeRead};

constexpr Function texture(std::string_view name, TextureTarget target, const Lookup &lookup,
                           std::string_view texelType = {}) {
  return {name, lookup.signatures, lookup.description, lookup.build, !pixelOnly, target, texelType};
}

// Early Cg put the result's type before a texture function's name: h3tex2D gives a half3.
#define FACET_LEGACY_LENGTHS(prefix, element, name, ...)                                                               \
  texture(prefix "1" name, __VA_ARGS__, element), texture(prefix "2" name, __VA_ARGS__, element "2"),                  \
      texture(prefix "3" name, __VA_ARGS__, element "3"), texture(prefix "4" name, __VA_ARGS__, element "4")
#define FACET_WITH_LEGACY_NAMES(...)                                                                                   \
  texture(__VA_ARGS__), FACET_LEGACY_LENGTHS("f", "float", __VA_ARGS__),                                               \
      FACET_LEGACY_LENGTHS("h", "half", __VA_ARGS__), FACET_LEGACY_LENGTHS("x", "fixed", __VA_ARGS__)

constexpr Function rows[] = {
    // Arithmetic
    {"abs", oneNumber, "The magnitude of x.", operation<Op::Abs>},
    {"sign", oneNumber, "-1, 0 or 1, as x is negative, zero or positive.", operation<Op::Sign>},
    {"min", twoNumbers, "The smaller of a and b.", operation<Op::Min>},
    {"max", twoNumbers, "The larger of a and b.", operation<Op::Max>},
    {"clamp", "num*(num* x, num* low, num* high)", "x, held between low and high.", formula<f::clamp>},
    {"saturate", oneReal, "x, held between 0 and 1.", operation<Op::Saturate>},
    {"floor", oneReal, "x rounded down to a whole number.", operation<Op::Floor>},
    {"ceil", oneReal, "x rounded up to a whole number.", operation<Op::Ceil>},
    {"trunc", oneReal, "x rounded toward zero.", operation<Op::Trunc>},
    {"round", oneReal, "The whole number nearest to x.", operation<Op::Round>},
    {"frac", oneReal, "How far x lies above floor(x).", operation<Op::Frac>},
    {"fmod", twoReals, "What is left of x after taking out whole multiples of y; it has the sign of x.",
     formula<f::fmod>},
    {"modf", "real*(real* x, out real* whole)",
     "Splits x into a fraction, which it returns, and a whole part, both with its sign.", f::modf},
    {"frexp", "real*(real* x, out real* exponent)",
     "Splits x into a mantissa of magnitude in [0.5, 1), which it returns, and a power of two.", f::frexp},
    {"ldexp", "real*(real* x, real* exponent)", "x scaled by a whole power of two.", formula<f::ldexp>},
    {"lerp", blend, "The blend that is a at weight 0 and b at weight 1.", operation<Op::Lerp>},
    {"step", "real*(real* edge, real* x)", "1 where x has reached the edge, and 0 below it.", formula<f::step>},
    {"smoothstep", "real*(real* from, real* to, real* x)",
     "An S-curve that rises from 0 to 1 as x goes from the first edge to the second.", formula<f::smoothstep>},
    {"all", booleans, "Whether every component is true.", f::all},
    {"any", booleans, "Whether some component is true.", f::any},
    {"isnan", realTest, "Whether x is not a number.", formula<f::isnan>},
    {"isinf", realTest, "Whether x is infinite.", formula<f::isinf>},
    {"isfinite", realTest, "Whether x is neither infinite nor NaN.", formula<f::isfinite>},
    {"noise", "float(floatN point)", "A smooth pseudo-random value in [0, 1] that depends only on the point.",
     formula<f::noise>},

    // Powers and logarithms
    {"sqrt", oneReal, "The square root of x.", operation<Op::Sqrt>},
    {"rsqrt", oneReal, "One over the square root of x.", operation<Op::Rsqrt>},
    {"pow", twoReals, "x raised to the power y. A negative x is undefined, unless y is a constant 1, 2, 3 or 4.",
     operation<Op::Pow>},
    {"exp", oneReal, "e raised to the power x.", formula<f::exp>},
    {"exp2", oneReal, "2 raised to the power x.", operation<Op::Exp2>},
    {"log", oneReal, "The natural logarithm of x.", formula<f::log>},
    {"log2", oneReal, "The logarithm of x to base 2.", operation<Op::Log2>},
    {"log10", oneReal, "The logarithm of x to base 10.", formula<f::log10>},

    // Angles
    {"radians", oneReal, "An angle in degrees, as radians.", formula<f::radians>},
    {"degrees", oneReal, "An angle in radians, as degrees.", formula<f::degrees>},
    {"sin", oneReal, "The sine of x radians.", operation<Op::Sin>},
    {"cos", oneReal, "The cosine of x radians.", operation<Op::Cos>},
    {"tan", oneReal, "The tangent of x radians.", formula<f::tan>},
    {"sincos", "void(real* x, out real* sine, out real* cosine)", "The sine and the cosine of x radians at once.",
     f::sincos},
    {"asin", oneReal, "The angle in [-pi/2, pi/2] whose sine is x.", formula<f::asin>},
    {"acos", oneReal, "The angle in [0, pi] whose cosine is x.", formula<f::acos>},
    {"atan", "real*(real* x); real*(real* y, real* x)",
     "The angle in [-pi/2, pi/2] whose tangent is x. With two arguments, the same as atan2.", f::arctangent},
    {"atan2", "real*(real* y, real* x)", "The angle in [-pi, pi] from the x axis to the point (x, y).",
     formula<f::atan2>},
    {"sinh", oneReal, "The hyperbolic sine of x.", formula<f::sinh>},
    {"cosh", oneReal, "The hyperbolic cosine of x.", formula<f::cosh>},
    {"tanh", oneReal, "The hyperbolic tangent of x.", formula<f::tanh>},

    // Vectors and matrices
    {"dot", "num(numN a, numN b)", "The sum of the products of two vectors' components.", formula<dot>},
    {"cross", "real3(real3 a, real3 b)", "The vector at right angles to a and b, as long as the area that they span.",
     operation<Op::Cross>},
    {"length", "real(realN v)", "The Euclidean length of v.", formula<f::length>},
    {"distance", "real(realN a, realN b)", "How far apart two points are.", formula<f::distance>},
    {"normalize", "realN(realN v)", "v scaled to length 1.", formula<f::normalize>},
    {"faceforward", "realN(realN normal, realN incident, realN geometricNormal)",
     "The normal if the ray meets the front of the surface, and otherwise its opposite.", formula<f::faceforward>},
    {"reflect", "realN(realN incident, realN normal)", "The ray that a mirror with this unit normal sends back.",
     formula<f::reflect>},
    {"refract", "realN(realN incident, realN normal, real eta)",
     "The ray bent at a surface by the ratio of indices eta, or zero when all is reflected.", formula<f::refract>},
    {"lit", "real4(real nDotL, real nDotH, real shininess)",
     "The ambient, diffuse and specular weights of Blinn-Phong lighting, and 1.", f::lit},
    {"mul", products, "The product of linear algebra, where a vector is a row on the left and a column on the right.",
     f::mul},
    {"transpose", "anyNxM(anyMxN matrix)", "The matrix with rows and columns exchanged.", f::transpose},
    {"determinant", "real(realNxN matrix)", "The determinant of a square matrix.", f::determinant},
    {"inverse", "realNxN(realNxN matrix)", "The matrix that undoes a square matrix.", f::inverse},

    // Pixels
    {"ddx", oneReal, "How much x changes from this pixel to its horizontal neighbour.", operation<Op::Ddx>, pixelOnly},
    {"ddy", oneReal, "How much x changes from this pixel to its vertical neighbour.", operation<Op::Ddy>, pixelOnly},
    {"fwidth", oneReal, "How much x changes across one pixel: abs(ddx(x)) + abs(ddy(x)).", formula<f::fwidth>,
     pixelOnly},
    {"clip", "void(real* x)", "Discards the pixel if some component of x is negative.", f::clip, pixelOnly},
    {"debug", "void(float4 x)", "Marks a value for a debugging compiler to show. It has no effect.", f::debug},

    // Bits
    {"bitCount", bitQuery, "How many bits of x are set.", formula<f::bitCount>},
    {"findLSB", bitQuery, "The position of the lowest set bit, or -1.", formula<f::findLSB>},
    {"findMSB", bitQuery, "The position of the highest bit that differs from the sign, or -1.", formula<f::findMSB>},
    {"bitfieldReverse", "bits*(bits* x)", "The bits of x in the opposite order.", formula<f::bitfieldReverse>},
    {"bitfieldExtract", "bits*(bits* x, int offset, int count)", "The count bits of x that start at offset.",
     formula<f::bitfieldExtract>},
    {"bitfieldInsert", "bits*(bits* x, bits* field, int offset, int count)",
     "x with the count bits at offset taken from field.", f::bitfieldInsert},
    {"floatToIntBits", "int*(float* x)", "The IEEE 754 bits of x, with one pattern for every NaN.",
     formula<f::floatToIntBits>},
    {"floatToRawIntBits", "int*(float* x)", "The IEEE 754 bits of x as they are.", formula<f::floatToRawIntBits>},
    {"intBitsToFloat", "float*(int* x)", "The float that has these IEEE 754 bits.", formula<f::intBitsToFloat>},
    {"pack_2half", "float(float2 v)", "Two 16-bit floats in one float's bits.", operation<Op::Pack2Half>},
    {"pack_2ushort", "float(float2 v)", "Two 16-bit fractions of [0, 1] in one float's bits.",
     operation<Op::Pack2UShort>},
    {"pack_4byte", "float(float4 v)", "Four 8-bit fractions of [-1, 1] in one float's bits.", operation<Op::Pack4Byte>},
    {"pack_4ubyte", "float(float4 v)", "Four 8-bit fractions of [0, 1] in one float's bits.",
     operation<Op::Pack4UByte>},
    {"unpack_2half", "half2(float packed)", "Undoes pack_2half.", operation<Op::Unpack2Half>},
    {"unpack_2ushort", "float2(float packed)", "Undoes pack_2ushort.", operation<Op::Unpack2UShort>},
    {"unpack_4byte", "half4(float packed)", "Undoes pack_4byte.", operation<Op::Unpack4Byte>},
    {"unpack_4ubyte", "half4(float packed)", "Undoes pack_4ubyte.", operation<Op::Unpack4UByte>},

    // Textures
    FACET_WITH_LEGACY_NAMES("tex1D", Tex1D, plain),
    FACET_WITH_LEGACY_NAMES("tex1Dproj", Tex1D, proj1D),
    FACET_WITH_LEGACY_NAMES("tex1Dbias", Tex1D, bias),
    FACET_WITH_LEGACY_NAMES("tex1Dlod", Tex1D, lod),
    texture("tex1Dcmpbias", Tex1D, cmpbias),
    texture("tex1Dcmplod", Tex1D, cmplod),
    texture("tex1Dfetch", Tex1D, fetch),
    texture("tex1Dsize", Tex1D, size),
    FACET_WITH_LEGACY_NAMES("tex2D", Tex2D, plain),
    FACET_WITH_LEGACY_NAMES("tex2Dproj", Tex2D, proj),
    FACET_WITH_LEGACY_NAMES("tex2Dbias", Tex2D, bias),
    FACET_WITH_LEGACY_NAMES("tex2Dlod", Tex2D, lod),
    texture("tex2Dcmpbias", Tex2D, cmpbias),
    texture("tex2Dcmplod", Tex2D, cmplod),
    texture("tex2Dfetch", Tex2D, fetch),
    texture("tex2Dsize", Tex2D, size),
    FACET_WITH_LEGACY_NAMES("tex3D", Tex3D, volume),
    FACET_WITH_LEGACY_NAMES("tex3Dproj", Tex3D, proj),
    FACET_WITH_LEGACY_NAMES("tex3Dbias", Tex3D, bias),
    FACET_WITH_LEGACY_NAMES("tex3Dlod", Tex3D, lod),
    texture("tex3Dfetch", Tex3D, fetch),
    texture("tex3Dsize", Tex3D, size),
    FACET_WITH_LEGACY_NAMES("texCUBE", Cube, plain),
    FACET_WITH_LEGACY_NAMES("texCUBEproj", Cube, proj),
    FACET_WITH_LEGACY_NAMES("texCUBEbias", Cube, bias),
    FACET_WITH_LEGACY_NAMES("texCUBElod", Cube, lod),
    texture("texCUBEsize", Cube, size),
    FACET_WITH_LEGACY_NAMES("texRECT", Rect, plain),
    FACET_WITH_LEGACY_NAMES("texRECTproj", Rect, proj),
    FACET_WITH_LEGACY_NAMES("texRECTbias", Rect, bias),
    FACET_WITH_LEGACY_NAMES("texRECTlod", Rect, lod),
    texture("texRECTfetch", Rect, fetch),
    texture("texRECTsize", Rect, size),
    texture("tex1DARRAY", Array1D, plain),
    texture("tex1DARRAYproj", Array1D, proj),
    texture("tex1DARRAYbias", Array1D, bias),
    texture("tex1DARRAYlod", Array1D, lod),
    texture("tex1DARRAYcmpbias", Array1D, cmpbias),
    texture("tex1DARRAYcmplod", Array1D, cmplod),
    texture("tex1DARRAYfetch", Array1D, fetch),
    texture("tex1DARRAYsize", Array1D, size),
    texture("tex2DARRAY", Array2D, plain),
    texture("tex2DARRAYproj", Array2D, proj),
    texture("tex2DARRAYbias", Array2D, bias),
    texture("tex2DARRAYlod", Array2D, lod),
    texture("tex2DARRAYfetch", Array2D, fetch),
    texture("tex2DARRAYsize", Array2D, size),
    texture("texCUBEARRAY", ArrayCube, plain),
    texture("texCUBEARRAYbias", ArrayCube, biasApart),
    texture("texCUBEARRAYlod", ArrayCube, lodApart),
    texture("texCUBEARRAYsize", ArrayCube, size),
    texture("texBUF", Buffer, element),
    texture("texBUFsize", Buffer, size),

    // The dependent reads of the fp20 profile
    texture("offsettex2D", Tex2D, offset),
    texture("offsettexRECT", Rect, offset),
    texture("offsettex2DScaleBias", Tex2D, scaledOffset),
    texture("offsettexRECTScaleBias", Rect, scaledOffset),
    texture("tex1D_dp3", Tex1D, dp3),
    texture("tex2D_dp3x2", Tex2D, dp3x2),
    texture("texRECT_dp3x2", Rect, dp3x2),
    texture("tex3D_dp3x3", Tex3D, dp3x3),
    texture("texCUBE_dp3x3", Cube, dp3x3),
    texture("texCUBE_reflect_dp3x3", Cube, reflected),
    texture("texCUBE_reflect_eye_dp3x3", Cube, reflectedEye),
    {"tex_dp3x2_depth", "float(float3 row2, float4 row1, float4 previous)",
     "A depth: the dot product of row1.xyz with previous.xyz, over that of row2.", f::dotProductDepth},
};

/// The functions that Cg's manual lacks, but that shaders ported from other languages use.
constexpr Function borrowedRows[] = {
    // HLSL
    {"mad", "num*(num* a, num* b, num* c)", "a times b, plus c.", operation<Op::Mad>},
    {"rcp", oneReal, "One over x.", operation<Op::Rcp>},
    {"dst", "real4(real4 a, real4 b)", "The distance vector (1, a.y * b.y, a.z, b.w).", formula<f::dst>},
    {"D3DCOLORtoUBYTE4", "int4(float4 color)", "The bytes of a colour, with red and blue exchanged.",
     formula<f::colorToBytes>},
    {"asfloat", "float*(num* x)", "The float that has the bits of x.", f::reinterpret},
    {"asint", "int*(num* x)", "The int that has the bits of x.", f::reinterpret},
    {"asuint", "uint*(num* x)", "The unsigned int that has the bits of x.", f::reinterpret},
    texture("tex1Dgrad", Tex1D, grad),
    texture("tex2Dgrad", Tex2D, grad),
    texture("tex3Dgrad", Tex3D, grad),
    texture("texCUBEgrad", Cube, grad),

    // GLSL
    {"fract", oneReal, "The same as frac.", operation<Op::Frac>},
    {"inversesqrt", oneReal, "The same as rsqrt.", operation<Op::Rsqrt>},
    {"mix", blend, "The same as lerp.", operation<Op::Lerp>},
    {"mod", twoReals, "What is left of x after taking out whole multiples of y; it has the sign of y.",
     formula<f::mod>},
    {"dFdx", oneReal, "The same as ddx.", operation<Op::Ddx>, pixelOnly},
    {"dFdy", oneReal, "The same as ddy.", operation<Op::Ddy>, pixelOnly},
    {"lessThan", comparison, "The same as a < b.", operation<Op::Lt>},
    {"lessThanEqual", comparison, "The same as a <= b.", operation<Op::Le>},
    {"greaterThan", comparison, "The same as a > b.", formula<f::greater>},
    {"greaterThanEqual", comparison, "The same as a >= b.", formula<f::greaterOrEqual>},
    {"equal", comparison, "The same as a == b.", operation<Op::Eq>},
    {"notEqual", comparison, "The same as a != b.", operation<Op::Ne>},
    {"matrixCompMult", "realMxN(realMxN a, realMxN b)", "The same as a * b.", f::componentProducts},
    texture("texelFetch", Tex2D, fetchApart),
    texture("texelFetchOffset", Tex2D, fetchApart),
};

constexpr std::string_view multisample = "only the gp5 profiles read multisample textures, and Facet has none of them";
constexpr std::string_view renderbuffer =
    "reading a renderbuffer needs NV_explicit_multisample, which no profile of Facet has";

/// A sampler type is listed without the i or u of its integer forms.
constexpr std::pair<std::string_view, std::string_view> unavailable[] = {
    {"sampler2DMS", multisample},      {"tex2DMSfetch", multisample},      {"tex2DMSsize", multisample},
    {"sampler2DMSARRAY", multisample}, {"tex2DMSARRAYfetch", multisample}, {"tex2DMSARRAYsize", multisample},
    {"samplerRBUF", renderbuffer},     {"texRBUF", renderbuffer},          {"texRBUFsize", renderbuffer},
};

#undef FACET_WITH_LEGACY_NAMES
#undef FACET_LEGACY_LENGTHS

constexpr auto table = [] {
  std::array<Function, std::size(rows) + std::size(borrowedRows)> sorted{};
  std::ranges::copy(borrowedRows, std::ranges::copy(rows, sorted.begin()).out);
  std::sort(sorted.begin(), sorted.end(), [](const Function &a, const Function &b) { return a.name < b.name; });
  return sorted;
}();

} // namespace

const Function *findFunction(std::string_view name) {
  const Function *found =
      std::lower_bound(table.begin(), table.end(), name,
                       [](const Function &function, std::string_view wanted) { return function.name < wanted; });
  return found != table.end() && found->name == name ? found : nullptr;
}

llvm::ArrayRef<Function> allFunctions() { return table; }

bool isBorrowed(std::string_view name) { return std::ranges::count(borrowedRows, name, &Function::name) != 0; }

std::optional<std::string_view> whyUnavailable(std::string_view name) {
  if (name.starts_with("isampler") || name.starts_with("usampler"))
    name.remove_prefix(1);
  for (const auto &[missing, reason] : unavailable)
    if (missing == name)
      return reason;
  return std::nullopt;
}

} // namespace facet::stdlib
