#include "tools/facet-lsp/target/targets.h"

#include "frontend/effect/techniques.h"
#include "microcode/default_profile.h"
#include "tools/facet-lsp/entries.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lsp {
namespace {

class TargetFinder {
public:
  explicit TargetFinder(const Snapshot &snapshot) : snapshot(snapshot), tree(snapshot.unit->tree) {}

  std::vector<Target> run() {
    for (const Variant &variant : snapshot.settings.variants)
      addConfigured(variant);
    for (const frontend::effect::Technique &technique : frontend::effect::listTechniques(tree))
      for (const frontend::effect::Pass &pass : technique.passes)
        for (const frontend::effect::Program &program : pass.programs)
          addPassProgram(program);
    for (const Entry &entry : inferEntries(tree, indexOf(snapshot)))
      addInferred(entry);
    std::ranges::stable_sort(targets, {}, [](const Target &target) { return target.place.begin; });
    return std::move(targets);
  }

private:
  const ast::FunctionDecl *findDefinition(std::string_view name) const {
    for (const ast::Decl *decl : tree.decls)
      if (const auto *function = decl->as<ast::FunctionDecl>(); function && function->body && decl->name.text == name)
        return function;
    return nullptr;
  }

  void add(Variant variant, const ast::FunctionDecl *function, std::optional<unsigned> effectProgram = {}) {
    if (!variant.flat)
      variant.flat = snapshot.settings.flat;
    const SourceRange place = function ? snapshot.placeInDocument(function->name.range) : SourceRange{};
    const FileId file = place.isValid() || !snapshot.isHeader() ? snapshot.file : 0;
    targets.push_back({std::move(variant), effectProgram, {file, place.begin, place.end}});
  }

  void addConfigured(Variant variant) {
    const ast::FunctionDecl *function = findDefinition(variant.entry);
    if (!function && variant.file.empty())
      return;
    if (variant.profile.empty())
      variant.profile =
          microcode::defaultProfile((function ? inferStage(*function) : std::nullopt).value_or(Stage::Vertex));
    variant.defines.insert(variant.defines.begin(), snapshot.settings.defines.begin(), snapshot.settings.defines.end());
    add(std::move(variant), function);
  }

  /// A pass with compiler flags is left to inference, since without them its profile might refuse it.
  void addPassProgram(const frontend::effect::Program &program) {
    const ast::FunctionDecl *function = findDefinition(program.entry);
    const bool isConfigured = llvm::any_of(snapshot.settings.variants,
                                           [&](const Variant &variant) { return variant.entry == program.entry; });
    if (!function || isConfigured || !program.options.empty())
      return;
    const microcode::Profile *profile = microcode::findProfile(program.profile);
    add(plainVariant(*function, profile ? profile->name : microcode::defaultProfile(program.stage)), function,
        program.id);
  }

  void addInferred(const Entry &entry) {
    const ast::FunctionDecl &function = *entry.function;
    const microcode::Profile *named = microcode::findProfile(function.profile);
    if (llvm::none_of(targets, [&](const Target &target) { return target.variant.entry == function.name.text; }))
      add(plainVariant(function, named ? named->name : microcode::defaultProfile(entry.stage)), &function);
  }

  Variant plainVariant(const ast::FunctionDecl &function, std::string_view profile) const {
    return {
        .entry = std::string(function.name.text), .profile = std::string(profile), .defines = snapshot.options.defines};
  }

  const Snapshot &snapshot;
  const ast::TranslationUnit &tree;
  std::vector<Target> targets;
};

} // namespace

std::string Build::failure() const {
  const auto error = std::ranges::find(diagnostics.all(), Severity::Error, &Diagnostic::severity);
  return error == diagnostics.all().end() ? "it does not compile" : error->message;
}

std::vector<Target> findTargets(const Snapshot &snapshot) { return TargetFinder(snapshot).run(); }

Build buildTarget(const Snapshot &snapshot, const Target &target) {
  Build build{.target = target};
  const FileId program = snapshot.addProgramTo(build.sources);
  build.file = snapshot.isHeader() ? 0 : program;
  build.target.place.file = build.file;

  driver::CompileOptions options;
  options.frontend.entry = target.variant.entry;
  options.frontend.defines = target.variant.defines;
  options.frontend.includePaths = snapshot.options.includePaths;
  options.frontend.effectProgram = target.effectProgram;
  options.passes.flatRule = target.variant.flat.value_or(options.passes.flatRule);
  if (!driver::selectProfile(target.variant.profile, build.target.place, options, build.diagnostics))
    return build;
  for (const std::string &list : target.variant.profileOptions)
    if (!driver::applyProfileOptions(list, build.target.place, options, build.diagnostics))
      return build;
  build.result = driver::compile(program, options, build.sources, *snapshot.files, build.diagnostics);
  if (snapshot.isHeader()) {
    build.file = findFile(build.sources, snapshot.path);
    build.target.place.file = target.place.isValid() ? build.file : 0;
  }
  build.hasSourceRanges = !options.positionInvariant;
  return build;
}

} // namespace facet::lsp
