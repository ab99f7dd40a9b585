// Runs tasks in child processes, so that one which crashes or runs out of memory ends only itself.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace facet::tools {

using WorkerMessage = std::vector<std::string>;
using SendToParent = llvm::function_ref<void(const WorkerMessage &)>;

/// Why a task did not end.
struct TaskLoss {
  enum class Kind : uint8_t { Crashed, Exhausted };
  Kind kind;
  std::string reason;
};

struct WorkerTasks {
  size_t count = 0;
  /// Runs in a worker, which has a copy of the parent's memory and takes one task after another.
  llvm::function_ref<void(size_t task, SendToParent)> run;
  /// Runs in the parent for each message, also for those of a task that is lost afterwards.
  llvm::function_ref<void(size_t task, WorkerMessage)> receive;
  /// Runs in the parent once for each task, after its messages. `loss` is null for a task that ran to its end.
  llvm::function_ref<void(size_t task, const TaskLoss *loss)> finish;
};

/// Runs all tasks on at most `workers` processes, and replaces each that dies. The caller must have only one thread.
void runInWorkers(const WorkerTasks &tasks, size_t workers);

} // namespace facet::tools
