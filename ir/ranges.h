// Value range analysis: what is known of the numbers that a lane may hold.
#pragma once

#include "ir/module.h"

#include <llvm/ADT/DenseMap.h>

#include <algorithm>
#include <limits>

namespace facet::ir {

/// The bounds hold for every value but NaN. They do not tell -0 from 0.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool isWhole = false;
  bool mayBeNan = true;

  bool isWithin(double least, double most) const { return low >= least && high <= most; }
  bool mayBeInfinite() const {
    return !isWithin(std::numeric_limits<float>::lowest(), std::numeric_limits<float>::max());
  }
  bool isFinite() const { return !mayBeNan && !mayBeInfinite(); }
};

/// Nothing is assumed of real uniforms, inputs and texels: each may be infinite, or NaN.
class Ranges {
public:
  /// Knows nothing of the parameters of loops.
  Ranges() = default;
  /// Also knows the counters of the entry's loops, which are the parameters that only take literal steps. The module
  /// may be rewritten afterwards, as long as its values keep their meaning.
  explicit Ranges(const Module &module);

  /// Asking in program order keeps this quick, and as exact as it can be.
  Range of(Lane lane) { return of(lane, 8); }
  /// Returns a range that holds all the lanes.
  Range of(const Operand &operand);
  /// States what the caller knows of a lane of a value, before anything that reads it is asked for.
  void assume(Lane lane, Range range);
  /// States how often a loop continues at most, which bounds its counters, before any of them is asked for.
  void assumeRepeats(const Instruction &loop, unsigned repeats) { loopRepeats[&loop] = repeats; }

private:
  struct Counter {
    size_t place = 0;
    Range step{0, 0, true, false};
  };

  void findCounters(const Instruction &loop);
  Range of(Lane lane, unsigned depth);
  Range compute(Lane lane, unsigned depth);
  Range ofCounter(Lane lane, unsigned depth);
  Range ofBranch(Lane lane, unsigned depth);
  Range ofLaneWise(const Instruction &instruction, unsigned lane, unsigned depth);
  Range product(Lane a, Lane b, unsigned depth);

  std::vector<std::array<std::optional<Range>, maxLanes>> known;
  llvm::DenseMap<uint64_t, Counter> counters;
  llvm::DenseMap<const Instruction *, unsigned> loopRepeats;
};

} // namespace facet::ir
