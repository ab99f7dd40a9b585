// The files as the user sees them: unsaved buffers over the disk.
#pragma once

#include "support/file_system.h"

#include <map>
#include <mutex>
#include <set>

namespace facet::lsp {

/// Returns a buffer's text with LF line ends. Every position in it is as it was.
std::string normalizeBuffer(std::string_view text);

class OverlayFileSystem final : public FileSystem {
public:
  /// The texts, by normalized path.
  using Buffers = std::map<std::string, std::shared_ptr<const std::string>>;
  OverlayFileSystem(Buffers buffers, std::shared_ptr<FileSystem> disk)
      : buffers(std::move(buffers)), disk(std::move(disk)) {}

  FileContents read(const std::string &path) override;
  std::vector<std::string> list(const std::string &directory) override;

  /// Returns the normalized paths that `read` was given, also those of missing files.
  std::set<std::string> pathsRead();

private:
  const Buffers buffers;
  const std::shared_ptr<FileSystem> disk;
  std::mutex mutex;
  std::set<std::string> asked;
};

} // namespace facet::lsp
