#pragma once

#include "backends/allocate/liveness.h"

namespace facet::backends {

/// Slots that will share one lane.
struct Column {
  Slot leader;
  LiveRange range;
  std::optional<uint8_t> pin;
  /// Slots that must lie in another register, as a source that an instruction cannot overwrite must.
  llvm::SmallVector<Slot, 0> apart;
};

/// At most four columns that will share one register.
using Bundle = llvm::SmallVector<Column, 4>;

struct Coalescing {
  std::vector<Bundle> bundles;
  /// For each slot, the leader of its column.
  std::vector<Slot> leaders;
};

/// Joins virtual registers wherever that makes a copy needless and the lanes still fit in one register.
/// Those copies become moves of a lane to itself. With `readDepth` given, no join makes more levels of dependent
/// texture reads than that.
Coalescing coalesce(const VirtualCode &code, std::optional<unsigned> readDepth);

} // namespace facet::backends
