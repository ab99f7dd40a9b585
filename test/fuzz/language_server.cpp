#include "frontend/preprocess/include_search.h"
#include "test/fuzz/targets.h"
#include "tools/facet-lsp/server/server.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

namespace facet::fuzz {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE *)>;

/// A machine whose only files are the input's parts, and that starts no program.
class BundleHost final : public lsp::Host {
public:
  explicit BundleHost(Bundle &bundle) : bundle(bundle) {}

  FileContents read(const std::string &path) override {
    FileContents contents = path.empty() ? FileContents() : bundle.read(realPath(path));
    contents.error = contents.bytes ? "" : lsp::notAFile;
    return contents;
  }
  std::vector<std::string> list(const std::string &directory) override { return bundle.list(realPath(directory)); }
  std::string realPath(const std::string &path) override { return frontend::normalizedPath(path); }
  bool isReadOnly(const std::string &) override { return false; }

  /// Stands for a formatter that knows nothing of Cg: by its length, it drops a run of blanks, or makes it a line end.
  std::vector<lsp::Replacement> format(const std::string &, const std::vector<std::string> &,
                                       std::string_view text) override {
    constexpr std::string_view blanks = " \t\n";
    const std::string layouts[] = {"\n", " ", "\n  ", "", "\n\n"};
    std::vector<lsp::Replacement> edits;
    for (size_t end = 0, begin = 0; (begin = text.find_first_of(blanks, end)) != std::string_view::npos;) {
      end = std::min(text.find_first_not_of(blanks, begin), text.size());
      const std::string_view run = text.substr(begin, end - begin);
      edits.push_back({static_cast<uint32_t>(begin), static_cast<uint32_t>(end),
                       run == "\n" ? "\n " : layouts[run.size() % std::size(layouts)]});
    }
    return edits;
  }

private:
  Bundle &bundle;
};

std::string framed(std::string_view lines) {
  std::string bytes;
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    bytes += fmt::format("Content-Length: {}\r\n\r\n{}", line.size(), line);
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
  }
  return bytes;
}

} // namespace

void serveMessages(std::string_view input) {
  Bundle bundle(input);
  if (bundle.main().empty())
    return;
  std::string bytes = input.starts_with('{') ? framed(bundle.main()) : bundle.main();
  const File from(fmemopen(bytes.data(), bytes.size(), "r"), std::fclose),
      to(std::fopen("/dev/null", "w"), std::fclose);
  require(from && to, "cannot open the streams");
  lsp::serve(from.get(), to.get(), "0", std::make_shared<BundleHost>(bundle));
}

} // namespace facet::fuzz
