// Watches a render: transcripts of chosen threads, counts, costs and faults. docs/debugging.md shows the results.
#pragma once

#include "runtime-sim/debug/statistics.h"
#include "runtime-sim/state/image.h"
#include "support/diagnostics.h"

#include <functional>
#include <set>

namespace facet::sim {

/// Counted from the top left corner, as picture viewers do.
struct PixelPlace {
  unsigned x = 0;
  unsigned y = 0;
  friend auto operator<=>(const PixelPlace &, const PixelPlace &) = default;
};

struct DebugOptions {
  /// The threads to make transcripts of.
  std::set<PixelPlace> pixels;
  std::set<uint32_t> vertices;
  std::set<uint32_t> primitives;
  /// Watches every batch, as counts and costs need. Otherwise faults are sought in a sample.
  bool watchesAll = false;
  /// Is told how much of the render is done, from 0 to 1. It may be empty.
  std::function<void(double)> onProgress;
};

class Debugger final : public PipelineObserver {
public:
  /// Faults go to `diagnostics`, as warnings.
  Debugger(DebugOptions options, const SourceManager &sources, const LineMap &lines, Diagnostics &diagnostics);

  bool watchesEverything() const override;
  bool wantsSample(Stage stage) const override;
  void drawBegins(const DrawFacts &facts) override;
  void drawAdvanced(double share) override;
  void batchRan(const microcode::Program &program, const Batch &batch, const Subjects &subjects,
                ThreadMask givingNaN) override;
  void primitiveSetUp(uint32_t id, PrimitiveFate fate) override;
  void fragmentMerged(unsigned thread, std::string_view rejectedBy) override;

  std::string transcripts() const;
  /// Returns a line for each chosen thread that never ran.
  std::string unseenThreads() const;
  /// These two need `watchesAll`.
  std::string statistics() const;
  /// Returns the instructions that were executed for each pixel of the picture. It is empty if no draw drew to it.
  const Grid<uint64_t> &costs() const { return pixelCosts; }

private:
  PixelPlace placeOf(const ThreadSubject &subject) const;
  std::string describe(Stage stage, const ThreadSubject &subject) const;
  bool follow(Stage stage, const ThreadSubject &subject);
  bool sample(Stage stage, ThreadMask givingNaN);
  void count(Stage stage, ThreadMask active, const Subjects &subjects, const Replay &run);
  void report(const Fault &fault, const std::string &subject);

  DebugOptions options;
  /// Those of the chosen threads that have not been seen yet.
  DebugOptions unseen;
  const SourceManager &sources;
  const LineMap &lines;
  Diagnostics &diagnostics;

  DrawFacts draw;
  struct DrawState {
    /// By stage.
    std::array<unsigned, 3> samplesTaken{};
    /// With their instances. A vertex is shaded again when primitives far apart use it.
    std::set<std::pair<uint32_t, uint32_t>> followedVertices;
  } state;

  std::vector<std::string> entries;
  /// For the threads of the last pixel batch, the entry that awaits the verdict of the raster operations.
  std::map<unsigned, size_t> awaitingVerdict;
  std::vector<Statistics> counts;
  Grid<uint64_t> pixelCosts;
  std::set<std::tuple<Fault::Kind, FileId, uint32_t>> reported;
};

} // namespace facet::sim
