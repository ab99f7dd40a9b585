#include "backends/tidy/fold_moves.h"

#include "microcode/usage.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

namespace facet::backends {
namespace {

using microcode::Opcode;
using microcode::RegisterFile;

/// How many instructions a fold may cross when each of them has to be looked at.
constexpr size_t scanLimit = 64;

class MoveFolder {
public:
  MoveFolder(VirtualCode &code, const microcode::Profile &profile)
      : code(code), profile(profile), writers(code.slots.size()), readers(code.slots.size()) {
    int depth = 0;
    for (size_t i = 0; i < code.instructions.size(); ++i) {
      const VirtualInstruction &instruction = code.instructions[i];
      depth += instruction.head.opcode == Opcode::If || instruction.head.opcode == Opcode::Rep ? 1 : 0;
      depth -= instruction.head.opcode == Opcode::EndIf || instruction.head.opcode == Opcode::EndRep ? 1 : 0;
      isNested.push_back(depth > 0);
      for (Slot slot : instruction.slotsRead())
        ++readers[slot];
      noteWrites(i, 1);
    }
  }

  /// Goes backward, so that what a fold makes of an earlier move can be folded in turn.
  void run() {
    for (size_t i = code.instructions.size(); i-- > 0;)
      if (isCandidate(code.instructions[i]))
        fold(i);
    code.compact();
  }

private:
  using Producers = llvm::SmallVector<size_t, 2>;

  static unsigned outputLane(const VirtualOperand &target, uint32_t lane) {
    return static_cast<unsigned>(target.reg.index) * 4 + lane;
  }

  static bool isOutput(const VirtualOperand &target) {
    return target.kind == VirtualOperand::Kind::Fixed && target.reg.file == RegisterFile::Output;
  }

  void noteWrites(size_t index, int change) {
    const VirtualInstruction &instruction = code.instructions[index];
    for (Slot slot : instruction.slotsWritten())
      if (change > 0)
        writers[slot].push_back(index);
      else
        llvm::erase(writers[slot], index);
    if (isOutput(instruction.destination))
      for (uint32_t lane : instruction.destination.used())
        outputWriters[outputLane(instruction.destination, lane)] += change;
  }

  bool isCandidate(const VirtualInstruction &move) const {
    if (move.head.opcode != Opcode::Mov || move.head.setsCondition || !move.sources[0].isVirtual() ||
        !move.sources[0].isPlain())
      return false;
    if (!move.isCopy())
      return move.destination.isVirtual() ||
             (isOutput(move.destination) && !profile.has(microcode::Capability::OutputsByMove));
    auto slots = move.sources[0].used();
    llvm::sort(slots);
    return std::adjacent_find(slots.begin(), slots.end()) != slots.end();
  }

  /// Returns the instructions that write the move's sources, if it is the only reader of all that they write.
  std::optional<Producers> producersOf(size_t index) const {
    auto slots = code.instructions[index].sources[0].used();
    Producers producers;
    for (Slot slot : slots)
      for (size_t writer : writers[slot])
        if (!llvm::is_contained(producers, writer))
          producers.push_back(writer);
    // The moves that gather values with other readers are better left to the coalescer.
    auto isGathered = [&](Slot slot) {
      return code.slots[slot].origin != slot && readers[code.slots[slot].origin] > 1;
    };
    if (producers.size() > 1 && llvm::any_of(slots, isGathered))
      return std::nullopt;
    for (size_t producer : producers) {
      auto isShared = [&](Slot slot) { return readers[slot] != llvm::count(slots, slot); };
      if (producer > index || llvm::any_of(code.instructions[producer].slotsWritten(), isShared))
        return std::nullopt;
    }
    return producers.empty() ? std::nullopt : std::optional(producers);
  }

