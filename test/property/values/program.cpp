#include "test/property/values/program.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

namespace facet::test {
namespace {

enum class Kind : uint8_t { Real, Int, Unsigned, Bool };

constexpr double reals[] = {0,     1,    -1,    2,     3,    0.5,    2.5,      -2.5,     0.1,     0.3,     -0.7,
                            7,     41,   47,    82,    -123, 0.001,  1e-10,    -1e-10,   1e5,     1e10,    1e30,
                            -1e30, 3e38, 1e-30, 255.5, 1e-5, 999999, 12582912, 16777215, 1048575, -8388607};
constexpr int wholes[] = {0, 1, 2, 3, 5, 7, 10, 41, 255, 256, 1000, 4095, 65537, 999999, 1048575, 5592405, 16777215};

struct Expression {
  std::string text;
  Kind kind = Kind::Real;
  unsigned width = 1;
  Results results;
};

using Operands = std::vector<Expression>;
using Lanes = const std::vector<Number> &;

std::string typeName(Kind kind, unsigned width) {
  constexpr std::string_view names[] = {"float", "int", "unsigned int", "bool"};
  return fmt::format("{}{}", names[static_cast<int>(kind)], width == 1 ? "" : std::to_string(width));
}

/// Applies a function to each lane of operands that have one width, or one lane. `{0}` in the form is the first.
Expression compose(std::string_view form, Kind kind, const Operands &operands,
                   const std::function<Number(Lanes)> &function) {
  Expression result{.kind = kind};
  std::array<std::string, 4> texts;
  for (size_t i = 0; i < operands.size(); ++i) {
    texts[i] = operands[i].text;
    result.width = std::max(result.width, operands[i].width);
  }
  result.text = fmt::format(fmt::runtime(form), texts[0], texts[1], texts[2], texts[3]);
  for (unsigned run = 0; run < runsOfProgram; ++run)
    for (unsigned lane = 0; lane < result.width; ++lane) {
      std::vector<Number> lanes;
      for (const Expression &operand : operands)
        lanes.push_back(operand.results[run][lane % operand.width]);
      result.results[run][lane] = function(lanes);
    }
  return result;
}

Expression joined(const Operands &parts) {
  Expression result{.kind = parts[0].kind, .width = 0};
  std::vector<std::string> texts;
  for (const Expression &part : parts) {
    texts.push_back(part.text);
    for (unsigned lane = 0; lane < part.width; ++lane, ++result.width)
      for (unsigned run = 0; run < runsOfProgram; ++run)
        result.results[run][result.width] = part.results[run][lane];
  }
  result.text =
      parts.size() == 1 ? texts[0] : fmt::format("{}({})", typeName(result.kind, result.width), fmt::join(texts, ", "));
  return result;
}

Expression literal(Kind kind, double value) {
  Expression result{.kind = kind};
  if (kind == Kind::Real)
    value = static_cast<float>(value);
  result.text = kind == Kind::Real ? fmt::format("({:#})", static_cast<float>(value))
                                   : fmt::format("({}{})", static_cast<int>(value), kind == Kind::Unsigned ? "u" : "");
  for (auto &run : result.results)
    run[0] = Number::exactly(value);
  return result;
}

class Generator {
public:
  Generator(Random &random, const Machine &machine) : random(random), machine(machine) {}

  ProgramWithResults run(std::string_view semantic) {
    ProgramWithResults program;
    for (size_t i = 0; i < program.inputs.size(); ++i)
      program.inputs[i] = addInput(std::string(1, "abnuk"[i]), i == 2 || i == 4 ? Kind::Int : Kind::Real);
    for (unsigned count = random.below(3); count > 0; --count)
      addStatement();
    Operands parts;
    for (unsigned left = 4; left > 0; left -= parts.back().width)
      parts.push_back(real(1 + random.below(left), random.pick({0U, 1U, 2U, 2U, 3U})));
    const Expression output = joined(parts);
    program.output = output.results;
    program.source = fmt::format("float4 main(float4 a : TEXCOORD0, float4 b : TEXCOORD1, int4 n : TEXCOORD2, "
                                 "uniform float4 u, uniform int4 k) : {} {{\n{}  return {};\n}}\n",
                                 semantic, body, output.text);
    return program;
  }

private:
  int anyWhole() {
    const int magnitude = random.percent(60) ? random.pickRow(wholes) : random.between(0, 1 << random.between(3, 24));
    return random.percent(25) ? -magnitude : magnitude;
  }

