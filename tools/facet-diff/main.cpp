// facet-diff: runs two compiled programs on the same random values, and shows the first that tell them apart.
#include "runtime-sim/core/executable.h"
#include "runtime-sim/diff/compare.h"
#include "support/text.h"
#include "tools/common/codes.h"
#include "tools/common/flags.h"
#include "tools/common/session.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace facet::tools {
namespace {

enum class Action : uint8_t { Compare, Help, Version };

constexpr std::string_view usage = R"(usage: facet-diff [FLAGS] A B

Runs two compiled programs of one stage, of any profiles and from any compiler, on the same
random uniforms, textures and inputs. It prints the first values that tell them apart, as
`facet-run --eval` takes them. The exit status is 0 if there are none, and else 1.

)";

struct Command {
  Action action = Action::Compare;
  sim::CompareOptions options;
  std::vector<std::string> programs;
  std::vector<std::string> outputs;
};

/// Takes only what a float can hold.
std::optional<double> parseReal(std::string_view text) {
  double value = 0;
  const char *end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end && std::abs(value) < 1e38 ? std::optional(value) : std::nullopt;
}

template <typename Count> std::function<bool(std::string_view)> storeCount(Count &target, unsigned least) {
  return [&target, least](std::string_view text) {
    const std::optional<unsigned> count = parseUnsigned(text);
    target = count.value_or(0);
    return count && *count >= least;
  };
}

std::vector<Flag> flagsOf(Command &command) {
  using enum Flag::Form;
  sim::CompareOptions &options = command.options;
  const auto storeTolerance = [&options](std::string_view text) {
    options.tolerance = parseReal(text);
    return options.tolerance.value_or(-1) >= 0;
  };
  const auto storeRange = [&options](std::string_view text) {
    const size_t comma = text.find(',');
    const std::optional<double> low = parseReal(text.substr(0, comma)), high = parseReal(text.substr(comma + 1));
    options.range = {low.value_or(0), high.value_or(0)};
    return comma != std::string_view::npos && low && high && *low <= *high;
  };
  return {
      {"--seed", "", Separate, "N", "choose other random values (default 1)", storeCount(options.seed, 0)},
      {"--runs", "", Separate, "N", "try N sets of values (default 500)", storeCount(options.runs, 1)},
      {"--tolerance", "", Separate, "X", "allow this relative error (default: by precision)", storeTolerance},
      {"--range", "", Separate, "LOW,HIGH", "draw uniforms and inputs from this range", storeRange},
      {"--budget", "", Separate, "N", "end a run after N instructions", storeCount(options.instructionBudget, 1)},
      {"-o", "", Separate, "FILE", "also write A's values to FILE; a second -o takes B's", append(command.outputs)},
      {"--version", "-v", Switch, "", "print the version", assign(command.action, Action::Version)},
      {"--help", "-h", Switch, "", "print this text", assign(command.action, Action::Help)},
  };
}

void checkUsage(const Command &command, Diagnostics &diagnostics) {
  if (command.action != Action::Compare || diagnostics.hasErrors())
    return;
  if (command.programs.size() != 2)
    diagnostics.error(codes::badUsage, {}, "two programs are needed; --help explains the command line");
  if (command.outputs.size() > 2)
    diagnostics.error(codes::badUsage, {}, "-o can be given once for each program, and no more");
  for (const std::string &output : command.outputs)
    if (output != "-" && std::ranges::count(command.programs, output) != 0)
      diagnostics.error(codes::outputClash, {}, "-o would overwrite the program '{}'", output);
}

void reportAgreement(const sim::Comparison &comparison, Session &session) {
  std::string text =
      fmt::format("no difference in {} runs, at a tolerance of {}", comparison.runs, comparison.tolerance);
  if (comparison.undecidedRuns != 0)
    text += fmt::format("; {} of them were undecided", comparison.undecidedRuns);
  session.write("-", text + '\n');
}

void reportDifference(const sim::Difference &difference, unsigned run, const Command &command, Session &session) {
  const sim::Both<std::string> values{sim::printValues(difference.values[0]) + '\n',
                                      sim::printValues(difference.values[1]) + '\n'};
  std::string text =
      fmt::format("the programs differ in run {} of seed {}: {} is\n", run, command.options.seed, difference.subject);
  for (const unsigned side : {0U, 1U})
    text += fmt::format("  {} in {}\n", difference.results[side], command.programs[side]);
  if (values[0] == values[1])
    text += "on these values:\n" + values[0];
  else
    for (const unsigned side : {0U, 1U})
      text += fmt::format("on these values for {}:\n{}", command.programs[side], values[side]);
  session.write("-", text);
  for (size_t side = 0; side < command.outputs.size(); ++side)
    session.write(command.outputs[side], values[side]);
}

/// Returns whether the programs agree.
bool compare(const Command &command, Session &session) {
  sim::Both<std::optional<microcode::Program>> programs;
  for (const unsigned side : {0U, 1U})
    if (const std::optional<FileId> file = session.load(command.programs[side]))
      programs[side] = sim::loadExecutable(session.sources, *file, session.diagnostics);
  const auto &[first, second] = programs;
  const std::optional<sim::Comparison> comparison =
      first && second ? sim::comparePrograms(*first, *second, command.options, session.diagnostics) : std::nullopt;
  if (!comparison)
    return false;
  if (comparison->difference)
    reportDifference(*comparison->difference, comparison->runs, command, session);
  else
    reportAgreement(*comparison, session);
  return !comparison->difference;
}

int runDiff(std::span<const char *const> arguments) {
  Session session("facet-diff");
  Command command;
  const std::vector<Flag> flags = flagsOf(command);
  command.programs = parseFlags(arguments, flags, session.diagnostics);
  checkUsage(command, session.diagnostics);
  if (session.diagnostics.hasErrors())
    return session.finish(ExitStatus::BadCommandLine);

  bool agree = true;
  switch (command.action) {
  case Action::Compare: agree = compare(command, session); break;
  case Action::Help: session.write("-", std::string(usage) + describeFlags(flags)); break;
  case Action::Version: session.write("-", versionLine(session.program)); break;
  }
  const int status = session.finish();
  return agree || status != 0 ? status : static_cast<int>(ExitStatus::BadInput);
}

} // namespace
} // namespace facet::tools

int main(int argc, char **argv) { return facet::tools::runDiff({argv + 1, argv + argc}); }
