#include "test/fuzz/targets.h"
#include "tools/facet-lsp/server/server.h"

#include <fmt/core.h>

namespace facet::fuzz {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE *)>;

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
  // Formatting starts the program that the settings name, which a fuzzer must not choose. An escape could spell it too.
  if (input.empty() || input.find("ormatting") != std::string_view::npos ||
      input.find("\\u006") != std::string_view::npos || input.find("\\u007") != std::string_view::npos)
    return;
  std::string bytes = input.starts_with('{') ? framed(input) : std::string(input);
  const File from(fmemopen(bytes.data(), bytes.size(), "r"), std::fclose),
      to(std::fopen("/dev/null", "w"), std::fclose);
  require(from && to, "cannot open the streams");
  lsp::serve(from.get(), to.get(), "0");
}

} // namespace facet::fuzz
