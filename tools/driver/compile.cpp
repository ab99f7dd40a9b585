#include "tools/driver/compile.h"

#include "backends/codes.h"
#include "backends/environment_layout.h"
#include "backends/generate.h"
#include "backends/ignored_bindings.h"
#include "backends/nv/nan_literals.h"
#include "backends/nv/rsx.h"
#include "backends/raster/raster_program.h"
#include "backends/required_position.h"
#include "backends/source/generate_source.h"
#include "frontend/frontend.h"
#include "frontend/pragmas.h"
#include "ir/text.h"
#include "microcode/listing.h"
#include "microcode/raster/listing.h"
#include "microcode/source_profiles.h"
#include "passes/pipeline.h"
#include "passes/registry.h"
#include "support/step_observer.h"
#include "tools/driver/coordinate_fix.h"
#include "tools/driver/fit_notes.h"
#include "tools/driver/position_invariance.h"
#include "tools/driver/preset.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::driver {
namespace {

bool isSilenced(const Diagnostic &diagnostic, const WarningFilter &filter) {
  constexpr unsigned firstCheckerCode = 2000, firstLoweringCode = 2700;
  const bool isTypeCheck = diagnostic.code >= firstCheckerCode && diagnostic.code < firstLoweringCode;
  return diagnostic.severity == Severity::Warning &&
         (filter.all || (filter.typeChecks && isTypeCheck) || llvm::is_contained(filter.codes, diagnostic.code));
}

void addOnce(std::vector<std::string> &paths, std::string_view path) {
  if (!llvm::is_contained(paths, path))
    paths.emplace_back(path);
}

frontend::Options frontendOptions(const CompileOptions &options) {
  frontend::Options result = options.frontend;
  result.stage = options.profile.stage;
  result.profile = options.profile.name;
  if (options.output == Output::Checked)
    result.entry.clear();
  return result;
}

CompileResult preprocessOnly(FileId file, const CompileOptions &options, SourceManager &sources, FileSystem &files,
                             Diagnostics &diagnostics) {
  const frontend::PreprocessOptions settings{.defines = options.frontend.defines,
                                             .includeDirectories = options.frontend.includePaths,
                                             .profile = std::string(options.profile.name),
                                             .ignoreMissingIncludes = options.ignoreMissingIncludes,
                                             .keepComments = options.keepComments};
  const frontend::Preprocessed program = frontend::preprocess(file, settings, sources, files, diagnostics);
  CompileResult result{frontend::printPreprocessed(program, sources, options.lineMarkers)};
  // These include the files that were not found.
  for (const frontend::Include &include : program.includes)
    addOnce(result.includes, include.path);
  return result;
}

void reportAgain(const Diagnostic &diagnostic, Diagnostics &diagnostics) {
  diagnostics.report(diagnostic.severity, {diagnostic.code, {}}, diagnostic.range, diagnostic.message) = diagnostic;
}

std::optional<microcode::Program> generateValid(const ir::Module &module, const CompileOptions &options,
                                                const SourceManager &sources, Diagnostics &diagnostics) {
  std::optional<backends::Generated> generated =
      backends::generate(module, options.profile, diagnostics, options.observer);
  if (!generated)
    return std::nullopt;
  for (Diagnostic fault : generated->faults.all()) {
    noteCosts(fault, generated->program, sources);
    reportAgain(fault, diagnostics);
  }
  return generated->faults.hasErrors() ? std::nullopt : std::optional(std::move(generated->program));
}

std::optional<CompileResult> compileRasterProgram(const ir::Module &module, const microcode::Program &compiled,
                                                  const CompileOptions &options, Diagnostics &diagnostics) {
  const auto colors = options.truncateColors ? backends::ColorPacking::Truncated : backends::ColorPacking::Full;
  const auto program = backends::generateRasterProgram(module, compiled, colors, diagnostics);
  return program ? std::optional(CompileResult{microcode::raster::print(*program)}) : std::nullopt;
}

std::optional<CompileResult> compileToSource(ir::Module &module, const CompileOptions &options,
                                             Diagnostics &diagnostics) {
  if (options.output == Output::RasterProgram) {
    diagnostics.error(backends::codes::unsupportedOperation, {},
                      "profile {} writes source text, and has no raster program", options.profile.name);
    return std::nullopt;
  }
  auto source = runStep(options.observer, "write-source", {},
                        [&] { return backends::source::generateSource(module, options.profile, diagnostics); });
  if (!source)
    return std::nullopt;
  return CompileResult{.text = std::move(source->text),
                       .program = std::move(source->interface),
                       .targetNames = std::move(source->names)};
}

std::optional<CompileResult> compileModule(ir::Module &module, const CompileOptions &options,
                                           const SourceManager &sources, Diagnostics &diagnostics) {
  if (options.positionInvariant)
    dropPosition(module);
  if (options.output == Output::LoweredIr)
    return CompileResult{ir::print(module)};

  passes::Context context{options.profile, options.passes, diagnostics, options.observer};
  if (!passes::runPass(passes::runPipeline, module, context))
    return std::nullopt;
  if (options.output == Output::OptimizedIr)
    return CompileResult{ir::print(module)};
  backends::warnOfIgnoredParameters(module, options.profile, diagnostics);
  if (!options.positionInvariant && !backends::checkPosition(module, options.profile, diagnostics))
    return std::nullopt;
  if (microcode::writesSource(options.profile))
    return compileToSource(module, options, diagnostics);

  backends::nv::computeNanLiterals(module, options.profile);
  std::optional<microcode::Program> program = generateValid(module, options, sources, diagnostics);
  if (!program)
    return std::nullopt;
  if (options.output == Output::RasterProgram)
    return compileRasterProgram(module, *program, options, diagnostics);
  std::string listing = runStep(options.observer, "print", {}, [&] { return microcode::printListing(*program); });
  backends::nv::warnOfRsxGaps(*program, listing, diagnostics);
  if (options.positionInvariant)
    return makePositionInvariant(std::move(listing), program->range, diagnostics);
  return CompileResult{std::move(listing), std::move(program)};
}

/// One file may serve several profiles, so an option that does not suit this one is only a warning, as in cgc.
CompileOptions withPragmas(CompileOptions options, const frontend::Preprocessed &program, Diagnostics &diagnostics) {
  for (const frontend::PragmaOption &option : frontend::profileOptionsOf(program)) {
    Diagnostics faults;
    if (CompileOptions changed = options; applyProfileOptions(option.text, option.range, changed, faults))
      options = std::move(changed);
    for (const Diagnostic &fault : faults.all())
      diagnostics.warning({fault.code, {}}, fault.range, "this pragma is ignored: {}", fault.message);
  }
  return options;
}

std::optional<CompileResult> runStages(FileId file, const CompileOptions &options, SourceManager &sources,
                                       FileSystem &files, Diagnostics &diagnostics) {
  if (rejectPreset(file, sources, diagnostics))
    return std::nullopt;
  if (options.output == Output::Preprocessed)
    return preprocessOnly(file, options, sources, files, diagnostics);

  const frontend::Options settings = frontendOptions(options);
  const std::unique_ptr<frontend::Unit> unit = runStep(options.observer, "front-end", {}, [&] {
    return frontend::analyze(file, settings, sources, files, diagnostics);
  });
  if (options.output == Output::Checked)
    return CompileResult{};

  CompileOptions adjusted = withPragmas(options, unit->program, diagnostics);
  adjusted.profile = backends::nv::rsxSubset(adjusted.profile);
  auto compileAt = [&](unsigned level, Diagnostics &found) {
    adjusted.passes.level = level;
    std::optional<ir::Module> module =
        runStep(options.observer, "lower", {}, [&] { return frontend::lowerEntry(*unit, settings, found); });
    std::optional<CompileResult> compiled = module ? compileModule(*module, adjusted, sources, found) : std::nullopt;
    if (compiled && compiled->program)
      backends::warnOfIgnoredBindings(*module, *compiled->program, found);
    return compiled;
  };
  // The higher levels save instructions at the cost of registers, which may be what is short.
  Diagnostics again = diagnostics;
  std::optional<CompileResult> result = compileAt(options.passes.level, diagnostics);
  if (!result && options.passes.level > 1 && llvm::any_of(diagnostics.all(), dependsOnProfile))
    if ((result = compileAt(1, again)))
      diagnostics = std::move(again);
  return result;
}

/// Only a compile can tell, since each profile has its own overloads, expansions and costs.
void noteFittingProfile(Diagnostic &error, FileId file, CompileOptions options, const SourceManager &sources,
                        FileSystem &files) {
  const std::vector<const microcode::Profile *> profiles = largerProfiles(options.profile);
  options.output = Output::Listing;
  options.observer = nullptr;
  for (const microcode::Profile *profile : profiles) {
    options.profile = *profile;
    SourceManager scratch = sources;
    Diagnostics diagnostics;
    if (runStages(file, options, scratch, files, diagnostics) && !diagnostics.hasErrors()) {
      error.note({}, "profile {} would take this program", profile->name);
      return;
    }
  }
}

} // namespace

