#include "test/property/values/number.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace facet::test {
namespace {

/// A few units in the last place.
constexpr double lastBits = 0x1p-21;
constexpr double unknown = Number::unknown;

double toFloat(double value) {
  return std::abs(value) >= 0x1.ffffffp127 ? std::copysign(HUGE_VAL, value) : static_cast<float>(value);
}

bool isBeyond(double value, double bound) {
  return value != 0 && std::isfinite(value) && (std::abs(value) > bound || std::abs(value) < 1 / bound);
}

/// Returns how far a function that is monotonic in each operand moves while they stay within their errors.
double spread(const std::function<double(double, double)> &function, double a, double aError, double b, double bError) {
  if (aError == 0 && bError == 0)
    return 0;
  if (aError == unknown || bError == unknown)
    return unknown;
  const double middle = function(a, b);
  double most = 0;
  for (double x : {a - aError, a + aError})
    for (double y : {b - bError, b + bError}) {
      const double corner = function(x, y);
      if (std::isinf(middle) && corner == middle)
        continue;
      if (!std::isfinite(corner) || isBeyond(corner, 1e36))
        return unknown;
      most = std::max(most, std::abs(corner - middle) + lastBits * std::abs(corner));
    }
  return std::isfinite(most) ? most : unknown;
}

/// Each sum, product and quotient of two floats is rounded rightly by way of a double.
Number arithmetic(const std::function<double(double, double)> &function, Number a, Number b, double size) {
  const double exact = function(a.value, b.value);
  Number result{toFloat(exact), spread(function, a.value, a.error, b.value, b.error),
                spread(function, a.value, a.fastError, b.value, b.fastError), size, true};
  // Some machines flush what is denormal.
  if (exact != 0 && std::abs(exact) < 0x1p-125)
    return Number::anything();
  result.isExtreme = a.isExtreme || b.isExtreme || isBeyond(exact, 1e28);
  const bool overflows = std::isinf(result.value) && std::isfinite(exact);
  if (std::isnan(exact) || (result.isExtreme && (a.isComputed || b.isComputed)) ||
      (overflows && std::abs(exact) < 1e39))
    result.fastError = unknown;
  else if (std::isfinite(result.value))
    result.fastError += std::isfinite(size) ? lastBits * size : unknown;
  return result;
}

/// A decision reads its operand as written, so it is exact unless the machine's own error can tip it.
Number decision(const std::function<double(double)> &function, Number a) {
  const double value = function(a.value);
  const bool isSure = a.isKnown() && (a.error == 0 || (function(a.value - a.error) == function(a.value + a.error)));
  return isSure ? Number::exactly(value) : Number::anything();
}

} // namespace

Number Number::exactly(double value) { return {value, 0, 0, std::abs(value), false, isBeyond(value, 1e28)}; }

bool Number::allows(double result, bool fastMath) const {
  const double bound = fastMath ? std::max(error, fastError) : error;
  if (bound == unknown || result == value)
    return true;
  // Fast math may make an infinity of a NaN that is only handed on.
  if (std::isnan(value))
    return std::isnan(result) || (fastMath && std::isinf(result));
  return std::abs(result - value) <= bound;
}

Number negative(Number a) {
  a.value = -a.value;
  return a;
}

Number magnitude(Number a) {
  a.value = std::abs(a.value);
  return a;
}

Number sum(Number a, Number b) {
  Number result = arithmetic(std::plus<>(), a, b, a.size + b.size);
  // As an interpolation, a sum with an infinite product has two, which may cancel.
  if (std::isinf(result.value) && (a.isComputed || b.isComputed))
    result.fastError = unknown;
  return result;
}

Number product(Number a, Number b, const Machine &machine) {
  const Number result = arithmetic(std::multiplies<>(), a, b, a.size * b.size);
  return machine.zeroAbsorbs && std::isnan(result.value) ? Number::anything() : result;
}

