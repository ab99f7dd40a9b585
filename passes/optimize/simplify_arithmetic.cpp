#include "passes/optimize/simplify_arithmetic.h"

#include "ir/fold.h"
#include "passes/arithmetic.h"
#include "passes/optimize/cost.h"
#include "passes/optimize/lanes.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::passes {

using namespace ir;

namespace {

/// How many rules may apply in a row to what other rules have built.
constexpr unsigned maxRuleDepth = 6;

using Lanes = llvm::SmallVector<Lane, 3>;

void defineAsZero(Lane &lane) {
  if (lane.isUndefined())
    lane = Lane::number(lane.scalar(), 0);
}

/// Says whether the lanes have to be brought together before one instruction can read them.
bool isScattered(const Operand &operand) { return !operand.isLiteral() && !operand.singleValue(); }

std::optional<Lane> foldSelect(Lane condition, Lane ifTrue, Lane ifFalse) {
  if (condition.is(1) || ifFalse.isUndefined() || ifTrue == ifFalse)
    return ifTrue;
  if (!condition.isValue() || ifTrue.isUndefined())
    return ifFalse;
  return std::nullopt;
}

} // namespace

/// A lane-wise operation, as its lanes are settled one way or another.
struct ArithmeticSimplifier::Operation {
  Op op;
  Scalar scalar;
  llvm::SmallVector<Operand, 3> operands;
  Operand result;
  /// The lanes that are not settled yet.
  unsigned open;

  Lanes inputsOf(unsigned lane) const {
    Lanes inputs;
    for (const Operand &operand : operands)
      inputs.push_back(operand[lane]);
    return inputs;
  }
  llvm::SmallVector<unsigned, maxLanes> openLanes() const {
    llvm::SmallVector<unsigned, maxLanes> lanes;
    for (unsigned lane = 0; lane < result.size(); ++lane)
      if (hasLane(open, lane))
        lanes.push_back(lane);
    return lanes;
  }
  void settle(unsigned mask, const Operand &lanes) {
    result = withLanes(result, mask, lanes);
    open &= ~mask;
  }
  /// One instruction computes a vector for the price of a scalar, while each piece of a split vector needs a move. So
  /// lanes go separate ways only when they cost an instruction each, or come from separate places already.
  bool maySplit() const {
    return costsPerLane(op) ||
           llvm::any_of(operands, [&](const Operand &operand) { return isScattered(operand.masked(open)); });
  }
};

Operand ArithmeticSimplifier::simplify(Instruction &instruction, Region &region) {
  current = &instruction;
  out = &region;
  if (!isLaneWise(instruction.op))
    return vector(instruction);
  Operand result = laneWise(instruction.op, instruction.result()->type.scalar, instruction.operands, &instruction);
  // An earlier instruction may now stand for this one.
  for (Lane lane : result)
    if (Instruction *definition = lane.definition(); instruction.isExact && definition && isLaneWise(definition->op))
      definition->isExact = true;
  return result;
}

Operand ArithmeticSimplifier::laneWise(Op op, Scalar scalar, llvm::ArrayRef<Operand> operands, Instruction *original) {
  unsigned width = operands[0].size();
  Operation operation{
      op, scalar, {operands.begin(), operands.end()}, Operand::undefined({scalar, width}), allLanes(width)};
  applyDefinitions(operation);
  foldLanes(operation);
  if (operation.open != 0 && context.options.level > 0 && ruleDepth < maxRuleDepth)
    applyRules(operation);
  if (operation.open != 0)
    reuseLanes(operation);
  if (operation.open != 0 && op == Op::Add && context.options.level > 0 && context.options.fastMath)
    reuseOpposite(operation);
  if (operation.open != 0)
    computeRest(operation, original);
  return operation.result;
}

/// What machines disagree on is left to the machine, unless it could not compute it or is yet to be chosen.
bool ArithmeticSimplifier::mayFold(Op op, Scalar scalar, llvm::ArrayRef<Operand> operands) const {
  return op == Op::Round || context.profile.hasTextureStages() || context.writesSource() ||
         !dependsOnMachine(op, scalar, operands);
}

/// Rewrites what Cg defines by other operations. This comes first and at every level, so that a fold, a trip count and
/// the machine all see the same meaning.
void ArithmeticSimplifier::applyDefinitions(Operation &operation) {
  auto build = [&](Op op, llvm::ArrayRef<Operand> operands) { return laneWise(op, operation.scalar, operands); };
  const Operand a = operation.operands[0];
  // As in cgc, a machine with no instruction for it rounds ties up.
  if (operation.op == Op::Round && !context.profile.has(microcode::Opcode::Round) && !context.writesSource())
    operation.settle(operation.open,
                     build(Op::Floor, {build(Op::Add, {a, Operand::splat(Lane::real(0.5F), a.size())})}));
  // A small constant power is a product, which a negative base does not upset.
  for (unsigned exponent = 1; operation.op == Op::Pow && exponent <= 4; ++exponent) {
    unsigned mask = 0;
    for (unsigned lane : operation.openLanes())
      mask |= operation.operands[1][lane].is(exponent) ? 1U << lane : 0;
    if (mask == 0)
      continue;
    Operand base = a.masked(mask);
    Operand power = exponent == 1 ? base : build(Op::Mul, {base, base});
    operation.settle(mask, exponent <= 2 ? power : build(Op::Mul, {power, exponent == 3 ? base : power}));
  }
}

