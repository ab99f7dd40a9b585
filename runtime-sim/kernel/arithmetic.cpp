// The definitions are those of NV_gpu_program4, section 2.X.8, and of the Direct3D 9 assembly reference. Where they
// allow an approximation, the result is the true value, rounded. Where they leave it undefined, it is still always the
// same. No multiply and add are fused.
#include "runtime-sim/kernel/arithmetic.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/kernel/integers.h"
#include "runtime-sim/kernel/number_formats.h"
#include "runtime-sim/kernel/numbers.h"
#include "runtime-sim/kernel/transcendental.h"

FACET_MODE_BEGIN
namespace {

using microcode::Comparison;
using microcode::DataType;
using microcode::Opcode;
using F = const Float &;
using V = const Vec &;

// A number wins over NaN, as on the hardware. The specifications' pseudo-code would let the operands' order decide.
Float minimum(F a, F b) { return select((a < b) | isNan(b), a, b); }
Float maximum(F a, F b) { return select((a > b) | isNan(b), a, b); }

/// Stays below 1, to which a tiny negative number would round.
Float fraction(F a) { return lesser(Float(0x1.fffffep-1F), a - floor(a)); }

Float signOf(F a) { return oneWhere(a > 0.0F) - oneWhere(a < 0.0F); }

Float clampedReciprocal(F a) {
  const Float reciprocal = 1.0F / a;
  return withSignOf(lesser(Float(0x1p64F), greater(Float(0x1p-64F), abs(reciprocal))), reciprocal);
}

/// NV_vertex_program, section 2.14.1.11: a NaN lies beyond the infinity of its sign.
Int rankOf(F a) {
  const Int magnitude = lesser(bitsOf(abs(a)), bitsOf(infinity) + 1);
  return select(bitsOf(a) < 0, 0 - magnitude, magnitude);
}

Vec addAddressPairs(V a) {
  return eachLane([&](unsigned lane) { return fromBits(toInt(confine(a[lane % 2] + a[lane % 2 + 2], -512, 511))); });
}

class Computation {
public:
  Computation(const Step &step, const microcode::Profile &profile, const Operands &sources, Vec &result)
      : step(step), instruction(step.instruction), profile(profile), a(sources[0]), b(sources[1]), c(sources[2]),
        result(result) {}

  void run();

private:
  template <typename Function> void eachWritten(Function function) {
    forEachBit(instruction.destination.mask, [&](unsigned lane) { result[lane] = function(lane); });
  }

  /// Applies a function of one, two or three sources to each lane.
  template <typename Function> void floats(Function function) {
    eachWritten([&](unsigned lane) {
      if constexpr (std::is_invocable_v<Function, F>)
        return function(a[lane]);
      else if constexpr (std::is_invocable_v<Function, F, F>)
        return function(a[lane], b[lane]);
      else
        return function(a[lane], b[lane], c[lane]);
    });
  }

  void integers() {
    floats([this](F x, F y, F z) { return fromBits(computeInteger(instruction, bitsOf(x), bitsOf(y), bitsOf(z))); });
  }

  /// For an opcode that has an integer form too.
  template <typename Function> void numbers(Function function) {
    instruction.type == DataType::Float ? floats(function) : integers();
  }

  void replicate(F value) {
    eachWritten([&](unsigned) { return value; });
  }

  /// Makes a float whole, and converts it to the type of the result.
  template <typename Function> void whole(Function function) {
    switch (step.stored) {
    case DataType::Float: return floats(function);
    case DataType::Signed: return floats([&](F x) { return fromBits(saturatingInt(function(x))); });
    case DataType::Unsigned: return floats([&](F x) { return fromBits(saturatingUnsigned(function(x))); });
    }
  }

  void setOn(Comparison test) {
    if (profile.arithmetic.orderedNan)
      floats([test](F x, F y) { return oneWhere(compare(test, rankOf(x), rankOf(y))); });
    else
      numbers([test](F x, F y) { return oneWhere(compare(test, x, y)); });
  }

  void maskOn(Comparison test) {
    numbers([test](F x, F y) { return fromBits(select(compare(test, x, y), Int(-1), Int())); });
  }

  Float swizzledWithConstants(unsigned lane) const {
    const microcode::ExtendedSwizzle &swizzle = instruction.extendedSwizzle;
    const auto has = [lane](microcode::WriteMask lanes) { return (lanes >> lane & 1) != 0; };
    const Float value = has(swizzle.one) ? Float(1) : has(swizzle.zero) ? Float() : a[lane];
    return has(swizzle.negate) ? -value : value;
  }

  // The definitions that depend on the profile.

  Float multiply(F x, F y) const {
    const Float product = x * y;
    if (!profile.arithmetic.zeroAbsorbs)
      return product;
    return select(isNan(product) & ((x == 0.0F) | (y == 0.0F)), 0.0F, product);
  }

