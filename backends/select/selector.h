// The state of instruction selection, which the select_*.cpp files share.
#pragma once

#include "backends/layout.h"
#include "backends/select/flow_writer.h"
#include "ir/trip_count.h"
#include "ir/uses.h"

#include <memory>

namespace facet::backends {

microcode::DataType dataTypeOf(ir::Scalar scalar);

class Selector {
public:
  Selector(const ir::Module &module, const Layout &layout, Strategy strategy, microcode::Program &program,
           VirtualCode &code, Diagnostics &diagnostics);
  void run();

private:
  using Head = Emitter::Head;
  /// The lanes of several values, one after the other.
  using Lanes = llvm::SmallVector<Read, 8>;
  struct LoopState {
    const ir::Instruction *loop;
    /// The test that the machine's own count replaces.
    const ir::Instruction *countedExit = nullptr;
    Lanes parameters;
    /// Empty when the loop has one exit, whose values then are the results as they stand.
    Lanes results;
  };

  // select.cpp
  void selectBody(const ir::Region &region);
  void select(const ir::Instruction &instruction);
  Read read(ir::Lane lane) const;
  Reads read(const ir::Operand &operand) const;
  Lanes read(llvm::ArrayRef<ir::Operand> operands) const;
  void bind(const ir::Value *value, const Reads &reads);
  void bind(llvm::ArrayRef<ir::Value *> values, llvm::ArrayRef<Read> lanes);
  Head headOf(microcode::Opcode opcode, ir::Scalar scalar) const;
  Reads unsupported(const ir::Instruction &instruction);
  microcode::Precision precisionOf(const ir::Instruction &instruction) const;

  // select_arithmetic.cpp
  Reads compute(const ir::Instruction &instruction);
  Reads byTable(const ir::Instruction &instruction);
  std::optional<microcode::Opcode> directOpcode(ir::Op op) const;
  Reads negative(const Reads &reads, ir::Scalar scalar);
  Reads integerTerm(const ir::Operand &operand) const;
  Reads absolute(const ir::Instruction &instruction);
  Reads byParts(const ir::Instruction &instruction);
  Reads sineOrCosine(const ir::Instruction &instruction);
  Reads sum(const ir::Instruction &instruction);
  Reads dot(const ir::Instruction &instruction);
  Reads convert(const ir::Instruction &instruction);
  Reads choose(const ir::Instruction &instruction);
  Reads choose(const Test &test, ir::Scalar scalar, const Reads &ifTrue, const Reads &ifFalse);
  Reads truthValue(const Test &test, ir::Scalar scalar);
  Test testOf(ir::Lane condition) const;
  /// Calls `compute` with each set of lanes that are tested in the same way, and joins the results.
  Reads byTest(const ir::Operand &condition, llvm::function_ref<Reads(const Test &, unsigned mask)> compute);

  // select_memory.cpp
  Reads place(const ir::Instruction &instruction, unsigned width);
  Read registerOffset(const ir::Instruction &instruction);
  Reads load(const ir::Instruction &instruction);
  void store(const ir::Instruction &instruction);
  void writeOutput(Semantic semantic, const ir::Operand &value);
  void keepResults();
  Reads texture(const ir::Instruction &instruction);
  Reads textureWithSeparateOperands(const ir::Instruction &instruction, Head head);
  Reads readRole(const ir::Instruction &instruction, ir::TextureForm::Role role) const;
  bool namesShadowTarget(const ir::Instruction &lookup) const;
  std::optional<microcode::TextureOperand> textureOperand(const ir::Instruction &instruction);

  // select_flow.cpp
  void selectIf(const ir::Instruction &instruction);
  void selectArm(const ir::Region &arm, const Lanes &results);
  void selectLoop(const ir::Instruction &instruction);
  llvm::SmallVector<std::optional<unsigned>, 2> loopCounts(const std::optional<ir::TripCount> &trips);
  bool countsPasses() const;
  void placeResults(LoopState &state);
  void leaveLoop(const ir::Instruction &terminator);
  bool leavesLoopAsItStands(const ir::Region &arm) const;
  Lanes temporariesFor(llvm::ArrayRef<ir::Value *> values);
  void copy(const Lanes &targets, llvm::ArrayRef<ir::Operand> operands);

  // select_static_flow.cpp
  std::optional<microcode::Register> staticRegister(ir::Lane lane, microcode::RegisterFile file) const;
  Reads loadStatic(const microcode::Register &reg);
  /// Returns the test of a bool constant that `condition` is.
  std::optional<microcode::Condition> staticCondition(ir::Lane condition) const;
  /// Returns the integer constant that a loop counts up to, by the test `exit`.
  std::optional<microcode::Register> staticCount(const ir::Instruction &loop, const ir::Instruction &exit) const;

  const ir::Module &module;
  const Layout &layout;
  microcode::Program &program;
  const microcode::Profile &profile;
  Diagnostics &diagnostics;
  ir::Uses uses;
  Emitter emitter;
  std::unique_ptr<FlowWriter> flow;
  /// By value. A comparison has none, since each of its users tests for itself.
  std::vector<std::array<Read, 4>> bound;
  std::vector<LoopState> loops;
  /// By value: whether it is known to lie in the range of fixed-point numbers.
  std::vector<bool> isFixedPoint;
  /// That of the instruction being selected.
  microcode::Precision precision = microcode::Precision::Full;
  /// The colour and the depth, on a machine that takes them from temporaries.
  std::array<Reads, 2> results;
  /// The angles whose cosine and sine the current block has computed.
  std::vector<std::pair<Read, Reads>> angles;
};

} // namespace facet::backends
