// facet-as: validates, assembles and disassembles micro-code.
#include "microcode/binary.h"
#include "microcode/listing.h"
#include "microcode/load.h"
#include "tools/common/codes.h"
#include "tools/common/flags.h"
#include "tools/common/format_flag.h"
#include "tools/common/session.h"

namespace facet::tools {
namespace {

enum class Action : uint8_t { Print, Check, Help, Version };

constexpr std::string_view usage = R"(usage: facet-as [-format text|bytecode] [-o FILE] PROGRAM
       facet-as --check PROGRAM...

Reads an NV or Direct3D listing or Direct3D bytecode, checks it against the rules and limits
of its profile, and writes it as facetc would. The PROGRAM - is standard input. A fault that
only a driver would refuse is an error with --check, and otherwise a warning.

)";

std::optional<microcode::Program> loadProgram(const std::string &path, Severity driverRules, Session &session) {
  std::optional<FileId> file = session.load(path);
  return file ? microcode::loadProgram(session.sources, *file, session.diagnostics, driverRules) : std::nullopt;
}

void writeProgram(const microcode::Program &program, bool bytecode, const std::string &path, Session &session) {
  if (!bytecode)
    session.write(path, microcode::printListing(program));
  else if (const std::optional<std::string> bytes = microcode::writeBytecode(program, session.diagnostics))
    session.write(path, *bytes);
}

void checkUsage(Action action, size_t files, bool hasOutput, Diagnostics &diagnostics) {
  if (action == Action::Help || action == Action::Version || diagnostics.hasErrors())
    return;
  if (files == 0)
    diagnostics.error(codes::badUsage, {}, "no listing given; --help explains the command line");
  else if (files > 1 && action == Action::Print)
    diagnostics.error(codes::badUsage, {}, "only --check takes more than one listing");
  else if (hasOutput && action == Action::Check)
    diagnostics.error(codes::badUsage, {}, "--check writes nothing, so it takes no -o");
}

int runAssembler(std::span<const char *const> arguments) {
  using enum Flag::Form;
  Session session("facet-as");
  Action action = Action::Print;
  std::string output;
  bool bytecode = false;
  const Flag flags[] = {
      {"--check", "", Switch, "", "only validate", assign(action, Action::Check)},
      {"-format", "", Separate, "text|bytecode", "write a listing (default), or Direct3D bytecode",
       storeFormat(bytecode)},
      {"-o", "", Separate, "FILE", "write to FILE, not to standard output", store(output)},
      {"--version", "-v", Switch, "", "print the version", assign(action, Action::Version)},
      {"--help", "-h", Switch, "", "print this text", assign(action, Action::Help)},
  };
  std::vector<std::string> files = parseFlags(arguments, flags, session.diagnostics);
  checkUsage(action, files.size(), !output.empty(), session.diagnostics);
  if (session.diagnostics.hasErrors())
    return session.finish(ExitStatus::BadCommandLine);

  switch (action) {
  case Action::Print:
    if (auto program = loadProgram(files.front(), Severity::Warning, session))
      writeProgram(*program, bytecode, output.empty() ? "-" : output, session);
    break;
  case Action::Check:
    for (const std::string &path : files)
      loadProgram(path, Severity::Error, session);
    break;
  case Action::Help: session.write("-", std::string(usage) + describeFlags(flags)); break;
  case Action::Version: session.write("-", versionLine(session.program)); break;
  }
  return session.finish();
}

} // namespace
} // namespace facet::tools

int main(int argc, char **argv) { return facet::tools::runAssembler({argv + 1, argv + argc}); }