void ArithmeticSimplifier::foldLanes(Operation &operation) {
  for (unsigned lane : operation.openLanes()) {
    Lanes inputs = operation.inputsOf(lane);
    std::optional<Lane> folded;
    if (operation.op == Op::Select) {
      folded = foldSelect(numbering.decide(inputs[0]), inputs[1], inputs[2]);
    } else if (operation.op == Op::Convert && isCompatible(operation.scalar, inputs[0].scalar())) {
      folded = inputs[0];
    } else if (llvm::all_of(inputs, std::mem_fn(&Lane::isUndefined))) {
      folded = Lane::undefined(operation.scalar);
    } else {
      for (Operand &operand : operation.operands)
        defineAsZero(operand[lane]);
      inputs = operation.inputsOf(lane);
      if (llvm::none_of(inputs, std::mem_fn(&Lane::isValue)) &&
          mayFold(operation.op, operation.scalar, llvm::to_vector_of<Operand, 3>(inputs)))
        folded = foldLane(operation.op, operation.scalar, inputs);
    }
    if (folded)
      operation.settle(1U << lane, *folded);
  }
}

void ArithmeticSimplifier::applyRules(Operation &operation) {
  struct Group {
    unsigned mask = 0;
    std::vector<Match> matches;
  };
  llvm::SmallVector<Group, maxLanes> groups;
  bool maySplit = operation.maySplit();
  for (unsigned lane : operation.openLanes()) {
    // Literals that are still here were left to the machine.
    Lanes inputs = operation.inputsOf(lane);
    std::optional<Match> match =
        llvm::any_of(inputs, std::mem_fn(&Lane::isValue))
            ? findRule(operation.op, operation.scalar, inputs, current->isExact, ranges, context)
            : std::nullopt;
    if (!match && !maySplit)
      return;
    if (!match)
      continue;
    Group *group = llvm::find_if(groups, [&](const Group &other) {
      return other.matches[0].rule == match->rule &&
             isCompatible(other.matches[0].kind.value_or(Scalar::Float), match->kind.value_or(Scalar::Float));
    });
    if (group == groups.end())
      group = &groups.emplace_back();
    group->mask |= 1U << lane;
    group->matches.push_back(*match);
  }
  // Rules that differ only in their condition still make one vector.
  auto replacementOf = [](const Group &group) { return group.matches[0].rule->rule->replacement; };
  if (!maySplit && llvm::any_of(groups, [&](const Group &g) { return replacementOf(g) != replacementOf(groups[0]); }))
    return;
  ++ruleDepth;
  for (const Group &group : groups)
    operation.settle(group.mask, instantiate(group.matches[0].rule->replacement, group.matches));
  --ruleDepth;
}

/// Builds `term` with one lane for each match.
Operand ArithmeticSimplifier::instantiate(const Term &term, llvm::ArrayRef<Match> matches) {
  auto width = static_cast<unsigned>(matches.size());
  Scalar precision = llvm::max_element(matches, [](auto &a, auto &b) { return a.precision < b.precision; })->precision;
  switch (term.form) {
  case Term::Form::Boolean: return Operand::splat(Lane::boolean(term.number != 0), width);
  case Term::Form::Number:
    return Operand::splat(Lane::number(matches[0].kind.value_or(Scalar::Float), term.number), width);
  case Term::Form::Variable: {
    Operand lanes;
    for (const Match &match : matches)
      lanes.append(match.lanes[term.variable]);
    return lanes;
  }
  case Term::Form::Operation: break;
  }
  llvm::SmallVector<Operand, 3> operands;
  for (const Term &operand : term.operands)
    operands.push_back(instantiate(operand, matches));
  Scalar scalar = term.op == Op::Convert ? term.target : operands.back().scalar();
  if (infoOf(term.op).result == OpInfo::Result::Bool)
    scalar = Scalar::Bool;
  return laneWise(term.op, isReal(scalar) ? precision : scalar, operands);
}

void ArithmeticSimplifier::reuseLanes(Operation &operation) {
  Operand found;
  unsigned mask = 0;
  for (unsigned lane : operation.openLanes()) {
    if (Lane earlier = numbering.find(operation.op, operation.scalar, operation.inputsOf(lane)); earlier.isValue()) {
      found.append(earlier);
      mask |= 1U << lane;
    }
  }
  if (mask != 0 && ((mask == operation.open && found.singleValue()) || operation.maySplit()))
    operation.settle(mask, found);
}

