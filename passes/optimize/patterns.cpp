#include "passes/optimize/patterns.h"

#include <llvm/ADT/STLExtras.h>

#include <charconv>
#include <cstdlib>

namespace facet::passes {

using namespace ir;

namespace {

Term parseLeaf(std::string_view word) {
  if (word == "true" || word == "false")
    return {.form = Term::Form::Boolean, .number = word == "true" ? 1.0 : 0.0};
  if (size_t place = ruleVariables.find(word); place != std::string_view::npos)
    return {.form = Term::Form::Variable, .variable = static_cast<unsigned>(place)};
  Term term;
  std::from_chars(word.data(), word.data() + word.size(), term.number);
  return term;
}

/// Takes one term from the front of `text`. The text is the table's own, which a test checks.
Term parseTerm(std::string_view &text) {
  std::string_view word = text.substr(0, text.find_first_of("(,)"));
  text.remove_prefix(word.size());
  if (!text.starts_with('('))
    return parseLeaf(word);
  Term term{.form = Term::Form::Operation, .op = parseOp(word).value_or(Op::Convert)};
  if (word == "int" || word == "bool")
    term.target = word == "int" ? Scalar::Int : Scalar::Bool;
  while (!text.starts_with(')')) {
    text.remove_prefix(text.find_first_not_of(", ", 1));
    term.operands.push_back(parseTerm(text));
  }
  text.remove_prefix(1);
  return term;
}

using RulesByOp = std::vector<std::vector<ParsedRule>>;

RulesByOp parseRules() {
  RulesByOp byOp;
  for (const Rule &rule : allRules()) {
    ParsedRule parsed = parseRule(rule);
    auto op = static_cast<size_t>(parsed.pattern.op);
    byOp.resize(std::max(byOp.size(), op + 1));
    byOp[op].push_back(std::move(parsed));
  }
  return byOp;
}

bool bindKind(Scalar scalar, Match &match) {
  if (!match.kind)
    match.kind = scalar;
  return accepts(match.rule->rule->kind, scalar) && isCompatible(*match.kind, scalar);
}

bool bindVariable(const Term &term, Lane lane, Match &match) {
  if ((match.bound >> term.variable & 1U) != 0)
    return match.lanes[term.variable] == lane;
  match.bound |= 1U << term.variable;
  match.lanes[term.variable] = lane;
  switch (term.letter()) {
  case 'p':
  case 'q': return lane.scalar() == Scalar::Bool;
  case 'i': return lane.scalar() == Scalar::Int;
  case 'k':
  case 'l': return lane.isLiteral() && bindKind(lane.scalar(), match);
  default: return bindKind(lane.scalar(), match);
  }
}

/// Rules out most lanes without binding anything.
bool mayMatch(const Term &term, Lane lane) {
  switch (term.form) {
  case Term::Form::Variable: return true;
  case Term::Form::Number: return lane.is(term.number);
  case Term::Form::Boolean: return lane.is(term.number) && lane.scalar() == Scalar::Bool;
  case Term::Form::Operation: return lane.definition() && lane.definition()->op == term.op;
  }
  return false;
}

bool matchOperation(const Term &term, Scalar result, llvm::ArrayRef<Lane> operands, Match &match);

bool matchLane(const Term &term, Lane lane, Match &match) {
  switch (term.form) {
  case Term::Form::Variable: return bindVariable(term, lane, match);
  case Term::Form::Number: return bindKind(lane.scalar(), match);
  case Term::Form::Boolean: return true;
  case Term::Form::Operation: break;
  }
  llvm::SmallVector<Lane, 3> operands;
  for (const Operand &operand : lane.definition()->operands)
    operands.push_back(operand[lane.index()]);
  match.isExact |= lane.definition()->isExact;
  return matchOperation(term, lane.scalar(), operands, match);
}

/// With `swap` set, the first two operands change places. A failure leaves `match` as it was.
bool matchInOrder(const Term &term, llvm::ArrayRef<Lane> operands, bool swap, Match &match) {
  auto operand = [&](size_t i) { return operands[swap && i < 2 ? 1 - i : i]; };
  for (size_t i = 0; i < operands.size(); ++i)
    if (!mayMatch(term.operands[i], operand(i)))
      return false;
  auto saved = std::tuple(match.bound, match.kind, match.precision, match.isExact);
  for (size_t i = 0; i < operands.size(); ++i) {
    if (!matchLane(term.operands[i], operand(i), match)) {
      std::tie(match.bound, match.kind, match.precision, match.isExact) = saved;
      return false;
    }
  }
  return true;
}

bool matchOperation(const Term &term, Scalar result, llvm::ArrayRef<Lane> operands, Match &match) {
  if (term.op == Op::Convert && !isCompatible(term.target, result))
    return false;
  if (!matchInOrder(term, operands, false, match) &&
      !(isCommutative(term.op) && matchInOrder(term, operands, true, match)))
    return false;
  if (isReal(result))
    match.precision = std::max(match.precision, result);
  return true;
}

/// Says whether `test` holds for each real that one of the letters stands for.
bool allLeaves(const Match &match, std::string_view letters, llvm::function_ref<bool(Lane)> test) {
  return llvm::all_of(letters, [&](char letter) {
    size_t variable = ruleVariables.find(letter);
    return (match.bound >> variable & 1U) == 0 || !isReal(match.lanes[variable].scalar()) ||
           test(match.lanes[variable]);
  });
}

bool matchWhole(const ParsedRule &rule, Scalar result, llvm::ArrayRef<Lane> operands, Match &match) {
  match.rule = &rule;
  if (!matchOperation(rule.pattern, result, operands, match))
    return false;
  if (!rule.rule->condition || allLeaves(match, "kl", [&](Lane k) { return rule.rule->condition(k.asNumber()); }))
    return true;
  match = {};
  return false;
}

bool isAllowed(const Match &match, bool isExact, Ranges &ranges, const Context &context) {
  const Rule &rule = *match.rule->rule;
  if (rule.needs && !context.profile.has(*rule.needs))
    return false;
  // Where floats hold the integers, the sum of two literals must be one that they can hold.
  if (!isReal(match.kind.value_or(Scalar::Float)))
    return rule.accuracy != Rule::Accuracy::Inexact || context.profile.has(microcode::Capability::Integers) ||
           llvm::none_of(std::string_view("kl"), [&](char letter) {
             const size_t variable = ruleVariables.find(letter);
             return (match.bound >> variable & 1U) != 0 && std::abs(int64_t{match.lanes[variable].asInt()}) > 1 << 23;
           });
  // Fixed-point machines have no NaN.
  if (!context.profile.hasTextureStages() &&
      !allLeaves(match, rule.notNan, [&](Lane lane) { return !ranges.of(lane).mayBeNan; }))
    return false;
  const bool fastMath = context.options.fastMath;
  switch (rule.accuracy) {
  case Rule::Accuracy::Exact: return true;
  case Rule::Accuracy::ZeroSign: return fastMath;
  case Rule::Accuracy::Finite:
    return fastMath && (!isExact || (match.rule->pattern.op == Op::Mul && context.profile.arithmetic.zeroAbsorbs) ||
                        allLeaves(match, "a", [&](Lane lane) { return ranges.of(lane).isFinite(); }));
  case Rule::Accuracy::Inexact: return fastMath && !isExact;
  }
  return false;
}

} // namespace

ParsedRule parseRule(const Rule &rule) {
  std::string_view pattern = rule.pattern;
  std::string_view replacement = rule.replacement;
  return {&rule, parseTerm(pattern), parseTerm(replacement)};
}

bool accepts(Rule::Kind kind, Scalar scalar) {
  switch (kind) {
  case Rule::Kind::Real: return isReal(scalar);
  case Rule::Kind::Integer: return isInteger(scalar);
  case Rule::Kind::Number: return isReal(scalar) || isInteger(scalar);
  case Rule::Kind::Bool: return scalar == Scalar::Bool;
  case Rule::Kind::Bits: return scalar == Scalar::Bool || isInteger(scalar);
  }
  return false;
}

std::optional<Match> matchRule(const ParsedRule &rule, Op op, Scalar result, llvm::ArrayRef<Lane> operands) {
  Match match;
  return rule.pattern.op == op && matchWhole(rule, result, operands, match) ? std::optional(match) : std::nullopt;
}

std::optional<Match> findRule(Op op, Scalar result, llvm::ArrayRef<Lane> operands, bool isExact, Ranges &ranges,
                              const Context &context) {
  static const RulesByOp byOp = parseRules();
  if (static_cast<size_t>(op) >= byOp.size())
    return std::nullopt;
  Match match;
  for (const ParsedRule &rule : byOp[static_cast<size_t>(op)]) {
    if (!matchWhole(rule, result, operands, match))
      continue;
    if (isAllowed(match, isExact || match.isExact, ranges, context))
      return match;
    match = {};
  }
  return std::nullopt;
}

} // namespace facet::passes
