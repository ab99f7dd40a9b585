#include "passes/legalize/round_indices.h"

#include "ir/rewrite.h"
#include "passes/arithmetic.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace facet::passes {

using namespace ir;

namespace {

/// Returns the conversion from a real that `index` is, or is a positive multiple of. Otherwise the lane is undefined.
Lane conversionBehind(Lane index) {
  if (opOf(index) == Op::Convert)
    return isReal(sourcesOf(index, 0).scalar()) ? index : Lane();
  for (unsigned side = 0; side < 2 && opOf(index) == Op::Mul; ++side)
    if (Lane factor = sourcesOf(index, side)[0], other = sourcesOf(index, 1 - side)[0];
        factor.isLiteral() && factor.asNumber() > 0 && opOf(other) == Op::Convert)
      return conversionBehind(other);
  return {};
}

/// Finds the lanes of conversions whose sign does not matter.
class IndexFinder {
public:
  explicit IndexFinder(const Module &module) {
    findSureIndices(module.entry->body);
    walk(module.entry->body, [&](const Instruction &reader) {
      for (const Operand &operand : reader.operands)
        for (auto [place, lane] : llvm::enumerate(operand))
          if (Lane conversion = conversionBehind(lane); conversion.isValue()) {
            const bool scales =
                reader.op == Op::Mul && conversionBehind({reader.result(), static_cast<unsigned>(place)}) == conversion;
            if (reader.op != Op::Load && !scales)
              hasOtherReaders.insert(conversion.key());
          }
    });
  }

  bool mayLoseSign(Lane conversion) const {
    return sure.contains(conversion.key()) || !hasOtherReaders.contains(conversion.key());
  }

private:
  /// Walks backward from the outputs, and passes over all that a select or a branch may leave unused.
  void findSureIndices(const Region &body) {
    llvm::DenseSet<uint64_t> used;
    auto isUsed = [&](Lane lane) { return used.contains(lane.key()); };
    for (const Instruction *instruction : llvm::reverse(body.instructions)) {
      const Op op = instruction->op;
      const bool isOutput = op == Op::Store && instruction->access.variable->storage == Storage::Output;
      const bool isPlain = instruction->results.size() == 1 && instruction->regions.empty() && op != Op::Select &&
                           op != Op::And && op != Op::Or;
      if (!isOutput && !(isPlain && llvm::any_of(Operand(instruction->result()), isUsed)))
        continue;
      for (const Operand &operand : instruction->operands)
        for (unsigned lane = 0; lane < operand.size(); ++lane) {
          if (!isLaneWise(op) || isUsed({instruction->result(), lane}))
            used.insert(operand[lane].key());
          if (Lane conversion = conversionBehind(operand[lane]); op == Op::Load && conversion.isValue())
            sure.insert(conversion.key());
        }
    }
  }

  llvm::DenseSet<uint64_t> sure;
  llvm::DenseSet<uint64_t> hasOtherReaders;
};

} // namespace

bool roundIndices(Module &module, Context &context) {
  if (context.options.level == 0 || context.profile.has(microcode::Capability::Integers))
    return false;
  const IndexFinder finder(module);
  return rewriteInstructions(
      module, module.entry->body, [&](Instruction &conversion, Builder &builder) -> std::optional<Operand> {
        if (conversion.op != Op::Convert || conversion.result()->type.scalar != Scalar::Int ||
            !isReal(conversion.operands[0].scalar()))
          return std::nullopt;
        const Operand lanes = conversion.result();
        if (llvm::none_of(lanes, [&](Lane lane) { return finder.mayLoseSign(lane); }))
          return std::nullopt;
        return byGroup(
            lanes, [&](Lane lane) { return finder.mayLoseSign(lane); },
            [&](bool losesSign, unsigned mask) {
              const Operand reals = conversion.operands[0].masked(mask);
              return builder.convert(losesSign ? builder.op(Op::Abs, {reals}) : reals, Scalar::Int);
            });
      });
}

} // namespace facet::passes
