#include "passes/optimize/convert_ifs.h"

#include "ir/builder.h"
#include "ir/rewrite.h"
#include "passes/optimize/cost.h"
#include "passes/optimize/rows.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include <optional>

namespace facet::passes {

using namespace ir;

namespace {

/// The most that both arms and their selects may cost. A branch takes two or three instructions and several cycles,
/// and pixels that disagree run both arms anyway.
constexpr unsigned cheapBranch = 12;

bool isPure(const Instruction &instruction) {
  return infoOf(instruction.op).shape != OpInfo::Shape::Special || instruction.op == Op::Texture ||
         (instruction.op == Op::Load && instruction.access.variable->isReadOnly());
}

/// Says whether the instruction can be made to run on both paths.
bool canFlatten(const Instruction &instruction) {
  return isPure(instruction) || llvm::is_contained({Op::Load, Op::Discard, Op::If, Op::Yield}, instruction.op) ||
         (instruction.op == Op::Store && isTemporary(*instruction.access.variable));
}

bool anyInArms(const Instruction &branch, llvm::function_ref<bool(const Instruction &)> test) {
  return llvm::any_of(branch.regions, [&](const Region &arm) { return anyInstruction(arm, test); });
}

bool isCheap(const Instruction &branch) {
  auto cost = static_cast<unsigned>(branch.results.size());
  for (const Region &arm : branch.regions) {
    for (const Instruction *instruction : arm.instructions) {
      if (instruction->op == Op::If || instruction->op == Op::Store)
        return false;
      cost += costOf(*instruction);
    }
  }
  return cost <= cheapBranch;
}

/// Counts both arms and their selects.
uint64_t flattenedCost(const Instruction &branch) {
  uint64_t cost = branch.results.size();
  for (const Region &arm : branch.regions)
    for (const Instruction *instruction : arm.instructions)
      cost += costOf(*instruction);
  return cost;
}

bool paysToFlatten(const Instruction &branch, const Options &options) {
  if (!options.flattenLimit)
    return options.level > 0 && isCheap(branch);
  return !anyInArms(branch, [](const Instruction &inner) { return inner.op == Op::If; }) &&
         flattenedCost(branch) < *options.flattenLimit;
}

/// Makes an effect harmless unless `condition` is `taken`.
void predicate(Instruction &instruction, const Operand &condition, bool taken, Builder &builder) {
  if (instruction.op == Op::Discard) {
    Operand &tests = instruction.operands[0];
    Operand guard = taken ? condition : builder.op(Op::Not, {condition});
    tests = tests == Operand(Lane::boolean(true)) ? guard : builder.op(Op::And, {guard, tests});
  } else if (instruction.op == Op::Store) {
    auto choose = [&](const Operand &value, const Operand &otherwise) {
      return taken ? builder.select(condition, value, otherwise) : builder.select(condition, otherwise, value);
    };
    // The branch may be what keeps the index in range.
    for (Operand &index : llvm::drop_begin(instruction.operands))
      index = choose(index, Lane::number(index.scalar(), 0));
    Operand before = builder.load(instruction.access, llvm::ArrayRef(instruction.operands).drop_front());
    instruction.operands[0] = choose(instruction.operands[0], before);
  }
}

class Converter {
public:
  Converter(Module &module, const Context &context) : module(module), context(context), uniform(module.valueCount()) {}

  /// Inner branches go first. With `forced` set, the region is an arm that is about to be flattened.
  void convertIn(Region &region, bool forced) {
    for (Instruction *instruction : std::exchange(region.instructions, {})) {
      results.apply(*instruction);
      if (isPure(*instruction))
        uniform[instruction->result()->id] =
            llvm::all_of(instruction->operands, [&](const Operand &operand) { return isUniform(operand); }) &&
            (instruction->op != Op::Load || instruction->access.variable->storage != Storage::Input);
      if (instruction->op == Op::Loop)
        convertIn(instruction->body(), false);
      if (instruction->op != Op::If || !convert(*instruction, region, forced))
        region.instructions.push_back(instruction);
    }
  }

