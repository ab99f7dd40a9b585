// Makes instructions.
#pragma once

#include "ir/module.h"

#include <llvm/ADT/ArrayRef.h>

namespace facet::ir {

/// Returns the kind that `Builder::op` gives to the result of a lane-wise or vector operation.
Scalar inferScalar(Op op, llvm::ArrayRef<Operand> operands);

/// Appends instructions to a region. A pure operation on literals alone is folded, and appends nothing, unless its
/// value depends on the machine.
class Builder {
public:
  Builder(Module &module, Region &region) : module(module), region(&region) {}

  Module &module;
  Region *region;
  /// These two are given to each new instruction.
  SourceRange range;
  bool isExact = false;
  /// The least precision of a real result whose kind is not given.
  Scalar precision = Scalar::Fixed;
  /// Set where a constant is needed and no machine could compute it, as in a uniform's default.
  bool foldsAll = false;

  /// Prepares to build what replaces `instruction`, with its place, its exactness and its precision.
  void standInFor(const Instruction &instruction);

  /// Builds a lane-wise or vector operation, and works out the type of its result. A real result has the highest
  /// precision among the operands that are not literals. Lane-wise operands of one lane are widened to the others.
  Operand op(Op op, llvm::ArrayRef<Operand> operands);
  /// The same, with the kind of the result given.
  Operand op(Op op, Scalar result, llvm::ArrayRef<Operand> operands);

  Operand neg(const Operand &a) { return op(Op::Neg, {a}); }
  Operand add(const Operand &a, const Operand &b) { return op(Op::Add, {a, b}); }
  Operand sub(const Operand &a, const Operand &b) { return add(a, neg(b)); }
  Operand mul(const Operand &a, const Operand &b) { return op(Op::Mul, {a, b}); }
  Operand div(const Operand &a, const Operand &b) { return op(Op::Div, {a, b}); }
  Operand select(const Operand &test, const Operand &a, const Operand &b) { return op(Op::Select, {test, a, b}); }
  /// Takes any numbers and any width: one lane is a product, and integers are multiplied and added.
  Operand dot(const Operand &a, const Operand &b);
  /// Returns `a` itself when the kinds are compatible.
  Operand convert(const Operand &a, Scalar to);

  Operand load(const Access &access, llvm::ArrayRef<Operand> indices = {});
  Operand load(Variable *variable, unsigned row = 0);
  /// `row` has all the row's lanes, and those outside `writeMask` are ignored.
  void store(const Access &access, const Operand &row, unsigned writeMask, llvm::ArrayRef<Operand> indices = {});
  void store(Variable *variable, unsigned row, const Operand &value);
  Operand texture(const TextureForm &form, Scalar result, llvm::ArrayRef<Operand> operands);
  Instruction &call(Function &callee, llvm::ArrayRef<Operand> arguments);

  /// Appends an `if` with two empty regions and no results, for the caller to fill.
  Instruction &createIf(Lane condition);
  /// Appends a `loop` with an empty region that has a parameter for each initial value.
  Instruction &createLoop(llvm::ArrayRef<Operand> initialValues = {});
  /// Appends an instruction with no results: a terminator, discard, emit, flat or restart.
  Instruction &append(Op op, llvm::ArrayRef<Operand> operands = {});
};

} // namespace facet::ir
