#include "passes/optimize/reassociate.h"

#include "ir/fold.h"
#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "ir/uses.h"
#include "passes/optimize/homes.h"
#include "passes/optimize/rules.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;
using microcode::Opcode;

constexpr unsigned maxOperations = 64;

Operand times(const Operand &a, const Operand &b) { return ir::fold(Op::Mul, ir::Scalar::Float, {a, b}); }
Operand plus(const Operand &a, const Operand &b) { return ir::fold(Op::Add, ir::Scalar::Float, {a, b}); }
bool isUnit(const Operand &weight) { return isAll(weight, 1) || isAll(weight, -1); }

/// `weight * a * b`, where the weight is literal and `b` may be missing.
struct Term {
  Operand weight;
  Operand a;
  Operand b;

  bool isProduct() const { return !b.empty() || !isUnit(weight); }
};

/// The two sides of a dot product.
struct Dot {
  Operand a;
  Operand b;
};

/// A tree of sums and products, as a list of terms.
class Sum {
public:
  enum class Literals : uint8_t { Keep, Distribute };

  Sum(const ir::Instruction &root, Literals literals, const ir::Uses &uses, ir::Ranges &ranges,
      const microcode::Profile &profile)
      : literals(literals), uses(uses), profile(profile), precision(root.result()->type.scalar),
        width(root.result()->type.lanes), constant(splat(0)) {
    const ir::Instruction *reader = uses.onlyReader(root);
    isSaturated = reader && reader->op == Op::Saturate;
    expand(root.result(), splat(1));
    // An inner clamp to [0, 1] only goes when nothing is negative, as in a disjunction of bools.
    auto isNotNegative = [&](const Operand &operand) {
      return operand.empty() || (ranges.of(operand).low >= 0 && ranges.of(operand).isFinite());
    };
    isValid &= !droppedClamp || (!subtracts && llvm::all_of(terms, [&](const Term &term) {
      return isAll(term.weight, 1) && isNotNegative(term.a) && isNotNegative(term.b);
    }));
    llvm::erase_if(terms, [](const Term &term) { return isAll(term.weight, 0); });
    if (width == 1)
      formDots();
  }

  /// Returns how many instructions `build` saves.
  int gain() const {
    int cost = 2 * static_cast<int>(dots.size()) + (isAll(constant, 0) ? 0 : 1);
    for (const Term &term : terms)
      cost += !term.b.empty() && !isUnit(term.weight) ? 2 : 1;
    // What the chain starts with is not added to anything.
    bool hasPlain = !dots.empty() || !isAll(constant, 0) || !llvm::all_of(terms, std::mem_fn(&Term::isProduct));
    return isValid ? oldCost - cost + (hasPlain ? 1 : 0) : 0;
  }

  Operand build(ir::Builder &builder, ir::Scalar scalar) {
    std::optional<Operand> total;
    auto add = [&](const Operand &value) { total = total ? builder.op(Op::Add, scalar, {*total, value}) : value; };
    for (const Dot &dot : dots)
      add(builder.op(Op::Dot, scalar, {dot.a, dot.b}));
    std::ranges::stable_partition(terms, std::not_fn(std::mem_fn(&Term::isProduct)));
    for (const Term &term : terms) {
      Operand value = isAll(term.weight, -1) ? builder.neg(term.a) : term.a;
      if (!isUnit(term.weight))
        value = builder.op(Op::Mul, scalar, {value, term.weight});
      if (!term.b.empty())
        value = builder.op(Op::Mul, scalar, {value, term.b});
      add(value);
      if (!isAll(constant, 0))
        add(std::exchange(constant, splat(0)));
    }
    if (!isAll(constant, 0) || !total)
      add(constant);
    return *total;
  }

private:
  static bool isWithin(const Operand &literal, double least, double most) {
    return llvm::all_of(literal, [&](ir::Lane lane) {
      return lane.is(0) || (std::abs(lane.asNumber()) >= least && std::abs(lane.asNumber()) <= most);
    });
  }

  Operand splat(float value) const { return Operand::splat(ir::Lane::real(value), width); }

