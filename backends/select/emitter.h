// Writes virtual instructions whose operands the machine can read.
#pragma once

#include "backends/select/reads.h"
#include "backends/strategy.h"
#include "microcode/program.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>

namespace facet::backends {

/// An IR operand may draw its lanes from anywhere, but a machine operand is one register. The emitter bridges that:
/// it splits an instruction or gathers the lanes with moves, whichever is shorter, and leaves it to the coalescer to
/// remove the moves between temporaries. It also minds the read ports and loads the address registers.
class Emitter {
public:
  using Head = microcode::Instruction;

  Emitter(const microcode::Profile &profile, Strategy strategy, VirtualCode &code)
      : profile(profile), strategy(strategy), code(code) {}

  const microcode::Profile &profile;
  const Strategy strategy;
  /// Given to each new instruction.
  SourceRange range;

  /// Notes what the input and output registers hold, since some operands cannot be all of them.
  void declare(const microcode::Program &program);
  /// Returns the first `width` lanes of a machine register. `index` is added to its number, or to its vertex.
  Reads fixed(const microcode::Register &reg, unsigned width, Read index = {});
  /// Returns the slots of a new virtual register.
  Reads temporary(unsigned width);

  /// Emits a lane-wise operation.
  Reads laneWise(const Head &head, llvm::ArrayRef<Reads> sources);
  /// Emits a lane-wise operation that writes `target`, whose lanes are in one register.
  void laneWiseInto(const Reads &target, const Head &head, llvm::ArrayRef<Reads> sources);
  /// Emits an operation of any other form, with a result of `width` lanes, or none.
  Reads whole(const Head &head, unsigned width, llvm::ArrayRef<Reads> sources = {});
  /// Copies all lanes at once: a source may also be a target.
  void copy(llvm::ArrayRef<Read> targets, llvm::ArrayRef<Read> sources, llvm::ArrayRef<microcode::DataType> types);
  void copy(const Reads &target, const Reads &source, microcode::DataType type);
  /// Returns the same values with no modifiers on them.
  Reads withoutModifiers(const Reads &reads, microcode::DataType type);
  /// Returns the same values in one register, if that is likely to cost nothing.
  Reads together(const Reads &reads, microcode::DataType type);
  /// Returns the same values in one register, each in the lane of its place.
  Reads inOrder(const Reads &reads, bool needsTemporary);
  /// Keeps `reads`, which are in order, until the program ends, in the next of the registers that hold its results.
  void keepAsResult(const Reads &reads);

  VirtualInstruction &last() { return code.instructions.back(); }

  /// What was gathered in a region is of no use after it.
  size_t enterRegion() const { return gathered.size(); }
  void leaveRegion(size_t mark) { gathered.resize(mark); }

private:
  struct FixedRegister {
    microcode::Register reg;
    Read index;
    friend bool operator==(const FixedRegister &, const FixedRegister &) = default;
  };
  /// Values, and the slots of one virtual register that hold copies of them.
  struct Gathered {
    Reads values;
    Reads slots;
    bool pinned = false;
  };
  /// A guess at which virtual registers the coalescer will join, and at the lanes that they then take.
  struct Bundle {
    unsigned leader;
    unsigned lanes;
  };
  using SourceRules = microcode::SourceRules;
  using Sources = llvm::SmallVector<Reads, 3>;

  void emit(VirtualInstruction instruction, const Reads &target, Sources sources);
  llvm::SmallVector<unsigned, 4> partition(const Head &head, llvm::ArrayRef<Reads> sources) const;
  Reads conform(const Reads &reads, microcode::DataType type, SourceRules rules);
  void respectReadPorts(Sources &sources, microcode::DataType type, const microcode::OperandRules &rules);
  Reads gather(const Reads &reads, microcode::DataType type, SourceRules rules);
  unsigned gatherCost(const Reads &reads) const;
  unsigned bundleOf(unsigned home) const;
  void expectJoin(unsigned home, const Reads &values);
  const Gathered *findGathered(const Reads &reads, bool pinned) const;
  VirtualOperand operandOf(const Reads &reads);
  microcode::IndexRegister loadAddress(Read index, int bias);
  microcode::RegisterFile fileOf(const Read &read) const;
  bool isInput(const Read &read, Semantic::Kind kind) const;
  /// Says whether it is an input of which only the sign is defined.
  bool isFace(const Read &read) const;

  // emitter_swizzles.cpp
  void emitWithBasicSwizzles(const Head &head, const Reads &target, Sources sources);
  llvm::SmallVector<unsigned, 4> splitBySwizzle(llvm::ArrayRef<Reads> sources, unsigned lanes) const;
  bool hasSwizzle(const Reads &reads, unsigned mask) const;
  std::optional<uint8_t> laneOf(const Read &read) const;

  VirtualCode &code;
  /// By register.
  llvm::DenseMap<int, Semantic::Kind> inputKinds;
  std::vector<FixedRegister> fixedRegisters;
  /// The places in that table, by a register's number and its index.
  llvm::DenseMap<std::pair<int, uint32_t>, llvm::SmallVector<unsigned, 4>> homes;
  std::vector<Gathered> gathered;
  /// By virtual register.
  std::vector<Bundle> bundles;
  /// What each lane of the address registers holds: an index plus a bias.
  llvm::SmallVector<std::pair<Read, int>, 4> addresses;
  unsigned nextAddress = 0;
};

} // namespace facet::backends
