#include "tools/common/watched_files.h"

#include <llvm/Support/FileSystem.h>

namespace facet::tools {

FileContents WatchedFiles::read(const std::string &path) {
  if (onRequest)
    onRequest(path);
  FileContents contents = source->read(path);
  if (contents.bytes)
    remember(path);
  return contents;
}

void WatchedFiles::remember(const std::string &path) {
  const std::scoped_lock lock(mutex);
  inputs.insert(path);
}

std::optional<std::string> WatchedFiles::inputAt(const std::string &output) {
  if (!llvm::sys::fs::is_regular_file(output))
    return std::nullopt;
  const std::scoped_lock lock(mutex);
  for (const std::string &input : inputs)
    if (llvm::sys::fs::equivalent(input, output))
      return input;
  return std::nullopt;
}

} // namespace facet::tools
