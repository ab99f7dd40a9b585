#include "ir/ranges.h"

#include "ir/rewrite.h"
#include "ir/static_flow.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::ir {
namespace {

/// A counter stops moving at `farthestCount`, where a step of at most `largestStep` is lost in rounding.
constexpr double largestStep = 0x1p20, farthestCount = 0x1p46;

/// Rounding is monotonic, so bounds that are rounded as the machine rounds hold for what it computes.
double rounded(double bound) {
  return std::abs(bound) > std::numeric_limits<float>::max() ? bound * HUGE_VAL : static_cast<float>(bound);
}

bool holdsZero(Range a) { return a.low <= 0 && a.high >= 0; }

Range sum(Range a, Range b) {
  double low = a.low + b.low;
  double high = a.high + b.high;
  if (std::isnan(low) || std::isnan(high))
    return {};
  bool cancels = std::isnan(a.low + b.high) || std::isnan(a.high + b.low);
  return {rounded(low), rounded(high), a.isWhole && b.isWhole, a.mayBeNan || b.mayBeNan || cancels};
}

Range times(Range a, Range b) {
  auto corner = [](double x, double y) { return x == 0 || y == 0 ? 0 : rounded(x * y); };
  auto [low, high] =
      std::minmax({corner(a.low, b.low), corner(a.low, b.high), corner(a.high, b.low), corner(a.high, b.high)});
  bool mayBeNan =
      a.mayBeNan || b.mayBeNan || (holdsZero(a) && b.mayBeInfinite()) || (holdsZero(b) && a.mayBeInfinite());
  // Some machines make zero of zero times NaN.
  if (mayBeNan && (holdsZero(a) || holdsZero(b)))
    return {std::min(low, 0.0), std::max(high, 0.0), a.isWhole && b.isWhole, true};
  return {low, high, a.isWhole && b.isWhole, mayBeNan};
}

Range either(Range a, Range b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high), a.isWhole && b.isWhole, a.mayBeNan || b.mayBeNan};
}

Range negative(Range a) { return {-a.high, -a.low, a.isWhole, a.mayBeNan}; }

Range magnitude(Range a) { return {std::max({a.low, -a.high, 0.0}), std::max(a.high, -a.low), a.isWhole, a.mayBeNan}; }

/// Beside a NaN, the other operand wins whatever its size.
Range minimum(Range a, Range b) {
  double high = std::max({std::min(a.high, b.high), a.mayBeNan ? b.high : -HUGE_VAL, b.mayBeNan ? a.high : -HUGE_VAL});
  return {std::min(a.low, b.low), high, a.isWhole && b.isWhole, a.mayBeNan && b.mayBeNan};
}

Range maximum(Range a, Range b) { return negative(minimum(negative(a), negative(b))); }

/// Returns the range of a positive function that machines only approximate, from its true bounds.
Range approximately(double low, double high, bool mayBeNan) {
  constexpr double error = 0x1p-9;
  // They are exact at 1, and so do not pass it.
  const double most = high <= 1 ? std::min(high * (1 + error), 1.0) : rounded(high * (1 + error));
  return {low < 0x1p-100 ? 0 : std::min(low, 0x1p100) * (1 - error), most, false, mayBeNan};
}

Range reciprocal(Range a) {
  if (a.high < 0)
    return negative(reciprocal(negative(a)));
  // A denormal number may count as zero.
  return a.low < 0 ? Range{.mayBeNan = a.mayBeNan}
                   : approximately(1 / std::abs(a.high), a.low < 0x1p-100 ? HUGE_VAL : 1 / a.low, a.mayBeNan);
}

/// Some machines take the root of a negative number's magnitude.
Range root(Range a) {
  return approximately(std::sqrt(magnitude(a).low), std::sqrt(magnitude(a).high), a.mayBeNan || a.low < 0);
}

/// A result of less precision overflows sooner, and its rounding may carry it past a bound that it cannot hold.
Range narrowed(Range a) {
  constexpr double largestHalf = 65504;
  auto outward = [](double bound) {
    if (bound > largestHalf || bound < -largestHalf)
      return bound > 0 ? HUGE_VAL : -largestHalf;
    double unit = std::ldexp(1, std::max(std::ilogb(bound), 0) - 10);
    return std::ceil(bound / unit) * unit;
  };
  return {-outward(-a.low), outward(a.high), a.isWhole, a.mayBeNan};
}

Range exactly(double number) { return {number, number, number == std::floor(number), false}; }

} // namespace

Ranges::Ranges(const Module &module) {
  walk(module.entry->body, [&](const Instruction &instruction) {
    if (instruction.op == Op::Loop)
      findCounters(instruction);
  });
}

void Ranges::findCounters(const Instruction &loop) {
  const llvm::SmallVector<Instruction *> continues = exitsOf(loop, Op::Continue);
  for (auto [place, parameter] : llvm::enumerate(loop.body().parameters))
    for (Lane lane : Operand(parameter)) {
      Counter counter{place};
      for (const Instruction *next : continues)
        counter.step =
            either(counter.step, exactly(stepOf(lane, next->operands[place][lane.index()]).value_or(HUGE_VAL)));
      if (counter.step.isWithin(-largestStep, largestStep))
        counters[lane.key()] = counter;
    }
}

Range Ranges::of(const Operand &operand) {
  Range all = of(operand[0]);
  for (Lane lane : operand)
    all = either(all, of(lane));
  return all;
}

