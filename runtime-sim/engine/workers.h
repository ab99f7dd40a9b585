// Shares tasks out among the host's threads.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/ThreadPool.h>

#include <atomic>

namespace facet::sim {

/// Each thread starts on a run of neighbouring tasks, so that data tends to stay in the cache that wrote it.
///
/// A draw has many short rounds of tasks. So a thread of the pool stays awake for a moment after each: waking it takes
/// as long as a round, and tends to put it on the core of the thread that woke it.
class Workers {
public:
  using Task = llvm::function_ref<void(size_t task, unsigned worker)>;

  explicit Workers(unsigned count);
  void forEach(size_t count, Task run);

private:
  /// The tasks that a worker takes before it helps with the others'.
  struct alignas(64) Share {
    std::atomic<size_t> next = 0;
    size_t end = 0;
  };

  /// Returns whether a task was left.
  bool work(Task run, unsigned worker);
  bool joinRound(unsigned worker);
  void help(unsigned worker);

  std::vector<Share> shares;
  std::atomic<Task *> round = nullptr;
  std::atomic<uint64_t> rounds = 0;
  /// The helpers that may be looking at the round.
  std::atomic<unsigned> inside = 0;
  std::vector<std::atomic<bool>> isAwake;
  /// It starts its threads when they are first needed, and is last so that they end first.
  llvm::DefaultThreadPool pool;
};

} // namespace facet::sim
