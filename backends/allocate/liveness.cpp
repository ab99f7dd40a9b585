#include "backends/allocate/liveness.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SparseBitVector.h>

namespace facet::backends {
namespace {

using microcode::Opcode;
using SlotSet = llvm::SparseBitVector<>;

struct Block {
  unsigned begin = 0;
  unsigned end = 0;
  llvm::SmallVector<size_t, 2> successors;
  SlotSet liveIn;
};

/// Returns the blocks in order, the last of them being the program's end.
std::vector<Block> findBlocks(const VirtualCode &code) {
  struct Loop {
    size_t firstBlock;
    llvm::SmallVector<size_t> breaks;
    llvm::SmallVector<size_t> continues;
  };
  std::vector<Block> blocks(1);
  std::vector<Loop> loops;
  // For each open `if`, the block that jumps past the arm being read.
  std::vector<size_t> jumps;
  for (unsigned i = 0; i < code.instructions.size(); ++i) {
    const VirtualInstruction &instruction = code.instructions[i];
    size_t current = blocks.size() - 1;
    size_t next = current + 1;
    blocks[current].end = i + 1;
    bool goesOn = true;
    switch (instruction.head.opcode) {
    case Opcode::If: jumps.push_back(current); break;
    case Opcode::Else:
      blocks[std::exchange(jumps.back(), current)].successors.push_back(next);
      goesOn = false;
      break;
    case Opcode::EndIf:
      blocks[jumps.back()].successors.push_back(next);
      jumps.pop_back();
      break;
    case Opcode::Rep: loops.push_back({next}); break;
    case Opcode::Brk:
    case Opcode::Cont:
      (instruction.head.opcode == Opcode::Brk ? loops.back().breaks : loops.back().continues).push_back(current);
      goesOn = instruction.isConditional() || !instruction.sources.empty();
      break;
    case Opcode::EndRep:
      loops.back().continues.push_back(current);
      for (size_t block : loops.back().continues) {
        blocks[block].successors.push_back(loops.back().firstBlock);
        if (instruction.fallsThrough)
          blocks[block].successors.push_back(next);
      }
      // The count may be zero.
      if (instruction.fallsThrough)
        blocks[loops.back().firstBlock - 1].successors.push_back(next);
      for (size_t block : loops.back().breaks)
        blocks[block].successors.push_back(next);
      loops.pop_back();
      goesOn = false;
      break;
    default: continue;
    }
    if (goesOn)
      blocks[current].successors.push_back(next);
    blocks.push_back({i + 1, i + 1});
  }
  return blocks;
}

SlotSet liveOut(const std::vector<Block> &blocks, const Block &block) {
  SlotSet live;
  for (size_t successor : block.successors)
    live |= blocks[successor].liveIn;
  return live;
}

void solveLiveIn(const VirtualCode &code, std::vector<Block> &blocks) {
  for (bool changed = blocks.size() > 1; std::exchange(changed, false);) {
    for (Block &block : llvm::reverse(blocks)) {
      SlotSet live = liveOut(blocks, block);
      for (unsigned i = block.end; i-- > block.begin;) {
        const VirtualInstruction &instruction = code.instructions[i];
        if (!instruction.isConditional())
          for (Slot slot : instruction.slotsWritten())
            live.reset(slot);
        for (Slot slot : instruction.slotsRead())
          live.set(slot);
      }
      changed |= block.liveIn |= live;
    }
  }
}

/// Appends a segment that begins no earlier than the last.
void extend(LiveRange &range, Segment segment) {
  if (!range.empty() && range.back().origin == segment.origin && range.back().end >= segment.begin)
    range.back().end = std::max(range.back().end, segment.end);
  else
    range.push_back(segment);
}

const Segment *firstEndingAfter(const LiveRange &range, unsigned time) {
  return llvm::partition_point(range, [&](const Segment &segment) { return segment.end <= time; });
}

} // namespace

std::vector<LiveRange> computeLiveness(const VirtualCode &code) {
  std::vector<Block> blocks = findBlocks(code);
  solveLiveIn(code, blocks);

  std::vector<LiveRange> ranges(code.slots.size());
  auto add = [&](Slot slot, unsigned begin, unsigned end) {
    ranges[slot].push_back({begin, end, code.slots[slot].origin});
  };
  // The end of the segment that is being built, or zero for a dead slot.
  std::vector<unsigned> liveUntil(code.slots.size());
  for (const Block &block : blocks) {
    std::vector<Slot> opened;
    auto open = [&](Slot slot, unsigned end) {
      if (liveUntil[slot] == 0) {
        liveUntil[slot] = end;
        opened.push_back(slot);
      }
    };
    for (Slot slot : liveOut(blocks, block))
      open(slot, 2 * block.end);
    for (unsigned i = block.end; i-- > block.begin;) {
      const VirtualInstruction &instruction = code.instructions[i];
      for (Slot slot : instruction.slotsWritten()) {
        open(slot, 2 * i + 2);
        if (!instruction.isConditional())
          add(slot, 2 * i + 1, std::exchange(liveUntil[slot], 0));
      }
      for (Slot slot : instruction.slotsRead())
        open(slot, 2 * i + 1);
    }
    for (Slot slot : opened)
      if (liveUntil[slot] != 0)
        add(slot, 2 * block.begin, std::exchange(liveUntil[slot], 0));
  }

  for (LiveRange &range : ranges) {
    if (range.size() < 2)
      continue;
    LiveRange pieces = std::exchange(range, {});
    llvm::sort(pieces, [](const Segment &a, const Segment &b) { return a.begin < b.begin; });
    for (Segment piece : pieces)
      extend(range, piece);
  }
  return ranges;
}

bool interfere(const LiveRange &a, const LiveRange &b) {
  if (a.size() > b.size())
    return interfere(b, a);
  for (const Segment &segment : a)
    for (const Segment *other = firstEndingAfter(b, segment.begin); other != b.end() && other->begin < segment.end;
         ++other)
      if (other->origin != segment.origin)
        return true;
  return false;
}

void unite(LiveRange &into, const LiveRange &other) {
  if (other.empty())
    return;
  // Ranges mostly grow at their end, so only that is rebuilt.
  auto kept = static_cast<size_t>(firstEndingAfter(into, other.front().begin) - into.begin());
  LiveRange tail;
  std::merge(into.begin() + kept, into.end(), other.begin(), other.end(), std::back_inserter(tail),
             [](const Segment &a, const Segment &b) { return a.begin < b.begin; });
  into.truncate(kept);
  for (Segment segment : tail)
    extend(into, segment);
}

} // namespace facet::backends