Range Ranges::of(Lane lane, unsigned depth) {
  if (lane.isLiteral())
    return std::isnan(lane.asNumber()) ? Range{} : exactly(lane.asNumber());
  if (!isReal(lane.scalar()))
    return lane.scalar() == Scalar::Bool ? Range{0, 1, true, false} : Range{-0x1p32, 0x1p32, true, false};
  if (!lane.isValue())
    return {};
  unsigned id = lane.value()->id;
  known.resize(std::max<size_t>(known.size(), id + 1));
  if (!known[id][lane.index()] && depth > 0) {
    Range range = compute(lane, depth - 1);
    known[id][lane.index()] = lane.scalar() == Scalar::Float ? range : narrowed(range);
  }
  return known[id][lane.index()].value_or(Range{});
}

void Ranges::assume(Lane lane, Range range) {
  known.resize(std::max<size_t>(known.size(), lane.value()->id + 1));
  known[lane.value()->id][lane.index()] = range;
}

Range Ranges::product(Lane left, Lane right, unsigned depth) {
  Range a = of(left, depth);
  if (left != right)
    return times(a, of(right, depth));
  Range square = times(magnitude(a), magnitude(a));
  square.mayBeNan = a.mayBeNan;
  return square;
}

Range Ranges::compute(Lane lane, unsigned depth) {
  const Instruction *instruction = lane.definition();
  if (!instruction)
    return ofCounter(lane, depth);
  if (instruction->op == Op::If)
    return ofBranch(lane, depth);
  // An index that is out of range may reach any register.
  if (const Access &access = instruction->access; instruction->op == Op::Load)
    return access.dimensions.empty() && access.variable->rows[access.row].isFinite
               ? Range{-0x1p32, 0x1p32, false, false}
               : Range{};
  if (instruction->op != Op::Dot)
    return isLaneWise(instruction->op) ? ofLaneWise(*instruction, lane.index(), depth) : Range{};
  Range total = exactly(0);
  for (auto [a, b] : llvm::zip(instruction->operands[0], instruction->operands[1]))
    total = sum(total, product(a, b, depth));
  return total;
}

Range Ranges::ofCounter(Lane lane, unsigned depth) {
  auto found = counters.find(lane.key());
  if (found == counters.end())
    return {};
  const Instruction &loop = *lane.value()->owner;
  const Range step = found->second.step;
  const Range first = of(loop.operands[found->second.place][lane.index()], depth);
  if (auto repeats = loopRepeats.find(&loop); repeats != loopRepeats.end())
    if (Range all = sum(first, times(step, exactly(repeats->second))); all.isWhole && all.isWithin(-0x1p24, 0x1p24))
      return all;
  return {step.low < 0 ? std::min(first.low, -farthestCount) : first.low,
          step.high > 0 ? std::max(first.high, farthestCount) : first.high, first.isWhole && step.isWhole,
          first.mayBeNan};
}

Range Ranges::ofBranch(Lane lane, unsigned depth) {
  const Instruction &branch = *lane.definition();
  auto place = static_cast<size_t>(llvm::find(branch.results, lane.value()) - branch.results.begin());
  std::optional<Range> all;
  for (const Region &arm : branch.regions)
    if (arm.terminator().op == Op::Yield) {
      Range yielded = of(arm.terminator().operands[place][lane.index()], depth);
      all = either(all.value_or(yielded), yielded);
    }
  return all.value_or(Range{});
}

Range Ranges::ofLaneWise(const Instruction &instruction, unsigned lane, unsigned depth) {
  const auto &operands = instruction.operands;
  Range a = of(operands.front()[lane], depth);
  Range last = of(operands.back()[lane], depth);
  switch (instruction.op) {
  case Op::Convert: return a;
  case Op::Neg: return negative(a);
  case Op::Abs: return magnitude(a);
  case Op::Sign: return {a.low < 0 ? -1.0 : 0.0, a.high > 0 ? 1.0 : 0.0, true, false};
  case Op::Saturate: return minimum(maximum(a, exactly(0)), exactly(1));
  case Op::Add: return sum(a, last);
  case Op::Mul: return product(operands[0][lane], operands[1][lane], depth);
  case Op::Mad: return sum(product(operands[0][lane], operands[1][lane], depth), last);
  case Op::Lerp: {
    Range ends = either(a, of(operands[1][lane], depth));
    // Between other ends, rounding may carry the result past them.
    if (!last.isWithin(0, 1) || !ends.isWithin(-1, 1))
      return {};
    return {ends.low < 0 ? -1.0 : 0.0, 1, false, ends.mayBeNan || last.mayBeNan};
  }
  case Op::Min: return minimum(a, last);
  case Op::Max: return maximum(a, last);
  case Op::Select: return either(of(operands[1][lane], depth), last);
  // A machine that lacks these subtracts the fraction, and an infinity has none.
  case Op::Floor:
  case Op::Ceil:
  case Op::Trunc:
  case Op::Round: return {std::floor(a.low), std::ceil(a.high), true, !a.isFinite()};
  case Op::Frac: return {0, 1, false, !a.isFinite()};
  case Op::Sin:
  case Op::Cos: return {-1.01, 1.01, false, !a.isFinite()};
  case Op::Sqrt: return root(a);
  case Op::Rsqrt: return reciprocal(root(a));
  case Op::Exp2: return approximately(std::exp2(a.low), std::exp2(a.high), a.mayBeNan);
  case Op::Pow:
    if (a.isWithin(0, 1) && last.low > 0 && last.high <= 128)
      return approximately(0, 1, a.mayBeNan || last.mayBeNan);
    // A negative base gives NaN, or counts as its magnitude.
    return {.low = 0};
  case Op::Rcp: return reciprocal(a);
  case Op::Div: {
    Range quotient = times(a, reciprocal(last));
    quotient.isWhole = false;
    return quotient;
  }
  default: return {};
  }
}

} // namespace facet::ir
