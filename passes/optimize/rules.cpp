// No replacement has more than one operation that costs an instruction, unless the pattern's outermost operation is
// dearer still. So a rule is no loss even when the inner operations have other users.
#include "passes/optimize/rules.h"

#include <cmath>

namespace facet::passes {
namespace {

using enum Rule::Kind;
using enum Rule::Accuracy;
using microcode::Capability;

/// Keeps reciprocals and merged literals well inside the range of fp32.
bool isModerate(double k) { return std::abs(k) >= 0x1p-60 && std::abs(k) <= 0x1p60; }
bool isSmall(double k) { return std::abs(k) <= largestMovableTerm; }
bool isPowerOfTwo(double k) {
  int exponent = 0;
  return isModerate(k) && std::abs(std::frexp(k, &exponent)) == 0.5;
}
bool isNotPositive(double k) { return k <= 0; }
bool isAtLeastOne(double k) { return k >= 1; }
bool isBetweenZeroAndOne(double k) { return k > 0 && k < 1; }

// clang-format off
constexpr Rule rules[] = {
    // Signs.
    {"neg(neg(a))",                 "a"},
    {"abs(neg(a))",                 "abs(a)",                  Real},
    {"abs(abs(a))",                 "abs(a)"},
    {"abs(saturate(a))",            "saturate(a)",             Real,    ZeroSign},
    {"abs(mul(a, a))",              "mul(a, a)",               Real},
    {"abs(real(p))",                "real(p)",                 Real},
    {"cos(neg(a))",                 "cos(a)",                  Real},
    {"cos(abs(a))",                 "cos(a)",                  Real},

    // Sums.
    {"add(a, 0)",                   "a",                       Number,  ZeroSign},
    {"add(a, neg(a))",              "0",                       Number,  Finite},
    {"add(neg(a), add(a, b))",      "b",                       Integer},
    {"add(a, add(neg(a), b))",      "b",                       Integer},
    {"add(a, neg(add(a, b)))",      "neg(b)",                  Integer},
    {"add(l, add(k, a))",           "add(a, add(k, l))",       Number,  Inexact, isSmall},
    {"add(l, neg(add(k, a)))",      "add(neg(a), add(l, neg(k)))", Number, Inexact, isSmall},
    {"add(a, mul(a, k))",           "mul(a, add(k, 1))",       Number,  Inexact},
    {"add(mul(k, a), mul(a, l))",   "mul(a, add(k, l))",       Number,  Inexact, isModerate},

    // Products.
    {"mul(a, 1)",                   "a"},
    {"mul(a, -1)",                  "neg(a)"},
    {"mul(a, 0)",                   "0",                       Number,  Finite},
    {"mul(neg(a), neg(b))",         "mul(a, b)"},
    {"mul(neg(a), k)",              "mul(a, neg(k))"},
    {"mul(abs(a), abs(a))",         "mul(a, a)"},
    {"mul(l, mul(k, a))",           "mul(a, mul(k, l))",       Number,  Inexact, isModerate},
    {"mul(sqrt(a), sqrt(a))",       "a",                       Real,    Inexact},
    {"mad(a, 0, c)",                "c",                       Number,  Finite},
    {"mad(a, 1, c)",                "add(a, c)"},
    {"mad(a, -1, c)",               "add(neg(a), c)"},
    {"mad(a, b, 0)",                "mul(a, b)",               Number,  ZeroSign},
    {"mad(k, l, c)",                "add(c, mul(k, l))"},
    {"lerp(a, b, 0)",               "a",                       Real,    Inexact},
    {"lerp(a, b, 1)",               "b",                       Real,    Inexact},
    {"lerp(a, a, c)",               "a",                       Real,    Inexact},
    {"lerp(0, b, c)",               "mul(b, c)",               Real,    ZeroSign},
    {"lerp(k, l, c)",               "mad(c, add(l, neg(k)), k)", Real},

    // Quotients, roots and powers.
    {"div(a, 1)",                   "a"},
    {"div(1, a)",                   "rcp(a)",                  Real},
    {"div(a, k)",                   "mul(a, rcp(k))",          Real,    Exact,   isPowerOfTwo},
    {"div(a, k)",                   "mul(a, rcp(k))",          Real,    Inexact, isModerate},
    {"div(0, a)",                   "0",                       Number,  Inexact},
    {"div(a, sqrt(b))",             "mul(a, rsqrt(b))",        Real,    Inexact},
    {"div(a, rcp(b))",              "mul(a, b)",               Real,    Inexact},
    {"rem(a, 1)",                   "0",                       Integer},
    {"rcp(rcp(a))",                 "a",                       Real,    Inexact},
    {"rcp(sqrt(a))",                "rsqrt(a)",                Real,    Inexact},
    {"sqrt(mul(a, a))",             "abs(a)",                  Real,    Inexact},
    {"pow(a, 0)",                   "1",                       Real},
    {"pow(a, -1)",                  "rcp(a)",                  Real,    Inexact},
    {"pow(a, -0.5)",                "rsqrt(a)",                Real,    Inexact},
    {"pow(1, a)",                   "1",                       Real,    Inexact},
    {"pow(2, a)",                   "exp2(a)",                 Real,    Inexact},

    // Clamps.
    {"min(a, a)",                   "a"},
    {"max(a, a)",                   "a"},
    {"min(l, min(k, a))",           "min(a, min(k, l))",       Number,  ZeroSign},
    {"max(l, max(k, a))",           "max(a, max(k, l))",       Number,  ZeroSign},
    {"min(max(a, 0), 1)",           "saturate(a)",             Real,    ZeroSign, nullptr, "", Capability::Saturation},
    {"max(min(a, 1), 0)",           "saturate(a)",             Real,    Inexact, nullptr, "", Capability::Saturation},
    {"max(saturate(a), k)",         "saturate(a)",             Real,    ZeroSign, isNotPositive},
    {"min(saturate(a), k)",         "saturate(a)",             Real,    Exact,   isAtLeastOne},
    {"max(abs(a), k)",              "abs(a)",                  Real,    ZeroSign, isNotPositive, "a"},
    {"saturate(saturate(a))",       "saturate(a)",             Real},
    {"saturate(max(a, k))",         "saturate(a)",             Real,    ZeroSign, isNotPositive},
    {"saturate(min(a, k))",         "saturate(a)",             Real,    Inexact, isAtLeastOne},
    {"saturate(real(p))",           "real(p)",                 Real},

    // Whole numbers and conversions.
    {"floor(floor(a))",             "floor(a)",                Real},
    {"floor(real(i))",              "real(i)",                 Real},
    {"trunc(floor(a))",             "floor(a)",                Real},
    {"trunc(trunc(a))",             "trunc(a)",                Real},
    {"trunc(real(i))",              "real(i)",                 Real},
    {"frac(floor(a))",              "0",                       Real,    Finite},
    {"frac(frac(a))",               "frac(a)",                 Real,    ZeroSign},
    {"add(a, neg(floor(a)))",       "frac(a)",                 Real,    Inexact},
    {"int(trunc(a))",               "int(a)",                  Real},
    {"int(real(p))",                "int(p)",                  Real},
    {"real(int(p))",                "real(p)",                 Real},
    {"bool(real(p))",               "p",                       Real},
    {"bool(int(p))",                "p",                       Integer},

    // Comparisons.
    {"lt(a, a)",                    "false"},
    {"le(a, a)",                    "true",                    Integer},
    {"eq(a, a)",                    "true",                    Bits},
    {"ne(a, a)",                    "false",                   Bits},
    {"lt(neg(a), neg(b))",          "lt(b, a)",                Real},
    {"le(neg(a), neg(b))",          "le(b, a)",                Real},
    {"not(lt(a, b))",               "le(b, a)",                Number,  Exact,   nullptr, "ab"},
    {"not(le(a, b))",               "lt(b, a)",                Number,  Exact,   nullptr, "ab"},
    {"not(eq(a, b))",               "ne(a, b)"},
    {"not(ne(a, b))",               "eq(a, b)"},
    {"eq(p, true)",                 "p",                       Bool},
    {"eq(p, false)",                "not(p)",                  Bool},
    {"ne(p, false)",                "p",                       Bool},
    {"ne(p, true)",                 "not(p)",                  Bool},
    {"ne(real(p), 0)",              "p",                       Real},
    {"eq(real(p), 0)",              "not(p)",                  Real},
    {"eq(real(p), 1)",              "p",                       Real},
    {"lt(0, real(p))",              "p",                       Real},
    {"lt(k, real(p))",              "p",                       Real,    Exact,   isBetweenZeroAndOne},
    {"ne(int(p), 0)",               "p",                       Integer},
    {"eq(int(p), 0)",               "not(p)",                  Integer},
    {"eq(int(p), 1)",               "p",                       Integer},

    // Logic and bits.
    {"not(not(a))",                 "a",                       Bits},
    {"and(a, a)",                   "a",                       Bits},
    {"or(a, a)",                    "a",                       Bits},
    {"xor(a, a)",                   "0",                       Bits},
    {"and(a, 0)",                   "0",                       Bits},
    {"or(a, 0)",                    "a",                       Bits},
    {"xor(a, 0)",                   "a",                       Bits},
    {"and(a, not(a))",              "0",                       Bits},
    {"and(a, or(a, b))",            "a",                       Bits},
    {"or(a, and(a, b))",            "a",                       Bits},
    {"and(p, true)",                "p",                       Bool},
    {"or(p, true)",                 "true",                    Bool},
    {"or(p, not(p))",               "true",                    Bool},
    {"xor(p, true)",                "not(p)",                  Bool},
    {"shl(a, 0)",                   "a",                       Integer},
    {"shr(a, 0)",                   "a",                       Integer},

    // Selects.
    {"select(p, q, false)",         "and(p, q)",               Bool},
    {"select(p, true, q)",          "or(p, q)",                Bool},
    {"select(p, false, true)",      "not(p)",                  Bool},
    {"select(p, q, p)",             "and(p, q)",               Bool},
    {"select(p, p, q)",             "or(p, q)",                Bool},
    {"select(not(p), a, b)",        "select(p, b, a)"},
    {"select(not(p), a, b)",        "select(p, b, a)",         Bool},
    {"select(p, select(p, a, b), c)", "select(p, a, c)"},
    {"select(p, a, select(p, b, c))", "select(p, a, c)"},
    // Beside a NaN, min and max give the other operand, and a select gives its last.
    {"select(lt(a, b), a, b)",      "min(a, b)",               Number,  ZeroSign, nullptr, "b"},
    {"select(le(a, b), a, b)",      "min(a, b)",               Number,  ZeroSign, nullptr, "b"},
    {"select(lt(a, b), b, a)",      "max(a, b)",               Number,  ZeroSign, nullptr, "a"},
    {"select(le(a, b), b, a)",      "max(a, b)",               Number,  ZeroSign, nullptr, "a"},
    {"select(lt(a, 0), neg(a), a)", "abs(a)",                  Real,    ZeroSign, nullptr, "", Capability::AbsoluteModifier},
};
// clang-format on

} // namespace

std::span<const Rule> allRules() { return rules; }

} // namespace facet::passes
