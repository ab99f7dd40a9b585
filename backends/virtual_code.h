// Micro-code before registers are allocated.
//
// The unit of allocation is the slot: one lane of a virtual register. The slots of a virtual register end up in one
// machine register, in any order unless they are pinned. So an operand is a list of slots, and its swizzle or write
// mask is only known once they have their lanes.
#pragma once

#include "microcode/instruction.h"
#include "microcode/operand_rules.h"

#include <llvm/ADT/SmallVector.h>

namespace facet::backends {

using Slot = uint32_t;
inline constexpr Slot noSlot = ~Slot{0};

struct SlotInfo {
  unsigned virtualRegister;
  /// The lane that it must get.
  std::optional<uint8_t> pin;
  /// Slots with one origin hold the same value whenever both are live, so they may share a lane.
  Slot origin;
};

/// Up to four entries. Those of a lane-wise instruction match across its operands and its condition's swizzle.
/// In any other source, and in the destination of a vector or texture instruction, entry i is lane i.
struct VirtualOperand {
  /// What the entries are: nothing, slots, lanes of `reg`, or bits.
  enum class Kind : uint8_t { Undefined, Virtual, Fixed, Literal };
  Kind kind = Kind::Undefined;
  /// Which entries are in use.
  microcode::WriteMask mask = 0;
  bool negate = false;
  bool absolute = false;
  std::array<uint32_t, 4> entries{};
  microcode::Register reg;
  /// The slot that `reg` is indexed by, on machines that need no address register.
  Slot index = noSlot;

  bool uses(unsigned entry) const { return (mask >> entry & 1) != 0; }
  void set(unsigned entry, uint32_t value) {
    entries[entry] = value;
    mask |= static_cast<microcode::WriteMask>(1U << entry);
  }
  void clear(unsigned entry) { mask &= static_cast<microcode::WriteMask>(~(1U << entry)); }
  bool isVirtual() const { return kind == Kind::Virtual; }
  bool isPlain() const { return !negate && !absolute; }
  /// Returns the entries in use.
  llvm::SmallVector<uint32_t, 4> used() const;
};

struct VirtualInstruction {
  /// All but the operands.
  microcode::Instruction head;
  VirtualOperand destination;
  llvm::SmallVector<VirtualOperand, 3> sources;
  microcode::ResultRules rules;
  /// For the end of a loop: whether its count can run out before a break.
  bool fallsThrough = false;

  microcode::OpcodeInfo::Form form() const { return microcode::infoOf(head.opcode).form; }
  bool isLaneWise() const { return form() == microcode::OpcodeInfo::Form::LaneWise; }
  /// Says whether each lane of the result has a meaning of its own, and so cannot move.
  bool hasFixedLanes() const {
    return form() == microcode::OpcodeInfo::Form::Vector || form() == microcode::OpcodeInfo::Form::Texture;
  }
  bool isConditional() const { return head.condition.kind != microcode::Condition::Kind::None; }
  bool isRemoved() const { return head.opcode == microcode::Opcode::Nop; }
  /// Says whether it only copies slots to slots.
  bool isCopy() const;
  /// Says whether it only marks its slots as holding nothing, which keeps them from being live before it.
  bool isPlaceholder() const;
  /// Says whether what follows it may run at other times than it does, or sees other outputs.
  bool endsBlock() const;

  void remove();
  /// Stops writing one entry of the destination.
  void dropEntry(unsigned entry);
  llvm::SmallVector<Slot, 12> slotsRead() const;
  llvm::SmallVector<Slot, 4> slotsWritten() const;
};

struct VirtualCode {
  std::vector<VirtualInstruction> instructions;
  std::vector<SlotInfo> slots;
  unsigned virtualRegisters = 0;
  /// On a machine whose results are what its first temporaries hold at the end, a slot of each of these.
  llvm::SmallVector<Slot, 2> results;
  /// The numbers of the output registers that have one lane.
  llvm::SmallVector<int, 2> scalarOutputs;

  Slot createSlot(unsigned virtualRegister, std::optional<uint8_t> pin = std::nullopt);
  /// Says whether any slot of the virtual register that holds `slot` must get `lane`.
  bool isLaneTaken(Slot slot, unsigned lane) const;
  /// Erases the instructions that were removed.
  void compact();
};

} // namespace facet::backends
