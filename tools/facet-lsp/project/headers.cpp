#include "tools/facet-lsp/project/headers.h"

#include "frontend/check/codes.h"
#include "frontend/preprocess/codes.h"
#include "tools/facet-lsp/entries.h"
#include "tools/facet-lsp/project/include_graph.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace facet::lsp {
namespace {

/// Each one that does not read the file costs an analysis after every edit.
constexpr size_t maxProgramsTried = 8;

bool hasEntry(const Snapshot &alone) {
  return llvm::any_of(alone.unit->tree.decls, [](const ast::Decl *decl) { return looksLikeEntry(*decl); });
}

/// Says whether the fault is the lack of something, which an includer might supply.
bool isLack(const Diagnostic &fault) {
  using namespace frontend::codes;
  return fault.severity == Severity::Error && (fault.code == undeclaredName.number ||
                                               fault.code == unknownType.number || fault.code == errorDirective.number);
}

/// A program is often included by another that first sets its options. It needs that one only if it cannot do without.
bool suppliesLack(const Snapshot &through, const Snapshot &alone) {
  const SymbolIndex &index = indexOf(through);
  return llvm::any_of(alone.diagnostics.all(), [&](const Diagnostic &fault) {
    if (fault.code == frontend::codes::errorDirective.number)
      return !through.diagnostics.hasErrors();
    return isLack(fault) && llvm::any_of(index.occurrences, [&](const Occurrence &each) {
             return each.declares() && index.symbolOf(each).name == alone.sources.text(fault.range) &&
                    !index.symbolOf(each).scope.isValid() && !through.placeInDocument(each.site).isValid();
           });
  });
}

} // namespace

std::shared_ptr<Snapshot>
analyzeInContext(const std::string &path, const Settings &settings,
                 llvm::function_ref<std::shared_ptr<Snapshot>(const std::string &)> analyzeAlone,
                 llvm::function_ref<std::vector<std::string>()> findIncluders) {
  if (std::ranges::count(settings.variants, path, &Variant::file) != 0)
    return analyzeAlone(path);
  std::shared_ptr<Snapshot> alone = hasProgramExtension(path) ? analyzeAlone(path) : nullptr;
  const bool isProgram = alone && hasEntry(*alone);
  if (isProgram && llvm::none_of(alone->diagnostics.all(), isLack))
    return alone;

  std::shared_ptr<Snapshot> cutShort;
  const std::vector<std::string> includers = findIncluders();
  for (const std::string &program : llvm::ArrayRef(includers).take_front(maxProgramsTried)) {
    std::shared_ptr<Snapshot> through = analyzeAlone(program);
    if (!through || !viewAsHeader(*through, path) || (isProgram && !suppliesLack(*through, *alone)))
      continue;
    if (through->unit->program.isComplete)
      return through;
    if (!cutShort && through->hasTree())
      cutShort = std::move(through);
  }
  return cutShort ? cutShort : alone ? alone : analyzeAlone(path);
}

} // namespace facet::lsp
