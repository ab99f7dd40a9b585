// The value of each pure operation: the one definition that constant folding and the evaluator share.
#pragma once

#include "ir/ops.h"
#include "ir/value.h"

#include <llvm/ADT/ArrayRef.h>

namespace facet::ir {

/// Computes one lane of a lane-wise operation from one literal lane of each operand.
/// Integers wrap, shift counts are taken modulo 32, an integer division by zero gives 0, and a derivative gives 0.
Lane foldLane(Op op, Scalar result, llvm::ArrayRef<Lane> operands);
/// Computes a lane-wise or vector operation from literal operands.
Operand fold(Op op, Scalar result, llvm::ArrayRef<Operand> operands);
/// Says whether machines disagree on the value of an operation on literals: the root or logarithm of a negative number,
/// zero times infinity, an integer division by zero, a tie in `round`. A fold must then know the machine, or be left to
/// it.
bool dependsOnMachine(Op op, Scalar result, llvm::ArrayRef<Operand> operands);
/// Folds operands with lanes that are not literals. A lane of the result that depends on one is undefined.
/// An `and` with false, an `or` with true and a `select` do not depend on the lane that they ignore.
Operand foldKnownLanes(Op op, Scalar result, llvm::ArrayRef<Operand> operands);

} // namespace facet::ir