  double anyReal() {
    if (random.percent(10))
      return random.pick({HUGE_VAL, -HUGE_VAL, machine.lacksNan ? 0 : std::nan("")});
    return static_cast<float>(random.percent(60) ? random.pickRow(reals) : random.between(-9000, 9000) / 997.0);
  }

  /// Returns what the application gives. An integer attribute may arrive with a fraction, which it drops.
  Results addInput(const std::string &name, Kind kind) {
    Expression &input = variables.emplace_back(Expression{name, kind, 4});
    Results given;
    for (unsigned run = 0; run < runsOfProgram; ++run)
      for (unsigned lane = 0; lane < 4; ++lane) {
        const double value = kind == Kind::Real ? anyReal() : anyWhole();
        input.results[run][lane] = Number::exactly(value);
        const bool hasFraction = name == "n" && std::abs(value) < 1000 && random.percent(30);
        given[run][lane] = Number::exactly(value + (hasFraction ? std::copysign(0.75, value) : 0));
      }
    return given;
  }

  Expression leaf(Kind kind, unsigned width) {
    std::vector<const Expression *> fitting;
    for (const Expression &variable : variables)
      for (int weight = variable.text.size() > 1 ? 3 : 1; variable.kind == kind && weight > 0; --weight)
        fitting.push_back(&variable);
    if (fitting.empty() || random.percent(30))
      return literals(kind, width);
    const Expression &variable = *random.pick(fitting);
    Expression swizzled{variable.text + ".", kind, width};
    for (unsigned lane = 0; lane < width; ++lane) {
      const unsigned source = random.below(variable.width);
      swizzled.text += "xyzw"[source];
      for (unsigned run = 0; run < runsOfProgram; ++run)
        swizzled.results[run][lane] = variable.results[run][source];
    }
    return swizzled;
  }

  Expression literals(Kind kind, unsigned width) {
    Operands lanes;
    for (unsigned lane = 0; lane < width; ++lane) {
      const double whole = kind == Kind::Unsigned ? std::abs(anyWhole()) : anyWhole();
      lanes.push_back(literal(kind, kind == Kind::Real ? random.pickRow(reals) : whole));
    }
    return joined(lanes);
  }

  Expression any(Kind kind, unsigned width, unsigned depth) {
    return kind == Kind::Real ? real(width, depth) : whole(kind, width, depth);
  }

  Operands several(size_t count, Kind kind, unsigned width, unsigned depth) {
    Operands operands;
    while (operands.size() < count)
      operands.push_back(any(kind, width, random.below(depth)));
    return operands;
  }

  Expression comparison(const Operands &sides) {
    constexpr std::string_view forms[] = {"({0} < {1})", "({0} <= {1})", "({0} == {1})", "({0} != {1})"};
    const Order order = random.pick({Order::Less, Order::Less, Order::LessOrEqual, Order::Equal, Order::NotEqual});
    return compose(forms[static_cast<int>(order)], Kind::Bool, sides,
                   [&](Lanes x) { return compared(x[0], order, x[1], machine); });
  }

