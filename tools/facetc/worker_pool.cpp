#include "tools/facetc/worker_pool.h"

#include <fmt/core.h>
#include <llvm/Support/Errno.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <new>
#include <poll.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

namespace facet::tools {
namespace {

using llvm::sys::RetryAfterSignal;

constexpr size_t mostWorkers = 256;
constexpr size_t noTask = SIZE_MAX;
/// A worker's exit status.
constexpr int outOfMemory = 100;

/// The memory that all processes share. Workers take their tasks from it, so none waits for the parent.
struct Board {
  std::atomic<size_t> nextTask = 0;
  std::array<std::atomic<size_t>, mostWorkers> running;
};
static_assert(std::atomic<size_t>::is_always_lock_free, "a lock would be private to one process");

/// Starts a message. The sizes of the parts follow, and then their bytes.
struct Header {
  static constexpr size_t endOfTask = SIZE_MAX;
  size_t task;
  size_t parts;
};

bool readAll(int pipe, void *data, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = RetryAfterSignal(-1, ::read, pipe, static_cast<char *>(data) + done, size - done);
    if (count <= 0)
      return false;
    done += static_cast<size_t>(count);
  }
  return true;
}

/// A pipe takes the number of a standard stream that is closed, and would then get what is printed to it.
int aboveStandardStreams(int descriptor) {
  if (descriptor > STDERR_FILENO)
    return descriptor;
  const int moved = fcntl(descriptor, F_DUPFD, STDERR_FILENO + 1);
  close(descriptor);
  return moved;
}

[[noreturn]] void work(const WorkerTasks &tasks, Board &board, size_t slot, int pipe) {
  std::set_new_handler([] { std::_Exit(outOfMemory); });
  std::FILE *stream = fdopen(pipe, "wb");
  if (!stream)
    std::_Exit(outOfMemory);
  // A write fails only when the parent is gone, and then nobody wants the rest.
  const auto put = [stream](const void *data, size_t size) {
    if (std::fwrite(data, 1, size, stream) != size)
      std::_Exit(EXIT_FAILURE);
  };
  const auto flush = [stream] {
    if (std::fflush(stream) != 0)
      std::_Exit(EXIT_FAILURE);
  };
  for (size_t task = board.nextTask++; task < tasks.count; task = board.nextTask++) {
    board.running[slot] = task;
    tasks.run(task, [&](const WorkerMessage &message) {
      const Header header{task, message.size()};
      put(&header, sizeof header);
      for (const std::string &part : message) {
        const size_t size = part.size();
        put(&size, sizeof size);
      }
      for (const std::string &part : message)
        put(part.data(), part.size());
      flush();
    });
    const Header end{task, Header::endOfTask};
    put(&end, sizeof end);
    flush();
  }
  std::_Exit(EXIT_SUCCESS);
}

TaskLoss describeEnd(int status) {
  if (WIFSIGNALED(status))
    return {TaskLoss::Kind::Crashed,
            fmt::format("was ended by signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)))};
  if (WEXITSTATUS(status) == outOfMemory)
    return {TaskLoss::Kind::Exhausted, "ran out of memory"};
  return {TaskLoss::Kind::Crashed, fmt::format("ended its process with status {}", WEXITSTATUS(status))};
}

TaskLoss describeFailureToStart() {
  return {TaskLoss::Kind::Exhausted, fmt::format("got no process to run in: {}", llvm::sys::StrError())};
}

class Pool {
public:
  Pool(const WorkerTasks &tasks, Board &board, size_t workers)
      : tasks(tasks), board(board), processes(workers), pipes(workers, {.fd = -1, .events = POLLIN}),
        isFinished(tasks.count) {}

  void run() {
    for (size_t slot = 0; slot < pipes.size(); ++slot)
      start(slot);
    while (std::ranges::any_of(pipes, [](const pollfd &pipe) { return pipe.fd >= 0; })) {
      // Should polling fail, waiting for each worker in turn is slower but as right.
      const bool knows = RetryAfterSignal(-1, ::poll, pipes.data(), pipes.size(), -1) > 0;
      for (size_t slot = 0; slot < pipes.size(); ++slot)
        if (pipes[slot].fd >= 0 && (!knows || pipes[slot].revents != 0) && !receive(pipes[slot].fd))
          replace(slot);
    }
    for (size_t task = 0; task < tasks.count; ++task)
      if (!isFinished[task])
        finish(task, &lastLoss);
  }

private:
  void start(size_t slot) {
    if (board.nextTask >= tasks.count)
      return;
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) {
      lastLoss = describeFailureToStart();
      return;
    }
    const int reading = aboveStandardStreams(ends[0]), writing = aboveStandardStreams(ends[1]);
    board.running[slot] = noTask;
    processes[slot] = reading < 0 || writing < 0 ? -1 : fork();
    if (processes[slot] == 0) {
      close(reading);
      for (const pollfd &other : pipes)
        if (other.fd >= 0)
          close(other.fd);
      work(tasks, board, slot, writing);
    }
    if (processes[slot] < 0) {
      lastLoss = describeFailureToStart();
      close(reading);
    } else {
      pipes[slot].fd = reading;
    }
    close(writing);
  }

  /// Returns false once the worker is gone.
  bool receive(int pipe) {
    Header header{};
    if (!readAll(pipe, &header, sizeof header))
      return false;
    if (header.parts == Header::endOfTask) {
      finish(header.task, nullptr);
      return true;
    }
    std::vector<size_t> sizes(header.parts);
    if (!readAll(pipe, sizes.data(), sizes.size() * sizeof(size_t)))
      return false;
    WorkerMessage message;
    for (const size_t size : sizes)
      if (!readAll(pipe, message.emplace_back(size, '\0').data(), size))
        return false;
    tasks.receive(header.task, std::move(message));
    return true;
  }

  void replace(size_t slot) {
    close(std::exchange(pipes[slot].fd, -1));
    int status = 0;
    RetryAfterSignal(-1, ::waitpid, processes[slot], &status, 0);
    if (status != 0)
      lastLoss = describeEnd(status);
    const size_t task = board.running[slot];
    // The successor of one that died before its first task would do no better.
    if (task == noTask)
      return;
    if (!isFinished[task])
      finish(task, &lastLoss);
    start(slot);
  }

  void finish(size_t task, const TaskLoss *loss) {
    isFinished[task] = true;
    tasks.finish(task, loss);
  }

  const WorkerTasks &tasks;
  Board &board;
  std::vector<pid_t> processes;
  std::vector<pollfd> pipes;
  std::vector<bool> isFinished;
  TaskLoss lastLoss{TaskLoss::Kind::Crashed, "lost its process"};
};

} // namespace

void runInWorkers(const WorkerTasks &tasks, size_t workers) {
  void *shared = mmap(nullptr, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) {
    const TaskLoss loss = describeFailureToStart();
    for (size_t task = 0; task < tasks.count; ++task)
      tasks.finish(task, &loss);
    return;
  }
  // A process that inherits an ignored SIGCHLD cannot learn how its children ended.
  std::signal(SIGCHLD, SIG_DFL);
  Pool(tasks, *new (shared) Board, std::clamp<size_t>(workers, 1, mostWorkers)).run();
  munmap(shared, sizeof(Board));
}

} // namespace facet::tools
