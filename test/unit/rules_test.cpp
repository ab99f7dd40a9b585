// Checks every row of the table of algebraic rules on values.
#include "ir/builder.h"

#include "ir/text.h"
#include "passes/optimize/patterns.h"

#include <gtest/gtest.h>

#include <cmath>

namespace facet::passes {
namespace {

using namespace ir;

using Bindings = std::array<Lane, ruleVariables.size()>;

constexpr double infinity = std::numeric_limits<double>::infinity();

std::vector<Lane> samplesOf(Scalar scalar) {
  std::vector<double> numbers{0, 1};
  if (isReal(scalar))
    numbers.insert(numbers.end(), {-0.0, -1, 0.5, -0.25, 2, 3, -2.75, 0.1, 7.3, infinity, -infinity, std::nan("")});
  else if (scalar != Scalar::Bool)
    numbers.insert(numbers.end(), {2, 7, 33, 0x7FFFFFFF});
  std::vector<Lane> samples;
  samples.reserve(numbers.size());
  for (double number : numbers)
    samples.push_back(Lane::number(scalar, number));
  if (isInteger(scalar))
    for (uint32_t bits : {0x80000000U, 0xFFFFFFFFU, 0xFFFFFFFBU})
      samples.push_back(Lane::fromBits(scalar, bits));
  return samples;
}

Scalar kindOfVariable(char letter, Scalar kind) {
  if (letter == 'i')
    return Scalar::Int;
  return letter == 'p' || letter == 'q' ? Scalar::Bool : kind;
}

unsigned variablesOf(const Term &term) {
  unsigned mask = term.form == Term::Form::Variable ? 1U << term.variable : 0;
  for (const Term &operand : term.operands)
    mask |= variablesOf(operand);
  return mask;
}

std::string spell(const Term &term) {
  switch (term.form) {
  case Term::Form::Variable: return {term.letter()};
  case Term::Form::Number: return fmt::format("{}", term.number);
  case Term::Form::Boolean: return term.number != 0 ? "true" : "false";
  case Term::Form::Operation: break;
  }
  std::string text(infoOf(term.op).name);
  if (term.op == Op::Convert)
    text = isReal(term.target) ? "real" : nameOf(Type{term.target, 1});
  for (const Term &operand : term.operands)
    text += (&operand == term.operands.data() ? "(" : ", ") + spell(operand);
  return text + ")";
}

/// Builds terms on one lane. The builder folds those whose leaves are all literals.
class TermBuilder {
public:
  TermBuilder(Scalar kind, double zero) : kind(kind), zero(zero) {}

  Lane build(const Term &term, const Bindings &bindings) {
    Lane lane = buildAlone(term, bindings);
    allFinite &= !lane.isLiteral() || std::isfinite(lane.asNumber());
    return lane;
  }

  Lane unknown(Scalar scalar) { return {module.createParameter(region, nullptr, {scalar, 1}), 0}; }

  bool allFinite = true;

private:
  Lane buildAlone(const Term &term, const Bindings &bindings) {
    switch (term.form) {
    case Term::Form::Variable: return bindings[term.variable];
    case Term::Form::Number: return Lane::number(kind, term.number == 0 ? zero : term.number);
    case Term::Form::Boolean: return Lane::boolean(term.number != 0);
    case Term::Form::Operation: break;
    }
    llvm::SmallVector<Operand, 3> operands;
    for (const Term &operand : term.operands)
      operands.push_back(build(operand, bindings));
    Builder builder(module, region);
    builder.foldsAll = true;
    return (term.op == Op::Convert ? builder.op(term.op, term.target, operands) : builder.op(term.op, operands))[0];
  }

