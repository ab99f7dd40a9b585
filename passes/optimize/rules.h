// The algebraic rules, as data.
#pragma once

#include "microcode/profile.h"

#include <optional>
#include <span>

namespace facet::passes {

/// Says that one lane that `pattern` computes is also computed by `replacement`.
///
/// Both are terms of lane-wise operations, by their names in the IR, with `real`, `int` and `bool` for conversions.
/// The leaves `a`, `b` and `c` stand for any lane of the rule's kind, and `k` and `l` for literals of that kind. `p`
/// and `q` stand for bools, and `i` for an int. Commutative operations match either way round.
struct Rule {
  enum class Kind : uint8_t { Real, Integer, Number, Bool, Bits };
  /// For integers and bools every rule is exact. For reals, all but the first kind need fast math.
  enum class Accuracy : uint8_t {
    Exact,
    /// It may change the sign of a zero.
    ZeroSign,
    /// The same where `a` is known to be finite, and inexact elsewhere.
    Finite,
    /// It may change the rounding, or give a number for NaN, so it leaves exact instructions alone.
    Inexact,
  };

  std::string_view pattern;
  std::string_view replacement;
  Kind kind = Kind::Number;
  Accuracy accuracy = Accuracy::Exact;
  /// What must hold of each real literal among the leaves.
  bool (*condition)(double literal) = nullptr;
  /// The leaves that must be known not to be NaN.
  std::string_view notNan;
  /// What the profile must have for the replacement to be no worse.
  std::optional<microcode::Capability> needs;
};

/// A sum with a larger literal keeps its order. Its rounding is more than a last bit of what stands beside it, and is
/// as a rule intended, as in `(x + 8388608) - 8388608`.
inline constexpr double largestMovableTerm = 256;

/// Of two rules that match, the earlier is taken.
std::span<const Rule> allRules();

} // namespace facet::passes
