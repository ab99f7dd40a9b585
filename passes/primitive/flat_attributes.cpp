#include "passes/primitive/flat_attributes.h"

#include "ir/builder.h"
#include "ir/rewrite.h"
#include "passes/primitive/flat_values.h"
#include "passes/primitive/strip_analysis.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>

#include <optional>
#include <utility>
#include <vector>

namespace facet::passes {
namespace {

using namespace ir;

/// A shift register of the strip's latest vertices, which wait for the flat values of the primitives that they lead.
/// Slot 0 is the latest, so slot i is full when the strip has more than i vertices.
class HeldVertices {
public:
  HeldVertices(std::vector<EmittedAttribute> smooth, unsigned count, const FlatValues &flat, Builder &start)
      : attributes(std::move(smooth)), flat(flat), slots(count) {
    for (auto [index, slot] : llvm::enumerate(slots)) {
      slot.isFull = createLocal(start.module, fmt::format("holds{}", index), {Scalar::Bool});
      for (const EmittedAttribute &attribute : attributes)
        slot.values.push_back(
            createLocal(start.module, fmt::format("held{}{}", index, nameOf(attribute.semantic)), attribute.type));
    }
    clear(start);
  }

  /// Emits the vertex that leads the primitive which `emit` completes, and holds that of `emit`.
  void push(const Instruction &emit, StripLengths lengths, Builder &builder) const {
    release(static_cast<unsigned>(slots.size()) - 1, lengths, /*provokes=*/true, builder);
    for (size_t to = slots.size() - 1; to > 0; --to) {
      builder.store(slots[to].isFull, 0, builder.load(slots[to - 1].isFull));
      for (auto [target, source] : llvm::zip_equal(slots[to].values, slots[to - 1].values))
        builder.store(target, 0, builder.load(source));
    }
    builder.store(slots[0].isFull, 0, Lane::boolean(true));
    for (auto [attribute, target] : llvm::zip_equal(attributes, slots[0].values))
      builder.store(target, 0, valueGiven(emit, attribute, builder).value_or(Operand::undefined(attribute.type)));
  }

  /// Emits the last vertices of a strip, which lead no primitive.
  void flush(StripLengths lengths, Builder &builder) const {
    for (auto slot = static_cast<unsigned>(slots.size()); slot-- > 0;)
      release(slot, lengths, /*provokes=*/false, builder);
    clear(builder);
  }

private:
  struct Slot {
    Variable *isFull = nullptr;
    std::vector<Variable *> values;
  };

  void clear(Builder &builder) const {
    for (const Slot &slot : slots) {
      builder.store(slot.isFull, 0, Lane::boolean(false));
      // This ends the values' lives, which would otherwise hold registers through the loops around the strip.
      for (Variable *value : slot.values)
        builder.store(value, 0, Operand::undefined(value->rows[0].type));
    }
  }

  /// Emits a slot's vertex if it has one. The test is left to run time only where the analysis cannot decide it.
  void release(unsigned index, StripLengths lengths, bool provokes, Builder builder) const {
    if (!lengths.mayReach(index + 1))
      return;
    Instruction *test = nullptr;
    if (!lengths.surelyReaches(index + 1)) {
      test = &builder.createIf(builder.load(slots[index].isFull)[0]);
      builder.region = &test->thenRegion();
    }
    EmittedVertex vertex;
    for (auto [attribute, value] : llvm::zip_equal(attributes, slots[index].values))
      vertex.add(attribute.semantic, builder.load(value));
    flat.emit(std::move(vertex), provokes, builder);
    if (test)
      for (Region &arm : test->regions)
        arm.instructions.push_back(builder.module.createInstruction(Op::Yield, builder.range));
  }

  std::vector<EmittedAttribute> attributes;
  const FlatValues &flat;
  std::vector<Slot> slots;
};

/// Says whether a primitive's flat values can depend on what runs after its leading emit.
bool dependsOnLaterCode(llvm::ArrayRef<EmittedAttribute> attributes, const StripFacts &facts, FlatRule rule) {
  for (auto [attribute, history] : llvm::zip_equal(attributes, facts.attributes))
    if (history.startsLate || (history.changes && (rule == FlatRule::Completing || attribute.isSetByEmit)))
      return true;
  return false;
}

void place(Module &module, llvm::ArrayRef<EmittedAttribute> flatAttributes, std::vector<EmittedAttribute> smooth,
           FlatRule rule) {
  StripFacts facts = analyzeStrips(module, flatAttributes);
  unsigned fullLength = vertexCount(module.primitive.output) - 1;
  bool firstProvokes = module.primitive.provoking == ProvokingVertex::First && fullLength > 0;
  bool holds = firstProvokes && dependsOnLaterCode(flatAttributes, facts, rule);

  Region prologue;
  Builder start(module, prologue);
  start.range = module.entry->range;
  FlatTiming timing = firstProvokes && !holds ? FlatTiming::AtLeadingEmit : FlatTiming::AtCompletingEmit;
  FlatValues flat(flatAttributes, facts, rule, timing, start);
  std::optional<HeldVertices> held;
  if (holds)
    held.emplace(std::move(smooth), fullLength, flat, start);

  Region &body = module.entry->body;
  rewriteInstructions(module, body, [&](Instruction &instruction, Builder &builder) -> std::optional<Operand> {
    StripLengths lengths = facts.lengths.lookup(&instruction);
    if (held && (instruction.op == Op::Restart || instruction.op == Op::Return))
      held->flush(lengths, builder);
    if (instruction.op == Op::Restart)
      flat.endStrip(builder);
    if (instruction.op != Op::Flat && instruction.op != Op::Emit)
      return std::nullopt;
    flat.update(instruction, builder);
    if (instruction.op == Op::Emit && held) {
      held->push(instruction, lengths, builder);
    } else if (instruction.op == Op::Emit) {
      bool provokes = firstProvokes ? facts.leading.contains(&instruction) : lengths.mayReach(fullLength);
      flat.emit(flat.ownAttributes(instruction, provokes), provokes, builder);
    }
    return Operand();
  });
  body.instructions.insert(body.instructions.begin(), prologue.instructions.begin(), prologue.instructions.end());
}

} // namespace

bool placeFlatAttributes(Module &module, Context &context) {
  PrimitiveLayout &layout = module.primitive;
  if (module.stage != Stage::Primitive || !layout.flatSemantics.empty())
    return false;
  bool isDirect3D = context.profile.family == microcode::Family::Direct3D;
  layout.provoking = context.options.provoking.value_or(isDirect3D ? ProvokingVertex::First : ProvokingVertex::Last);

  std::vector<EmittedAttribute> flat;
  std::vector<EmittedAttribute> smooth;
  for (const EmittedAttribute &attribute : emittedAttributes(module))
    (attribute.isFlat() ? flat : smooth).push_back(attribute);
  if (flat.empty())
    return false;
  for (const EmittedAttribute &attribute : flat)
    layout.flatSemantics.push_back(attribute.semantic);
  place(module, flat, std::move(smooth), context.options.flatRule);
  return true;
}

} // namespace facet::passes
