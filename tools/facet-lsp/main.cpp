#include "tools/common/codes.h"
#include "tools/common/session.h"
#include "tools/facet-lsp/server/server.h"

#include <csignal>
#include <span>

namespace facet::tools {
namespace {

constexpr std::string_view help = R"(usage: facet-lsp [--stdio]

The language server for Cg. An editor starts it, and speaks the Language Server
Protocol on its standard input and output. A facet.toml in the project gives
include paths, defines and variants.

  --stdio    accepted for the editors that pass it; there is no other transport
  --help     print this text
  --version  print the version
)";

int runServer(std::span<const char *const> arguments) {
  Session session("facet-lsp");
  for (const std::string_view argument : arguments) {
    if (argument == "--help" || argument == "-h" || argument == "--version") {
      session.write("-", argument == "--version" ? versionLine(session.program) : std::string(help));
      return session.finish();
    }
    if (argument != "--stdio" && !argument.starts_with("--clientProcessId=")) {
      session.diagnostics.error(codes::unknownFlag, {}, "unknown argument '{}'; see --help", argument);
      return session.finish(ExitStatus::BadCommandLine);
    }
  }
  std::signal(SIGPIPE, SIG_IGN);
  return lsp::serve(stdin, stdout, FACET_VERSION, lsp::makeSystemHost());
}

} // namespace
} // namespace facet::tools

int main(int argc, char **argv) { return facet::tools::runServer({argv + 1, argv + argc}); }
