#include "passes/optimize/pack_lanes.h"

#include "ir/rewrite.h"
#include "passes/optimize/cost.h"
#include "passes/optimize/homes.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;

/// How many of the latest operations that have a free lane are tried.
constexpr size_t window = 48;

/// Where a result is wanted. Operations are joined only if they agree.
struct Destiny {
  /// An operand that it must be brought into.
  const Operand *operand = nullptr;
  bool isSaturated = false;
  friend bool operator==(const Destiny &, const Destiny &) = default;
};

class Packer {
public:
  Packer(const ir::Module &module, const microcode::Profile &profile)
      : destinies(module.valueCount()), coordinatesAreFixed(profile.has(microcode::Capability::OutputsByMove)) {
    findDestinies(module.entry->body);
  }

  bool pack(ir::Region &region) {
    bool changed = false;
    std::vector<ir::Instruction *> open;
    for (ir::Instruction *instruction : std::exchange(region.instructions, {})) {
      replacements.apply(*instruction);
      for (ir::Region &inner : instruction->regions)
        changed |= pack(inner);
      if (isCandidate(*instruction)) {
        auto recent = llvm::reverse(llvm::ArrayRef(open).take_back(window));
        if (llvm::any_of(recent, [&](ir::Instruction *earlier) { return join(*earlier, *instruction); })) {
          changed = true;
          continue;
        }
        open.push_back(instruction);
      }
      region.instructions.push_back(instruction);
    }
    return changed;
  }

private:
  void findDestinies(const ir::Region &region) {
    for (const ir::Instruction *reader : llvm::reverse(region.instructions)) {
      for (const ir::Region &inner : reader->regions)
        findDestinies(inner);
      bool isSpecial = ir::infoOf(reader->op).shape == ir::OpInfo::Shape::Special;
      bool placesOperands = reader->op == Op::Texture ? coordinatesAreFixed : isSpecial;
      for (const Operand &operand : reader->operands)
        for (ir::Lane lane : operand) {
          if (!lane.isValue() || lane.scalar() == ir::Scalar::Bool)
            continue;
          Destiny &destiny = destinies[lane.value()->id];
          if (reader->op == Op::Saturate)
            destiny = {destinies[reader->result()->id].operand, true};
          else if (placesOperands || !homeOf(operand))
            destiny.operand = &operand;
        }
    }
  }

  static bool isCandidate(const ir::Instruction &instruction) {
    return ir::isLaneWise(instruction.op) && instruction.result()->type.lanes < ir::maxLanes &&
           llvm::all_of(
               instruction.operands,
               [](const Operand &operand) { return operand.isLiteral() || operand.singleValue(); });
  }

  /// Since the two read the same values, the earlier one has all that the later one needs.
  bool join(ir::Instruction &earlier, const ir::Instruction &later) {
    ir::Type &type = earlier.result()->type;
    if (earlier.op != later.op || type.scalar != later.result()->type.scalar)
      return false;
    bool isFree =
        later.op == Op::Neg || later.op == Op::Abs || type.scalar == ir::Scalar::Bool || costsPerLane(later.op);
    if (!isFree && destinies[earlier.result()->id] != destinies[later.result()->id])
      return false;
    auto added = later.operands;
    auto readsTheSame = [&] {
      return llvm::all_of_zip(earlier.operands, added, [](const Operand &a, const Operand &b) {
        return a.singleValue() == b.singleValue() && ir::isCompatible(a.scalar(), b.scalar());
      });
    };
    if (!readsTheSame() && ir::isCommutative(later.op))
      std::swap(added[0], added[1]);
    if (!readsTheSame())
      return false;

    auto operands = earlier.operands;
    Operand result;
    for (unsigned lane = 0; lane < added[0].size(); ++lane) {
      unsigned place = 0;
      auto matches = [&](const Operand &has, const Operand &wanted) { return has[place] == wanted[lane]; };
      while (place < operands[0].size() && !llvm::all_of_zip(operands, added, matches))
        ++place;
      if (place == ir::maxLanes)
        return false;
      if (place == operands[0].size())
        for (auto [has, wanted] : llvm::zip(operands, added))
          has.append(wanted[lane]);
      result.append(ir::Lane(earlier.result(), place));
    }
    earlier.operands = operands;
    earlier.isExact |= later.isExact;
    type.lanes = operands[0].size();
    replacements.set(later.result(), result);
    return true;
  }

  /// By value.
  std::vector<Destiny> destinies;
  bool coordinatesAreFixed;
  ir::LaneMap replacements;
};

} // namespace

bool packLanes(ir::Module &module, Context &context) {
  return context.profile.has(microcode::Capability::ArbitrarySwizzles) &&
         Packer(module, context.profile).pack(module.entry->body);
}

} // namespace facet::passes