  /// Returns `producer` as it would be if it wrote the move's destination.
  std::optional<VirtualInstruction> retarget(const VirtualInstruction &producer, const VirtualInstruction &move) const {
    const VirtualOperand &target = move.destination;
    bool clamps = move.head.clamp != microcode::Clamp::None;
    bool isFloat = resultType(producer.head) == microcode::DataType::Float;
    if (producer.head.setsCondition || (clamps && !(producer.rules.canClamp && isFloat)) ||
        (move.isConditional() && producer.isConditional()) || (producer.rules.needsTemporary && !target.isVirtual()))
      return std::nullopt;
    const bool isScalar = isOutput(target) && llvm::is_contained(code.scalarOutputs, target.reg.index);
    if ((isScalar && !producer.rules.canBeScalar) || (move.isConditional() && !producer.rules.canPredicate))
      return std::nullopt;

    VirtualInstruction result = producer;
    result.destination = target;
    result.destination.mask = 0;
    result.head.clamp = clamps ? move.head.clamp : producer.head.clamp;
    if (move.isConditional())
      result.head.condition = move.head.condition;
    if (producer.isLaneWise())
      for (VirtualOperand &source : result.sources)
        source.mask = 0;
    for (unsigned entry = 0; entry < 4; ++entry)
      for (unsigned old = 0; old < 4; ++old)
        if (move.sources[0].uses(entry) && producer.destination.uses(old) &&
            producer.destination.entries[old] == move.sources[0].entries[entry] &&
            !moveEntry(result, producer, old, move, entry))
          return std::nullopt;
    if (producer.rules.writesAllLanes && result.destination.mask != microcode::allLanes)
      return std::nullopt;
    const auto isInTarget = [&](Slot slot) {
      return code.slots[slot].virtualRegister == code.slots[target.used()[0]].virtualRegister;
    };
    if (producer.rules.avoidsSources && target.isVirtual() && llvm::any_of(producer.slotsRead(), isInTarget))
      return std::nullopt;
    return result;
  }

  /// Makes `result` write what `producer` wrote to entry `old` to the place of the move's `entry`.
  bool moveEntry(VirtualInstruction &result, const VirtualInstruction &producer, unsigned old,
                 const VirtualInstruction &move, unsigned entry) const {
    uint32_t place = move.destination.entries[entry];
    if (producer.hasFixedLanes()) {
      if (result.destination.uses(old) || !(move.destination.isVirtual() ? mayPin(move, place, old) : place == old))
        return false;
      result.destination.set(old, place);
      result.head.condition.swizzle[old] = move.head.condition.swizzle[entry];
      return true;
    }
    // With only the basic swizzles, a vector's lanes must stay where they are.
    bool isVector = producer.isLaneWise() && producer.destination.used().size() > 1;
    if (isVector && !profile.has(microcode::Capability::ArbitrarySwizzles) &&
        (!move.destination.isVirtual() || code.slots[place].pin != code.slots[producer.destination.entries[old]].pin))
      return false;
    result.destination.set(entry, place);
    if (producer.isConditional())
      result.head.condition.swizzle[entry] = producer.head.condition.swizzle[old];
    if (producer.isLaneWise())
      for (auto [source, original] : llvm::zip(result.sources, producer.sources))
        if (original.uses(old))
          source.set(entry, original.entries[old]);
    return true;
  }

  bool mayPin(const VirtualInstruction &move, Slot slot, unsigned lane) const {
    if (code.slots[slot].pin)
      return code.slots[slot].pin == lane;
    return !code.isLaneTaken(slot, lane) && !move.isConditional();
  }

  /// Says whether nothing between the two instructions ends the block or is `inTheWay`.
  bool isClear(size_t first, size_t last, llvm::function_ref<bool(size_t)> inTheWay) const {
    if (last - first > scanLimit)
      return false;
    for (size_t i = first + 1; i < last; ++i)
      if (code.instructions[i].endsBlock() || inTheWay(i))
        return false;
    return true;
  }