  Float dot(V x, V y, unsigned lanes) const {
    Float sum = multiply(x[0], y[0]);
    for (unsigned lane = 1; lane < lanes; ++lane)
      sum = sum + multiply(x[lane], y[lane]);
    return sum;
  }

  Float rootOperand(F x) const { return profile.arithmetic.absoluteRoots ? abs(x) : x; }

  /// Machines go through the logarithm, so a negative base has no power, not even a whole one.
  Float raise(F base, F exponent) const {
    return select(rootOperand(base) < 0.0F, notANumber, power(abs(base), exponent));
  }

  /// Zero to the power of zero is 1 on NV machines, while Direct3D gives no highlight without a positive base.
  Vec lighting() const {
    constexpr float largestExponent = 128 - 0x1p-8F;
    const Float diffuse = greater(a[0], 0.0F), specular = greater(a[1], 0.0F);
    const Mask isLit = (diffuse > 0.0F) & ((specular > 0.0F) | (profile.family == microcode::Family::Nv));
    return {1.0F, diffuse, select(isLit, power(specular, confine(a[3], -largestExponent, largestExponent)), 0.0F),
            1.0F};
  }

  /// From shader model 2 on, which is also where mova begins, expp and logp give only the whole answer.
  bool splitsExponents() const { return profile.family == microcode::Family::Nv || !profile.has(Opcode::Arr); }

  Vec exponential(F x) const {
    const Float answer = powerOfTwo(x);
    if (!splitsExponents())
      return {answer, answer, answer, answer};
    const Vec parts{powerOfTwo(floor(x)), select(abs(x) == infinity, 0.0F, fraction(x)), answer, 1.0F};
    // WO 02/103633 gives no fraction on overflow and underflow. The vertex machines do, and compilers rely on it.
    if (profile.dialect != microcode::Dialect::NvPixel)
      return parts;
    const Float stored = representable(canonical(parts[0]), instruction.precision, profile);
    return select((stored == 0.0F) | (stored == infinity), {stored, 0.0F, stored, 1.0F}, parts);
  }

  Vec logarithm(F x) const {
    const Float answer = binaryLogarithm(abs(x));
    if (!splitsExponents())
      return {answer, answer, answer, answer};
    const auto [mantissa, exponent] = toScientific(abs(x), 1);
    return select(isFinite(answer), {exponent, mantissa, answer, 1.0F},
                  Vec{answer, select(isNan(x), x, 1.0F), answer, 1.0F});
  }

  Vec cross() const {
    const auto area = [&](unsigned i, unsigned j) { return multiply(a[i], b[j]) - multiply(a[j], b[i]); };
    return {area(1, 2), area(2, 0), area(0, 1), 0.0F};
  }

  Vec scaled(V x, F scale) const {
    return eachLane([&](unsigned lane) { return multiply(x[lane], scale); });
  }

  /// Direct3D scales a vector of no length by the largest float, and so keeps it zero.
  Vec normalized() const {
    const Float square = dot(a, a, 3);
    const Mask staysFinite = (square == 0.0F) & (profile.family == microcode::Family::Direct3D);
    return scaled(a, select(staysFinite, std::numeric_limits<float>::max(), reciprocalRoot(square)));
  }

  Vec reflect(V axis, V direction) const {
    const Vec along = scaled(axis, 2.0F * dot(axis, direction, 3) / dot(axis, axis, 3));
    return {along[0] - direction[0], along[1] - direction[1], along[2] - direction[2], 0.0F};
  }

  Vec transform2d(V origin, V offset, V matrix) const {
    const Float x = origin[0] + multiply(offset[0], matrix[0]) + multiply(offset[1], matrix[1]);
    const Float y = origin[1] + multiply(offset[0], matrix[2]) + multiply(offset[1], matrix[3]);
    return {x, y, x, y};
  }

