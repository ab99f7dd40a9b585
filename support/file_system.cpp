#include "support/file_system.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <unistd.h>

namespace facet {
namespace {

namespace fs = llvm::sys::fs;

/// Keeps offsets within 32 bits, and an endless file such as /dev/zero from filling the memory.
constexpr size_t maxFileBytes = size_t{256} << 20;

std::string lastError() { return std::generic_category().message(errno); }

FileContents readStream(std::FILE *stream) {
  std::string bytes;
  char buffer[16384];
  while (const size_t count = std::fread(buffer, 1, sizeof buffer, stream)) {
    if (bytes.size() + count > maxFileBytes)
      return {nullptr, "File is larger than 256 MiB"};
    bytes.append(buffer, count);
  }
  if (std::ferror(stream))
    return {nullptr, lastError()};
  return {std::make_shared<const std::string>(std::move(bytes))};
}

class DiskFileSystem final : public FileSystem {
public:
  FileContents read(const std::string &path) override {
    std::FILE *stream = std::fopen(path.c_str(), "rb");
    if (!stream)
      return {nullptr, lastError()};
    FileContents contents = readStream(stream);
    std::fclose(stream);
    return contents;
  }

  std::vector<std::string> list(const std::string &directory) override {
    std::vector<std::string> names;
    std::error_code error;
    for (fs::directory_iterator entry(directory.empty() ? "." : directory, error), end; entry != end && !error;
         entry.increment(error))
      names.push_back(llvm::sys::path::filename(entry->path()).str() + (fs::is_directory(entry->path()) ? "/" : ""));
    std::ranges::sort(names);
    return names;
  }
};

std::string writeInPlace(const char *path, const char *mode, std::string_view bytes) {
  std::FILE *stream = std::fopen(path, mode);
  if (!stream)
    return lastError();
  std::string error = std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size() ? "" : lastError();
  if (std::fclose(stream) != 0 && error.empty())
    error = lastError();
  return error;
}

/// Says whether the path names an open descriptor, whose file, even a regular one, belongs to whoever opened it.
bool namesDescriptor(std::string_view path) {
  return path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/");
}

/// Returns the path of `name`, which may be absolute, as seen from the directory that holds `path`.
std::string beside(const std::string &path, std::string_view name) {
  return (name.starts_with('/') ? "" : path.substr(0, path.rfind('/') + 1)).append(name);
}

/// Returns what a chain of symbolic links leads to, which need not exist.
std::string followLinks(std::string path) {
  constexpr unsigned longestChain = 64;
  char target[PATH_MAX];
  for (unsigned count = 0; count < longestChain && !namesDescriptor(path); ++count) {
    const ssize_t size = readlink(path.c_str(), target, sizeof target);
    if (size <= 0)
      break;
    path = beside(path, {target, static_cast<size_t>(size)});
  }
  return path;
}

} // namespace

std::unique_ptr<FileSystem> makeDiskFileSystem() { return std::make_unique<DiskFileSystem>(); }

FileContents readStandardInput() { return readStream(stdin); }

std::string writeFileAtomically(const std::string &path, std::string_view bytes) {
  fs::file_status status;
  const std::error_code absence = fs::status(path, status);
  if (absence && absence != std::errc::no_such_file_or_directory)
    return absence.message();
  const bool exists = !absence;

  // A symbolic link stays, and its target is replaced. A device or a pipe cannot be.
  const std::string target = followLinks(path);
  if (namesDescriptor(target) || (exists && !fs::is_regular_file(status)))
    return writeInPlace(path.c_str(), "ab", bytes);
  // Renaming would replace even a read-only file.
  if (exists && access(target.c_str(), W_OK) != 0)
    return lastError();

  // The name is short, since that of the target may be as long as a name can be.
  llvm::SmallString<32> name;
  fs::createUniquePath("facet-%%%%%%%%%%%%.tmp", name, /*MakeAbsolute=*/false);
  const std::string temporary = beside(target, name.str());
  std::string error = writeInPlace(temporary.c_str(), "wbx", bytes);
  if (error.empty()) {
    // Some file systems keep no permissions, which is no reason to fail.
    if (exists)
      std::ignore = fs::setPermissions(temporary, status.permissions());
    if (const std::error_code failure = fs::rename(temporary, target))
      error = failure.message();
  }
  if (!error.empty())
    std::remove(temporary.c_str());
  return error;
}

} // namespace facet
