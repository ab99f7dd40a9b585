#include "tools/facet-lsp/severities.h"

#include "frontend/check/codes.h"
#include "microcode/profile.h"
#include "tools/facet-lsp/entries.h"
#include "tools/facet-lsp/target/targets.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace facet::lsp {
namespace {

bool holdsError(const ast::Decl &decl, const Diagnostics &diagnostics) {
  return llvm::any_of(diagnostics.all(), [&](const Diagnostic &each) {
    return each.severity == Severity::Error && encloses(decl.range, each.range);
  });
}

/// A quick test for the usual case while one types, which needs no index.
bool hasErrorInEntry(const Snapshot &snapshot) {
  const auto isNamedOnce = [&](const ast::Decl &decl) {
    return llvm::count_if(snapshot.unit->program.tokens,
                          [&](const frontend::Token &token) { return token.isWord(decl.name.text); }) == 1;
  };
  return llvm::any_of(snapshot.unit->tree.decls, [&](const ast::Decl *decl) {
    return looksLikeEntry(*decl) && holdsError(*decl, snapshot.diagnostics) && isNamedOnce(*decl);
  });
}

/// Follows the calls that the checker resolved, which saves checking the file again.
bool reachesError(const Snapshot &snapshot, const std::vector<Target> &targets) {
  const SymbolIndex &index = indexOf(snapshot);
  std::vector<const Occurrence *> calls;
  for (const Occurrence &each : index.occurrences)
    if (each.expr && index.symbolOf(each).kind == SymbolKind::Function)
      calls.push_back(&each);

  std::vector<const ast::Decl *> pending;
  for (const ast::Decl *decl : snapshot.unit->tree.decls)
    if (llvm::any_of(targets, [&](const Target &target) { return target.variant.entry == decl->name.text; }))
      pending.push_back(decl);
  std::set<const ast::Decl *> reached(pending.begin(), pending.end());
  while (!pending.empty()) {
    const ast::Decl &function = *pending.back();
    pending.pop_back();
    if (holdsError(function, snapshot.diagnostics))
      return true;
    for (const Occurrence *call : calls)
      if (encloses(function.range, call->site) && reached.insert(index.symbolOf(*call).decl).second)
        pending.push_back(index.symbolOf(*call).decl);
  }
  return false;
}

bool hasUndeclaredError(const Snapshot &snapshot, const Target &target) {
  frontend::Options options = snapshot.options;
  options.entry = target.variant.entry;
  if (const microcode::Profile *profile = microcode::findProfile(target.variant.profile))
    options.stage = profile->stage;
  SourceManager sources;
  Diagnostics diagnostics;
  frontend::analyze(snapshot.addProgramTo(sources), options, sources, *snapshot.files, diagnostics);
  return llvm::any_of(diagnostics.all(), [](const Diagnostic &each) {
    return each.severity == Severity::Error && each.code == frontend::codes::undeclaredName.number;
  });
}

} // namespace

void matchCompilerSeverities(Snapshot &snapshot) {
  const bool hasOtherErrors = llvm::any_of(snapshot.diagnostics.all(), [](const Diagnostic &each) {
    return each.severity == Severity::Error && each.code != frontend::codes::undeclaredName.number;
  });
  if (!snapshot.diagnostics.hasErrors() || hasOtherErrors || hasErrorInEntry(snapshot))
    return;
  std::vector<Target> targets = findTargets(snapshot);
  // The compiler's default entry needs no semantic.
  if (targets.empty())
    targets.push_back({{.entry = "main"}});
  // The checker has the last word. What it excuses for one entry it excuses for all that do not reach the fault.
  if (reachesError(snapshot, targets) || hasUndeclaredError(snapshot, targets.front()))
    return;
  Diagnostics warnings;
  for (Diagnostic each : snapshot.diagnostics.all()) {
    each.severity = Severity::Warning;
    warnings.report(each.severity, {each.code, {}}, each.range, each.message) = each;
  }
  snapshot.diagnostics = std::move(warnings);
}

} // namespace facet::lsp
