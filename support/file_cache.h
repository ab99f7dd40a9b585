// A cache of files, for the headers that many compiles include.
#pragma once

#include "support/file_system.h"

#include <map>
#include <mutex>

namespace facet {

/// Asks another file system once for each file and directory, and remembers the answer, also that a file is missing.
///
/// Any number of compiles may share one, from any threads. It never looks for changes.
class FileCache final : public FileSystem {
public:
  /// Files that would take it past `capacity` bytes are read anew each time.
  explicit FileCache(std::unique_ptr<FileSystem> source, size_t capacity = size_t{128} << 20)
      : source(std::move(source)), capacity(capacity) {}

  FileContents read(const std::string &path) override;
  std::vector<std::string> list(const std::string &directory) override;

private:
  const std::unique_ptr<FileSystem> source;
  const size_t capacity;

  std::mutex mutex;
  std::map<std::string, FileContents> files;
  std::map<std::string, std::vector<std::string>> directories;
  size_t bytesKept = 0;
};

} // namespace facet
