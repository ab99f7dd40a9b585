#include "tools/facet-run/compile_sources.h"

#include "frontend/check/codes.h"
#include "microcode/default_profile.h"
#include "runtime-sim/handheld/draw_state.h"
#include "runtime-sim/scene/codes.h"
#include "tools/driver/compile.h"
#include "tools/driver/line_map.h"

#include <map>

namespace facet::tools {
namespace {

std::string_view profileOf(const sim::SceneProgram &program, const RunCommand &command) {
  for (const microcode::Profile *profile : command.profiles)
    if (profile->stage == program.stage)
      return profile->name;
  return program.profile.text.empty() ? microcode::defaultProfile(program.stage) : program.profile.text;
}

/// Equal for programs that compile to the same listing.
auto identityOf(const sim::SceneProgram &program) {
  std::vector<std::string> options;
  for (const sim::LocatedText &option : program.profileOptions)
    options.push_back(option.text);
  return std::tuple(program.file, program.stage, program.entry, program.profile.text, options, program.defines,
                    program.includePaths);
}

/// A fault that has no place, or lies in the choice of the entry, is shown at the scene's line.
void report(Diagnostic diagnostic, const sim::SceneProgram &program, Diagnostics &diagnostics) {
  if (diagnostic.code == frontend::codes::missingEntry.number && program.range.isValid()) {
    diagnostic.range = program.entryRange;
    for (auto &note : diagnostic.notes)
      if (constexpr std::string_view flag = "'-entry "; note.message.starts_with(flag))
        note.message.replace(0, flag.size(), "an entry of '");
  }
  const SourceRange place = diagnostic.range.isValid() ? diagnostic.range : program.range;
  diagnostics.report(diagnostic.severity, {diagnostic.code, ""}, place, diagnostic.message).notes = diagnostic.notes;
}

/// Compiles with `options`, to which it adds the program's own.
std::optional<driver::CompileResult> compileProgram(const sim::SceneProgram &program, const RunCommand &command,
                                                    driver::CompileOptions &options, Session &session,
                                                    Diagnostics &diagnostics) {
  options.frontend.entry = program.entry;
  options.frontend.defines = program.defines;
  options.frontend.includePaths = program.includePaths;
  options.passes.provoking = command.provoking;
  options.passes.flatRule = command.flatRule.value_or(options.passes.flatRule);
  options.passes.level = command.optimizationLevel.value_or(options.passes.level);

  // Each compile has diagnostics of its own, since it stops at the first stage after which there is an error.
  Diagnostics found;
  if (driver::selectProfile(profileOf(program, command), program.profile.range, options, found))
    for (const sim::LocatedText &option : program.profileOptions)
      driver::applyProfileOptions(option.text, option.range, options, found);
  std::optional<driver::CompileResult> result =
      found.hasErrors() ? std::nullopt : driver::compile(program.file, options, session.sources, *session.files, found);
  for (const Diagnostic &diagnostic : found.all())
    report(diagnostic, program, diagnostics);
  return result;
}

void compileRasterProgram(const sim::SceneProgram &pixel, sim::handheld::DrawState &state, const RunCommand &command,
                          Session &session) {
  // The listing's compile reports the warnings.
  driver::CompileOptions options{
      .output = driver::Output::RasterProgram, .truncateColors = state.colors.truncate, .silenced = {.all = true}};
  if (const std::optional<driver::CompileResult> result =
          compileProgram(pixel, command, options, session, session.diagnostics))
    state.listing = session.sources.addFile(
        fmt::format("<raster program of '{}' in {}>", pixel.entry, session.sources.path(pixel.file)), result->text);
}

/// `settings` has the rule that only the scene's version asks for, and `listing` is what it gave.
void warnOfOlderFlatRule(const sim::SceneProgram &program, FileId listing, RunCommand settings, Session &session) {
  settings.flatRule.reset();
  driver::CompileOptions options;
  Diagnostics ignored;
  const std::optional<driver::CompileResult> usual = compileProgram(program, settings, options, session, ignored);
  if (usual && usual->text != session.sources.text(listing))
    session.diagnostics
        .warning(sim::codes::olderFlatRule, program.range,
                 "a scene of version 1 gives each primitive the flat values of its last emitVertex, and facetc those "
                 "of its first")
        .note({}, "put 'flat = \"completing\"' at the top to keep this picture, or 'version = 2' to follow facetc");
}

} // namespace

std::optional<FileId> compileToListing(const sim::SceneProgram &program, const RunCommand &command, Session &session,
                                       sim::LineMap &lines) {
  driver::CompileOptions options;
  const std::optional<driver::CompileResult> result =
      compileProgram(program, command, options, session, session.diagnostics);
  if (!result)
    return std::nullopt;
  const FileId listing = session.sources.addFile(fmt::format("<{} listing of '{}' in {}>", options.profile.name,
                                                             program.entry, session.sources.path(program.file)),
                                                 result->text);
  // PosInv adds instructions from a text of its own.
  if (result->program && !options.positionInvariant)
    for (const auto &[instruction, origin] : driver::mapInstructions(*result->program, session.sources, listing))
      lines.add(instruction, origin);
  return listing;
}

bool compileSources(sim::Scene &scene, const RunCommand &command, Session &session, sim::LineMap &lines) {
  RunCommand settings = command;
  settings.provoking = command.provoking ? command.provoking : scene.provoking;
  settings.flatRule = command.flatRule ? command.flatRule : scene.flatRule;
  const bool impliesOlderRule = !settings.flatRule && scene.version == sim::Scene::firstVersion;
  if (impliesOlderRule)
    settings.flatRule = FlatRule::Completing;
  std::map<decltype(identityOf({})), std::optional<FileId>> listings;
  for (sim::SceneDraw &draw : scene.draws)
    for (sim::SceneProgram &program : draw.programs) {
      if (program.form == sim::SceneProgram::Form::Listing)
        continue;
      const auto [entry, isNew] = listings.try_emplace(identityOf(program));
      if (isNew)
        entry->second = compileToListing(program, settings, session, lines);
      if (isNew && entry->second && program.stage == Stage::Primitive && impliesOlderRule)
        warnOfOlderFlatRule(program, *entry->second, settings, session);
      if (entry->second && program.stage == Stage::Pixel && draw.handheld && draw.handheld->listing == 0)
        compileRasterProgram(program, *draw.handheld, settings, session);
      program.form = sim::SceneProgram::Form::Listing;
      program.file = entry->second.value_or(0);
    }
  return !session.diagnostics.hasErrors();
}

} // namespace facet::tools
