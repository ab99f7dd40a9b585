#include "microcode/source_profiles.h"
#include "tools/common/session.h"
#include "tools/facetc/batch.h"
#include "tools/facetc/command_line.h"
#include "tools/facetc/compile_file.h"

namespace facet::tools {
namespace {

std::string listProfiles() {
  std::string text = fmt::format("{:<14} {:<10} {:<10} {}\n", "PROFILE", "STAGE", "API", "TARGET");
  for (const microcode::Profile *profile : microcode::selectableProfiles())
    text += fmt::format("{:<14} {:<10} {:<10} {}\n", profile->name, nameOf(profile->stage),
                        profile->family == microcode::Family::Direct3D ? "Direct3D" : "OpenGL", profile->description);
  return text + "\nChoose the row with your program's stage and API, as in -profile gp4fp.\n"
                "A primitive program is a geometry shader, and a pixel program is a fragment shader.\n";
}

int runCompiler(std::span<const char *const> arguments) {
  Session session("facetc");
  const CompilerCommand command = readCompilerCommand(arguments, session.diagnostics);
  if (session.diagnostics.hasErrors())
    return refuseCommand(command, session);

  switch (command.action) {
  case CompilerCommand::Action::Compile: return compileFile(command, session);
  case CompilerCommand::Action::Batch: return runBatch(command, session);
  case CompilerCommand::Action::Help: session.write("-", compilerHelp()); break;
  case CompilerCommand::Action::Version: session.write("-", versionLine(session.program)); break;
  case CompilerCommand::Action::ListProfiles: session.write("-", listProfiles()); break;
  }
  return session.finish();
}

} // namespace
} // namespace facet::tools

int main(int argc, char **argv) { return facet::tools::runCompiler({argv + 1, argv + argc}); }