  const Step &step;
  const microcode::Instruction &instruction;
  const microcode::Profile &profile;
  V a, b, c;
  Vec &result;
};

void Computation::run() {
  using enum Opcode;
  // clang-format off
  switch (instruction.opcode) {
  case Mov: return floats([](F x) { return x; });
  case Abs: return numbers([](F x) { return abs(x); });
  case Add: return numbers([](F x, F y) { return x + y; });
  case Sub: return numbers([](F x, F y) { return x - y; });
  case Mul: return numbers([this](F x, F y) { return multiply(x, y); });
  case Mad: return numbers([this](F x, F y, F z) { return multiply(x, y) + z; });
  case Div: case DivLanes: return numbers([](F x, F y) { return x / y; });
  case Min: return numbers(minimum);
  case Max: return numbers(maximum);
  case Lrp: return floats([this](F x, F y, F z) { return multiply(x, y) + multiply(1.0F - x, z); });
  case Cmp: return numbers([](F x, F y, F z) { return select(x < 0.0F, y, z); });
  case CmpGe: return floats([](F x, F y, F z) { return select(x >= 0.0F, y, z); });
  case Flr: case Arl: return whole([](F x) { return floor(x); });
  case Ceil: return whole([](F x) { return ceil(x); });
  case Trunc: return whole([](F x) { return trunc(x); });
  case Round: case Arr: return whole([](F x) { return nearest(x); });
  case Frc: return floats(fraction);
  case Ssg: case Sgn: return floats(signOf);
  case Swz: return eachWritten([this](unsigned lane) { return swizzledWithConstants(lane); });
  case Ddx: return floats([](F x) { return ofQuad<1>(x) - ofQuad<0>(x); });
  case Ddy: return floats([](F x) { return ofQuad<2>(x) - ofQuad<0>(x); });
  case Mod: case ModLanes: case MulHigh: case Neg: case Sad: case I2f: case Movc:
  case Not: case And: case Or: case Xor: case Shl: case Shr: return integers();

  case Slt: return setOn(Comparison::Lt);
  case Sge: return setOn(Comparison::Ge);
  case Sle: return setOn(Comparison::Le);
  case Sgt: return setOn(Comparison::Gt);
  case Seq: return setOn(Comparison::Eq);
  case Sne: return setOn(Comparison::Ne);
  case Sfl: return setOn(Comparison::Never);
  case Str: return setOn(Comparison::Always);
  case Setp: return setOn(instruction.comparison);
  case MaskEq: return maskOn(Comparison::Eq);
  case MaskNe: return maskOn(Comparison::Ne);
  case MaskLt: return maskOn(Comparison::Lt);
  case MaskGe: return maskOn(Comparison::Ge);

  case SqrtLanes: return floats([](F x) { return sqrt(x); });
  case RsqLanes: return floats([this](F x) { return reciprocalRoot(rootOperand(x)); });
  case Ex2Lanes: return floats(powerOfTwo);
  case Lg2Lanes: return floats([this](F x) { return binaryLogarithm(rootOperand(x)); });
  case SinLanes: return floats(sine);
  case CosLanes: return floats(cosine);

  case Rcp: return replicate(1.0F / a[0]);
  case Rcc: return replicate(clampedReciprocal(a[0]));
  case Rsq: return replicate(reciprocalRoot(rootOperand(a[0])));
  case Ex2: return replicate(powerOfTwo(a[0]));
  case Lg2: return replicate(binaryLogarithm(rootOperand(a[0])));
  case Pow: return replicate(raise(a[0], b[0]));
  case Sin: return replicate(sine(a[0]));
  case Cos: return replicate(cosine(a[0]));
  case Dp2: return replicate(dot(a, b, 2));
  case Dp2a: return replicate(dot(a, b, 2) + c[0]);
  case Dp3: return replicate(dot(a, b, 3));
  case Dp4: return replicate(dot(a, b, 4));
  case Dph: return replicate(dot(a, b, 3) + b[3]);
  case Pk2h: case Pk2us: case Pk4b: case Pk4ub: return replicate(fromBits(pack(instruction.opcode, a)));

  case Xpd: result = cross(); return;
  case Nrm: result = normalized(); return;
  case Lit: result = lighting(); return;
  case Exp: result = exponential(a[0]); return;
  case Log: result = logarithm(a[0]); return;
  case Ara: result = addAddressPairs(a); return;
  case Dst: result = {1.0F, multiply(a[1], b[1]), a[2], b[3]}; return;
  case Rfl: result = reflect(a, b); return;
  case X2d: result = transform2d(a, b, c); return;
  case Scs: result = {cosine(a[0]), sine(a[0]), 0.0F, 0.0F}; return;
  case Up2h: case Up2us: case Up4b: case Up4ub: result = unpack(instruction.opcode, bitsOf(a[0])); return;

  case Tex: case Txp: case Txb: case Txl: case Txd: case Txf: case Txq:
  case Kil: case If: case Else: case EndIf: case Rep: case EndRep: case Loop: case EndLoop: case Brk: case Cont:
  case Label: case Bra: case Cal: case Ret: case Emit: case EndPrim: case Nop: case Pusha: case Popa:
  case M3x2: case M3x3: case M3x4: case M4x3: case M4x4:
  // Loading translates those of pixel shader model 1 into others.
  case Cnd: case Bem: case Phase: case TexCrd: case TexDepth: case TexStage: case TexCoord: case TexBem: case TexBemL:
  case TexReg2Ar: case TexReg2Gb: case TexReg2Rgb: case TexDp3: case TexDp3Tex: case TexM3x2Pad: case TexM3x2Tex:
  case TexM3x2Depth: case TexM3x3Pad: case TexM3x3: case TexM3x3Tex: case TexM3x3Spec: case TexM3x3VSpec: return;
  }
  // clang-format on
}

} // namespace

void compute(const Step &step, const microcode::Profile &profile, const Operands &sources, Vec &result) {
  Computation(step, profile, sources, result).run();
}

FACET_MODE_END