std::optional<CompileResult> compile(FileId file, const CompileOptions &options, SourceManager &sources,
                                     FileSystem &files, Diagnostics &diagnostics) {
  // The stages stop at any error, and the caller's earlier ones are not theirs.
  Diagnostics own;
  std::optional<CompileResult> result = runStages(file, options, sources, files, own);
  std::vector<Diagnostic> found = own.all();
  if (const auto misfit = llvm::find_if(llvm::reverse(found), dependsOnProfile); misfit != found.rend())
    runStep(options.observer, "find-fitting-profile", {},
            [&] { noteFittingProfile(*misfit, file, options, sources, files); });
  for (Diagnostic &diagnostic : found)
    addCoordinateFix(diagnostic, sources);
  for (const Diagnostic &diagnostic : found)
    if (!isSilenced(diagnostic, options.silenced))
      reportAgain(diagnostic, diagnostics);
  if (!result || own.hasErrors())
    return std::nullopt;
  if (options.output != Output::Preprocessed)
    result->includes = includedFiles(sources, file);
  return result;
}

std::vector<std::string_view> printableSteps() {
  std::vector<std::string_view> names;
  for (const passes::Pass &pass : passes::allPasses())
    names.push_back(pass.name);
  llvm::append_range(names, backends::printableSteps);
  return names;
}

std::vector<std::string> includedFiles(const SourceManager &sources, FileId file) {
  std::vector<std::string> paths;
  for (FileId other = file + 1; other <= sources.fileCount(); ++other) {
    FileId includer = sources.includedFrom(other).file;
    while (includer > file)
      includer = sources.includedFrom(includer).file;
    if (includer == file)
      addOnce(paths, sources.path(other));
  }
  return paths;
}

} // namespace facet::driver
