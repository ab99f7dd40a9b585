// Compiles each document's targets on a thread of its own, once the typing pauses.
#pragma once

#include "tools/facet-lsp/target/targets.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace facet::lsp {

class Client;
class Workspace;

/// Its public functions belong to the request thread. The worker analyzes its own copy of the text, and hands its
/// results over with `Client::post`, so the two threads share nothing but the queue.
class BackgroundCompiler {
public:
  BackgroundCompiler(Workspace &workspace, Client &client);
  /// Waits for the target that is being compiled.
  ~BackgroundCompiler();

  /// Replaces any earlier job for the same document.
  void schedule(std::shared_ptr<const Snapshot> snapshot);
  void forget(const std::string &path);

  /// Returns the latest build of a target, which may be of an earlier text, or null. Lenses and hints show that one
  /// until the next comes, so that they do not flicker with each key.
  const Build *latestBuild(const Snapshot &snapshot, const Target &target) const;
  /// Returns the build of this very snapshot, or null.
  const Build *currentBuild(const Snapshot &snapshot, const Target &target) const;

private:
  struct Job {
    uint64_t number = 0;
    std::chrono::steady_clock::time_point due;
    std::string path;
    /// The document itself, or for a header the program that includes it.
    std::string programPath;
    std::string programText;
    Settings settings;
    std::shared_ptr<FileSystem> files;
  };
  struct Document {
    std::shared_ptr<const Snapshot> snapshot;
    uint64_t scheduledJob = 0;
    uint64_t builtJob = 0;
    std::vector<Build> builds;
  };

  void work();
  /// Waits until a job is due. Returns nothing when it is time to stop.
  std::optional<Job> takeJob();
  void run(Job job);
  bool isSuperseded(const std::string &path);
  void accept(const std::string &path, uint64_t job, std::vector<Build> builds);

  Workspace &workspace;
  Client &client;
  std::map<std::string, Document> documents;
  uint64_t jobCount = 0;

  /// Guards `queue` and `isStopping`.
  std::mutex mutex;
  std::condition_variable changed;
  /// In the order in which they are due, with at most one for a document.
  std::vector<Job> queue;
  bool isStopping = false;
  std::thread worker;
};

} // namespace facet::lsp