  bool changed = false;

private:
  /// Says whether all pixels are known to agree on the operand.
  bool isUniform(const Operand &operand) const {
    return llvm::all_of(operand, [&](Lane lane) {
      return !lane.isValue() || (lane.value()->id < uniform.size() && uniform[lane.value()->id]);
    });
  }

  /// Returns whether the branch has gone.
  bool convert(Instruction &branch, Region &out, bool forced) {
    bool possible = forced || !anyInArms(branch, std::not_fn(canFlatten));
    bool needsQuad = !forced && branch.hint != FlowHint::Keep && !isUniform(branch.operands[0]) &&
                     module.stage == Stage::Pixel && anyInArms(branch, readsQuad);
    forced |= possible &&
              (needsQuad || branch.hint == FlowHint::Expand || !context.profile.has(microcode::Capability::Branches));
    for (Region &arm : branch.regions)
      convertIn(arm, forced);
    if (forced || (possible && branch.hint != FlowHint::Keep && paysToFlatten(branch, context.options))) {
      flattenIf(module, branch, out, results);
      changed = true;
      return true;
    }
    if (needsQuad)
      for (Region &arm : branch.regions)
        changed |= hoistQuadReads(arm, out);
    return false;
  }

  Module &module;
  const Context &context;
  std::vector<bool> uniform;
  LaneMap results;
};

} // namespace

bool readsQuad(const Instruction &instruction) {
  using Mode = TextureForm::Mode;
  return infoOf(instruction.op).property == OpInfo::Property::ReadsQuad &&
         (instruction.op != Op::Texture || llvm::is_contained({Mode::Plain, Mode::Bias}, instruction.texture.mode));
}

bool hoistQuadReads(Region &arm, Region &out) {
  auto forEachSource = [](const Instruction &instruction, auto visit) {
    for (const Operand &operand : instruction.operands)
      for (Lane lane : operand)
        if (lane.definition())
          visit(lane.definition());
  };
  llvm::DenseSet<const Instruction *> pinned;
  for (const Instruction *instruction : arm.instructions) {
    bool stays = !isPure(*instruction);
    forEachSource(*instruction, [&](const Instruction *source) { stays |= pinned.contains(source); });
    if (stays)
      pinned.insert(instruction);
  }
  llvm::DenseSet<const Instruction *> moving;
  for (const Instruction *instruction : llvm::reverse(arm.instructions)) {
    if (readsQuad(*instruction) && !pinned.contains(instruction))
      moving.insert(instruction);
    if (moving.contains(instruction))
      forEachSource(*instruction, [&](const Instruction *source) { moving.insert(source); });
  }
  for (Instruction *instruction : std::exchange(arm.instructions, {}))
    (moving.contains(instruction) ? out : arm).instructions.push_back(instruction);
  return !moving.empty();
}

void guardEffects(Module &module, Region &region, const Operand &condition, bool taken) {
  rewriteInstructions(module, region, [&](Instruction &instruction, Builder &builder) {
    predicate(instruction, condition, taken, builder);
    return std::optional<Operand>();
  });
}

void flattenIf(Module &module, Instruction &branch, Region &out, LaneMap &results) {
  Builder builder(module, out);
  const Operand &condition = branch.operands[0];
  for (bool taken : {true, false}) {
    Region &arm = branch.regions[taken ? 0 : 1];
    guardEffects(module, arm, condition, taken);
    llvm::append_range(out.instructions, llvm::drop_end(arm.instructions));
  }
  builder.range = branch.range;
  for (auto [result, first, second] : llvm::zip(branch.results, branch.thenRegion().terminator().operands,
                                                branch.elseRegion().terminator().operands)) {
    Operand selected = builder.op(Op::Select, result->type.scalar, {condition, first, second});
    if (Value *value = selected.singleValue(); value && value->name.empty())
      value->name = result->name;
    results.set(result, selected);
  }
}

bool convertIfs(Module &module, Context &context) {
  Converter converter(module, context);
  converter.convertIn(module.entry->body, false);
  return converter.changed;
}

} // namespace facet::passes
