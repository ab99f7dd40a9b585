#include "backends/d3d/model1/selector.h"

#include "backends/combiners/texture_shader.h"
#include "microcode/d3d/model1.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::backends::model1 {
namespace {

using ir::Lane;
using ir::Op;
using microcode::Opcode;
using microcode::SourceModifier;

struct Mapping {
  float scale, offset;
  SourceModifier modifier;
  bool negate;
};

/// These are defined only for a register in [0, 1].
constexpr Mapping mappings[] = {
    {1, -0.5F, SourceModifier::Bias, false},     {-1, 0.5F, SourceModifier::Bias, true},
    {2, -1, SourceModifier::SignedScale, false}, {-2, 1, SourceModifier::SignedScale, true},
    {-1, 1, SourceModifier::Complement, false},
};

bool fitsConstant(Lane lane) { return lane.isUndefined() || (lane.isLiteral() && std::abs(lane.asNumber()) <= 1); }

HalfSource literalSource(const ir::Operand &lanes) {
  HalfSource source{.literal = LiteralLanes{}};
  if (halfOf(lanes) == Half::Alpha)
    source.lane = 3;
  for (unsigned i = 0; i < lanes.size(); ++i)
    if (lanes[i].isLiteral())
      (*source.literal)[source.lane.value_or(i)] = std::bit_cast<uint32_t>(static_cast<float>(lanes[i].asNumber()));
  return source;
}

/// Takes one step from `lane` toward its base, if it is a sum or product with literals.
bool peel(Lane &lane, double &scale, double &offset) {
  const Op op = lane.definition()->op;
  auto reads = lanesReadBy(lane);
  if ((op == Op::Add || op == Op::Mul || op == Op::Mad) && reads[0].isLiteral())
    std::swap(reads[0], reads[1]);
  if (op == Op::Neg) {
    scale = -scale;
  } else if (op == Op::Add && reads[1].isLiteral()) {
    offset += scale * reads[1].asNumber();
  } else if (op == Op::Mul && reads[1].isLiteral()) {
    scale *= reads[1].asNumber();
  } else if (op == Op::Mad && reads[1].isLiteral() && reads[2].isLiteral()) {
    offset += scale * reads[2].asNumber();
    scale *= reads[1].asNumber();
  } else {
    return false;
  }
  lane = reads[0];
  return true;
}

} // namespace

Lane firstDefined(const ir::Operand &lanes) {
  const Lane *found = llvm::find_if(lanes, [](Lane lane) { return !lane.isUndefined(); });
  return found == lanes.end() ? Lane() : *found;
}

bool isAll(const ir::Operand &lanes, Lane lane) {
  return llvm::all_of(lanes, [&](Lane other) { return other.isUndefined() || other == lane; });
}

ir::Operand operandOf(const ir::Operand &lanes, unsigned index) {
  ir::Operand result;
  for (Lane lane : lanes)
    result.append(lane.isUndefined() ? Lane() : lane.definition()->operands[index][lane.index()]);
  return result;
}

Selector::Selector(const Task &task, const microcode::Profile &profile, Choices &choices, Diagnostics &diagnostics)
    : task(task), profile(profile), choices(choices), diagnostics(diagnostics) {
  for (const Leaf &leaf : task.leaves)
    ranges.assume(leaf.lane, leaf.range);
  for (Lane lane : task.lanes)
    ranges.of(lane);
}

Selector::Affine Selector::affineOf(const ir::Operand &lanes) const {
  Affine affine;
  for (Lane lane : lanes) {
    const bool isDefined = !lane.isUndefined();
    double scale = 1, offset = 0;
    for (bool goesOn = true; goesOn;)
      goesOn = lane.definition() && !task.findLeaf(lane) && peel(lane, scale, offset);
    if (!lane.isValue()) {
      offset += lane.isLiteral() ? scale * lane.asNumber() : 0;
      scale = 0;
    }
    affine.base.append(lane.isValue() ? lane : Lane());
    affine.scale.append(isDefined ? Lane::real(static_cast<float>(scale)) : Lane());
    affine.offset.append(isDefined ? Lane::real(static_cast<float>(offset + 0.0)) : Lane());
  }
  return affine;
}

bool Selector::isWithin(const ir::Operand &lanes, double low, double high) {
  return llvm::all_of(lanes, [&](Lane lane) { return lane.isUndefined() || ranges.of(lane).isWithin(low, high); });
}

HalfSource Selector::read(const ir::Operand &lanes) {
  if (llvm::all_of(lanes, fitsConstant))
    return literalSource(lanes);
  std::optional<HalfSource> modified = readModified(affineOf(lanes));
  return modified ? *modified : readUnmodified(lanes);
}

