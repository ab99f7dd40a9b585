// Runs a module as it stands, before or after any pass: the definition of what the IR means.
#pragma once

#include "ir/module.h"
#include "support/flat_rule.h"

#include <llvm/ADT/ArrayRef.h>

#include <functional>
#include <map>

namespace facet::ir {

/// What one run reads. All operands here hold only literals and undefined lanes.
struct Environment {
  /// Gives a row of a uniform or input, of the row's type. The bits of a sampler are the caller's to choose.
  std::function<Operand(const Variable &, unsigned row)> read;
  /// Gives the four lanes of a lookup, of any numeric kind. Without it they are undefined.
  std::function<Operand(const TextureForm &, llvm::ArrayRef<Operand> operands)> texture;
  /// The most instructions that the run may execute.
  uint64_t budget = 1'000'000;
  FlatRule flatRule = FlatRule::Leading;
};

using Attributes = std::map<Semantic, Operand>;

struct AssembledPrimitive {
  /// In winding order, and without the flat attributes.
  std::vector<Attributes> vertices;
  Attributes flat;
};

struct OutputRow {
  const Variable *variable;
  unsigned row;
  Operand value;
};

struct Evaluation {
  enum class Status : uint8_t {
    Finished,
    Discarded,
    OutOfBudget,
    /// The run branched on an undefined lane, or stored through an index that is undefined or out of range.
    Undefined,
  };
  Status status = Status::Finished;
  /// The instruction at which a run stopped that did not finish.
  const Instruction *stoppedAt = nullptr;
  /// Every row of every output, in the module's order.
  std::vector<OutputRow> outputs;
  std::vector<AssembledPrimitive> primitives;
  uint64_t emittedVertices = 0;
};

/// Runs the entry of a verified module for one vertex, primitive or pixel.
///
/// A lane that depends on an undefined one is undefined. A primitive's flat values are those that `flatRule` chooses;
/// once `module.primitive` lists flat semantics, they are those of its provoking vertex instead.
Evaluation evaluate(const Module &module, const Environment &environment);

/// Returns a line for each output row or primitive.
std::string print(const Evaluation &evaluation);

/// Returns the first way in which `actual` fails to give what `expected` defines, or an empty string.
/// Reals may differ by `tolerance`, relative to the larger of 1 and their magnitude.
std::string findDifference(const Evaluation &expected, const Evaluation &actual, float tolerance = 0);

} // namespace facet::ir