  /// Returns the instruction that gives `operand`, if nothing but the tree reads it, and it is neither exact nor
  /// more precise.
  const ir::Instruction *inner(const Operand &operand) const {
    const ir::Instruction *definition = operand.singleValue() ? operand[0].definition() : nullptr;
    if (!definition || definition->results.size() != 1 || definition->isExact || operations >= maxOperations ||
        operand.scalar() > precision)
      return nullptr;
    // A vector of products dies too when its lanes are summed one by one.
    bool isSummed = width == 1 && (definition->op == Op::Mul || definition->op == Op::Neg);
    return (isSummed ? uses.onlyReader(operand[0]) : uses.onlyReader(*definition)) ? definition : nullptr;
  }

  /// These two return whether the operand is a product that its reader could fuse.
  bool collect(const Operand &operand, const Operand &weight) {
    if (operand.isLiteral()) {
      noteSign(times(operand, weight));
      isValid &= isWithin(times(operand, weight), 0, largestMovableTerm);
      constant = plus(constant, times(operand, weight));
      return false;
    }
    const ir::Instruction *definition = inner(operand);
    Op op = definition ? definition->op : Op::Load;
    if (op == Op::Saturate && isSaturated && isAll(weight, 1) && opOf(sourcesOf(operand, 0)[0]) == Op::Add &&
        inner(sourcesOf(operand, 0))) {
      droppedClamp = true;
      return expand(sourcesOf(operand, 0), weight);
    }
    bool isSum = op == Op::Add || op == Op::Mad || (op == Op::Dot && width == 1 && definition->operands[0].size() > 2);
    if (op == Op::Neg || op == Op::Mul || (isSum && (isUnit(weight) || literals == Literals::Distribute)))
      return expand(operand, weight);
    addTerm({weight, operand});
    return false;
  }

  bool expand(const Operand &operand, const Operand &weight) {
    ++operations;
    const ir::Instruction &definition = *operand[0].definition();
    if (definition.op == Op::Neg)
      return collect(sourcesOf(operand, 0), times(weight, splat(-1)));
    if (definition.op == Op::Dot) {
      ++oldCost;
      for (auto [a, b] : llvm::zip(definition.operands[0], definition.operands[1]))
        multiply(a, b, weight, /*mayExpand=*/false);
      return false;
    }
    if (definition.op == Op::Add) {
      bool fusesLeft = collect(sourcesOf(operand, 0), weight);
      bool fusesRight = collect(sourcesOf(operand, 1), weight);
      oldCost += fusesLeft || fusesRight ? 0 : 1;
      return false;
    }
    multiply(sourcesOf(operand, 0), sourcesOf(operand, 1), weight, /*mayExpand=*/true);
    if (definition.op == Op::Mad)
      collect(sourcesOf(operand, 2), weight);
    // The lanes of a vector are multiplied by one instruction, and cannot fuse with the sums of single lanes.
    bool isLane = width == 1 && definition.result()->type.lanes > 1;
    oldCost += !isLane || operand[0].index() == 0 ? 1 : 0;
    return definition.op == Op::Mul && !isLane;
  }

  void multiply(Operand a, Operand b, const Operand &weight, bool mayExpand) {
    if (a.isLiteral())
      std::swap(a, b);
    if (!b.isLiteral())
      addTerm({weight, a, b});
    else if (!isWithin(b, 0x1p-60, 0x1p60) || !isWithin(weight, 0x1p-60, 0x1p60))
      isValid = false;
    else if (mayExpand || a.isLiteral())
      collect(a, times(weight, b));
    else
      addTerm({times(weight, b), a});
  }

  void noteSign(const Operand &literal) {
    subtracts |= std::ranges::any_of(literal, [](ir::Lane lane) { return lane.asFloat() < 0; });
  }

  void addTerm(const Term &term) {
    noteSign(term.weight);
    // A weight is applied to the first factor, and an extreme one could overflow there or by itself.
    const double largestWeight = precision == ir::Scalar::Float ? 0x1p24 : 0x1p8;
    isValid &= isWithin(term.weight, 1 / largestWeight, largestWeight);
    Term *like = llvm::find_if(terms, [&](const Term &other) { return other.a == term.a && other.b == term.b; });
    if (like == terms.end())
      terms.push_back(term);
    else
      like->weight = plus(like->weight, term.weight);
  }