std::optional<HalfSource> Selector::readModified(const Affine &affine) {
  if (isAll(affine.offset, 0) && (isAll(affine.scale, 1) || isAll(affine.scale, -1))) {
    HalfSource source = readUnmodified(affine.base);
    source.source.negate = !isAll(affine.scale, 1);
    return source;
  }
  for (const Mapping &mapping : mappings)
    if (isAll(affine.scale, mapping.scale) && isAll(affine.offset, mapping.offset) && isWithin(affine.base, 0, 1)) {
      HalfSource source = readUnmodified(affine.base);
      source.source.modifier = mapping.modifier;
      source.source.negate = mapping.negate;
      return source;
    }
  return std::nullopt;
}

std::optional<HalfSource> Selector::findInPlace(const ir::Operand &lanes) const {
  auto holdsAll = [&](auto holds) {
    return llvm::all_of(std::array{0U, 1U, 2U}, [&](unsigned i) { return lanes[i].isUndefined() || holds(i); });
  };
  if (const Leaf *first = task.findLeaf(firstDefined(lanes)); first && holdsAll([&](unsigned i) {
                                                                const Leaf *leaf = task.findLeaf(lanes[i]);
                                                                return leaf && leaf->reg == first->reg &&
                                                                       leaf->position == i;
                                                              }))
    return HalfSource{.source = {first->reg}};
  for (const auto &entry : computed)
    if (entry.first.size() == 3 && holdsAll([&](unsigned i) { return entry.first[i] == lanes[i]; }))
      return HalfSource{entry.second};
  return std::nullopt;
}

HalfSource Selector::readUnmodified(const ir::Operand &lanes) {
  if (halfOf(lanes) == Half::Rgb)
    if (std::optional<HalfSource> found = findInPlace(lanes))
      return *found;
  const Lane first = firstDefined(lanes);
  const bool isRepeated = llvm::count(lanes, first) > 1 || task.findLeaf(first) || halfOf(lanes) == Half::Alpha;
  return isAll(lanes, first) && isRepeated ? readScalar(first, halfOf(lanes)) : compute(lanes);
}

HalfSource Selector::readScalar(Lane lane, Half reader) {
  // Before model 1.4, alpha can be replicated, and the alpha pipe can read blue.
  auto canReplicate = [&](unsigned position) {
    return hasPhases() || position == 3 || (position == 2 && reader == Half::Alpha);
  };
  const Leaf *leaf = task.findLeaf(lane);
  if (leaf && canReplicate(leaf->position))
    return {.source = {leaf->reg}, .lane = leaf->position};
  for (const auto &[lanes, producer] : computed)
    if (lanes == ir::Operand(lane))
      return {.producer = producer, .lane = 3};

  std::optional<size_t> inRgb;
  for (const auto &[lanes, producer] : computed)
    for (unsigned position = 0; lanes.size() == 3 && position < 3; ++position)
      if (lanes[position] == lane && canReplicate(position)) {
        if (operations[producer].opcode != Opcode::Dp3)
          return {.producer = producer, .lane = position};
        inRgb = producer;
      }
  if (!inRgb) {
    HalfSource source = compute(ir::Operand::splat(lane, reader == Half::Rgb && choices.choose(2) == 1 ? 3 : 1));
    if (reader == Half::Rgb || source.half() == Half::Alpha)
      return source;
    inRgb = source.producer;
  }
  // A copy of a dot product in alpha is free if the scheduler lets the dp3 write all four lanes.
  HalfSource blue{.producer = inRgb, .lane = 2};
  if (hasPhases() || choices.choose(2) == 1)
    return blue;
  HalfSource copy = emit(make(Opcode::Mov, {blue}), Half::Alpha);
  computed.emplace_back(lane, *copy.producer);
  return copy;
}

HalfSource Selector::compute(const ir::Operand &lanes) {
  HalfOperation operation = build(lanes);
  const bool isDot = operation.opcode == Opcode::Dp3;
  HalfSource source = emit(std::move(operation), isDot ? Half::Rgb : halfOf(lanes));
  computed.emplace_back(isDot ? ir::Operand::splat(firstDefined(lanes), 3) : lanes, *source.producer);
  return source;
}

bool Selector::canNegate(const HalfSource &source) const {
  const HalfOperation *writer = source.producer ? &operations[*source.producer] : nullptr;
  // The scheduler may let a dp3 itself write the copy of its result in alpha.
  if (writer && !writer->saturates && writer->opcode == Opcode::Mov && writer->half == Half::Alpha)
    if (const std::optional<size_t> copied = writer->sources[0].producer;
        copied && operations[*copied].opcode == Opcode::Dp3)
      writer = &operations[*copied];
  const bool isSaturated = writer && writer->saturates;
  return !source.isConstant() && source.source.modifier != SourceModifier::Complement &&
         (!isSaturated || microcode::d3d::negatesSaturated(profile));
}