  Expression condition(unsigned width, unsigned depth) {
    auto logic = [](bool value, Lanes x) {
      return std::ranges::all_of(x, &Number::isKnown) ? Number::exactly(value) : Number::anything();
    };
    switch (depth > 0 ? random.below(10) : 9) {
    case 0:
      return compose("(!{0})", Kind::Bool, {condition(width, depth)},
                     [&](Lanes x) { return logic(x[0].value == 0, x); });
    case 1:
      return compose("({0} && {1})", Kind::Bool, {condition(width, depth - 1), condition(width, 0)},
                     [&](Lanes x) { return logic(x[0].value + x[1].value == 2, x); });
    case 2:
      return compose("({0} || {1})", Kind::Bool, {condition(width, depth - 1), condition(width, 0)},
                     [&](Lanes x) { return logic(x[0].value + x[1].value > 0, x); });
    case 3:
      return compose("isnan({0})", Kind::Bool, {real(width, depth)}, [&](Lanes x) {
        return machine.ordersNan ? Number::anything() : logic(std::isnan(x[0].value), x);
      });
    default:
      return comparison(
          several(2, random.pick({Kind::Real, Kind::Real, Kind::Real, Kind::Int, Kind::Unsigned}), width, depth + 1));
    }
  }

  static Expression choice(const Expression &test, const Expression &ifTrue, const Expression &ifFalse) {
    return compose("({0} ? {1} : {2})", ifTrue.kind, {test, ifTrue, ifFalse},
                   [](Lanes x) { return chosen(x[0], x[1], x[2]); });
  }

  Expression choice(Kind kind, unsigned width, unsigned depth) {
    const Operands arms = several(2, kind, width, depth);
    // An arm is often also a side of the test, as in a clamp that is written out.
    if (random.percent(25))
      return choice(comparison(random.percent(50) ? arms : Operands{arms[1], arms[0]}), arms[0], arms[1]);
    return choice(condition(random.percent(50) ? 1 : width, depth - 1), arms[0], arms[1]);
  }

  /// A division that is guarded against the zero that it is often given.
  Expression guardedDivision(unsigned width, unsigned depth) {
    const Expression divisor = leaf(Kind::Real, width);
    const Expression test = compose("({0} != 0)", Kind::Bool, {divisor},
                                    [&](Lanes x) { return compared(x[0], Order::NotEqual, {}, machine); });
    const Expression divided = compose("({0} / {1})", Kind::Real, {real(width, depth - 1), divisor},
                                       [&](Lanes x) { return quotient(x[0], x[1], machine); });
    return choice(test, divided, leaf(Kind::Real, width));
  }

  Expression real(unsigned width, unsigned depth) {
    Expression result = realFormula(width, depth);
    for (auto &run : result.results)
      for (Number &lane : run)
        lane = machine.lacksNan && std::isnan(lane.value) ? Number::anything() : lane;
    return result;
  }

