#include "tools/common/same_file.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace facet::tools {
namespace {

namespace fs = llvm::sys::fs;

llvm::StringRef directoryOf(const std::string &path) {
  return llvm::sys::path::has_parent_path(path) ? llvm::sys::path::parent_path(path) : ".";
}

} // namespace

bool isSameFile(const std::string &first, const std::string &second) {
  if (first.empty() || second.empty() || first == "-" || second == "-")
    return false;
  if (fs::exists(first))
    return fs::is_regular_file(first) && fs::equivalent(first, second);
  return llvm::sys::path::filename(first) == llvm::sys::path::filename(second) &&
         fs::equivalent(directoryOf(first), directoryOf(second));
}

std::optional<std::string> canonicalFile(const std::string &path) {
  if (path.empty() || path == "-")
    return std::nullopt;
  llvm::SmallString<128> real;
  if (fs::exists(path))
    return fs::is_regular_file(path) && !fs::real_path(path, real) ? std::optional(real.str().str()) : std::nullopt;
  if (fs::real_path(directoryOf(path), real))
    return std::nullopt;
  llvm::sys::path::append(real, llvm::sys::path::filename(path));
  return real.str().str();
}

} // namespace facet::tools