  /// Says whether the move's destination may be written as early as its producers run.
  bool mayWriteEarly(size_t index, const Producers &producers) {
    const VirtualOperand &target = code.instructions[index].destination;
    auto lanes = target.used();
    auto isOnlyWriter = [&](uint32_t lane) {
      return target.isVirtual() ? writers[lane].size() == 1
                                : profile.stage != Stage::Primitive && outputWriters[outputLane(target, lane)] == 1;
    };
    // Direct3D forbids a pixel's outputs under flow control or a predicate.
    if (isOutput(target) && profile.family == microcode::Family::Direct3D && profile.stage == Stage::Pixel &&
        llvm::any_of(producers, [&](size_t i) { return isNested[i] || code.instructions[i].isConditional(); }))
      return false;
    if (llvm::all_of(lanes, isOnlyWriter))
      return true;
    return isOutput(target) && isClear(*llvm::min_element(producers), index, [&](size_t i) {
             const VirtualOperand &other = code.instructions[i].destination;
             return isOutput(other) && other.reg == target.reg &&
                    llvm::any_of(other.used(), [&](uint32_t lane) { return llvm::is_contained(lanes, lane); });
           });
  }

  /// Says whether the producer's sources still hold their values at the move.
  bool mayComputeLate(size_t producer, size_t index) const {
    const VirtualInstruction &instruction = code.instructions[producer];
    auto slots = instruction.slotsRead();
    auto isStable = [](const VirtualOperand &source) {
      return source.kind != VirtualOperand::Kind::Fixed ||
             (!source.reg.relative && source.reg.file != RegisterFile::Temporary);
    };
    return llvm::all_of(instruction.sources, isStable) && isClear(producer, index, [&](size_t i) {
             return llvm::any_of(code.instructions[i].slotsWritten(),
                                 [&](Slot slot) { return llvm::is_contained(slots, slot); });
           });
  }

  void replace(size_t index, VirtualInstruction instruction) {
    noteWrites(index, -1);
    for (Slot slot : code.instructions[index].slotsRead())
      --readers[slot];
    if (instruction.hasFixedLanes() && instruction.destination.isVirtual())
      for (uint8_t lane = 0; lane < 4; ++lane)
        if (instruction.destination.uses(lane))
          code.slots[instruction.destination.entries[lane]].pin = lane;
    code.instructions[index] = std::move(instruction);
    noteWrites(index, 1);
    for (Slot slot : code.instructions[index].slotsRead())
      ++readers[slot];
  }

  void fold(size_t index) {
    std::optional<Producers> producers = producersOf(index);
    if (!producers)
      return;
    const VirtualInstruction &move = code.instructions[index];
    llvm::SmallVector<VirtualInstruction, 2> folded;
    for (size_t producer : *producers) {
      std::optional<VirtualInstruction> result = retarget(code.instructions[producer], move);
      if (!result)
        return;
      folded.push_back(std::move(*result));
    }

    if (!move.isConditional() && mayWriteEarly(index, *producers)) {
      // The slots no longer mirror others, and may now be written more than once.
      for (Slot slot : move.slotsWritten())
        code.slots[slot].origin = slot;
      replace(index, {});
      for (auto [producer, result] : llvm::zip(*producers, folded))
        replace(producer, std::move(result));
    } else if (producers->size() == 1 && !code.instructions[producers->front()].isConditional() &&
               mayComputeLate(producers->front(), index)) {
      replace(producers->front(), {});
      replace(index, std::move(folded.front()));
    }
  }

  VirtualCode &code;
  const microcode::Profile &profile;
  /// These two are by slot.
  std::vector<llvm::SmallVector<size_t, 1>> writers;
  std::vector<long> readers;
  /// By instruction.
  std::vector<bool> isNested;
  llvm::DenseMap<unsigned, int> outputWriters;
};

} // namespace

void foldMoves(VirtualCode &code, const microcode::Profile &profile) { MoveFolder(code, profile).run(); }

} // namespace facet::backends