  Expression realFormula(unsigned width, unsigned depth) {
    if (depth == 0)
      return leaf(Kind::Real, width);
    auto make = [&](std::string_view form, size_t count, const std::function<Number(Lanes)> &function) {
      return compose(form, Kind::Real, several(count, Kind::Real, width, depth), function);
    };
    auto times = [&](Number a, Number b) { return product(a, b, machine); };
    auto round = [&](std::string_view form, Rounding how) {
      return make(form, 1, [&](Lanes x) { return rounded(x[0], how, machine); });
    };
    switch (random.below(32)) {
    case 0:
    case 1: return make("({0} + {1})", 2, [](Lanes x) { return sum(x[0], x[1]); });
    case 2:
    case 3: return make("({0} - {1})", 2, [](Lanes x) { return sum(x[0], negative(x[1])); });
    case 4:
    case 5:
    case 6: return make("({0} * {1})", 2, [&](Lanes x) { return times(x[0], x[1]); });
    case 7:
    case 8: return make("({0} / {1})", 2, [&](Lanes x) { return quotient(x[0], x[1], machine); });
    case 9: return make("({0} * {1} + {2})", 3, [&](Lanes x) { return sum(times(x[0], x[1]), x[2]); });
    case 10: return make("abs({0})", 1, [](Lanes x) { return magnitude(x[0]); });
    case 11: return make("min({0}, {1})", 2, [](Lanes x) { return extremum(x[0], x[1], false); });
    case 12: return make("max({0}, {1})", 2, [](Lanes x) { return extremum(x[0], x[1], true); });
    case 13: return make("saturate({0})", 1, [&](Lanes x) { return saturated(x[0], machine); });
    case 14: return round("floor({0})", Rounding::Down);
    case 15: return random.percent(50) ? round("ceil({0})", Rounding::Up) : round("trunc({0})", Rounding::TowardZero);
    case 16: return round("round({0})", Rounding::Nearest);
    case 17: return make("fmod({0}, {1})", 2, [&](Lanes x) { return remainder(x[0], x[1], machine); });
    case 18: return make("sqrt({0})", 1, [](Lanes x) { return root(x[0]); });
    case 19: return make("pow({0}, 3)", 1, [&](Lanes x) { return times(times(x[0], x[0]), x[0]); });
    case 20:
      return make("lerp({0}, {1}, {2})", 3, [&](Lanes x) { return sum(x[0], times(x[2], sum(x[1], negative(x[0])))); });
    case 21:
      return make("step({0}, {1})", 2, [&](Lanes x) { return compared(x[0], Order::LessOrEqual, x[1], machine); });
    case 22: return guardedDivision(width, depth);
    case 23:
      return width == 1 ? make("(-{0})", 1, [](Lanes x) { return negative(x[0]); })
                        : joined({real(width - 1, depth - 1), real(1, depth - 1)});
    case 24:
    case 25:
    case 26:
    case 27:
      return compose("((" + typeName(Kind::Real, width) + "){0})", Kind::Real,
                     {whole(random.pick({Kind::Int, Kind::Int, Kind::Unsigned}), width, depth)},
                     [](Lanes x) { return x[0].isKnown() ? Number::exactly(static_cast<float>(x[0].value)) : x[0]; });
    default: return choice(Kind::Real, width, depth);
    }
  }

  Expression converted(Kind kind, unsigned width, unsigned depth) {
    const Kind from = random.percent(50) ? Kind::Real : kind == Kind::Int ? Kind::Unsigned : Kind::Int;
    return compose("((" + typeName(kind, width) + "){0})", kind, {any(from, width, depth - 1)}, [&](Lanes x) {
      const Number cut = rounded(x[0], Rounding::TowardZero, machine);
      const bool fits = from != Kind::Real || (std::abs(cut.value) < 0x1p31 && (kind == Kind::Int || cut.value >= 0));
      return cut.isKnown() && fits ? integer(static_cast<int64_t>(cut.value), kind == Kind::Unsigned, machine)
                                   : Number::anything();
    });
  }

