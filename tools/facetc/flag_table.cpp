#include "tools/facetc/flag_table.h"

#include "support/text.h"
#include "tools/common/codes.h"
#include "tools/common/flat_flag.h"
#include "tools/common/format_flag.h"

#include <limits>
#include <llvm/ADT/StringExtras.h>

namespace facet::tools {
namespace {

using enum Flag::Form;
using Action = CompilerCommand::Action;
using driver::Output;

bool ignore(std::string_view /*value*/) { return true; }

auto storeNumber(std::optional<unsigned> &target) {
  return [&target](std::string_view value) { return (target = parseUnsigned(value)).has_value(); };
}

/// Reads "all", "none" or "count=N" as a number of instructions to stay below.
std::optional<unsigned> parseLimit(llvm::StringRef value) {
  if (value == "all")
    return std::numeric_limits<unsigned>::max();
  if (value == "none")
    return 0;
  return value.consume_front("count=") ? parseUnsigned(value) : std::nullopt;
}

auto storeLimit(std::optional<unsigned> &target) {
  return [&target](std::string_view value) { return (target = parseLimit(value)).has_value(); };
}

bool silence(std::string_view list, driver::WarningFilter &filter) {
  if (list.empty())
    return filter.all = true;
  for (llvm::StringRef code : llvm::split(list, ',')) {
    code.consume_front_insensitive("F");
    const std::optional<unsigned> number = parseUnsigned(code);
    if (!number)
      return false;
    filter.codes.push_back(*number);
  }
  return true;
}

// clang-format off
std::vector<Flag> programFlags(Draft &draft) {
  CompilerCommand &command = draft.command;
  driver::CompileOptions &options = command.options;
  const auto setApi = [&options](std::string_view name) {
    return (options.passes.provoking = driver::parseApi(name)).has_value();
  };
  return {
      {"-profile", "", Separate, "NAME", "the target; --list-profiles names them", store(draft.profile)},
      {"-entry", "", Separate, "NAME", "the function to compile (default: main)", store(options.frontend.entry)},
      {"-po", "-profileopts", Separate, "OPTIONS", "profile options, such as TRIANGLE,LINE_OUT,Vertices=6",
       append(draft.profileOptions)},
      {"-api", "", Separate, "opengl|d3d", "put flat values on a primitive's last or first vertex", setApi},
      {"-d3d", "", Switch, "", "the same as -api d3d",
       assign(options.passes.provoking, std::optional(ProvokingVertex::First))},
      {"-flat", "", Separate, "leading|completing", "the emit at which a primitive takes its flat values",
       storeFlatRule(options.passes.flatRule)},
      {"-technique", "", Separate, "NAME", "compile the programs of a CgFX technique", store(command.technique)},
      {"-type", "", Separate, "NAME=TYPE", "give an interface or unsized array its concrete type",
       append(options.frontend.typeBindings)},
      {"-typefile", "", Separate, "FILE", "read such bindings, one on each line", append(command.typeFiles)},
      {"-noentry", "", Switch, "", "only check the source", assign(options.output, Output::Checked)},
  };
}

std::vector<Flag> outputFlags(Draft &draft) {
  CompilerCommand &command = draft.command;
  return {
      {"-o", "", Separate, "FILE", "write to FILE, not to standard output", store(command.output)},
      {"-format", "", Separate, "text|bytecode", "write a listing (default), or Direct3D bytecode",
       storeFormat(command.bytecode)},
      {"-reflect", "", Separate, "FILE", "describe parameters, registers and resources in JSON",
       store(command.reflection)},
      {"-header", "", Separate, "FILE", "write a C header with registers and literals", store(command.header)},
      {"-nocode", "", Switch, "", "compile, but write no listing", assign(draft.noCode, true)},
      {"-raster-program", "", Switch, "", "write the handheld rasterizer's instructions",
       assign(command.options.output, Output::RasterProgram)},
      {"-truncate-colors", "", Switch, "", "pack colours into 5 bits in a raster program",
       assign(command.options.truncateColors, true)},
      {"-emit-ir", "", Switch, "", "write the IR as the front end made it",
       assign(command.options.output, Output::LoweredIr)},
      {"-emit-ir=optimized", "", Switch, "", "write the IR as the back end would get it",
       assign(command.options.output, Output::OptimizedIr)},
  };
}

std::vector<Flag> diagnosticFlags(CompilerCommand &command) {
  driver::WarningFilter &filter = command.options.silenced;
  const auto setFormat = [&command](std::string_view name) {
    command.jsonDiagnostics = name == "json";
    return name == "json" || name == "text";
  };
  return {
      {"-l", "", Separate, "FILE", "write diagnostics to FILE, not to standard error", store(command.log)},
      {"-diagnostics", "", Separate, "text|json", "the form of diagnostics", setFormat},
      {"-nowarn", "", Optional, "N,N,...", "hide all warnings, or those with these codes",
       [&filter](std::string_view list) { return silence(list, filter); }},
      {"-strict", "", Switch, "", "warn of questionable constructs (default)", assign(filter.typeChecks, false)},
      {"-nostrict", "", Switch, "", "hide the type checker's warnings", assign(filter.typeChecks, true)},
  };
}

std::vector<Flag> preprocessorFlags(Draft &draft) {
  driver::CompileOptions &options = draft.command.options;
  driver::MakeRule &rule = draft.command.rule;
  const auto addQuotedTarget = [&rule](std::string_view target) {
    rule.targets.push_back(driver::quoteForMake(target));
    return true;
  };
  return {
      {"-D", "", Joined, "NAME[=VALUE]", "define a macro", append(options.frontend.defines)},
      {"-I", "", Joined, "DIRECTORY", "look there for #include files", append(options.frontend.includePaths)},
      {"-E", "", Switch, "", "only preprocess", assign(options.output, Output::Preprocessed)},
      {"-P", "", Switch, "", "with -E, write no #line", assign(options.lineMarkers, frontend::LineMarkers::Omit)},
      {"-C", "", Switch, "", "with -E, keep comments", assign(options.keepComments, true)},
      {"-M", "-MM", Switch, "", "only write a Make rule with the included files",
       assign(draft.dependencies, Draft::Dependencies::Only)},
      {"-MD", "-MMD", Switch, "", "compile, and write that rule to a .d file",
       assign(draft.dependencies, Draft::Dependencies::Also)},
      {"-MF", "", Joined, "FILE", "write the rule to FILE", store(draft.command.dependencies)},
      {"-MT", "", Joined, "TARGET", "name the rule's target", append(rule.targets)},
      {"-MQ", "", Joined, "TARGET", "the same, escaped for Make", addQuotedTarget},
      {"-MP", "", Switch, "", "add an empty rule for each included file", assign(rule.phonyIncludes, true)},
      {"-MG", "", Switch, "", "with -M or -E, pass over missing files", assign(options.ignoreMissingIncludes, true)},
  };
}

std::vector<Flag> optimizerFlags(Draft &draft) {
  passes::Options &options = draft.command.options.passes;
  const auto setLevel = [&options](std::string_view digit) {
    options.level = parseUnsigned(digit).value_or(~0U);
    return options.level <= 3;
  };
  const auto setInlining = [&draft](std::string_view value) {
    if (value != "all" && parseLimit(value))
      draft.diagnostics.error(codes::refusedFlag, {}, "-inline {} is not supported: Facet inlines every call", value);
    return parseLimit(value).has_value();
  };
  return {
      {"-O", "", Joined, "0|1|2|3", "the level of optimization (default: 3)", setLevel},
      {"-fastmath", "", Switch, "", "allow rewrites that change rounding (default)", assign(options.fastMath, true)},
      {"-nofastmath", "", Switch, "", "forbid them", assign(options.fastMath, false)},
      {"-bestprecision", "", Switch, "", "forbid them, and use no half-precision instructions",
       assign(draft.bestPrecision, true)},
      {"-unroll", "", Separate, "all|none|count=N", "unroll loops that come to under N instructions",
       storeLimit(options.unrollLimit)},
      {"-maxunrollcount", "", Separate, "N", "keep loops of more than N passes", storeNumber(options.maxUnrollCount)},
      {"-ifcvt", "", Separate, "all|none|count=N", "flatten branches of under N instructions",
       storeLimit(options.flattenLimit)},
      {"-inline", "", Separate, "all", "inline every call (always so)", setInlining},
      {"-looplimit", "", Separate, "N", "require that a loop with no known bound can run N times",
       storeNumber(draft.loopLimit)},
  };
}

std::vector<Flag> reportFlags(ReportRequest &report, Diagnostics &diagnostics) {
  const auto addStep = [&report, &diagnostics](std::string_view name) {
    const std::vector<std::string_view> steps = driver::printableSteps();
    if (name != "all" && !llvm::is_contained(steps, name))
      diagnostics.error(codes::badFlagValue, {}, "-print-after knows no step '{}'", name)
          .note({}, "it takes all, {}", llvm::join(steps, ", "));
    report.printAfter.emplace_back(name);
    return true;
  };
  return {
      {"-time-passes", "", Switch, "", "show the time that each step takes", assign(report.times, true)},
      {"-stats", "", Switch, "", "show the operations that each step adds or removes", assign(report.statistics, true)},
      {"-print-after", "", Separate, "STEP|all", "show the code after each run of a step", addStep},
  };
}

std::vector<Flag> informationFlags(CompilerCommand &command) {
  return {
      {"--list-profiles", "", Switch, "", "list the targets", assign(command.action, Action::ListProfiles)},
      {"--version", "-v", Switch, "", "print the version", assign(command.action, Action::Version)},
      {"--help", "-h", Switch, "", "print this text", assign(command.action, Action::Help)},
  };
}

std::vector<Flag> harmlessFlags() {
  return {
      {"-quiet", "-q", Switch, "", "facetc prints no banner", ignore},
      {"-fx", "-nofx", Switch, "", "effect syntax is always read, and its words are not reserved", ignore},
      {"-fastprecision", "-nofastprecision", Switch, "", "nothing is computed below its declared precision", ignore},
      {"-no_uniform_blocks", "", Switch, "", "both ways to declare a buffer are always read", ignore},
      {"-deprecated", "", Switch, "", "no feature counts as deprecated", ignore},
      {"-MaxInstInBasicBlock", "", Separate, "N", "long blocks need no splitting",
       [](std::string_view value) { return parseUnsigned(value).has_value(); }},
  };
}

/// The help of each is the reason.
std::vector<Flag> refusedFlags(Diagnostics &diagnostics) {
  std::vector<Flag> flags{
      {"-oglsl", "", Switch, "", "Facet reads Cg, not GLSL"},
      {"-ogles", "", Switch, "", "Facet reads Cg, not GLSL ES"},
      {"-glslWerror", "", Switch, "", "it checks GLSL, and Facet reads Cg"},
      {"-nostdlib", "", Switch, "", "the library is built in; a program's own function wins over a standard one"},
      {"-dumpinputbind", "", Separate, "FILE", "Facet infers no type bindings; -reflect lists each parameter's type"},
      {"-debug", "", Switch, "", "debug() cannot stop a program; facet-run --eval shows its results"},
      {"-debuglast", "", Switch, "", "debug() cannot set a program's output; facet-run --eval shows its results"},
      {"-debugdefault", "", Optional, "VALUE", "it needs -debug, which Facet does not have"},
  };
  for (Flag &flag : flags)
    flag.apply = [&diagnostics, name = flag.name, reason = flag.help](std::string_view) {
      diagnostics.error(codes::refusedFlag, {}, "{} is not supported: {}", name, reason);
      return true;
    };
  return flags;
}
// clang-format on

} // namespace

std::vector<Flag> batchFlags(CompilerCommand &command) {
  const auto setJobFile = [&command](std::string_view path) {
    command.action = Action::Batch;
    command.jobFile = path;
    return true;
  };
  const auto setThreads = [&command](std::string_view count) {
    return (command.threads = parseUnsigned(count)).value_or(0) > 0;
  };
  return {{"-batch", "", Separate, "FILE", "run the command line on each line of FILE", setJobFile},
          {"-j", "", Joined, "N", "run N of them at once (default: one for each core)", setThreads}};
}

std::vector<FlagGroup> flagGroups(Draft &draft) {
  return {{"What to compile", programFlags(draft)},
          {"What to write", outputFlags(draft)},
          {"Diagnostics", diagnosticFlags(draft.command)},
          {"Preprocessor", preprocessorFlags(draft)},
          {"Optimization", optimizerFlags(draft)},
          {"Many programs at once", batchFlags(draft.command)},
          {"Where time and instructions go", reportFlags(draft.command.report, draft.diagnostics)},
          {"Information", informationFlags(draft.command)},
          {"Flags of cgc that change nothing", harmlessFlags()},
          {"Flags of cgc that are refused", refusedFlags(draft.diagnostics)}};
}

} // namespace facet::tools
