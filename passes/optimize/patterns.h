// The rules' terms, parsed, and matched against lanes.
#pragma once

#include "ir/ranges.h"
#include "passes/context.h"
#include "passes/optimize/rules.h"

#include <llvm/ADT/ArrayRef.h>

namespace facet::passes {

/// The letters that a rule may use as leaves. A term names one by its place here.
inline constexpr std::string_view ruleVariables = "abcklpqi";

struct Term {
  enum class Form : uint8_t { Operation, Variable, Number, Boolean };
  Form form = Form::Number;
  ir::Op op = ir::Op::Neg;
  /// The kind that a conversion gives.
  ir::Scalar target = ir::Scalar::Float;
  unsigned variable = 0;
  double number = 0;
  std::vector<Term> operands;

  char letter() const { return ruleVariables[variable]; }
};

struct ParsedRule {
  const Rule *rule;
  Term pattern;
  Term replacement;
};

ParsedRule parseRule(const Rule &rule);
bool accepts(Rule::Kind kind, ir::Scalar scalar);

/// A rule, and the lanes that its variables stand for.
struct Match {
  const ParsedRule *rule = nullptr;
  std::array<ir::Lane, ruleVariables.size()> lanes;
  /// A bit for each variable that has its lane.
  unsigned bound = 0;
  /// The rule's kind in this match, once a leaf has shown it.
  std::optional<ir::Scalar> kind;
  /// The highest of the reals that the matched operations give.
  ir::Scalar precision = ir::Scalar::Fixed;
  /// Whether an inner one of them is exact.
  bool isExact = false;
};

/// Matches one rule against one lane of `op`, which reads `operands` and gives a `result`.
std::optional<Match> matchRule(const ParsedRule &rule, ir::Op op, ir::Scalar result, llvm::ArrayRef<ir::Lane> operands);
/// Returns the first rule that matches and that the context allows, for an operation that may be exact.
std::optional<Match> findRule(ir::Op op, ir::Scalar result, llvm::ArrayRef<ir::Lane> operands, bool isExact,
                              ir::Ranges &ranges, const Context &context);

} // namespace facet::passes
