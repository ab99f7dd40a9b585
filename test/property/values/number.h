// The value that Cg and the manual promise for one lane, computed on the host with nothing of the compiler.
#pragma once

#include <cstdint>
#include <limits>

namespace facet::test {

/// What the manual says that a kind of machine cannot do exactly.
struct Machine {
  bool hasIntegers = false;
  bool divides = false;
  bool roundsTiesToEven = false;
  bool zeroAbsorbs = false;
  bool ordersNan = false;
  bool lacksNan = false;
  /// Two equal infinities may count as unequal.
  bool comparesBySubtracting = false;
};

struct Number {
  static constexpr double unknown = std::numeric_limits<double>::infinity();

  /// What fp32 arithmetic gives in the order of the source. An integer or a bool is held exactly.
  double value = 0;
  /// How far the machine may be from it when it computes as written, and how far with fast math.
  double error = 0;
  double fastError = 0;
  /// The sum of the magnitudes of its terms, to which the rounding of a reordered sum is in proportion.
  double size = 0;
  bool isComputed = false;
  /// Some factor of it is so large or small that another order of the products could overflow.
  bool isExtreme = false;

  static Number exactly(double value);
  static Number anything() { return {0, unknown, unknown}; }
  bool isKnown() const { return error != unknown; }
  bool allows(double result, bool fastMath) const;
};

enum class Order : uint8_t { Less, LessOrEqual, Equal, NotEqual };
enum class Rounding : uint8_t { Down, Up, TowardZero, Nearest };

Number negative(Number a);
Number magnitude(Number a);
Number sum(Number a, Number b);
Number product(Number a, Number b, const Machine &machine);
Number quotient(Number a, Number b, const Machine &machine);
Number root(Number a);
Number extremum(Number a, Number b, bool isMaximum);
Number saturated(Number a, const Machine &machine);
Number rounded(Number a, Rounding rounding, const Machine &machine);
/// The remainder has the sign of `a`.
Number remainder(Number a, Number b, const Machine &machine);
Number compared(Number a, Order order, Number b, const Machine &machine);
/// The arm that is not taken has no part in the result, nor in its error.
Number chosen(Number condition, Number ifTrue, Number ifFalse);
/// Returns the result of an integer operation from its mathematical value.
Number integer(int64_t value, bool isUnsigned, const Machine &machine);

} // namespace facet::test
