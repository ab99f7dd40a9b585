#include "backends/allocate/coalesce.h"

#include "backends/allocate/read_depth.h"

#include <llvm/ADT/STLExtras.h>

#include <numeric>

namespace facet::backends {
namespace {

/// The columns of two bundles, and which of them are to become one.
class JoinPlan {
public:
  explicit JoinPlan(llvm::SmallVector<Column *, 8> columns)
      : columns(std::move(columns)), leaders(this->columns.size()) {
    std::iota(leaders.begin(), leaders.end(), size_t{0});
  }

  /// Returns false, and changes nothing, if the two cannot share a lane.
  bool identify(size_t a, size_t b) {
    a = leaders[a];
    b = leaders[b];
    if (a == b)
      return true;
    for (size_t i = 0; i < columns.size(); ++i)
      for (size_t j = 0; j < columns.size(); ++j)
        if (leaders[i] == a && leaders[j] == b && clash(*columns[i], *columns[j]))
          return false;
    std::ranges::replace(leaders, std::max(a, b), std::min(a, b));
    return true;
  }

  /// Shares lanes until four are enough. Returns false if they cannot be.
  bool fit() {
    for (size_t i = 0; i < columns.size(); ++i)
      for (size_t j = 0; j < i; ++j)
        if (columns[i]->pin && columns[i]->pin == columns[j]->pin && !identify(i, j))
          return false;
    for (size_t i = 0; i < columns.size(); ++i)
      for (size_t j = 0; j < i && laneCount() > 4; ++j)
        identify(i, j);
    return laneCount() <= 4;
  }

  /// Returns the joined columns, and links the leader of each that was absorbed to its new one.
  Bundle carryOut(std::vector<Slot> &slotLeaders) {
    Bundle bundle;
    for (size_t leader = 0; leader < columns.size(); ++leader) {
      if (leaders[leader] != leader)
        continue;
      Column &joined = bundle.emplace_back(std::move(*columns[leader]));
      for (size_t i = leader + 1; i < columns.size(); ++i) {
        if (leaders[i] != leader)
          continue;
        Column &other = *columns[i];
        if (other.range.size() > joined.range.size())
          std::swap(joined, other);
        slotLeaders[other.leader] = joined.leader;
        unite(joined.range, other.range);
        joined.apart.append(other.apart);
        joined.pin = joined.pin ? joined.pin : other.pin;
      }
    }
    return bundle;
  }

private:
  static bool clash(const Column &a, const Column &b) {
    return (a.pin && b.pin && a.pin != b.pin) || interfere(a.range, b.range);
  }

  size_t laneCount() const {
    size_t count = 0;
    for (size_t i = 0; i < leaders.size(); ++i)
      count += leaders[i] == i ? 1U : 0U;
    return count;
  }

  llvm::SmallVector<Column *, 8> columns;
  llvm::SmallVector<size_t, 8> leaders;
};

/// Returns for each slot those with which it cannot share a register.
std::vector<llvm::SmallVector<Slot, 0>> findSlotsApart(const VirtualCode &code) {
  std::vector<llvm::SmallVector<Slot, 0>> apart(code.slots.size());
  for (const VirtualInstruction &instruction : code.instructions) {
    for (size_t i = 0; i < instruction.sources.size() && instruction.destination.isVirtual(); ++i) {
      if ((instruction.rules.avoidsSources >> i & 1) == 0 || !instruction.sources[i].isVirtual())
        continue;
      const Slot written = instruction.destination.used()[0], read = instruction.sources[i].used()[0];
      apart[written].push_back(read);
      apart[read].push_back(written);
    }
  }
  return apart;
}

class Coalescer {
public:
  Coalescer(const VirtualCode &code, std::optional<unsigned> readDepth)
      : code(code), readDepth(readDepth), bundles(code.virtualRegisters), leaders(code.slots.size()),
        bundleOf(code.slots.size()) {
    std::iota(leaders.begin(), leaders.end(), Slot{0});
    std::vector<LiveRange> ranges = computeLiveness(code);
    auto apart = findSlotsApart(code);
    for (Slot slot = 0; slot < ranges.size(); ++slot) {
      const SlotInfo &info = code.slots[slot];
      bundleOf[slot] = info.virtualRegister;
      if (!ranges[slot].empty())
        bundles[info.virtualRegister].push_back({slot, std::move(ranges[slot]), info.pin, std::move(apart[slot])});
    }
  }

