// facet-opt: runs named passes on the IR's text form.
#include "support/text.h"
#include "tools/common/codes.h"
#include "tools/common/flags.h"
#include "tools/common/flat_flag.h"
#include "tools/common/session.h"
#include "tools/facet-opt/job.h"

#include <deque>
#include <utility>

namespace facet::tools {
namespace {

constexpr std::string_view separator = "// -----\n";
constexpr std::string_view usage = "usage: facet-opt [flags] [-pass...] [file.ir]\n\n"
                                   "Runs the passes in order on each module of the file, or of standard input.\n"
                                   "A line '// -----' separates modules.\n\n";

class CommandLine {
public:
  CommandLine() {
    using enum Flag::Form;
    flags = {
        {"-o", "", Separate, "FILE", "write to FILE, not to standard output", store(output)},
        {"-profile", "", Separate, "NAME", "the target; the default is the gp4 profile of the module's stage",
         [this](std::string_view name) { return (job.profile = microcode::findProfile(name)) != nullptr; }},
        {"-api", "", Separate, "opengl|d3d", "whether the last or the first vertex provokes",
         [this](std::string_view api) {
           job.options.provoking = api == "d3d" ? ProvokingVertex::First : ProvokingVertex::Last;
           return api == "d3d" || api == "opengl";
         }},
        {"-flat", "", Separate, "leading|completing", "the emit at which a primitive takes its flat values",
         storeFlatRule(job.options.flatRule)},
        {"-vertices", "", Separate, "N", "the most vertices to emit, as facetc's -po Vertices=N",
         [this](std::string_view count) { return (job.options.vertices = parseUnsigned(count)).value_or(0) > 0; }},
        {"-O", "", Joined, "LEVEL", "the optimization level, from 0 to 3",
         [this](std::string_view level) { return (job.options.level = parseUnsigned(level).value_or(~0U)) <= 3; }},
        {"-nofastmath", "", Switch, "", "allow only exact rewrites", assign(job.options.fastMath, false)},
        {"-eval", "", Switch, "", "print the results for each '// inputs:' line, not the module",
         assign(job.evaluate, true)},
        {"-compare", "", Switch, "", "check that no pass changes the results on given and random inputs",
         assign(job.compare, true)},
        {"--help", "-h", Switch, "", "print this text", assign(wantsHelp, true)},
        {"--version", "", Switch, "", "print the version", assign(wantsVersion, true)},
    };
    for (const passes::Pass &pass : passes::allPasses())
      flags.push_back({passFlags.emplace_back(fmt::format("-{}", pass.name)), "", Switch, "", pass.summary,
                       [this, &pass](std::string_view) {
                         job.passes.push_back(&pass);
                         return true;
                       }});
  }

  Job job;
  std::string output = "-";
  bool wantsHelp = false;
  bool wantsVersion = false;
  std::vector<Flag> flags;

private:
  std::deque<std::string> passFlags;
};

std::vector<SourceRange> splitModules(const SourceManager &sources, FileId file) {
  std::string_view text = sources.text(file);
  std::vector<SourceRange> modules{{file, 0, static_cast<uint32_t>(text.size())}};
  for (size_t at = text.find(separator); at != std::string_view::npos; at = text.find(separator, at + 1)) {
    if (at > 0 && text[at - 1] != '\n')
      continue;
    uint32_t end = std::exchange(modules.back().end, static_cast<uint32_t>(at));
    modules.push_back({file, static_cast<uint32_t>(at + separator.size()), end});
  }
  return modules;
}

void runFile(const CommandLine &commandLine, FileId file, Session &session) {
  std::string text;
  for (SourceRange range : splitModules(session.sources, file)) {
    Diagnostics diagnostics;
    text += range.begin == 0 ? "" : separator;
    text += runJob(commandLine.job, session.sources, range, diagnostics).value_or("");
    session.diagnostics.append(diagnostics);
  }
  if (!session.diagnostics.hasErrors())
    session.write(commandLine.output, text);
}

int run(std::span<const char *const> arguments) {
  Session session("facet-opt");
  CommandLine commandLine;
  std::vector<std::string> paths = parseFlags(arguments, commandLine.flags, session.diagnostics);
  if (paths.size() > 1)
    session.diagnostics.error(codes::badUsage, {}, "there is more than one input file");
  if (session.diagnostics.hasErrors())
    return session.finish(ExitStatus::BadCommandLine);

  if (commandLine.wantsHelp)
    session.write("-", std::string(usage) + describeFlags(commandLine.flags));
  else if (commandLine.wantsVersion)
    session.write("-", versionLine(session.program));
  else if (std::optional<FileId> file = session.load(paths.empty() ? "-" : paths.front()))
    runFile(commandLine, *file, session);
  return session.finish();
}

} // namespace
} // namespace facet::tools

int main(int argc, char **argv) { return facet::tools::run({argv + std::min(argc, 1), argv + argc}); }
