#include "backends/d3d/model1/selector.h"

#include "backends/codes.h"
#include "backends/combiners/texture_shader.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::backends::model1 {
namespace {

using ir::Lane;
using ir::Op;
using microcode::Opcode;

ir::Operand numbers(float value, const ir::Operand &like) { return ir::Operand::splat(Lane::real(value), like.size()); }

ir::Operand shifted(ir::Operand literals, int shift) {
  for (Lane &lane : literals)
    if (lane.isLiteral())
      lane = Lane::real(std::ldexp(lane.asFloat(), shift));
  return literals;
}

bool areAll(const ir::Operand &lanes, Op op) {
  return firstDefined(lanes).isValue() && llvm::all_of(lanes, [&](Lane lane) {
           return lane.isUndefined() || (lane.definition() && lane.definition()->op == op);
         });
}

} // namespace

HalfOperation Selector::make(Opcode opcode, std::vector<HalfSource> sources) const {
  return {.opcode = opcode, .sources = std::move(sources), .range = range};
}

HalfOperation Selector::refuse(std::string_view what) {
  if (!std::exchange(failed, true))
    diagnostics.error(codes::unsupportedOperation, range, "profile {} cannot {}", profile.name, what);
  return make(Opcode::Mov, {read(Lane())});
}

bool Selector::canAbsorb(const ir::Operand &lanes) const {
  return llvm::all_of(lanes, [&](Lane lane) {
    if (!lane.isValue() || task.findLeaf(lane))
      return lane.isUndefined();
    llvm::SmallVector<const ir::Instruction *> readers;
    for (Lane reader : task.lanes)
      if (llvm::is_contained(lanesReadBy(reader), lane) && !llvm::is_contained(readers, reader.definition()))
        readers.push_back(reader.definition());
    return readers.size() <= 1;
  });
}

bool Selector::goTogether(Lane a, Lane b) const {
  const Leaf *left = task.findLeaf(a), *right = task.findLeaf(b);
  if (a == b || left || right)
    return a == b || (left && right && left->reg == right->reg);
  const Op op = a.definition()->op;
  if (op != b.definition()->op || !ir::isLaneWise(op))
    return false;
  if (op != Op::Select && op != Op::Convert)
    return true;
  // Without cmp, one test decides all lanes.
  const Lane first = lanesReadBy(a)[0], second = lanesReadBy(b)[0];
  return first == second ||
         (profile.has(Opcode::CmpGe) && first.definition() && areAll({second}, first.definition()->op));
}

HalfOperation Selector::build(const ir::Operand &lanes) {
  constexpr size_t maxOperations = 256;
  if (failed || operations.size() > maxOperations)
    return refuse("hold this much arithmetic");
  const SourceRange outer = range;
  const Lane first = firstDefined(lanes);
  const Leaf *leaf = task.findLeaf(first);
  if (first.definition() && !leaf)
    range = first.definition()->range;
  const Affine affine = affineOf(lanes);
  HalfOperation result;
  if (!isAll(affine.scale, 1) || !isAll(affine.offset, 0) || !first.isValue()) {
    result = buildAffine(affine);
  } else if (!std::ranges::equal(affine.base, lanes, [](Lane a, Lane b) { return a.isUndefined() || a == b; })) {
    result = make(Opcode::Mov, {read(lanes)});
  } else if (leaf && isAll(lanes, first) && leaf->position < 3) {
    ir::Operand unit = ir::Operand::splat(Lane::real(0), 3);
    unit[leaf->position] = Lane::real(1);
    result = make(Opcode::Dp3, {{.source = {leaf->reg}}, read(unit)});
  } else if (leaf || !llvm::all_of(lanes, [&](Lane lane) { return lane.isUndefined() || goTogether(first, lane); })) {
    result = buildGathered(lanes);
  } else {
    result = buildOperation(first.definition()->op, lanes);
  }
  range = outer;
  return result;
}

HalfOperation Selector::buildAffine(const Affine &affine) {
  if (std::optional<HalfSource> source = readModified(affine))
    return make(Opcode::Mov, {*source});
  const Half half = halfOf(affine.base);
  for (int shift = minShift(); shift <= maxShift(); ++shift) {
    if (!isAll(affine.offset, 0) || !isAll(affine.scale, std::ldexp(1.0F, shift)))
      continue;
    HalfOperation inner = canAbsorb(affine.base) ? build(affine.base) : make(Opcode::Mov, {read(affine.base)});
    if (inner.saturates || inner.shift != 0)
      inner = make(Opcode::Mov, {emit(inner, half)});
    inner.shift = shift;
    return inner;
  }
  // Constants lie in [-1, 1], so the result's modifier supplies the rest of a larger factor.
  for (int shift = 0; shift <= maxShift(); ++shift) {
    const ir::Operand scale = shifted(affine.scale, -shift), offset = shifted(affine.offset, -shift);
    if (!isWithin(scale, -1, 1) || !isWithin(offset, -1, 1))
      continue;
    HalfOperation result = isAll(scale, 0)    ? make(Opcode::Mov, {read(offset)})
                           : isAll(scale, 1)  ? buildSum(affine.base, offset)
                           : isAll(offset, 0) ? make(Opcode::Mul, {read(affine.base), read(scale)})
                                              : make(Opcode::Mad, {read(affine.base), read(scale), read(offset)});
    result.shift = shift;
    return result;
  }
  return refuse(fmt::format("scale or offset by more than {}: its constants lie in [-1, 1]", 1 << maxShift()));
}

