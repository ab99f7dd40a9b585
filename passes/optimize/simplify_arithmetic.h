// The part of `simplify` that deals with pure operations.
#pragma once

#include "passes/optimize/patterns.h"
#include "passes/optimize/value_numbering.h"

namespace facet::passes {

/// Appends pure operations to a region in their simplest form, or finds that they need not be computed.
///
/// An undefined operand of arithmetic counts as zero, which is what programs that forget to clear a sum were written
/// against.
class ArithmeticSimplifier {
public:
  ArithmeticSimplifier(ir::Module &module, const Context &context, ValueNumbering &numbering)
      : module(module), context(context), numbering(numbering), ranges(module) {}

  /// Returns what stands for the result of a lane-wise or vector instruction. That is the result itself if the
  /// instruction was appended to `region`.
  ir::Operand simplify(ir::Instruction &instruction, ir::Region &region);

private:
  struct Operation;

  ir::Operand laneWise(ir::Op op, ir::Scalar scalar, llvm::ArrayRef<ir::Operand> operands,
                       ir::Instruction *original = nullptr);
  void foldLanes(Operation &operation);
  bool mayFold(ir::Op op, ir::Scalar scalar, llvm::ArrayRef<ir::Operand> operands) const;
  void applyDefinitions(Operation &operation);
  void applyRules(Operation &operation);
  ir::Operand instantiate(const Term &term, llvm::ArrayRef<Match> matches);
  void reuseLanes(Operation &operation);
  void reuseOpposite(Operation &operation);
  void computeRest(Operation &operation, ir::Instruction *original);

  ir::Operand vector(ir::Instruction &instruction);
  std::optional<ir::Operand> shortenDot(ir::Instruction &dot);

  ir::Module &module;
  const Context &context;
  ValueNumbering &numbering;
  ir::Ranges ranges;
  /// The instruction at hand, whose place, name and exactness go to what replaces it.
  const ir::Instruction *current = nullptr;
  ir::Region *out = nullptr;
  unsigned ruleDepth = 0;
};

} // namespace facet::passes
