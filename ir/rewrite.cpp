#include "ir/rewrite.h"

#include "ir/builder.h"

#include <algorithm>

namespace facet::ir {
namespace {

void collectExits(const Region &region, Op op, llvm::SmallVector<Instruction *> &exits) {
  for (Instruction *instruction : region.instructions) {
    if (instruction->op == op)
      exits.push_back(instruction);
    else if (instruction->op == Op::If)
      for (const Region &arm : instruction->regions)
        collectExits(arm, op, exits);
  }
}

void bindCopy(Module &module, Value *original, Value *copy, LaneMap &map) {
  copy->name = module.intern(original->name);
  map.set(original, copy);
}

void cloneRegion(Module &module, const Region &from, Region &to, Instruction *owner, LaneMap &map) {
  for (Value *parameter : from.parameters)
    bindCopy(module, parameter, module.createParameter(to, owner, parameter->type), map);
  to.instructions.reserve(from.instructions.size());
  for (const Instruction *instruction : from.instructions)
    to.instructions.push_back(clone(module, *instruction, map));
}

using Rewrite = llvm::function_ref<std::optional<Operand>(Instruction &, Builder &)>;

bool rewriteRegion(Module &module, Region &region, LaneMap &map, Rewrite rewrite) {
  bool changed = false;
  std::vector<Instruction *> original = std::exchange(region.instructions, {});
  region.instructions.reserve(original.size());
  for (Instruction *instruction : original) {
    map.apply(*instruction);
    Builder builder(module, region);
    builder.standInFor(*instruction);
    if (std::optional<Operand> replacement = rewrite(*instruction, builder)) {
      if (!replacement->empty())
        map.set(instruction->result(), *replacement);
      changed = true;
      continue;
    }
    region.instructions.push_back(instruction);
    for (Region &inner : instruction->regions)
      changed |= rewriteRegion(module, inner, map, rewrite);
  }
  return changed;
}

} // namespace

void walk(const Region &region, llvm::function_ref<void(Instruction &)> visit) {
  for (Instruction *instruction : region.instructions) {
    visit(*instruction);
    for (const Region &inner : instruction->regions)
      walk(inner, visit);
  }
}

bool anyInstruction(const Region &region, llvm::function_ref<bool(const Instruction &)> test) {
  return std::ranges::any_of(region.instructions, [&](const Instruction *instruction) {
    return test(*instruction) ||
           std::ranges::any_of(instruction->regions, [&](const Region &inner) { return anyInstruction(inner, test); });
  });
}

llvm::SmallVector<Instruction *> exitsOf(const Instruction &loop, Op op) {
  llvm::SmallVector<Instruction *> exits;
  collectExits(loop.body(), op, exits);
  return exits;
}

void LaneMap::set(Lane from, Lane to) {
  assert(from.isValue());
  lanes[from.key()] = to;
}

void LaneMap::set(Value *from, const Operand &to) {
  assert(from->type.lanes == to.size());
  for (unsigned i = 0; i < to.size(); ++i)
    set(Lane(from, i), to[i]);
}

Lane LaneMap::lookup(Lane lane) const {
  if (!lane.isValue())
    return lane;
  auto found = lanes.find(lane.key());
  return found == lanes.end() ? lane : found->second;
}

Operand LaneMap::lookup(Operand operand) const {
  for (Lane &lane : operand)
    lane = lookup(lane);
  return operand;
}

void LaneMap::apply(Instruction &instruction) const {
  if (empty())
    return;
  for (Operand &operand : instruction.operands)
    for (Lane &lane : operand)
      lane = lookup(lane);
}

Instruction *clone(Module &module, const Instruction &instruction, LaneMap &map) {
  Instruction *copy = module.createInstruction(instruction.op, instruction.range);
  copy->isExact = instruction.isExact;
  copy->operands = instruction.operands;
  copy->access = instruction.access;
  copy->writeMask = instruction.writeMask;
  copy->texture = instruction.texture;
  copy->hint = instruction.hint;
  copy->callee = instruction.callee;
  copy->semantics = instruction.semantics;
  map.apply(*copy);

  copy->regions.resize(instruction.regions.size());
  for (size_t i = 0; i < instruction.regions.size(); ++i)
    cloneRegion(module, instruction.regions[i], copy->regions[i], copy, map);
  for (Value *result : instruction.results)
    bindCopy(module, result, module.createResult(*copy, result->type), map);
  return copy;
}

Module clone(const Module &module) {
  Module copy;
  copy.stage = module.stage;
  copy.primitive = module.primitive;

  std::vector<Variable *> variables(module.variableCount());
  // A parameter may name a variable that a pass has taken out of the module's list, so copies are made on demand.
  auto copyOf = [&](const Variable *original) {
    Variable *&variable = variables[original->id];
    if (!variable) {
      variable = copy.createVariable(original->name, original->storage, original->rows);
      variable->contents = original->contents;
      variable->range = original->range;
    }
    return variable;
  };
  for (const Variable *variable : module.variables)
    copyOf(variable);
  copy.parameters = module.parameters;
  for (Parameter &parameter : copy.parameters)
    if (parameter.variable)
      parameter.variable = copyOf(parameter.variable);
  copy.variables.resize(module.variables.size());

  llvm::DenseMap<const Function *, Function *> functions;
  LaneMap map;
  for (const Function *original : module.functions) {
    Function *function = functions[original] = copy.createFunction(original->name);
    function->resultTypes = original->resultTypes;
    function->range = original->range;
    cloneRegion(copy, original->body, function->body, nullptr, map);
    walk(function->body, [&](Instruction &instruction) {
      if (instruction.access.variable)
        instruction.access.variable = copyOf(instruction.access.variable);
      if (instruction.callee)
        instruction.callee = functions.lookup(instruction.callee);
    });
  }
  copy.entry = functions.lookup(module.entry);
  return copy;
}

bool rewriteInstructions(Module &module, Region &region, Rewrite rewrite) {
  LaneMap map;
  return rewriteRegion(module, region, map, rewrite);
}

} // namespace facet::ir