/// No write mask splits rgb on every model, so each part is multiplied by ones and zeros.
HalfOperation Selector::buildGathered(const ir::Operand &lanes) {
  auto isMisplaced = [&](unsigned i) {
    const Leaf *leaf = task.findLeaf(lanes[i]);
    return leaf && leaf->position != i;
  };
  std::optional<HalfOperation> sum;
  ir::Operand rest = lanes;
  for (unsigned first = 0; first < rest.size(); ++first) {
    if (rest[first].isUndefined())
      continue;
    ir::Operand part = ir::Operand::splat(Lane(), rest.size()), mask = numbers(0, rest);
    // A part is either one lane repeated, or lanes that go together in their own places.
    bool moves = false;
    for (unsigned i = first; i < rest.size(); ++i) {
      if (rest[i].isUndefined() ||
          (moves || isMisplaced(i) ? !isAll(part, lanes[i]) : !goTogether(lanes[first], lanes[i])))
        continue;
      moves |= isMisplaced(i);
      part[i] = std::exchange(rest[i], Lane());
      mask[i] = Lane::real(1);
    }
    std::vector sources{read(part), read(mask)};
    if (sum)
      sources.push_back(emit(*sum, halfOf(lanes)));
    sum = make(sum ? Opcode::Mad : Opcode::Mul, sources);
  }
  return *sum;
}

HalfOperation Selector::buildOperation(Op op, const ir::Operand &lanes) {
  auto operand = [&](unsigned index) { return operandOf(lanes, index); };
  switch (op) {
  case Op::Add: return buildSum(operand(0), operand(1));
  case Op::Mul: return make(Opcode::Mul, {read(operand(0)), read(operand(1))});
  case Op::Mad: return make(Opcode::Mad, {read(operand(0)), read(operand(1)), read(operand(2))});
  case Op::Saturate: return buildSaturated(operand(0));
  case Op::Lerp: return buildLerp(lanes);
  case Op::Dot: return buildDot(*firstDefined(lanes).definition());
  case Op::Min:
  case Op::Max: return buildExtreme(op, lanes);
  case Op::Select: return buildSelect(operand(0), operand(1), operand(2));
  case Op::Convert:
    if (firstDefined(operand(0)).scalar() == ir::Scalar::Bool)
      return buildSelect(operand(0), numbers(1, lanes), numbers(0, lanes));
    return make(Opcode::Mov, {read(operand(0))});
  case Op::Abs: {
    const HalfSource value = read(operand(0)), opposite = negated(value, halfOf(lanes));
    if (hasPhases())
      return make(Opcode::CmpGe, {value, value, opposite});
    HalfOperation positive = make(Opcode::Mov, {value}), negative = make(Opcode::Mov, {opposite});
    positive.saturates = negative.saturates = true;
    return make(Opcode::Add, {emit(positive, halfOf(lanes)), emit(negative, halfOf(lanes))});
  }
  default:
    return refuse(fmt::format("compute '{}': it only adds, multiplies, blends, clamps and selects", infoOf(op).name));
  }
}

HalfOperation Selector::buildSum(const ir::Operand &a, const ir::Operand &b) {
  for (const auto &[product, other] : {std::pair(a, b), std::pair(b, a)}) {
    const bool isNegated = areAll(product, Op::Neg) && canAbsorb(product);
    const ir::Operand inner = isNegated ? operandOf(product, 0) : product;
    if (!areAll(inner, Op::Mul) || !canAbsorb(inner))
      continue;
    auto isSmall = [](Lane lane) { return !lane.isLiteral() || std::abs(lane.asNumber()) <= 1; };
    if (!llvm::all_of(operandOf(inner, 0), isSmall) || !llvm::all_of(operandOf(inner, 1), isSmall))
      continue;
    const HalfSource factor = read(operandOf(inner, 0));
    return make(Opcode::Mad, {isNegated ? negated(factor, halfOf(a)) : factor, read(operandOf(inner, 1)), read(other)});
  }
  return make(Opcode::Add, {read(a), read(b)});
}

HalfOperation Selector::buildSaturated(const ir::Operand &lanes) {
  HalfOperation result = canAbsorb(lanes) ? build(lanes) : make(Opcode::Mov, {read(lanes)});
  result.saturates = true;
  return result;
}

