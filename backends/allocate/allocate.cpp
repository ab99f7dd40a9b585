#include "backends/allocate/allocate.h"

#include "backends/allocate/banks.h"
#include "backends/allocate/coalesce.h"
#include "backends/allocate/read_depth.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

namespace facet::backends {
namespace {

/// When each lane of a machine register is taken.
using Occupancy = std::array<LiveRange, 4>;
/// The lane of each column of a bundle.
using Arrangement = std::array<uint8_t, 4>;

unsigned startOf(const Bundle &bundle) {
  unsigned start = ~0U;
  for (const Column &column : bundle)
    start = std::min(start, column.range.front().begin);
  return start;
}

std::optional<Arrangement> arrange(const Bundle &bundle, const Occupancy &occupancy) {
  std::array<unsigned, 4> allowed{};
  for (size_t i = 0; i < bundle.size(); ++i) {
    for (uint8_t lane = 0; lane < 4; ++lane)
      if (bundle[i].pin.value_or(lane) == lane && !interfere(bundle[i].range, occupancy[lane]))
        allowed[i] |= 1U << lane;
    if (allowed[i] == 0)
      return std::nullopt;
  }
  Arrangement lanes{0, 1, 2, 3};
  do {
    if (llvm::all_of(llvm::seq(bundle.size()), [&](size_t i) { return (allowed[i] >> lanes[i] & 1) != 0; }))
      return lanes;
  } while (std::next_permutation(lanes.begin(), lanes.end()));
  return std::nullopt;
}

/// With `readDepth` given, a bundle takes no register in which it would make more levels of dependent texture reads.
std::vector<Place> assign(const VirtualCode &code, unsigned firstRegister, const microcode::Profile &profile,
                          std::optional<unsigned> readDepth) {
  const Coalescing coalescing = coalesce(code, readDepth);
  const std::vector<Bundle> &bundles = coalescing.bundles;
  const std::vector<Slot> &leaders = coalescing.leaders;
  llvm::SmallVector<const Bundle *> order(llvm::make_pointer_range(bundles));
  llvm::stable_sort(order, [](const Bundle *a, const Bundle *b) { return startOf(*a) < startOf(*b); });

  std::vector<microcode::Precision> needed = slotPrecisions(code, profile);
  for (Slot slot = 0; slot < needed.size(); ++slot)
    needed[leaders[slot]] = std::min(needed[leaders[slot]], needed[slot]);
  for (Slot slot : code.results)
    needed[leaders[slot]] = microcode::Precision::Full;

  std::vector<Place> places(code.slots.size());
  // By leader. Until a bundle has its register, it counts as having one to itself, numbered after all real ones.
  std::vector<unsigned> allocated(code.slots.size());
  const auto put = [&](const Bundle &bundle, size_t reg) {
    for (const Column &column : bundle)
      allocated[column.leader] = static_cast<unsigned>(reg);
  };
  for (size_t i = 0; i < bundles.size(); ++i)
    put(bundles[i], bundles.size() + i);
  std::vector<Occupancy> registers;
  std::vector<microcode::Precision> precisions;
  for (const Bundle *bundle : order) {
    microcode::Precision precision = microcode::Precision::Fixed;
    for (const Column &column : *bundle)
      precision = std::min(precision, needed[column.leader]);
    for (unsigned reg = 0;; ++reg) {
      if (reg == registers.size()) {
        registers.emplace_back();
        precisions.push_back(precision);
      }
      std::optional<Arrangement> lanes = precisions[reg] == precision ? arrange(*bundle, registers[reg]) : std::nullopt;
      const auto meetsOneApart = [&](const Column &column) {
        return llvm::any_of(column.apart, [&](Slot slot) { return allocated[leaders[slot]] == reg; });
      };
      if (!lanes || llvm::any_of(*bundle, meetsOneApart))
        continue;
      put(*bundle, reg);
      if (readDepth && dependentReadDepth(code, [&](Slot slot) { return allocated[leaders[slot]]; }) > *readDepth)
        continue;
      for (auto [column, lane] : llvm::zip(*bundle, *lanes)) {
        unite(registers[reg][lane], column.range);
        places[column.leader].lane = lane;
      }
      break;
    }
  }

  auto results = llvm::to_vector<2>(llvm::map_range(code.results, [&](Slot slot) { return allocated[leaders[slot]]; }));
  std::vector<microcode::Register> numbers = numberRegisters(precisions, results, firstRegister, profile);
  for (Slot slot = 0; slot < places.size() && !numbers.empty(); ++slot)
    places[slot] = {numbers[allocated[leaders[slot]]], places[leaders[slot]].lane};
  return places;
}

} // namespace

std::vector<Place> allocateRegisters(const VirtualCode &code, unsigned firstRegister,
                                     const microcode::Profile &profile) {
  std::vector<Place> places = assign(code, firstRegister, profile, std::nullopt);
  const microcode::Limits &limits = profile.limits;
  // Minding the depth takes quadratic time, and cannot help a program that is far too long.
  if (limits.dependentReads == 0 || code.instructions.size() / 4 > limits.instructions ||
      dependentReadDepth(code, [&](Slot slot) { return static_cast<unsigned>(places[slot].reg.index); }) <=
          limits.dependentReads)
    return places;
  const unsigned least = dependentReadDepth(code, [&](Slot slot) { return code.slots[slot].virtualRegister; });
  return assign(code, firstRegister, profile, std::max(least, limits.dependentReads));
}

} // namespace facet::backends