/// Moves each negation that its source cannot have to where it is free, or else subtracts the source from zero.
void Selector::placeNegations(HalfOperation &operation, Half half) {
  std::vector<HalfSource> &sources = operation.sources;
  const auto isStuck = [&](const HalfSource &source) { return source.source.negate && !canNegate(source); };
  for (HalfSource &source : sources)
    if (source.literal && std::exchange(source.source.negate, false))
      for (std::optional<uint32_t> &bits : *source.literal)
        bits = bits ? std::optional(std::bit_cast<uint32_t>(0 - std::bit_cast<float>(*bits))) : bits;

  if (operation.opcode == Opcode::Add && sources[0].source.negate && !isStuck(sources[1]))
    std::swap(sources[0], sources[1]);
  if (operation.opcode == Opcode::Add && std::exchange(sources[1].source.negate, false))
    operation.opcode = Opcode::Sub;
  if (llvm::is_contained({Opcode::Mul, Opcode::Mad, Opcode::Dp3}, operation.opcode))
    for (const size_t side : {0U, 1U})
      if (HalfSource &other = sources[1 - side]; isStuck(sources[side]) && (other.source.negate || canNegate(other))) {
        sources[side].source.negate = false;
        other.source.negate = !other.source.negate;
      }

  const HalfSource zero = read(ir::Operand::splat(Lane::real(0), half == Half::Rgb ? 3 : 1));
  if (operation.opcode == Opcode::Mov && isStuck(sources[0])) {
    sources[0].source.negate = false;
    sources.insert(sources.begin(), zero);
    operation.opcode = Opcode::Sub;
  }
  for (HalfSource &source : sources)
    if (isStuck(source))
      source = emit(make(Opcode::Mov, {source}), operation.opcode == Opcode::Dp3 ? Half::Rgb : half);
}

HalfSource Selector::emit(HalfOperation operation, Half half) {
  if (half == Half::Alpha && operation.opcode == Opcode::Dp3) {
    HalfOperation copy = make(Opcode::Mov, {{.producer = emit(operation, Half::Rgb).producer, .lane = 2}});
    copy.pinned = operation.pinned;
    operations.back().pinned.reset();
    return emit(copy, half);
  }
  placeNegations(operation, half);
  // An instruction has two ports for constants, and in model 1.1 two for textures.
  auto readsThree = [&](auto isOfFile) { return llvm::count_if(operation.sources, isOfFile) == 3; };
  if (readsThree([](const HalfSource &source) { return source.isConstant(); }) ||
      (!profile.has(Opcode::CmpGe) && readsThree([&](const HalfSource &source) {
        return source.source.reg.file == microcode::RegisterFile::Texture &&
               llvm::count_if(operation.sources,
                              [&](const HalfSource &other) { return other.source.reg == source.source.reg; }) == 1;
      })))
    operation.sources[2] = emit(make(Opcode::Mov, {operation.sources[2]}), half);
  operation.half = half;
  operations.push_back(std::move(operation));
  return {.producer = operations.size() - 1, .lane = half == Half::Alpha ? std::optional(3U) : std::nullopt};
}

HalfSource Selector::negated(HalfSource source, Half reader) {
  if (source.source.modifier == SourceModifier::Complement)
    source = emit(make(Opcode::Mov, {source}), reader);
  source.source.negate = !source.source.negate;
  return source;
}

void Selector::reach(const Goal &goal) {
  range = goal.range;
  const Half half = halfOf(goal.lanes);
  // The colour is clamped when it is written, so a literal in it may be clamped now.
  ir::Operand lanes = goal.lanes;
  for (Lane &lane : lanes)
    if (lane.isLiteral() && !hasPhases())
      lane = Lane::real(static_cast<float>(std::clamp(lane.asNumber(), -1.0, 1.0)));
  HalfSource source = read(lanes);
  if (!source.producer || source.source.negate || source.source.modifier != SourceModifier::None ||
      (half == Half::Alpha ? source.lane != 3U : source.lane.has_value()) || operations[*source.producer].pinned)
    source = emit(make(Opcode::Mov, {source}), half);
  operations[*source.producer].pinned = goal.temporary;
  operations[*source.producer].isGoal = true;
}

std::optional<std::vector<HalfOperation>> Selector::run() {
  for (const Goal &goal : task.goals)
    reach(goal);
  return failed ? std::nullopt : std::optional(std::move(operations));
}

std::optional<std::vector<HalfOperation>> selectHalves(const Task &task, const microcode::Profile &profile,
                                                       Choices &choices, Diagnostics &diagnostics) {
  return Selector(task, profile, choices, diagnostics).run();
}

} // namespace facet::backends::model1