  /// Returns the term as a lane of a dot product that reads the same registers as `model`, or any if that is null.
  static std::optional<Dot> asDotLane(const Term &term, const Dot *model) {
    if (!term.b.empty() && !isAll(term.weight, 1))
      return std::nullopt;
    Dot lane{term.a, term.b.empty() ? term.weight : term.b};
    for (const Dot &way : {lane, Dot{lane.b, lane.a}})
      if (!model || (homeOf(way.a) == homeOf(model->a) && homeOf(way.b) == homeOf(model->b)))
        return way;
    return std::nullopt;
  }

  void formDots() {
    for (size_t first = 0; first < terms.size();) {
      std::optional<Dot> dot = asDotLane(terms[first], nullptr);
      llvm::SmallVector<size_t, 4> members{first};
      for (size_t i = first + 1; dot && i < terms.size() && members.size() < 4; ++i)
        if (std::optional<Dot> lane = asDotLane(terms[i], &*dot)) {
          dot->a.append(lane->a);
          dot->b.append(lane->b);
          members.push_back(i);
        }
      if (members.size() < (isOneSlot(profile, Opcode::Dp2) && terms.size() == 2 && isAll(constant, 0) ? 2 : 3)) {
        ++first;
        continue;
      }
      for (size_t member : llvm::reverse(members))
        terms.erase(terms.begin() + member);
      if (members.size() == 3 && profile.has(Opcode::Dph))
        addFourthLane(*dot);
      dots.push_back(*dot);
    }
  }

  /// DPH adds the fourth lane of its second source.
  void addFourthLane(Dot &dot) {
    for (int side = 0; side < 2; ++side, std::swap(dot.a, dot.b)) {
      Term *plain = llvm::find_if(terms, [&](const Term &term) {
        return term.b.empty() && isAll(term.weight, 1) && homeOf(term.a) == homeOf(dot.b);
      });
      bool takesConstant = dot.b.isLiteral() && !isAll(constant, 0);
      if (!takesConstant && plain == terms.end())
        continue;
      dot.a.append(ir::Lane::real(1));
      dot.b.append(takesConstant ? std::exchange(constant, splat(0)) : plain->a);
      if (!takesConstant)
        terms.erase(plain);
      return;
    }
  }

  Literals literals;
  const ir::Uses &uses;
  const microcode::Profile &profile;
  ir::Scalar precision;
  unsigned width;
  Operand constant;
  llvm::SmallVector<Term> terms;
  llvm::SmallVector<Dot, 2> dots;
  int oldCost = 0;
  unsigned operations = 0;
  bool isSaturated = false;
  bool droppedClamp = false;
  /// Whether any weight or literal was negative before like ones were merged.
  bool subtracts = false;
  bool isValid = true;
};

bool isRoot(const ir::Instruction &instruction, const ir::Uses &uses) {
  auto joinsTerms = [](const ir::Instruction &other) {
    return other.op == Op::Add ||
           (other.op == Op::Mul && llvm::any_of(other.operands, std::mem_fn(&Operand::isLiteral)));
  };
  if ((!joinsTerms(instruction) && instruction.op != Op::Mad) || instruction.isExact ||
      !ir::isReal(instruction.result()->type.scalar))
    return false;
  const ir::Instruction *reader = uses.onlyReader(instruction);
  if (reader && reader->op == Op::Neg)
    reader = uses.onlyReader(*reader);
  return !reader || reader->op != Op::Add || reader->result()->type.lanes < instruction.result()->type.lanes;
}

} // namespace

bool reassociate(ir::Module &module, Context &context) {
  if (!context.options.fastMath)
    return false;
  ir::Uses uses(module);
  ir::Ranges ranges(module);
  auto rewrite = [&](ir::Instruction &instruction, ir::Builder &builder) -> std::optional<Operand> {
    if (!isRoot(instruction, uses))
      return std::nullopt;
    Sum kept(instruction, Sum::Literals::Keep, uses, ranges, context.profile);
    Sum distributed(instruction, Sum::Literals::Distribute, uses, ranges, context.profile);
    Sum &best = distributed.gain() > kept.gain() ? distributed : kept;
    if (best.gain() <= 0)
      return std::nullopt;
    return best.build(builder, instruction.result()->type.scalar);
  };
  return ir::rewriteInstructions(module, module.entry->body, rewrite);
}

} // namespace facet::passes
