// What can be known of a program before it runs: how its instructions read and write, and the shape of its flow.
#pragma once

#include "runtime-sim/core/shader.h"

namespace facet::sim {

/// Returns what the bits of a result are. Addresses and packed words count as integers, since nothing may round them.
microcode::DataType storedType(const microcode::Instruction &instruction);

/// An instruction, with what the tables say of it.
struct Step {
  struct Operand {
    microcode::DataType type = microcode::DataType::Float;
    /// The lanes, after the swizzle, that the result may depend on.
    microcode::WriteMask lanes = 0;
  };

  explicit Step(const microcode::Instruction &instruction);

  const microcode::Instruction &instruction;
  microcode::OpcodeInfo::Form form;
  microcode::DataType stored;
  unsigned operandCount;
  std::array<Operand, 3> operands;
};

/// Instructions that a thread enters only at the first. A thread's place in the program is the number of a block.
struct Block {
  /// The steps that compute, up to `end`.
  size_t begin = 0;
  size_t end = 0;
  /// Whether step `end` is a flow instruction, and belongs to the block. If not, threads go on to the next block.
  bool hasFlow = false;
  /// Where that instruction sends the threads that do not go on to the next block. For the end of a loop, its start.
  int32_t target = 0;
  /// For an instruction that opens, closes or leaves a loop: how many loops lie around that one.
  unsigned loopLevel = 0;
  /// If it starts the body of a loop or an arm of a branch, the last block of that. Otherwise the block itself.
  int32_t lastOfRegion = 0;
  bool startsLoop = false;
  /// Every thread that still counts runs it, and at the same time, so its writes need no mask.
  bool isForAll = false;
  /// It may be that no thread gets here.
  bool isOptional = true;

  uint32_t cost() const { return static_cast<uint32_t>(end - begin) + (hasFlow ? 1 : 0); }
};

struct Plan {
  /// `program` must have been validated and made executable, and must outlive the plan.
  explicit Plan(const microcode::Program &program);

  const microcode::Program &program;
  std::vector<microcode::Varying> inputSlots;
  std::vector<microcode::Varying> outputSlots;
  /// How many sets of inputs a thread has.
  unsigned vertices;
  std::vector<Step> steps;
  /// For each input slot, the lanes that may be read.
  std::vector<microcode::WriteMask> inputLanes;
  /// The last has no flow instruction: there the program, or a subroutine, ends.
  std::vector<Block> blocks;
  /// The deepest nesting of loops within one subroutine.
  unsigned loopDepth = 0;
  /// It has calls, an address stack or free branches.
  bool isUnstructured = false;

  bool mayRepeat() const { return isUnstructured || loopDepth != 0; }
  /// Returns where a thread stood when its budget ran out.
  SourceRange rangeOf(int32_t block) const;
};

} // namespace facet::sim
