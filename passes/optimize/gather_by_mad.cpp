#include "passes/optimize/gather_by_mad.h"

#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "ir/uses.h"
#include "passes/optimize/homes.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::passes {
namespace {

using ir::Lane;
using ir::Op;
using ir::Operand;

/// A lane as `parts[0] * parts[1] + parts[2]`. Where the second is zero the first is undefined, as any will do.
struct Form {
  std::array<Lane, 3> parts;
  /// The instructions that nothing needs once the lane is computed so.
  llvm::SmallVector<const ir::Instruction *, 2> freed;
};

using Homes = std::array<std::optional<Home>, 3>;
using Choice = std::array<const Form *, ir::maxLanes>;

class Gatherer {
public:
  Gatherer(const ir::Uses &uses, ir::Ranges &ranges, const microcode::Profile &profile, const ir::Instruction &reader,
           const Operand &operand)
      : uses(uses), ranges(ranges), profile(profile), reader(reader), operand(operand) {
    for (unsigned lane = 0; lane < operand.size(); ++lane)
      if (!operand[lane].isUndefined())
        listForms(operand[lane], forms[lane]);
    Choice choice{};
    search(0, {}, choice);
  }

  std::optional<Operand> build(ir::Builder &builder) const {
    if (bestGain <= 0)
      return std::nullopt;
    std::array<Operand, 3> sources;
    unsigned mask = 0;
    for (unsigned lane = 0; lane < operand.size(); ++lane) {
      if (!best[lane])
        continue;
      mask |= 1U << lane;
      if (!best[lane]->freed.empty())
        builder.range = best[lane]->freed[0]->range;
      for (auto [source, part] : llvm::zip(sources, best[lane]->parts))
        source.append(part.isUndefined() ? standIn(best) : part);
    }
    ir::Scalar scalar = operand.scalar();
    if (isAll(sources[2], 0))
      return withLanes(operand, mask, builder.op(Op::Mul, scalar, {sources[0], sources[1]}));
    if (isAll(sources[1], 1))
      return withLanes(operand, mask, builder.op(Op::Add, scalar, {sources[0], sources[2]}));
    return withLanes(operand, mask, builder.op(Op::Mad, scalar, sources));
  }

private:
  /// Lists the ways of writing `lane` as a product.
  void listProducts(Lane lane, Lane addend, const Form &outer, llvm::SmallVectorImpl<Form> &list) const {
    auto add = [&](Lane a, Lane b, const ir::Instruction *freed = nullptr) {
      Form &form = list.emplace_back(Form{{a, b, addend}, outer.freed});
      if (freed)
        form.freed.push_back(freed);
    };
    float sign = opOf(lane) == Op::Neg ? -1 : 1;
    Lane inner = sign < 0 ? sourcesOf(lane, 0)[0] : lane;
    if (inner.isValue())
      add(inner, Lane::real(sign));
    if (opOf(inner) != Op::Mul || inner.scalar() > operand.scalar())
      return;
    const ir::Instruction *freed = uses.onlyReader(*inner.definition()) ? inner.definition() : nullptr;
    for (unsigned side : {0U, 1U}) {
      Lane a = sourcesOf(inner, side)[0];
      Lane b = sourcesOf(inner, 1 - side)[0];
      if (b.isLiteral())
        listScaled(a, sign * b.asFloat(), [&](Lane x, Lane k) { add(x, k, freed); });
      else if (sign > 0 && !a.isLiteral())
        add(a, b, freed);
    }
  }

  static void listScaled(Lane a, float factor, llvm::function_ref<void(Lane, Lane)> add) {
    bool isNegated = opOf(a) == Op::Neg;
    add(isNegated ? sourcesOf(a, 0)[0] : a, Lane::real(isNegated ? -factor : factor));
  }

  void listForms(Lane lane, llvm::SmallVectorImpl<Form> &list) const {
    list.push_back({{Lane(), Lane::real(0), lane}});
    listProducts(lane, Lane::real(0), {}, list);
    if (opOf(lane) != Op::Add && opOf(lane) != Op::Mad)
      return;
    Form outer;
    if (uses.onlyReader(*lane.definition()) == &reader)
      outer.freed.push_back(lane.definition());
    for (unsigned side : {0U, 1U}) {
      Lane a = sourcesOf(lane, side)[0];
      Lane b = sourcesOf(lane, 1 - side)[0];
      if (opOf(lane) == Op::Add)
        listProducts(a, b, outer, list);
      else if (Lane addend = sourcesOf(lane, 2)[0]; b.isLiteral())
        listScaled(a, b.asFloat(), [&](Lane x, Lane k) { list.push_back({{x, k, addend}, outer.freed}); });
      else if (!a.isLiteral())
        list.push_back({{a, b, addend}, outer.freed});
    }
  }