  Scalar kind;
  /// A pattern's 0 also matches -0.
  double zero;
  Module module;
  Region region;
};

bool meetsCondition(const Rule &rule, const Bindings &bindings) {
  auto holds = [&](std::string_view letters, const std::function<bool(double)> &test) {
    return std::ranges::all_of(letters, [&](char letter) {
      const Lane lane = bindings[ruleVariables.find(letter)];
      return !lane.isLiteral() || !isReal(lane.scalar()) || test(lane.asNumber());
    });
  };
  return (!rule.condition || holds("kl", rule.condition)) &&
         holds(rule.notNan, [](double x) { return !std::isnan(x); });
}

/// Calls `visit` with each choice of samples for the variables of `mask`.
void forEachBinding(unsigned mask, Scalar kind, Bindings bindings, const std::function<void(const Bindings &)> &visit) {
  if (mask == 0)
    return visit(bindings);
  auto variable = static_cast<size_t>(std::countr_zero(mask));
  for (Lane sample : samplesOf(kindOfVariable(ruleVariables[variable], kind))) {
    bindings[variable] = sample;
    forEachBinding(mask & (mask - 1), kind, bindings, visit);
  }
}

/// Returns whether the values were fit to be compared.
bool compare(const ParsedRule &parsed, Scalar kind, double zero, const Bindings &bindings) {
  TermBuilder builder(kind, zero);
  Lane expected = builder.build(parsed.pattern, bindings);
  Lane actual = TermBuilder(kind, 0).build(parsed.replacement, bindings);
  bool agrees = expected == actual || (std::isnan(expected.asNumber()) && std::isnan(actual.asNumber()));
  const Rule::Accuracy accuracy = isReal(kind) ? parsed.rule->accuracy : Rule::Accuracy::Exact;
  agrees |= accuracy != Rule::Accuracy::Exact && expected.is(0) && actual.is(0);
  if (accuracy == Rule::Accuracy::Finite && !std::isfinite(bindings[ruleVariables.find('a')].asNumber()))
    return false;
  if (accuracy == Rule::Accuracy::Inexact) {
    if (!builder.allFinite)
      return false;
    double error = std::abs(expected.asNumber() - actual.asNumber());
    agrees = isCompatible(expected.scalar(), actual.scalar()) &&
             error <= 1e-5 * std::max(1.0, std::abs(expected.asNumber()));
  }
  if (!agrees) {
    std::string values;
    for (size_t i = 0; i < bindings.size(); ++i)
      if (bindings[i].isLiteral())
        values += fmt::format(" {} = {}", ruleVariables[i], print(bindings[i]));
    ADD_FAILURE() << parsed.rule->pattern << " is " << print(expected) << ", but " << parsed.rule->replacement << " is "
                  << print(actual) << " for" << values;
  }
  return true;
}

void forEachRuleAndKind(const std::function<void(const ParsedRule &, Scalar)> &visit) {
  for (const Rule &rule : allRules())
    for (Scalar kind : {Scalar::Bool, Scalar::Int, Scalar::UInt, Scalar::Float})
      // No unsigned lane is a negative number.
      if (accepts(rule.kind, kind) && (kind != Scalar::UInt || rule.pattern.find('-') == std::string_view::npos))
        visit(parseRule(rule), kind);
}

TEST(Rules, ReadBackAsWritten) {
  for (const Rule &rule : allRules()) {
    ParsedRule parsed = parseRule(rule);
    EXPECT_EQ(spell(parsed.pattern), rule.pattern);
    EXPECT_EQ(spell(parsed.replacement), rule.replacement);
    EXPECT_EQ(variablesOf(parsed.replacement) & ~variablesOf(parsed.pattern), 0U) << rule.pattern;
  }
}

TEST(Rules, HoldOnValues) {
  forEachRuleAndKind([](const ParsedRule &parsed, Scalar kind) {
    unsigned compared = 0;
    forEachBinding(variablesOf(parsed.pattern), kind, {}, [&](const Bindings &bindings) {
      for (double zero : {0.0, -0.0})
        if (meetsCondition(*parsed.rule, bindings) && compare(parsed, kind, zero, bindings))
          ++compared;
    });
    EXPECT_GT(compared, 0U) << parsed.rule->pattern;
  });
}

TEST(Rules, MatchTheirOwnPatterns) {
  forEachRuleAndKind([](const ParsedRule &parsed, Scalar kind) {
    TermBuilder builder(kind, 0);
    Bindings unknowns;
    for (size_t i = 0; i < unknowns.size(); ++i)
      unknowns[i] = builder.unknown(kindOfVariable(ruleVariables[i], kind));
    unsigned literals = 1U << ruleVariables.find('k') | 1U << ruleVariables.find('l');
    forEachBinding(variablesOf(parsed.pattern) & literals, kind, unknowns, [&](const Bindings &bindings) {
      Lane root = builder.build(parsed.pattern, bindings);
      std::vector<Lane> operands;
      for (const Operand &operand : root.definition()->operands)
        operands.push_back(operand[0]);
      if (meetsCondition(*parsed.rule, bindings)) {
        EXPECT_TRUE(matchRule(parsed, parsed.pattern.op, root.scalar(), operands)) << parsed.rule->pattern;
      }
    });
  });
}

} // namespace
} // namespace facet::passes
