#include "passes/primitive/strip_analysis.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <utility>

namespace facet::passes {
namespace {

using namespace ir;

/// What is known of one flat attribute.
struct AttributeState {
  /// The value in force, or an empty operand where it is not known.
  Operand value;
  /// It may be that no `flat` has set it.
  bool mayBeUnset = true;
  FlatHistory sinceLatestVertex;
};

/// What holds on all the paths that reach a point with one length of strip.
struct Paths {
  std::vector<AttributeState> attributes;
  /// The emits that may have given the strip's latest vertex, and the one before it.
  std::array<llvm::DenseSet<const Instruction *>, 2> recent;
};

/// Indexed by the length of the strip, and empty for one that it cannot have.
using State = std::array<std::optional<Paths>, 3>;

/// Returns whether `into` changed.
bool merge(std::optional<Paths> &into, const std::optional<Paths> &from) {
  if (!from)
    return false;
  if (!into) {
    into = from;
    return true;
  }
  bool grew = false;
  for (auto [mine, theirs] : llvm::zip_equal(into->attributes, from->attributes)) {
    if (!mine.value.empty() && mine.value != theirs.value) {
      mine.value = {};
      grew = true;
    }
    grew |= theirs.mayBeUnset && !std::exchange(mine.mayBeUnset, true);
    grew |= mine.sinceLatestVertex.include(theirs.sinceLatestVertex);
  }
  for (auto [mine, theirs] : llvm::zip_equal(into->recent, from->recent))
    for (const Instruction *emit : theirs)
      grew |= mine.insert(emit).second;
  return grew;
}

bool merge(State &into, const State &from) {
  bool grew = false;
  for (auto [mine, theirs] : llvm::zip_equal(into, from))
    grew |= merge(mine, theirs);
  return grew;
}

/// In a loop, the same operand stands for another value once its definition has run again.
void forgetValuesOf(const Instruction &owner, State &state) {
  for (std::optional<Paths> &paths : state)
    if (paths)
      for (AttributeState &attribute : paths->attributes)
        if (llvm::any_of(attribute.value, [&](Lane lane) { return lane.isValue() && lane.value()->owner == &owner; }))
          attribute.value = {};
}

/// A forward data-flow analysis. It repeats the whole function until no loop's first state grows, since solving each
/// loop in place would take time exponential in their depth.
class Analysis {
public:
  Analysis(const Module &module, llvm::ArrayRef<EmittedAttribute> flat)
      : flat(flat), fullLength(vertexCount(module.primitive.output) - 1) {}

  StripFacts run(const Function &entry) {
    facts.attributes.resize(flat.size());
    do {
      grew = false;
      follow(entry.body, {Paths{.attributes = std::vector<AttributeState>(flat.size())}}, nullptr);
    } while (grew);
    return std::move(facts);
  }

private:
  struct Loop {
    State atStart;
    State atEnd;
  };

  /// Returns the state at the region's `yield`.
  State follow(const Region &region, State state, Loop *loop) {
    for (const Instruction *instruction : region.instructions) {
      step(*instruction, state, loop);
      if (!instruction->results.empty())
        forgetValuesOf(*instruction, state);
    }
    return region.terminator().op == Op::Yield ? state : State{};
  }

  void step(const Instruction &instruction, State &state, Loop *loop) {
    switch (instruction.op) {
    case Op::Flat: return setValues(instruction, state);
    case Op::Emit: return emit(instruction, state);
    case Op::Restart:
    case Op::Return: return endStrip(instruction, state);
    case Op::Loop: return followLoop(instruction, state);
    case Op::Break: merge(loop->atEnd, state); return;
    case Op::Continue: grew |= merge(loop->atStart, state); return;
    case Op::If: {
      State otherwise = follow(instruction.elseRegion(), state, loop);
      state = follow(instruction.thenRegion(), std::move(state), loop);
      merge(state, otherwise);
      return;
    }
    default: return;
    }
  }

  void followLoop(const Instruction &instruction, State &state) {
    Loop &loop = loops[&instruction];
    merge(loop.atStart, state);
    state = loop.atStart;
    forgetValuesOf(instruction, state);
    follow(instruction.body(), std::move(state), &loop);
    state = loop.atEnd;
  }

  void setValues(const Instruction &instruction, State &state) {
    for (auto [semantic, operand] : llvm::zip_equal(instruction.semantics, instruction.operands)) {
      const auto *attribute = std::ranges::find(flat, semantic, &EmittedAttribute::semantic);
      if (attribute == flat.end())
        continue;
      // Where both set an attribute, an emit's value may or may not take effect.
      Operand value = instruction.op == Op::Emit && attribute->isSetByFlat ? Operand() : operand;
      for (unsigned length = 0; length <= fullLength; ++length)
        if (std::optional<Paths> &paths = state[length]) {
          AttributeState &known = paths->attributes[static_cast<size_t>(attribute - flat.begin())];
          Operand old = std::exchange(known.value, value);
          bool isFirst = instruction.op == Op::Flat && std::exchange(known.mayBeUnset, false);
          if (length > 0)
            known.sinceLatestVertex.include({.changes = value.empty() || old != value, .startsLate = isFirst});
        }
    }
  }

  void recordLengths(const Instruction &instruction, const State &state) {
    for (unsigned length = 0; length <= fullLength; ++length)
      if (state[length])
        facts.lengths[&instruction].add(length);
  }

  void emit(const Instruction &instruction, State &state) {
    setValues(instruction, state);
    recordLengths(instruction, state);
    State before = std::exchange(state, {});
    for (unsigned length = 0; length <= fullLength; ++length) {
      std::optional<Paths> &paths = before[length];
      if (!paths)
        continue;
      for (auto [history, known] : llvm::zip_equal(facts.attributes, paths->attributes))
        history.include(std::exchange(known.sinceLatestVertex, {}));
      auto &[latest, earlier] = paths->recent;
      if (length == fullLength) {
        const auto &first = fullLength == 2 ? earlier : latest;
        facts.leading.insert(first.begin(), first.end());
      }
      earlier = std::exchange(latest, {&instruction});
      merge(state[std::min(length + 1, fullLength)], paths);
    }
    if (fullLength == 0)
      facts.leading.insert(&instruction);
  }

  void endStrip(const Instruction &instruction, State &state) {
    recordLengths(instruction, state);
    for (std::optional<Paths> &paths : std::exchange(state, {})) {
      if (!paths)
        continue;
      for (AttributeState &known : paths->attributes)
        known.sinceLatestVertex = {};
      merge(state[0], Paths{.attributes = std::move(paths->attributes)});
    }
  }

  llvm::ArrayRef<EmittedAttribute> flat;
  /// The length of strip from which on each emit completes a primitive.
  unsigned fullLength;
  std::map<const Instruction *, Loop> loops;
  bool grew = false;
  StripFacts facts;
};

} // namespace

StripFacts analyzeStrips(const Module &module, llvm::ArrayRef<EmittedAttribute> flat) {
  return Analysis(module, flat).run(*module.entry);
}

} // namespace facet::passes
