#include "support/file_cache.h"

namespace facet {

// The lock is not held while the source works, so a slow file delays only those who want it. Of two threads that fetch
// one file at once, both return the answer that was kept first.

FileContents FileCache::read(const std::string &path) {
  std::unique_lock lock(mutex);
  if (const auto known = files.find(path); known != files.end())
    return known->second;
  lock.unlock();
  FileContents contents = source->read(path);
  lock.lock();

  const size_t size = path.size() + (contents.bytes ? contents.bytes->size() : 0);
  if (size > capacity - bytesKept)
    return contents;
  const auto [kept, isNew] = files.try_emplace(path, std::move(contents));
  bytesKept += isNew ? size : 0;
  return kept->second;
}

std::vector<std::string> FileCache::list(const std::string &directory) {
  std::unique_lock lock(mutex);
  if (const auto known = directories.find(directory); known != directories.end())
    return known->second;
  lock.unlock();
  std::vector<std::string> names = source->list(directory);
  lock.lock();
  return directories.try_emplace(directory, std::move(names)).first->second;
}

} // namespace facet
