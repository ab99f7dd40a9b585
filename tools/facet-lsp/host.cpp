#include "tools/facet-lsp/host.h"

#include "frontend/preprocess/include_search.h"
#include "tools/facet-lsp/format/clang_format.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>

namespace facet::lsp {
namespace {

namespace fs = llvm::sys::fs;

class SystemHost final : public Host {
public:
  /// Reading a pipe would block the server, and /dev/stdin holds the client's messages.
  FileContents read(const std::string &path) override {
    return fs::is_regular_file(path) ? disk->read(path) : FileContents{.error = std::string(notAFile)};
  }

  std::vector<std::string> list(const std::string &directory) override { return disk->list(directory); }

  std::string realPath(const std::string &path) override {
    llvm::SmallString<256> real;
    return fs::real_path(path, real) ? frontend::normalizedPath(path) : std::string(real);
  }

  bool isReadOnly(const std::string &path) override { return fs::exists(path) && !fs::can_write(path); }

  std::vector<Replacement> format(const std::string &program, const std::vector<std::string> &flags,
                                  std::string_view text) override {
    return runClangFormat(program, flags, text);
  }

private:
  const std::unique_ptr<FileSystem> disk = makeDiskFileSystem();
};

} // namespace

std::shared_ptr<Host> makeSystemHost() { return std::make_shared<SystemHost>(); }

} // namespace facet::lsp
