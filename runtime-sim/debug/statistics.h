// How much work each stage of a draw did.
#pragma once

#include "runtime-sim/debug/replay.h"
#include "runtime-sim/pipeline/observer.h"

namespace facet::sim {

/// Such as "culled".
std::string_view nameOf(PrimitiveFate fate);

class Statistics {
public:
  void addBatch(Stage stage, ThreadMask active, const Subjects &subjects, const Replay &run);
  void addPrimitive(PrimitiveFate fate) { ++primitives[fate]; }
  void addFragment(std::string_view rejectedBy);
  /// Returns an indented line for each stage.
  std::string describe() const;

private:
  struct Work {
    uint64_t runs = 0;
    uint64_t helpers = 0;
    uint64_t instructions = 0;
    uint64_t longestRun = 0;
    uint64_t lookups = 0;
    uint64_t emittedVertices = 0;
  };
  std::string describeProgram(Stage stage) const;

  std::map<Stage, Work> programs;
  std::map<PrimitiveFate, uint64_t> primitives;
  uint64_t passed = 0;
  std::map<std::string, uint64_t> rejected;
};

} // namespace facet::sim
