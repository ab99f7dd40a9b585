#include "passes/primitive/flat_values.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <utility>

namespace facet::passes {

using namespace ir;

namespace {

bool isOnEveryVertex(const EmittedAttribute &attribute) { return attribute.semantic.kind == Semantic::Kind::Layer; }

} // namespace

std::optional<Operand> valueGiven(const Instruction &instruction, const EmittedAttribute &attribute, Builder &builder) {
  auto found = llvm::find(instruction.semantics, attribute.semantic);
  if (found == instruction.semantics.end())
    return std::nullopt;
  const Operand &given = instruction.operands[static_cast<size_t>(found - instruction.semantics.begin())];
  Operand value = builder.convert(given, attribute.type.scalar);
  value.append(Operand::undefined({attribute.type.scalar, attribute.type.lanes - value.size()}));
  return value;
}

Variable *createLocal(Module &module, std::string name, Type type) {
  return module.createVariable(std::move(name), Storage::Local, {Row{.type = type}});
}

FlatValues::FlatValues(llvm::ArrayRef<EmittedAttribute> attributes, const StripFacts &facts, FlatRule rule,
                       FlatTiming timing, Builder &start) {
  Module &module = start.module;
  for (auto [attribute, history] : llvm::zip_equal(attributes, facts.attributes)) {
    const bool defers = rule == FlatRule::Leading && timing == FlatTiming::AtCompletingEmit && attribute.isSetByFlat;
    const unsigned delay = defers && history.changes ? vertexCount(module.primitive.output) - 1 : 0;
    const bool isSetByBoth = attribute.isSetByFlat && attribute.isSetByEmit;
    // The first vertices of a strip find the shift register empty, which matters only if they carry the attribute.
    const bool needsFlags = isSetByBoth || (delay != 0 && (history.startsLate || isOnEveryVertex(attribute)));
    const std::string name = nameOf(attribute.semantic);
    const auto createSetting = [&](const std::string &suffix) {
      Setting setting{createLocal(module, "flat" + suffix, attribute.type)};
      if (needsFlags) {
        setting.isSetByFlat = createLocal(module, "has" + suffix, {Scalar::Bool});
        start.store(setting.isSetByFlat, 0, Lane::boolean(false));
      }
      return setting;
    };

    Entry &entry = entries.emplace_back(Entry{attribute, createSetting(name)});
    for (unsigned slot = 1; slot <= delay; ++slot) {
      entry.delayed.push_back(createSetting(fmt::format("{}Before{}", name, slot)));
      // An emit in a loop reads the slot before it is full, and must not read an undefined register.
      start.store(entry.delayed.back().value, 0,
                  Operand::splat(Lane::number(attribute.type.scalar, 0), attribute.type.lanes));
    }
    const bool differsFromValueInForce = delay != 0 || (defers && isSetByBoth);
    entry.result =
        differsFromValueInForce ? createLocal(module, "primitive" + name, attribute.type) : entry.inForce.value;
  }
}

void FlatValues::update(const Instruction &instruction, Builder &builder) const {
  for (const Entry &entry : entries) {
    const std::optional<Operand> given = valueGiven(instruction, entry.attribute, builder);
    if (given)
      set(entry, instruction.op, *given, builder);
    if (instruction.op != Op::Emit || entry.result == entry.inForce.value)
      continue;
    builder.store(entry.result, 0, given ? *given : valueAtLeadingEmit(entry, builder));
    shift(entry, builder);
  }
}

/// Once a `flat` has set the value in force, emits no longer do.
void FlatValues::set(const Entry &entry, Op op, Operand value, Builder &builder) {
  const Setting &inForce = entry.inForce;
  if (inForce.isSetByFlat && op == Op::Flat) {
    builder.store(inForce.isSetByFlat, 0, Lane::boolean(true));
  } else if (inForce.isSetByFlat) {
    const Operand keeps = builder.load(inForce.isSetByFlat);
    value = builder.select(keeps, builder.load(inForce.value), value);
  }
  builder.store(inForce.value, 0, value);
}

/// Where no `flat` had run by then, the value that is in force now takes its place.
Operand FlatValues::valueAtLeadingEmit(const Entry &entry, Builder &builder) {
  const Setting &leading = entry.delayed.empty() ? entry.inForce : entry.delayed.back();
  Operand value = builder.load(leading.value);
  if (entry.delayed.empty() || !leading.isSetByFlat)
    return value;
  const Operand wasSet = builder.load(leading.isSetByFlat);
  return builder.select(wasSet, value, builder.load(entry.inForce.value));
}

void FlatValues::shift(const Entry &entry, Builder &builder) {
  for (size_t slot = entry.delayed.size(); slot-- > 0;) {
    const Setting &from = slot == 0 ? entry.inForce : entry.delayed[slot - 1];
    const Setting &to = entry.delayed[slot];
    builder.store(to.value, 0, builder.load(from.value));
    if (to.isSetByFlat)
      builder.store(to.isSetByFlat, 0, builder.load(from.isSetByFlat));
  }
}

/// What the last strip left in a shift register reaches only vertices that do not provoke, where the layer alone
/// counts.
void FlatValues::endStrip(Builder &builder) const {
  for (const Entry &entry : entries)
    if (isOnEveryVertex(entry.attribute))
      for (const Setting &slot : entry.delayed)
        builder.store(slot.isSetByFlat, 0, Lane::boolean(false));
}

void FlatValues::emit(EmittedVertex vertex, bool provokes, Builder &builder) const {
  for (const Entry &entry : entries)
    if (provokes || isOnEveryVertex(entry.attribute))
      vertex.add(entry.attribute.semantic, builder.load(entry.result));
  builder.append(Op::Emit, vertex.values).semantics = std::move(vertex.semantics);
}

EmittedVertex FlatValues::ownAttributes(const Instruction &emit, bool provokes) const {
  EmittedVertex vertex;
  for (auto [semantic, value] : llvm::zip_equal(emit.semantics, emit.operands)) {
    const auto entry = std::ranges::find(entries, semantic, [](const Entry &e) { return e.attribute.semantic; });
    // Where an emit's value overrides that of a `flat`, it also reaches a vertex that would get none.
    if (entry == entries.end() ||
        (entry->result != entry->inForce.value && !provokes && !isOnEveryVertex(entry->attribute)))
      vertex.add(semantic, value);
  }
  return vertex;
}

} // namespace facet::passes
