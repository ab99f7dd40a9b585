// The SSA IR: instructions in nested regions.
//
// Control flow is structured. An `if` and a `loop` own regions and give results, and the last instruction of every
// region is its one terminator. A value is in scope from its definition to the end of its region. There are no use
// lists: a pass walks forward, and rewrites operands through a `LaneMap` as it meets them.
#pragma once

#include "ir/ops.h"
#include "ir/variable.h"

#include <llvm/ADT/SmallVector.h>

#include <memory>

namespace facet::ir {

struct Function;

struct Region {
  /// Of a function or loop.
  std::vector<Value *> parameters;
  std::vector<Instruction *> instructions;

  Instruction &terminator() const { return *instructions.back(); }
};

/// The row that a load or store reaches: `row` plus, for each dimension, its stride times its index.
/// An index outside [0, count) gives an undefined result.
struct Access {
  struct Dimension {
    unsigned stride;
    unsigned count;
    friend bool operator==(const Dimension &, const Dimension &) = default;
  };
  Variable *variable = nullptr;
  unsigned row = 0;
  llvm::SmallVector<Dimension, 1> dimensions;

  /// Returns one past the last row that it can reach.
  unsigned endRow() const;
};

/// The form of a texture instruction.
struct TextureForm {
  /// Fetch reads a texel by integer coordinates and level. Size has no coordinate, and gives a level's size as ints.
  enum class Mode : uint8_t { Plain, Bias, Level, Gradient, Fetch, Size };
  /// The operands in order. Those that the form lacks are left out. `Level` is the bias, in that mode.
  enum class Role : uint8_t { Sampler, Coordinate, Reference, Divisor, Level, GradientX, GradientY, Offset };

  TextureTarget target = TextureTarget::Tex2D;
  Mode mode = Mode::Plain;
  /// The coordinate and the reference are divided by a divisor.
  bool projective = false;
  /// The texel is compared with a reference.
  bool shadow = false;
  bool hasOffset = false;

  /// Returns the place of an operand, or nothing when this form has none of that role.
  std::optional<unsigned> operandIndex(Role role) const;
  unsigned operandCount() const;
  friend bool operator==(const TextureForm &, const TextureForm &) = default;
};

/// What the source asks for with [unroll] or [flatten] (Expand), or with [loop] or [branch] (Keep).
enum class FlowHint : uint8_t { None, Expand, Keep };

/// | Operation  | Operands                                           | Results                  | Also                |
/// |------------|----------------------------------------------------|--------------------------|---------------------|
/// | load       | an index for each dimension                        | the row                  | access              |
/// | store      | the whole row, then an index for each dimension    |                          | access, writeMask   |
/// | texture    | by `TextureForm::Role`                             | four lanes               | texture             |
/// | call       | the callee's parameters                            | the callee's results     | callee              |
/// | emit, flat | one for each semantic                              |                          | semantics           |
/// | if         | one bool                                           | what its arms yield      | two regions, hint   |
/// | loop       | the first values of the region's parameters        | what its breaks give     | one region, hint    |
///
/// An index is one integer lane, or a real that holds a whole number once integers are emulated.
/// A loop's region ends in `continue`, `break` or `return`, and an arm of an `if` in any terminator.
struct Instruction {
  Op op = Op::Yield;
  /// Of real arithmetic: fast math may not change its value, other than the sign of a zero.
  bool isExact = false;
  SourceRange range;
  llvm::SmallVector<Operand, 2> operands;
  llvm::SmallVector<Value *, 1> results;
  std::vector<Region> regions;

  Access access;
  unsigned writeMask = 0;
  TextureForm texture;
  FlowHint hint = FlowHint::None;
  Function *callee = nullptr;
  std::vector<Semantic> semantics;

  Value *result() const { return results.front(); }
  Region &thenRegion() { return regions[0]; }
  Region &elseRegion() { return regions[1]; }
  Region &body() { return regions[0]; }
  const Region &thenRegion() const { return regions[0]; }
  const Region &elseRegion() const { return regions[1]; }
  const Region &body() const { return regions[0]; }
};

/// Arguments and results are rows, passed by value. An `out` parameter is a result.
struct Function {
  std::string name;
  Region body;
  std::vector<Type> resultTypes;
  SourceRange range;
};

struct PrimitiveLayout {
  InputPrimitive input = InputPrimitive::Triangle;
  OutputPrimitive output = OutputPrimitive::TriangleStrip;
  // The primitive passes fill in the rest.
  std::optional<unsigned> verticesOut;
  ProvokingVertex provoking = ProvokingVertex::Last;
  /// The attributes that only the provoking vertex carries.
  std::vector<Semantic> flatSemantics;
};

/// One program. It owns all its parts, and frees none before it dies, so a pass may simply drop a pointer.
class Module {
public:
  Module();
  Module(Module &&) noexcept;
  Module &operator=(Module &&) noexcept;
  ~Module();

  Stage stage = Stage::Vertex;
  /// Has no parameters and no results, and bears the name of the source's entry.
  Function *entry = nullptr;
  /// Callees stand before their callers.
  std::vector<Function *> functions;
  /// Of every storage.
  std::vector<Variable *> variables;
  std::vector<Parameter> parameters;
  PrimitiveLayout primitive;

  /// Also appends it to `functions`.
  Function *createFunction(std::string name);
  /// Also appends it to `variables`.
  Variable *createVariable(std::string name, Storage storage, std::vector<Row> rows);
  Instruction *createInstruction(Op op, SourceRange range);
  /// Also appends it to the owner's results.
  Value *createResult(Instruction &owner, Type type);
  /// Also appends it to the region's parameters. `loop` is null for a function's.
  Value *createParameter(Region &region, Instruction *loop, Type type);
  std::string_view intern(std::string_view text);

  unsigned valueCount() const;
  unsigned variableCount() const;
  /// Counts all that were ever created, by which passes limit growth.
  unsigned instructionCount() const;

private:
  struct Arena;
  std::unique_ptr<Arena> arena;
};

} // namespace facet::ir