HalfOperation Selector::buildLerp(const ir::Operand &lanes) {
  const ir::Operand weight = operandOf(lanes, 2);
  const HalfSource from = read(operandOf(lanes, 0)), to = read(operandOf(lanes, 1));
  // lrp takes its weight in [0, 1], where a uniform weight is taken to lie.
  if (isWithin(weight, 0, 1) ||
      (!hasPhases() && llvm::all_of(weight, [&](Lane lane) { return task.findLeaf(lane); }))) {
    HalfSource blend = read(weight);
    // Before model 1.4, its only modifier is 1 - x.
    if (!hasPhases() && (blend.source.negate || (blend.source.modifier != microcode::SourceModifier::None &&
                                                 blend.source.modifier != microcode::SourceModifier::Complement)))
      blend = emit(make(Opcode::Mov, {blend}), halfOf(lanes));
    return make(Opcode::Lrp, {blend, to, from});
  }
  return make(Opcode::Mad, {read(weight), emit(make(Opcode::Sub, {to, from}), halfOf(lanes)), from});
}

HalfOperation Selector::buildDot(const ir::Instruction &dot) {
  ir::Operand a = dot.operands[0], b = dot.operands[1];
  if (a.isLiteral())
    std::swap(a, b);
  while (a.size() < 3) {
    a.append(Lane());
    b.append(Lane::real(0));
  }
  HalfOperation three = make(Opcode::Dp3, {read(a.slice(0, 3)), read(b.slice(0, 3))});
  if (a.size() == 3)
    return three;
  // Either pipe can read the alpha of a register.
  const HalfSource last = emit(make(Opcode::Mad, {read(a[3]), read(b[3]), emit(three, Half::Alpha)}), Half::Alpha);
  return make(Opcode::Mov, {last});
}

HalfOperation Selector::buildExtreme(Op op, const ir::Operand &lanes) {
  ir::Operand a = operandOf(lanes, 0), b = operandOf(lanes, 1);
  if (firstDefined(a).isLiteral())
    std::swap(a, b);
  const bool isMax = op == Op::Max;
  if (isMax ? isAll(b, 0) && (!hasPhases() || isWithin(a, -HUGE_VAL, 1)) : isAll(b, 1) && isWithin(a, 0, HUGE_VAL))
    return buildSaturated(a);
  const HalfSource left = read(a), right = read(b);
  HalfOperation excess = make(Opcode::Sub, {left, right});
  if (hasPhases())
    return make(Opcode::CmpGe, {emit(excess, halfOf(lanes)), isMax ? left : right, isMax ? right : left});
  // max(a, b) = b + saturate(a - b), and where the difference may reach 2, half of it is added twice.
  const bool isHalved = !isWithin(a, 0, 1) || !isWithin(b, 0, 1);
  excess.saturates = true;
  excess.shift = isHalved ? -1 : 0;
  const HalfSource step = emit(excess, halfOf(lanes));
  HalfOperation result = make(isMax ? Opcode::Add : Opcode::Sub, {isMax ? right : left, step});
  return isHalved ? make(result.opcode, {emit(result, halfOf(lanes)), step}) : result;
}

HalfOperation Selector::buildSelect(const ir::Operand &test, const ir::Operand &ifTrue, const ir::Operand &ifFalse) {
  if (!areAll(test, Op::Lt) && !areAll(test, Op::Le))
    return refuse("decide by this condition: it tests one comparison with <, <=, > or >=");
  const bool isScalar = isAll(test, firstDefined(test));
  const ir::Operand tested = isScalar ? ir::Operand(firstDefined(test)) : test;
  // a <= b is the opposite of b < a.
  const bool isStrict = areAll(test, Op::Lt);
  const ir::Operand less = operandOf(tested, isStrict ? 0 : 1), more = operandOf(tested, isStrict ? 1 : 0);
  const HalfSource ifLess = read(isStrict ? ifTrue : ifFalse), otherwise = read(isStrict ? ifFalse : ifTrue);
  const Half half = halfOf(tested);
  if (hasPhases() && isAll(less, 0.5F))
    return make(Opcode::Cnd, {read(more), ifLess, otherwise});
  if (hasPhases() || !isScalar) {
    const HalfSource sign = isAll(more, 0) ? read(less) : emit(make(Opcode::Sub, {read(less), read(more)}), half);
    return make(Opcode::CmpGe, {sign, otherwise, ifLess});
  }
  // Before model 1.4, cnd tests only r0.a > 0.5.
  const auto known = llvm::find_if(computed, [&](const auto &entry) { return entry.first == tested; });
  if (known != computed.end())
    return make(Opcode::Cnd, {{.producer = known->second, .lane = 3}, ifLess, otherwise});
  HalfOperation level;
  if (isAll(less, 0.5F))
    level = canAbsorb(more) ? build(more) : make(Opcode::Mov, {read(more)});
  else if (less.isLiteral() && isWithin(less, -0.5, 1.5))
    level = make(Opcode::Add, {read(more), read(Lane::real(0.5F - less[0].asFloat()))});
  else if (more.isLiteral() && isWithin(more, -1.5, 0.5))
    level = make(Opcode::Sub, {read(Lane::real(0.5F + more[0].asFloat())), read(less)});
  else
    level = make(Opcode::Add, {emit(make(Opcode::Sub, {read(more), read(less)}), half), read(Lane::real(0.5F))});
  level.pinned = 0;
  const HalfSource decider = emit(level, Half::Alpha);
  computed.emplace_back(tested, *decider.producer);
  return make(Opcode::Cnd, {decider, ifLess, otherwise});
}

} // namespace facet::backends::model1