  /// Gives both sides of a copy the same lanes, if it can.
  void join(const VirtualInstruction &copy) {
    const VirtualOperand &target = copy.destination;
    const VirtualOperand &source = copy.sources[0];
    unsigned kept = bundleOf[find(source.used()[0])];
    unsigned absorbed = bundleOf[find(target.used()[0])];
    llvm::SmallVector<Column *, 8> columns(llvm::make_pointer_range(bundles[kept]));
    if (absorbed != kept)
      llvm::append_range(columns, llvm::make_pointer_range(bundles[absorbed]));
    auto columnOf = [&](Slot slot) {
      auto *found = llvm::find_if(columns, [&](const Column *column) { return column->leader == find(slot); });
      return static_cast<size_t>(found - columns.begin());
    };

    JoinPlan plan(columns);
    for (unsigned entry = 0; entry < 4; ++entry)
      if (target.uses(entry) && source.uses(entry) &&
          !plan.identify(columnOf(source.entries[entry]), columnOf(target.entries[entry])))
        return;
    const auto joinedBundleOf = [&](Slot slot) {
      return bundleOf[find(slot)] == absorbed ? kept : bundleOf[find(slot)];
    };
    const auto meetsOneApart = [&](const Column &column) {
      return llvm::any_of(column.apart, [&](Slot slot) { return bundleOf[find(slot)] == kept; });
    };
    if (llvm::any_of(bundles[absorbed], meetsOneApart) || !plan.fit() ||
        (readDepth && dependentReadDepth(code, joinedBundleOf) > *readDepth))
      return;
    Bundle joined = plan.carryOut(leaders);
    for (const Column &column : joined)
      bundleOf[column.leader] = kept;
    bundles[absorbed].clear();
    bundles[kept] = std::move(joined);
  }

  Coalescing finish() {
    for (Slot slot = 0; slot < leaders.size(); ++slot)
      leaders[slot] = find(slot);
    std::erase_if(bundles, [](const Bundle &bundle) { return bundle.empty(); });
    return {std::move(bundles), std::move(leaders)};
  }

private:
  Slot find(Slot slot) {
    while (leaders[slot] != slot)
      slot = leaders[slot] = leaders[leaders[slot]];
    return slot;
  }

  const VirtualCode &code;
  std::optional<unsigned> readDepth;
  std::vector<Bundle> bundles;
  std::vector<Slot> leaders;
  /// True of leaders only.
  std::vector<unsigned> bundleOf;
};

} // namespace

Coalescing coalesce(const VirtualCode &code, std::optional<unsigned> readDepth) {
  std::vector<std::pair<int, const VirtualInstruction *>> copies;
  int depth = 0;
  for (const VirtualInstruction &instruction : code.instructions) {
    depth += instruction.head.opcode == microcode::Opcode::Rep ? 1 : 0;
    depth -= instruction.head.opcode == microcode::Opcode::EndRep ? 1 : 0;
    if (instruction.isCopy())
      copies.emplace_back(depth, &instruction);
  }
  // Copies in inner loops run most often, so they go first.
  llvm::stable_sort(copies, [](const auto &a, const auto &b) { return a.first > b.first; });

  Coalescer coalescer(code, readDepth);
  for (auto [loopDepth, copy] : copies)
    coalescer.join(*copy);
  return coalescer.finish();
}

} // namespace facet::backends
