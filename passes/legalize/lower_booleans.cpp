#include "passes/legalize/lower_booleans.h"

#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "passes/arithmetic.h"
#include "passes/legalize/retype.h"

#include <llvm/ADT/DenseSet.h>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;
using ir::Scalar;

/// Returns the comparison whose outcome `lane` is, or an undefined lane.
ir::Lane comparisonBehind(ir::Lane lane) {
  if (opOf(lane) != Op::Convert)
    return {};
  ir::Lane source = sourcesOf(lane, 0)[0];
  return isComparison(opOf(source)) ? source : ir::Lane();
}

/// Works on bools that are floats already.
class BoolLowering {
public:
  BoolLowering(ir::Builder &builder, ir::Ranges &ranges, const Context &context)
      : builder(builder), ranges(ranges), canSaturate(context.profile.has(microcode::Capability::Saturation)) {}

  Operand truth(Op comparison, const Operand &a, const Operand &b) {
    return builder.convert(builder.op(comparison, {a, b}), Scalar::Float);
  }

  Operand logic(Op op, const Operand &a, const Operand &b) {
    switch (op) {
    case Op::Not: return invert(a);
    case Op::And: return builder.mul(a, b);
    // A sum can fuse with a conjunction, or become a dot product.
    case Op::Or: return canSaturate ? builder.op(Op::Saturate, {builder.add(a, b)}) : builder.op(Op::Max, {a, b});
    case Op::Eq: return builder.sub(number(1), logic(Op::Xor, a, b));
    default: return builder.op(Op::Abs, {builder.sub(a, b)});
    }
  }

  Operand invert(const Operand &a) {
    auto invertible = [&](ir::Lane lane) -> std::pair<std::optional<Op>, Scalar> {
      ir::Lane comparison = comparisonBehind(lane);
      if (!comparison.isValue())
        return {};
      Scalar scalar = sourcesOf(comparison, 0).scalar();
      Op op = comparison.definition()->op;
      // A NaN fails both an ordering and its opposite.
      if ((op == Op::Lt || op == Op::Le) &&
          (ranges.of(sourcesOf(comparison, 0)).mayBeNan || ranges.of(sourcesOf(comparison, 1)).mayBeNan))
        return {};
      return {op, scalar};
    };
    return byGroup(a, invertible, [&](auto kind, unsigned mask) {
      if (!kind.first)
        return builder.sub(number(1), a.masked(mask));
      Operand comparisons = sourcesOf(a.masked(mask), 0);
      Op op = *kind.first;
      Op opposite = op == Op::Lt ? Op::Le : op == Op::Le ? Op::Lt : op == Op::Eq ? Op::Ne : Op::Eq;
      return truth(opposite, sourcesOf(comparisons, 1), sourcesOf(comparisons, 0));
    });
  }

  /// Returns real bools again, for an instruction that decides.
  Operand test(const Operand &a) {
    enum class Source : uint8_t { Comparison, Inverse, Other };
    auto sourceOf = [](ir::Lane lane) {
      if (comparisonBehind(lane).isValue())
        return Source::Comparison;
      bool isInverse = opOf(lane) == Op::Add && sourcesOf(lane, 0)[0].is(1) && opOf(sourcesOf(lane, 1)[0]) == Op::Neg;
      return isInverse ? Source::Inverse : Source::Other;
    };
    return byGroup(a, sourceOf, [&](Source source, unsigned mask) {
      Operand lanes = a.masked(mask);
      if (source == Source::Comparison)
        return sourcesOf(lanes, 0);
      if (source == Source::Inverse)
        return builder.op(Op::Le, {sourcesOf(sourcesOf(lanes, 1), 0), number(0)});
      return builder.op(Op::Lt, {number(0), lanes});
    });
  }

private:
  ir::Builder &builder;
  ir::Ranges &ranges;
  bool canSaturate;
};

bool onlyYields(const ir::Region &region) {
  return region.instructions.size() == 1 && region.terminator().op == Op::Yield;
}

} // namespace

bool lowerBooleans(ir::Module &module, Context &context) {
  llvm::DenseSet<const ir::Instruction *> readsBools;
  llvm::DenseSet<const ir::Instruction *> givesBools;
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    if (!ir::isLaneWise(instruction.op))
      return;
    if (instruction.operands[0].scalar() == Scalar::Bool)
      readsBools.insert(&instruction);
    if (instruction.result()->type.scalar == Scalar::Bool)
      givesBools.insert(&instruction);
  });
  if (!retypeAsFloat(module, [](Scalar scalar) { return scalar == Scalar::Bool; }))
    return false;

  ir::Ranges ranges(module);
  auto rewrite = [&](ir::Instruction &instruction, ir::Builder &builder) -> std::optional<Operand> {
    BoolLowering lowering(builder, ranges, context);
    auto &operands = instruction.operands;
    if (instruction.op == Op::If && onlyYields(instruction.thenRegion()) && !onlyYields(instruction.elseRegion())) {
      std::swap(instruction.thenRegion(), instruction.elseRegion());
      operands[0] = lowering.invert(operands[0]);
    }
    if (instruction.op == Op::If || instruction.op == Op::Select || instruction.op == Op::Discard) {
      operands[0] = lowering.test(operands[0]);
      return std::nullopt;
    }

    if (readsBools.contains(&instruction) && instruction.op != Op::Convert)
      return lowering.logic(instruction.op, operands.front(), operands.back());
    if (readsBools.contains(&instruction)) {
      Scalar to = instruction.result()->type.scalar;
      return ir::isReal(to) ? operands[0] : builder.convert(lowering.test(operands[0]), to);
    }
    if (!givesBools.contains(&instruction))
      return std::nullopt;
    if (instruction.op == Op::Convert)
      return lowering.truth(Op::Ne, operands[0], ir::Lane::number(operands[0].scalar(), 0));
    return lowering.truth(instruction.op, operands[0], operands[1]);
  };
  ir::rewriteInstructions(module, module.entry->body, rewrite);
  return true;
}

} // namespace facet::passes