Number quotient(Number a, Number b, const Machine &machine) {
  // The sign of a zero is not promised, and neither is the reciprocal of a number at the ends of the range.
  if (std::abs(b.value) <= b.error || isBeyond(b.value, 1e36))
    return Number::anything();
  Number result = arithmetic(std::divides<>(), a, b, a.size / std::abs(b.value));
  if (std::abs(b.value) <= b.fastError)
    result.fastError = unknown;
  if (machine.divides)
    return result;
  if (std::isnan(result.value) || isBeyond(a.value / b.value, 1e38))
    return Number::anything();
  result.error += std::isfinite(result.value) ? lastBits * std::abs(result.value) : 0;
  return result;
}

Number root(Number a) {
  if (!(a.value >= a.error) || isBeyond(a.value, 1e36))
    return Number::anything();
  Number result = arithmetic([](double x, double) { return std::sqrt(x); }, a, {}, std::sqrt(a.value));
  result.error += std::isfinite(result.value) ? lastBits * result.value : 0;
  return result;
}

Number extremum(Number a, Number b, bool isMaximum) {
  if (std::isnan(a.value) || std::isnan(b.value))
    return Number::anything();
  Number result = Number::exactly(isMaximum ? std::max(a.value, b.value) : std::min(a.value, b.value));
  result.error = std::max(a.error, b.error);
  result.fastError = std::max(a.fastError, b.fastError);
  return result;
}

Number saturated(Number a, const Machine &machine) {
  if (std::isnan(a.value) && a.isKnown() && !machine.ordersNan)
    return {0, 0, a.fastError};
  return extremum(extremum(a, {}, true), Number::exactly(1), false);
}

Number rounded(Number a, Rounding rounding, const Machine &machine) {
  if (!std::isfinite(a.value))
    return Number::anything();
  auto function = [&](double x) {
    switch (rounding) {
    case Rounding::Down: return std::floor(x);
    case Rounding::Up: return std::ceil(x);
    case Rounding::TowardZero: return std::trunc(x);
    case Rounding::Nearest: break;
    }
    return machine.roundsTiesToEven ? std::nearbyint(x) : std::floor(toFloat(x + 0.5));
  };
  Number result = decision(function, a);
  // Where no decision reads it, the floor of a tiny negative number may be a last bit above -1.
  if (std::abs(result.value) == 1 && std::abs(a.value) < 0x1p-23 + a.error)
    result.fastError += 0x1p-24;
  return result;
}

Number remainder(Number a, Number b, const Machine &machine) {
  const Number multiples = rounded(quotient(a, b, machine), Rounding::TowardZero, machine);
  Number result = sum(product(negative(b), multiples, machine), a);
  if (!std::isnan(result.value))
    result.fastError = result.error;
  return result;
}

Number compared(Number a, Order order, Number b, const Machine &machine) {
  const bool hasNan = std::isnan(a.value) || std::isnan(b.value);
  const bool mayTip = a.error + b.error > 0 && !(std::abs(a.value - b.value) > a.error + b.error);
  const bool cancels =
      machine.comparesBySubtracting && std::isinf(a.value) && a.value == b.value && order != Order::Less;
  if (mayTip || cancels || (hasNan && machine.ordersNan))
    return Number::anything();
  switch (order) {
  case Order::Less: return Number::exactly(a.value < b.value);
  case Order::LessOrEqual: return Number::exactly(a.value <= b.value);
  case Order::Equal: return Number::exactly(a.value == b.value);
  case Order::NotEqual: break;
  }
  return Number::exactly(a.value != b.value);
}

Number chosen(Number condition, Number ifTrue, Number ifFalse) {
  if (!condition.isKnown())
    return Number::anything();
  Number taken = condition.value != 0 ? ifTrue : ifFalse;
  taken.fastError = std::isnan(taken.value) ? unknown : taken.fastError;
  return taken;
}

Number integer(int64_t value, bool isUnsigned, const Machine &machine) {
  if (machine.hasIntegers)
    return Number::exactly(isUnsigned ? static_cast<double>(static_cast<uint32_t>(value))
                                      : static_cast<int32_t>(value));
  const bool isExact = std::abs(value) <= 1 << 24 && (!isUnsigned || value >= 0);
  return isExact ? Number::exactly(static_cast<double>(value)) : Number::anything();
}

} // namespace facet::test