  Expression whole(Kind kind, unsigned width, unsigned depth) {
    if (depth == 0)
      return kind == Kind::Unsigned && random.percent(60) ? converted(kind, width, 1) : leaf(kind, width);
    using Function = int64_t (*)(int64_t, int64_t);
    auto make = [&](std::string_view form, const Expression &right, Function function) {
      const bool divides = form.find_first_of("/%") != std::string_view::npos;
      return compose(form, kind, {whole(kind, width, random.below(depth)), right}, [&](Lanes x) {
        if (!x[0].isKnown() || !x[1].isKnown() || (divides && (x[1].value == 0 || x[0].value == -0x1p31)))
          return Number::anything();
        return integer(function(static_cast<int64_t>(x[0].value), static_cast<int64_t>(x[1].value)),
                       kind == Kind::Unsigned, machine);
      });
    };
    auto other = [&] { return random.percent(40) ? literals(kind, width) : whole(kind, width, random.below(depth)); };
    auto wrapped = [](int64_t a, int64_t b) {
      return std::abs(a) < 1LL << 31 || std::abs(b) < 1LL << 31
                 ? a * b
                 : int64_t{static_cast<uint32_t>(a) * static_cast<uint32_t>(b)};
    };
    switch (random.below(16)) {
    case 0: return make("({0} + {1})", other(), [](int64_t a, int64_t b) { return a + b; });
    case 1: return make("({0} - {1})", other(), [](int64_t a, int64_t b) { return a - b; });
    case 2: return make("({0} * {1})", other(), wrapped);
    case 3:
    case 4: return make("({0} / {1})", other(), [](int64_t a, int64_t b) { return a / b; });
    case 5:
    case 6: return make("({0} % {1})", other(), [](int64_t a, int64_t b) { return a % b; });
    case 7:
      return make("({0} & {1})", literal(kind, random.pickRow(wholes)), [](int64_t a, int64_t b) { return a & b; });
    case 8:
      return make("({0} | {1})", literal(kind, random.pick({1, 255, 4095, 16777215})),
                  [](int64_t a, int64_t b) { return a | b; });
    case 9:
      return make("({0} ^ {1})", literal(kind, random.pick({2, 256, 65537, 16777215})),
                  [](int64_t a, int64_t b) { return a ^ b; });
    case 10: return make("({0} >> {1})", literal(kind, random.below(31)), [](int64_t a, int64_t b) { return a >> b; });
    case 11:
      return make("({0} << {1})", literal(kind, random.below(12)), [](int64_t a, int64_t b) { return a * (1 << b); });
    case 12: return make("min({0}, {1})", other(), [](int64_t a, int64_t b) { return std::min(a, b); });
    case 13: return choice(kind, width, depth);
    default: return converted(kind, width, depth);
    }
  }

  /// A loop that goes on while a test of its variable holds, for a few iterations at most.
  Expression loop(const std::string &name, Expression value) {
    const Expression limit = leaf(Kind::Real, 1), factor = literal(Kind::Real, random.pick({0.5, 0.1, 3.0, -1e10}));
    const bool goesOnIfLess = random.percent(50);
    body += fmt::format("  float {0} = {1};\n  for (int i = 0; i < 3 && {2}({0} < {3}); i++) {0} *= {4};\n", name,
                        value.text, goesOnIfLess ? "" : "!", limit.text, factor.text);
    return compose("", Kind::Real, {value, limit, factor}, [&](Lanes x) {
      Number current = x[0];
      for (int i = 0; i < 3; ++i) {
        const Number isLess = compared(current, Order::Less, x[1], machine);
        if (!isLess.isKnown())
          return isLess;
        if ((isLess.value != 0) != goesOnIfLess)
          break;
        current = product(current, x[2], machine);
      }
      return chosen(Number::exactly(1), current, current);
    });
  }

  void addStatement() {
    const std::string name = fmt::format("v{}", variables.size());
    const Kind kind = random.pick({Kind::Real, Kind::Real, Kind::Real, Kind::Int, Kind::Unsigned});
    const unsigned form = random.below(6), width = form == 0 ? 1 : random.pick({1U, 1U, 2U, 4U});
    Expression value = any(kind, width, random.below(3));
    if (form == 0 && kind == Kind::Real) {
      value = loop(name, value);
    } else {
      body += fmt::format("  {} {} = {};\n", typeName(kind, width), name, value.text);
      if (form >= 2) {
        constexpr std::string_view forms[] = {"  if ({0}) {1} = {2};\n", "  [branch] if ({0}) {1} = {2};\n",
                                              "  {0} ? ({1} = {2}) : {1};\n", "  if (!{0}) {{}} else {1} = {2};\n"};
        const Expression test = condition(1, 1), assigned = any(kind, width, random.below(3));
        body += fmt::format(fmt::runtime(forms[form - 2]), test.text, name, assigned.text);
        value = choice(test, assigned, value);
      }
    }
    value.text = name;
    variables.push_back(value);
  }

  Random &random;
  const Machine &machine;
  std::vector<Expression> variables;
  std::string body;
};

} // namespace

ProgramWithResults generateWithResults(Random &random, const Machine &machine, std::string_view semantic) {
  return Generator(random, machine).run(semantic);
}

} // namespace facet::test