  void search(unsigned lane, Homes homes, Choice &choice) {
    if (lane == operand.size()) {
      // Of equal choices, that which reads the earlier value may leave a later one unused.
      int gain = homes[0] ? gainOf(choice, homes) : 0;
      unsigned age = gain > 0 && homes[0]->value ? homes[0]->value->id : 0;
      if (gain > bestGain || (gain == bestGain && age < bestAge)) {
        bestGain = gain;
        bestAge = age;
        best = choice;
      }
      return;
    }
    for (const Form &form : forms[lane]) {
      Homes next = homes;
      bool fits = true;
      for (auto [home, part] : llvm::zip(next, form.parts))
        if (!part.isUndefined())
          fits &= std::exchange(home, homeOf(part)).value_or(homeOf(part)) == homeOf(part);
      choice[lane] = &form;
      if (fits)
        search(lane + 1, next, choice);
    }
    choice[lane] = nullptr;
    search(lane + 1, homes, choice);
  }

  static Lane standIn(const Choice &choice) {
    return (*llvm::find_if(choice, [](const Form *form) { return form && !form->parts[0].isUndefined(); }))->parts[0];
  }

  bool vanishesTimesZero(Lane lane) const {
    constexpr double largestHalf = 65504;
    const ir::Range range = ranges.of(lane);
    return profile.arithmetic.zeroAbsorbs ||
           (range.isFinite() && (operand.scalar() == ir::Scalar::Float || range.isWithin(-largestHalf, largestHalf)));
  }

  /// Says whether a piece of the operand takes a move as it stands.
  bool needsMove(Lane lane) const {
    Home home = homeOf(lane);
    if (!lane.isValue() || home.negated || opOf(lane) == Op::Load)
      return true;
    bool isOutput =
        reader.op == Op::Emit || (reader.op == Op::Store && !profile.has(microcode::Capability::OutputsByMove));
    return isOutput && (!lane.definition() || lane.definition()->results.size() != 1 ||
                        uses.onlyReader(*lane.definition()) != &reader);
  }

  /// Returns the instructions that the choice saves.
  int gainOf(const Choice &choice, const Homes &homes) const {
    int gain = -1;
    llvm::SmallVector<const ir::Instruction *, 8> freed;
    for (unsigned lane = 0; lane < operand.size(); ++lane) {
      const Form *form = choice[lane];
      if (!form)
        continue;
      if (form->parts[0].isUndefined() && !vanishesTimesZero(standIn(choice)))
        return 0;
      // A piece counts at its first lane, and only if all of it is taken in the same way.
      bool isFirst = true;
      for (unsigned other = 0; other < operand.size(); ++other) {
        if (operand[other].isUndefined() || homeOf(operand[other]) != homeOf(operand[lane]))
          continue;
        if (!choice[other] || choice[other]->freed != form->freed)
          return 0;
        isFirst &= other >= lane;
      }
      gain += isFirst && needsMove(operand[lane]) ? 1 : 0;
      for (const ir::Instruction *instruction : form->freed)
        if (!llvm::is_contained(freed, instruction))
          freed.push_back(instruction);
    }
    llvm::SmallVector<const ir::Value *, 3> constants;
    for (const std::optional<Home> &home : homes)
      if (isConstantRegister(*home) && !llvm::is_contained(constants, home->value))
        constants.push_back(home->value);
    return gain + static_cast<int>(freed.size()) - portPenalty(choice, homes, constants.size());
  }

  int portPenalty(const Choice &choice, const Homes &homes, size_t constants) const {
    llvm::SmallVector<Lane, 8> literals;
    for (const Form *form : choice)
      for (unsigned part = 0; form && part < 3; ++part)
        if (form->parts[part].isLiteral() && !llvm::is_contained(literals, form->parts[part]))
          literals.push_back(form->parts[part]);
    bool twoVectors = !homes[1]->value && !homes[2]->value;
    if (twoVectors && (literals.size() > 4 || !profile.has(microcode::Capability::ArbitrarySwizzles)))
      ++constants;
    return std::max(static_cast<int>(constants) - static_cast<int>(profile.limits.constantReads), 0);
  }

  const ir::Uses &uses;
  ir::Ranges &ranges;
  const microcode::Profile &profile;
  const ir::Instruction &reader;
  const Operand &operand;
  std::array<llvm::SmallVector<Form, 8>, ir::maxLanes> forms;
  Choice best{};
  int bestGain = 0;
  unsigned bestAge = 0;
};

} // namespace

bool gatherByMad(ir::Module &module, Context &context) {
  if (!context.options.fastMath || !context.profile.has(microcode::Capability::ArbitrarySwizzles))
    return false;
  ir::Uses uses(module);
  ir::Ranges ranges(module);
  bool changed = false;
  ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &reader, ir::Builder &builder) {
    for (Operand &operand : reader.operands) {
      // DPH supplies a last lane of 1 by itself.
      bool isHomogeneous = reader.op == Op::Dot && operand.size() == 4 && operand[3].is(1) &&
                           context.profile.has(microcode::Opcode::Dph);
      if (!ir::isReal(operand.scalar()) || homeOf(operand) || isHomogeneous)
        continue;
      builder.range = reader.range;
      if (std::optional<Operand> gathered = Gatherer(uses, ranges, context.profile, reader, operand).build(builder)) {
        operand = *gathered;
        changed = true;
      }
    }
    return std::optional<Operand>();
  });
  return changed;
}

} // namespace facet::passes
