#include "runtime-sim/core/executable.h"
#include "runtime-sim/eval/eval.h"
#include "runtime-sim/pipeline/codes.h"
#include "tools/facet-run/compile_sources.h"
#include "tools/facet-run/render.h"

namespace facet::tools {
namespace {

std::optional<microcode::Program> loadProgram(const RunCommand &command, Session &session) {
  std::optional<FileId> file = session.load(command.input);
  if (file && !command.profiles.empty()) {
    sim::SceneProgram source{.stage = command.profiles.front()->stage, .file = *file};
    if (!command.entry.empty())
      source.entry = command.entry;
    sim::LineMap lines;
    file = compileToListing(source, command, session, lines);
  }
  return file ? sim::loadExecutable(session.sources, *file, session.diagnostics) : std::nullopt;
}

void evaluate(const RunCommand &command, sim::Executor &executor, Session &session) {
  const std::optional<microcode::Program> program = loadProgram(command, session);
  const std::optional<FileId> values = session.load(command.values);
  if (!program || !values || !session.checkOutput(command.output))
    return;
  const uint64_t budget = command.instructionBudget.value_or(sim::defaultInstructionBudget);
  if (const auto results = sim::evaluate(*program, session.sources, *values, budget, session.diagnostics, &executor))
    session.write(command.output.empty() ? "-" : command.output, *results);
}

int runExecutor(std::span<const char *const> arguments) {
  Session session("facet-run");
  const RunCommand command = readRunCommand(arguments, session.diagnostics);
  if (session.diagnostics.hasErrors())
    return session.finish(ExitStatus::BadCommandLine);

  sim::Executor executor(command.executor);
  ExitStatus onError = ExitStatus::BadInput;
  switch (command.action) {
  case RunCommand::Action::Render: onError = render(command, executor, session); break;
  case RunCommand::Action::Evaluate: evaluate(command, executor, session); break;
  case RunCommand::Action::Help: session.write("-", runHelp()); break;
  case RunCommand::Action::Version: session.write("-", versionLine(session.program)); break;
  }
  if (const std::string failure = executor.jitFailure(); !failure.empty())
    session.diagnostics.warning(sim::codes::jitFailed, {}, "the JIT cannot run here, so the interpreter did: {}",
                                failure);
  return session.finish(onError);
}

} // namespace
} // namespace facet::tools

int main(int argc, char **argv) { return facet::tools::runExecutor({argv + 1, argv + argc}); }
