// The standard functions that work on each component by itself.
#include "frontend/stdlib/formulas.h"

#include <cmath>
#include <limits>
#include <numbers>

namespace facet::stdlib::formulas {
namespace {

using ir::Op;
using std::numbers::pi;

constexpr double largestFloat = std::numeric_limits<float>::max();
constexpr double smallestFloat = std::numeric_limits<float>::min();
constexpr double smallestHalf = 0x1p-14;

Term exp2(const Term &x) { return Term::apply(Op::Exp2, {x}); }
Term log2(const Term &x) { return Term::apply(Op::Log2, {x}); }
Term trunc(const Term &x) { return Term::apply(Op::Trunc, {x}); }

/// Returns what is left of `x` after the multiple of `y` that `rounding` gives.
Term remainderBy(Op rounding, const Term &x, const Term &y) {
  Term step = -y;
  return mad(step, Term::apply(rounding, {x / y}), x).exact();
}

/// Evaluates by Horner's rule. The coefficient of the highest power comes first.
Term polynomial(const Term &x, llvm::ArrayRef<double> coefficients) {
  Term sum = coefficients.front();
  for (double coefficient : coefficients.drop_front())
    sum = mad(sum, x, coefficient);
  return sum;
}

/// Computes a function of literals exactly, so that a constant such as `4 * atan(1)` escapes the approximations.
Term exactly(const Term &x, double (*function)(double)) {
  ir::Operand lanes = x.lanes();
  for (ir::Lane &lane : lanes)
    lane = ir::Lane::number(lane.scalar(), function(lane.asNumber()));
  return x.with(lanes);
}

/// A minimax fit of acos(x) / sqrt(1 - x) on [0, 1], which is exact at both ends and within 6e-6 between them.
Term acosOfMagnitude(const Term &x) {
  Term magnitude = abs(x);
  Term root = Term::apply(Op::Sqrt, {1 - magnitude});
  return root * polynomial(magnitude, {0.0100435188, -0.0382230607, 0.0860206934, -0.21436646, pi / 2});
}

/// Returns `whole - angle` where `test` holds, and `angle` elsewhere.
Term complementIf(const Term &test, double whole, const Term &angle) { return select(test, whole - angle, angle); }

/// The angle in [0, pi/2] of a point with no negative coordinate, from a minimax fit that is within 3e-6 on [0, 1].
Term firstQuadrantAngle(const Term &y, const Term &x, const Term &larger) {
  Term ratio = min(x, y) / larger;
  Term angle =
      ratio * polynomial(ratio * ratio, {-0.0128090924, 0.0558081348, -0.119820651, 0.195183476, -0.332966033, 1});
  return complementIf(x < y, pi / 2, angle);
}

Term withSignOf(const Term &magnitude, const Term &x) {
  Term isNegative = x < 0;
  return select(isNegative, -magnitude, magnitude);
}

/// Joins all components of a scalar, vector or matrix, halving the lanes in each step.
void reduce(Call &call, Op op) {
  Term joined = call.argument(0);
  for (size_t row = 1; row < call.arguments[0].size(); row++)
    joined = Term::apply(op, {joined, call.argument(0, row)});
  if (joined.lanes().size() == 4)
    joined = Term::apply(op, {joined.with(joined.lanes().slice(0, 2)), joined.with(joined.lanes().slice(2, 2))});
  Term result = joined[0];
  for (unsigned lane = 1; lane < joined.lanes().size(); lane++)
    result = Term::apply(op, {result, joined[lane]});
  call.give(result);
}

} // namespace

Term acos(const Term &x) {
  if (x.lanes().isLiteral())
    return exactly(x, [](double a) { return std::acos(a); });
  Term angle = acosOfMagnitude(x);
  return complementIf(x < 0, pi, angle);
}

Term asin(const Term &x) {
  if (x.lanes().isLiteral())
    return exactly(x, [](double a) { return std::asin(a); });
  return withSignOf(pi / 2 - acosOfMagnitude(x), x);
}

Term atan(const Term &x) {
  if (x.lanes().isLiteral())
    return exactly(x, [](double a) { return std::atan(a); });
  Term magnitude = abs(x);
  return withSignOf(firstQuadrantAngle(magnitude, 1, max(magnitude, 1)), x);
}

Term atan2(const Term &y, const Term &x) {
  Term width = abs(x);
  Term height = abs(y);
  // The origin has the angle 0, as in C, and not 0 / 0.
  Term larger = max(max(width, height), x.lanes().scalar() == ir::Scalar::Float ? smallestFloat : smallestHalf);
  Term angle = firstQuadrantAngle(height, width, larger);
  return withSignOf(complementIf(x < 0, pi, angle), y);
}

Term clamp(const Term &x, const Term &low, const Term &high) {
  auto isAll = [](const Term &term, double number) { return term.lanes().isSplat() && term.lanes()[0].is(number); };
  if (ir::isReal(x.lanes().scalar()) && isAll(low, 0) && isAll(high, 1))
    return Term::apply(Op::Saturate, {x});
  return max(low, min(high, x));
}

// Halving a power of two is subtracting one from its exponent.
Term cosh(const Term &x) {
  Term half = exp2(mad(x, std::numbers::log2e, -1));
  return mad(Term::apply(Op::Rcp, {half}), 0.25, half);
}

Term sinh(const Term &x) {
  Term half = exp2(mad(x, std::numbers::log2e, -1));
  return mad(Term::apply(Op::Rcp, {half}), -0.25, half);
}

// This form tends to 1 and -1 where a quotient of two exponentials would overflow.
Term tanh(const Term &x) { return mad(Term::apply(Op::Rcp, {exp2(x * (2 * std::numbers::log2e)) + 1}), -2, 1); }

Term degrees(const Term &x) { return x * (180 / pi); }
Term radians(const Term &x) { return x * (pi / 180); }
Term exp(const Term &x) { return exp2(x * std::numbers::log2e); }
Term log(const Term &x) { return log2(x) * std::numbers::ln2; }
Term log10(const Term &x) { return log2(x) * (std::numbers::ln2 / std::numbers::ln10); }
// cgc takes the exponent as an int.
Term ldexp(const Term &x, const Term &exponent) { return x * exp2(trunc(exponent)); }
Term fmod(const Term &x, const Term &y) { return remainderBy(Op::Trunc, x, y); }
Term mod(const Term &x, const Term &y) { return remainderBy(Op::Floor, x, y); }
Term greater(const Term &a, const Term &b) { return b < a; }
Term greaterOrEqual(const Term &a, const Term &b) { return b <= a; }
Term isnan(const Term &x) { return Term::apply(Op::Ne, {x, x}); }
Term isinf(const Term &x) { return largestFloat < abs(x); }
Term isfinite(const Term &x) { return abs(x) <= largestFloat; }
Term step(const Term &edge, const Term &x) { return (edge <= x).to(x.lanes().scalar()); }

Term tan(const Term &x) {
  Term sine = Term::apply(Op::Sin, {x});
  return sine / Term::apply(Op::Cos, {x});
}

Term fwidth(const Term &x) {
  Term across = abs(Term::apply(Op::Ddx, {x}));
  return across + abs(Term::apply(Op::Ddy, {x}));
}

Term smoothstep(const Term &from, const Term &to, const Term &x) {
  Term span = to - from;
  Term t = Term::apply(Op::Saturate, {(x - from) / span});
  Term square = t * t;
  return square * mad(t, -2, 3);
}

void arctangent(Call &call) {
  call.give(call.arguments.size() == 1 ? atan(call.argument(0)) : atan2(call.argument(0), call.argument(1)));
}

// Only cgc's -debug gives it an effect.
void debug(Call &) {}

void all(Call &call) { reduce(call, Op::And); }
void any(Call &call) { reduce(call, Op::Or); }
void clip(Call &call) { call.builder.append(Op::Discard, {(call.argument(0) < 0).lanes()}); }

void frexp(Call &call) {
  // The steps leave the range of a half.
  call.precision = ir::Scalar::Float;
  Term x = call.argument(0);
  Term magnitude = abs(x);
  Term guess = Term::apply(Op::Floor, {log2(max(magnitude, smallestFloat))});
  // Just below a power of two, the logarithm may round up to a whole number.
  Term exponent = guess + (exp2(guess) <= magnitude).to(call.precision);
  call.assign(1, select(equal(x, 0), 0, exponent));
  // A single factor would be denormal for the largest numbers, and infinite for the smallest.
  Term half = Term::apply(Op::Floor, {exponent * -0.5});
  Term scaled = x * exp2(half);
  call.give((scaled * exp2(-exponent - half)).exact());
}

void modf(Call &call) {
  Term whole = trunc(call.argument(0));
  call.assign(1, whole);
  call.give(call.argument(0) - whole);
}

void sincos(Call &call) {
  call.assign(1, Term::apply(Op::Sin, {call.argument(0)}));
  call.assign(2, Term::apply(Op::Cos, {call.argument(0)}));
}

} // namespace facet::stdlib::formulas