/// Takes `a - b` from `b - a`, which differs only in the sign of a zero.
void ArithmeticSimplifier::reuseOpposite(Operation &operation) {
  auto opposite = [&](Lane lane) {
    const Instruction *negation = lane.definition();
    return negation && negation->op == Op::Neg ? negation->operands[0][lane.index()]
                                               : numbering.find(Op::Neg, lane.scalar(), {lane});
  };
  Operand found;
  for (unsigned lane : operation.openLanes()) {
    Lanes inputs{opposite(operation.operands[0][lane]), opposite(operation.operands[1][lane])};
    found.append(llvm::all_of(inputs, std::mem_fn(&Lane::isValue)) ? numbering.find(Op::Add, operation.scalar, inputs)
                                                                   : Lane());
  }
  if (found.singleValue() && llvm::all_of(found, std::mem_fn(&Lane::isValue)))
    operation.settle(operation.open, laneWise(Op::Neg, operation.scalar, {found}));
}

/// Appends one instruction for the open lanes, in which equal lanes are computed once.
void ArithmeticSimplifier::computeRest(Operation &operation, Instruction *original) {
  llvm::SmallVector<Lanes, maxLanes> distinct;
  std::array<unsigned, maxLanes> places{};
  unsigned mask = 0;
  for (unsigned lane : operation.openLanes()) {
    Lanes inputs = operation.inputsOf(lane);
    places[lane] = static_cast<unsigned>(llvm::find(distinct, inputs) - distinct.begin());
    if (places[lane] == distinct.size()) {
      distinct.push_back(inputs);
      mask |= 1U << lane;
    }
  }

  Instruction *instruction = original;
  if (!original || mask != allLanes(operation.result.size())) {
    instruction = module.createInstruction(operation.op, current->range);
    instruction->isExact = current->isExact && isReal(operation.scalar);
    module.createResult(*instruction, {operation.scalar, laneCount(mask)})->name = current->result()->name;
  }
  instruction->operands.clear();
  for (const Operand &operand : operation.operands)
    instruction->operands.push_back(operand.masked(mask));
  out->instructions.push_back(instruction);

  for (unsigned place = 0; place < distinct.size(); ++place)
    numbering.record(operation.op, operation.scalar, distinct[place], {instruction->result(), place});
  for (unsigned lane : operation.openLanes())
    operation.settle(1U << lane, Lane(instruction->result(), places[lane]));
}

Operand ArithmeticSimplifier::vector(Instruction &instruction) {
  for (Operand &operand : instruction.operands)
    llvm::for_each(operand, defineAsZero);
  if (llvm::all_of(instruction.operands, std::mem_fn(&Operand::isLiteral)) &&
      mayFold(instruction.op, instruction.result()->type.scalar, instruction.operands))
    return fold(instruction.op, instruction.result()->type.scalar, instruction.operands);
  auto isNegated = [](const Operand &operand) {
    return llvm::all_of(operand, [](Lane lane) { return opOf(lane) == Op::Neg; });
  };
  if (instruction.op == Op::Dot && context.options.level > 0 && llvm::all_of(instruction.operands, isNegated))
    for (Operand &operand : instruction.operands)
      operand = sourcesOf(operand, 0);
  if (instruction.op == Op::Dot && context.options.level > 0 && context.options.fastMath)
    if (std::optional<Operand> simpler = shortenDot(instruction))
      return *simpler;
  Value *result = numbering.findOrRecord(instruction);
  if (result == instruction.result())
    out->instructions.push_back(&instruction);
  return result;
}

/// Drops the products with zero and sums those of literals. Returns what stands for a dot that is one no longer.
std::optional<Operand> ArithmeticSimplifier::shortenDot(Instruction &dot) {
  Operand left;
  Operand right;
  float constant = 0;
  for (auto [a, b] : llvm::zip(dot.operands[0], dot.operands[1])) {
    if (a.isLiteral() && b.isLiteral() && std::isnan(a.asFloat() * b.asFloat()))
      return std::nullopt;
    if ((a.is(0) || b.is(0)) &&
        (!dot.isExact || context.profile.arithmetic.zeroAbsorbs || ranges.of(a.is(0) ? b : a).isFinite()))
      continue;
    if (a.isLiteral() && b.isLiteral() && !dot.isExact && std::abs(a.asFloat() * b.asFloat()) <= largestMovableTerm) {
      constant += a.asFloat() * b.asFloat();
    } else {
      left.append(a);
      right.append(b);
    }
  }
  Scalar scalar = dot.result()->type.scalar;
  Lane sum = Lane::real(constant, scalar);
  if (left.empty())
    return sum;
  if (left.size() == 1)
    return laneWise(Op::Add, scalar, {laneWise(Op::Mul, scalar, {left, right}), sum});
  if (constant != 0) {
    left.append(Lane::real(1, scalar));
    right.append(sum);
  }
  if (left.size() < dot.operands[0].size())
    dot.operands = {left, right};
  return std::nullopt;
}

} // namespace facet::passes
