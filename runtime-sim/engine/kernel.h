// One stage's kernel for the length of a draw, on whichever engine suits it.
#pragma once

#include "runtime-sim/engine/executor.h"
#include "runtime-sim/kernel/entry_points.h"

#include <atomic>
#include <mutex>

namespace facet::sim {

class Kernel {
public:
  /// For `BatchJob`s, and for `PixelJob`s. All that they are given must outlive them.
  Kernel(Executor &executor, const Plan &plan, const Environment &environment);
  Kernel(Executor &executor, const PixelSetup &setup);

  /// Tells of jobs that are about to come. No worker may be running.
  void expect(uint64_t batches);
  /// Returns how a worker runs its next jobs. When the time has come, this compiles, while other workers interpret.
  KernelCall prepare(unsigned worker);

private:
  Kernel(Executor &executor, const Plan &plan, std::function<Interpreted()> interpret,
         std::function<Recording()> record);
  void compile();

  Executor &executor;
  const Plan &plan;
  Executor::Usage &usage;
  std::function<Interpreted()> interpret;
  std::function<Recording()> record;
  /// For each worker.
  std::vector<Interpreted> interpreters;

  std::mutex compiling;
  bool isWorthCompiling;
  /// Once set, the two members after it no longer change.
  std::atomic<bool> isSettled = false;
  Recording recording;
  KernelCall compiled;
};

} // namespace facet::sim
