#include "tools/facet-lsp/server/overlay.h"

#include "frontend/preprocess/include_search.h"

#include <algorithm>

namespace facet::lsp {

std::string normalizeBuffer(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  if (constexpr std::string_view mark = "\xef\xbb\xbf"; text.starts_with(mark)) {
    text.remove_prefix(mark.size());
    result += ' ';
  }
  for (size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r')) {
    result.append(text.substr(0, at)) += '\n';
    text.remove_prefix(at + (text.substr(at).starts_with("\r\n") ? 2 : 1));
  }
  return result.append(text);
}

FileContents OverlayFileSystem::read(const std::string &path) {
  const std::string normalized = frontend::normalizedPath(path);
  {
    const std::scoped_lock lock(mutex);
    asked.insert(normalized);
  }
  if (const auto buffer = buffers.find(normalized); buffer != buffers.end())
    return {.bytes = std::make_shared<const std::string>(normalizeBuffer(*buffer->second))};
  return disk->read(path);
}

std::vector<std::string> OverlayFileSystem::list(const std::string &directory) {
  std::vector<std::string> names = disk->list(directory);
  const std::string normalized = frontend::normalizedPath(directory);
  for (const auto &[path, text] : buffers)
    if (frontend::directoryOf(path) == normalized)
      names.push_back(path.substr(path.rfind('/') + 1));
  std::ranges::sort(names);
  names.erase(std::ranges::unique(names).begin(), names.end());
  return names;
}

std::set<std::string> OverlayFileSystem::pathsRead() {
  const std::scoped_lock lock(mutex);
  return asked;
}

} // namespace facet::lsp
