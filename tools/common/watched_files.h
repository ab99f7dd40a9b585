// The record of what a program has read, which keeps it from overwriting an input.
#pragma once

#include "support/file_system.h"

#include <functional>
#include <mutex>
#include <optional>
#include <set>

namespace facet::tools {

/// Passes each request on to another file system, and remembers the files that were read.
class WatchedFiles final : public FileSystem {
public:
  explicit WatchedFiles(std::shared_ptr<FileSystem> source) : source(std::move(source)) {}
  /// Shares the source of `other`, and starts from its record, which must not change meanwhile.
  WatchedFiles(const WatchedFiles &other) : source(other.source), inputs(other.inputs) {}

  FileContents read(const std::string &path) override;
  std::vector<std::string> list(const std::string &directory) override { return source->list(directory); }

  /// Is told of each path that is asked for, before it is read and whether or not there is such a file.
  std::function<void(const std::string &)> onRequest;

  /// Records a file that was read in some other way.
  void remember(const std::string &path);
  /// Returns the path by which the regular file `output` was read, if it was, through any link.
  std::optional<std::string> inputAt(const std::string &output);

private:
  const std::shared_ptr<FileSystem> source;
  std::mutex mutex;
  std::set<std::string> inputs;
};

} // namespace facet::tools
