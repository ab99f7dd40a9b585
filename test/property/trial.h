// Compiles one random program, and compares what comes of it with the evaluation of its unoptimized IR.
#pragma once

#include "ir/evaluate.h"
#include "runtime-sim/eval/run.h"
#include "test/property/generator/random.h"
#include "tools/driver/compile.h"

namespace facet::test {

inline constexpr unsigned shards = 4;

/// Returns one shard's part of the seeds. They start at FACET_PROPERTY_FIRST_SEED, or else 0, and all shards together
/// have FACET_PROPERTY_PROGRAMS of them, or else `programs`.
std::vector<unsigned> seedsOfShard(unsigned shard, unsigned programs);

/// Each check returns the first fault, or an empty string.
class Trial {
protected:
  explicit Trial(unsigned seed) : random(seed) {}
  void setSource(std::string text) { file = sources.addFile("random.cg", std::move(text)); }
  /// Chooses the inputs of some runs, and records what the source gives for them.
  std::string evaluateSource(unsigned runs);
  std::string checkOptimizedIr();
  std::string checkListing();
  /// Says whether the last compile failed only because the program is beyond the profile's limits, or has an output
  /// that it lacks.
  bool doesNotFit() const;
  /// Adds to a fault all that is needed to repeat it.
  std::string describe(const std::string &fault) const;

  Random random;
  driver::CompileOptions options;

private:
  struct Run {
    std::map<std::string, std::vector<double>> uniforms;
    std::vector<sim::VaryingValues> vertices;
    ir::Evaluation expected;
  };

  ir::Evaluation evaluate(const ir::Module &module, const Run &run) const;
  static ir::Evaluation execute(const microcode::Program &program, const Run &run);
  /// Returns the inputs as `facet-run --eval` reads them.
  static std::string inputsOf(const Run &run);
  std::string compare(unsigned verticesOut, const std::function<ir::Evaluation(const Run &)> &evaluateRun) const;
  std::optional<FileId> compile(driver::Output output);
  std::optional<ir::Module> compileToIr(driver::Output output);

  SourceManager sources;
  FileId file = 0;
  std::unique_ptr<FileSystem> files = makeDiskFileSystem();
  Diagnostics diagnostics;
  std::string latestOutput;
  /// The expected results point into it.
  std::optional<ir::Module> lowered;
  std::vector<Run> runs;
};

} // namespace facet::test
