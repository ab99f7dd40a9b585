#include "frontend/frontend.h"

#include "frontend/check/check.h"
#include "frontend/check/unset_reads.h"
#include "frontend/effect/techniques.h"
#include "frontend/effect/type_bindings.h"
#include "frontend/lower/lower.h"
#include "frontend/parse/parse.h"
#include "frontend/pragmas.h"

#include <llvm/ADT/StringRef.h>

namespace facet::frontend {

namespace {

/// As in cgc, a pragma wins over the command line. The other profile options are for the driver to apply.
Options withPrimitivesOf(const Preprocessed &program, Options options) {
  for (const PragmaOption &option : profileOptionsOf(program)) {
    const std::string name = llvm::StringRef(option.text).upper();
    if (const std::optional<InputPrimitive> input = parseInputPrimitive(name))
      options.inputPrimitive = input;
    else if (const std::optional<OutputPrimitive> output = parseOutputPrimitive(name))
      options.outputPrimitive = output;
  }
  return options;
}

} // namespace

std::unique_ptr<Unit> analyze(FileId file, const Options &options, SourceManager &sources, FileSystem &files,
                              Diagnostics &diagnostics) {
  auto unit = std::make_unique<Unit>();
  const PreprocessOptions settings{.defines = options.defines,
                                   .includeDirectories = options.includePaths,
                                   .profile = options.profile,
                                   .keepComments = true};
  unit->program = preprocess(file, settings, sources, files, diagnostics);
  if (!unit->program.isComplete)
    return unit;
  unit->tree = parse(unit->program, unit->context, diagnostics);
  unit->tree.start = {.file = file};
  obeyPragmas(unit->program, unit->tree, unit->context, diagnostics);
  check(unit->tree, unit->context, withPrimitivesOf(unit->program, options), diagnostics);
  if (!diagnostics.hasErrors())
    warnOfUnsetReads(unit->tree, diagnostics);
  return unit;
}

std::optional<ir::Module> lowerEntry(Unit &unit, const Options &options, Diagnostics &diagnostics) {
  if (diagnostics.hasErrors() || !unit.tree.entry)
    return std::nullopt;
  effect::bindTypes(unit.tree, unit.context, options.typeBindings, diagnostics);
  if (diagnostics.hasErrors())
    return std::nullopt;
  const ast::CompileExpr *pass =
      options.effectProgram ? effect::findProgram(unit.tree, *options.effectProgram) : nullptr;
  return lower::lower(unit.tree, options.stage, pass, diagnostics);
}

} // namespace facet::frontend
