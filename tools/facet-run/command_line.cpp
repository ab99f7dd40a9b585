#include "tools/facet-run/command_line.h"

#include "support/text.h"
#include "tools/common/codes.h"
#include "tools/common/flags.h"
#include "tools/common/flat_flag.h"
#include "tools/common/same_file.h"
#include "tools/driver/compile.h"

#include <algorithm>

namespace facet::tools {
namespace {

using Action = RunCommand::Action;
using Form = Flag::Form;

template <typename Places> std::function<bool(std::string_view)> addPixel(Places &places) {
  return [&places](std::string_view text) {
    const size_t comma = text.find(',');
    if (comma == std::string_view::npos)
      return false;
    const std::optional<unsigned> x = parseUnsigned(text.substr(0, comma));
    const std::optional<unsigned> y = parseUnsigned(text.substr(comma + 1));
    if (x && y)
      places.insert(places.end(), sim::PixelPlace{*x, *y});
    return x && y;
  };
}

std::function<bool(std::string_view)> addNumber(std::set<uint32_t> &numbers) {
  return [&numbers](std::string_view text) {
    const std::optional<unsigned> number = parseUnsigned(text);
    if (number)
      numbers.insert(*number);
    return number.has_value();
  };
}

/// Takes neither a standard stream, nor the next flag where the name was forgotten.
std::function<bool(std::string_view)> storeFile(std::string &path) {
  return [&path](std::string_view text) { return !(path = text).empty() && !path.starts_with('-'); };
}

std::function<bool(std::string_view)> chooseEngine(sim::Engine &engine) {
  return [&engine](std::string_view name) {
    engine = name == "jit" ? sim::Engine::Jit : name == "interpreter" ? sim::Engine::Interpreter : sim::Engine::Auto;
    return engine != sim::Engine::Auto || name == "auto";
  };
}

std::vector<Flag> flagsOf(RunCommand &command, std::string &program, std::vector<std::string> &profiles) {
  return {
      {"-o", "--output", Form::Separate, "FILE", "write the picture as PNG, or the results of --eval",
       store(command.output)},
      {"--api", "", Form::Separate, "opengl|d3d", "use this API's provoking vertex",
       [&](std::string_view name) { return (command.provoking = driver::parseApi(name)).has_value(); }},
      {"--flat", "", Form::Separate, "leading|completing", "compile sources with this rule for flat values",
       storeFlatRule(command.flatRule)},
      {"--profile", "", Form::Separate, "NAME",
       "compile the sources of this profile's stage for it; once for each stage", append(profiles)},
      {"-O", "", Form::Joined, "0|1|2|3", "compile sources at this optimization level",
       [&](std::string_view text) { return (command.optimizationLevel = parseUnsigned(text)).value_or(4) <= 3; }},
      {"--budget", "", Form::Separate, "N", "stop with an error when one run of a program exceeds N instructions",
       [&](std::string_view text) { return (command.instructionBudget = parseUnsigned(text)).value_or(0) > 0; }},
      {"--engine", "", Form::Separate, "interpreter|jit|auto", "what runs the programs; all give the same bytes",
       chooseEngine(command.executor.engine)},
      {"--threads", "", Form::Separate, "N", "draw on N threads, and not on one for each core",
       [&](std::string_view text) {
         command.executor.threads = parseUnsigned(text).value_or(0);
         return command.executor.threads > 0 && command.executor.threads <= sim::maxHostThreads;
       }},
      {"--vector-width", "", Form::Separate, "4|8|16", "compute as a host with vectors of this many floats would",
       [&](std::string_view text) {
         const unsigned width = command.executor.vectorWidth = parseUnsigned(text).value_or(0);
         return width == 4 || width == 8 || width == 16;
       }},
      {"--print-pixel", "", Form::Separate, "X,Y", "print the colour and depth of a pixel, counted from the top left",
       addPixel(command.pixelsToPrint)},
      {"--print-picture", "", Form::Switch, "", "print every pixel in hexadecimal, a line for each row",
       assign(command.printPicture, true)},
      {"--debug-pixel", "", Form::Separate, "X,Y", "print each instruction run for a pixel, and what became of it",
       addPixel(command.debug.pixels)},
      {"--debug-vertex", "", Form::Separate, "N", "the same for a vertex, counted from 0",
       addNumber(command.debug.vertices)},
      {"--debug-primitive", "", Form::Separate, "N", "the same for a primitive", addNumber(command.debug.primitives)},
      {"--check", "", Form::Switch, "", "seek NaNs and undefined registers in every run, and not in a sample",
       assign(command.checksAll, true)},
      {"--stats", "", Form::Switch, "", "print counts for each stage of each draw",
       assign(command.printStatistics, true)},
      {"--heatmap", "", Form::Separate, "FILE", "draw the instructions run for each pixel, as PNG",
       storeFile(command.heatmap)},
      {"--compare", "", Form::Separate, "FILE", "print the error against a picture, and fail if they differ",
       storeFile(command.reference)},
      {"--tolerance", "", Form::Separate, "N", "the error that --compare allows, in steps of 1/255",
       [&](std::string_view text) { return (command.tolerance = parseUnsigned(text)).value_or(256) <= 255; }},
      {"--difference", "", Form::Separate, "FILE", "where --compare draws the difference; else OUT.diff.png",
       storeFile(command.difference)},
      {"--image", "", Form::Separate, "FILE", "run a Cg shader over this picture, with no scene",
       storeFile(command.image)},
      {"--scale", "", Form::Separate, "N", "make the result of --image N times as wide and high",
       [&](std::string_view text) { return (command.scale = parseUnsigned(text)).value_or(0) > 0; }},
      {"--filter", "", Form::Separate, "nearest|linear", "how --image samples the picture",
       [&](std::string_view name) { return (command.filter = name) == "nearest" || name == "linear"; }},
      {"--eval", "", Form::Separate, "PROGRAM", "run one listing, or with --profile one Cg source, and print JSON",
       store(program)},
      {"--inputs", "", Form::Separate, "FILE", "the uniforms and inputs for --eval, in JSON", store(command.values)},
      {"--entry", "", Form::Separate, "NAME", "the entry of the Cg source for --eval or --image", store(command.entry)},
      {"--help", "-h", Form::Switch, "", "print this text", assign(command.action, Action::Help)},
      {"--version", "", Form::Switch, "", "print the version", assign(command.action, Action::Version)},
  };
}

void addProfile(std::string_view name, RunCommand &command, Diagnostics &diagnostics) {
  driver::CompileOptions options;
  if (!driver::selectProfile(name, {}, options, diagnostics))
    return;
  for (const microcode::Profile *earlier : command.profiles)
    if (earlier->stage == options.profile.stage)
      diagnostics.error(codes::badUsage, {}, "{} and {} are both {} profiles; give one for each stage", earlier->name,
                        name, nameOf(earlier->stage));
  command.profiles.push_back(microcode::findProfile(name));
}

bool printsText(const RunCommand &command) {
  const sim::DebugOptions &debug = command.debug;
  return !command.pixelsToPrint.empty() || command.printPicture || command.printStatistics ||
         !command.heatmap.empty() || !command.reference.empty() || !debug.pixels.empty() || !debug.vertices.empty() ||
         !debug.primitives.empty();
}

std::string differenceBeside(std::string_view output) {
  if (output.ends_with(".png"))
    output.remove_suffix(4);
  return fmt::format("{}.diff.png", output);
}

void checkOutputs(const RunCommand &command, Diagnostics &diagnostics) {
  std::vector<std::string> taken{command.input, command.image, command.reference};
  for (const std::string &output : {command.output, command.heatmap, command.difference}) {
    const auto isSame = [&](const std::string &path) { return path == output || isSameFile(path, output); };
    if (!output.empty() && output != "-" && std::ranges::any_of(taken, isSame))
      diagnostics.error(codes::outputClash, {}, "writing '{}' would overwrite an input or another output", output);
    taken.push_back(output);
  }
}

/// Each returns what is wrong with the command, or nothing.
std::string_view faultOfRender(const RunCommand &command, size_t files) {
  if (!command.values.empty() || (!command.entry.empty() && command.image.empty()))
    return "--inputs and --entry go with --eval, and --entry also with --image";
  if (command.image.empty() && (command.scale || !command.filter.empty()))
    return "--scale and --filter go with --image";
  if (command.reference.empty() && (command.tolerance || !command.difference.empty()))
    return "--tolerance and --difference go with --compare";
  if (!command.image.empty() && (files != 1 || command.input.ends_with(".toml")))
    return "name one shader and no scene, as in 'facet-run shader.cg --image in.png -o out.png'";
  if (files != 1)
    return "name one scene file, as in 'facet-run scene.toml -o out.png'; --help lists the options";
  if (command.output.empty() && !printsText(command) && !command.checksAll)
    return "say where the picture goes, with '-o out.png'";
  if (command.output == "-" && printsText(command))
    return "the PNG and the printed text cannot both go to standard output";
  return {};
}

std::string_view faultOfEvaluate(const RunCommand &command, size_t files) {
  if (files != 0 || printsText(command) || command.checksAll || !command.image.empty())
    return "--eval runs one program, and takes no scene and prints no pixels";
  if (command.values.empty())
    return "--eval needs the values to run on, with '--inputs in.json'";
  if (command.input == "-" && command.values == "-")
    return "the program and its inputs cannot both come from standard input";
  if (command.profiles.size() > 1)
    return "--eval takes one profile";
  const bool meantAsSource = command.input.ends_with(".cg") || !command.entry.empty() || command.provoking ||
                             command.flatRule || command.optimizationLevel;
  return meantAsSource && command.profiles.empty() ? "--eval needs --profile to compile a Cg source" : "";
}

} // namespace

RunCommand readRunCommand(std::span<const char *const> arguments, Diagnostics &diagnostics) {
  RunCommand command;
  std::string program;
  std::vector<std::string> profiles;
  const std::vector<std::string> files = parseFlags(arguments, flagsOf(command, program, profiles), diagnostics);
  for (const std::string &name : profiles)
    addProfile(name, command, diagnostics);
  if (command.action != Action::Render || diagnostics.hasErrors())
    return command;

  if (!program.empty()) {
    command.action = Action::Evaluate;
    command.input = program;
  } else if (!files.empty()) {
    command.input = files.front();
  }
  const std::string_view fault = (program.empty() ? faultOfRender : faultOfEvaluate)(command, files.size());
  if (!fault.empty())
    diagnostics.error(codes::badUsage, {}, "{}", fault);
  if (command.executor.engine == sim::Engine::Jit && !sim::hasJit())
    diagnostics.error(codes::badUsage, {}, "this facet-run was built without the JIT; leave out '--engine jit'");
  if (!command.reference.empty() && command.difference.empty() && !command.output.empty())
    command.difference = differenceBeside(command.output);
  checkOutputs(command, diagnostics);
  return command;
}

std::string runHelp() {
  RunCommand command;
  std::string program;
  std::vector<std::string> profiles;
  return "Usage: facet-run SCENE.toml -o OUT.png [options]\n"
         "       facet-run SHADER.cg --image IN.png -o OUT.png [options]\n"
         "       facet-run --eval PROGRAM --inputs IN.json [options]\n\n"
         "Runs micro-code on the reference executor: a whole scene, or one program on given values.\n\n" +
         describeFlags(flagsOf(command, program, profiles));
}

} // namespace facet::tools
