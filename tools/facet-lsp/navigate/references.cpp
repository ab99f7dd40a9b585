// Go to definition, references and highlights.
#include "tools/facet-lsp/navigate/name_search.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lsp {
namespace {

using Role = Occurrence::Role;

/// Returns each place of the symbols at `offset` that the document's own analysis has, sorted by path and offset.
std::vector<const Occurrence *> occurrencesLike(const Snapshot &snapshot, uint32_t offset) {
  const SymbolIndex &index = indexOf(snapshot);
  std::set<SymbolId> symbols;
  for (const Occurrence *occurrence : index.allAt(snapshot.file, offset))
    symbols.insert(occurrence->symbol);
  std::map<std::pair<std::string, uint32_t>, const Occurrence *> byPlace;
  for (const Occurrence &each : index.occurrences)
    if (symbols.contains(each.symbol) && isWritten(snapshot.sources, each.range.file))
      byPlace.try_emplace({snapshot.pathOf(each.range.file), each.range.begin}, &each);
  const auto occurrences = llvm::make_second_range(byPlace);
  return {occurrences.begin(), occurrences.end()};
}

std::optional<json::Value> includedFileAt(const Request &request, const Snapshot &snapshot, uint32_t offset) {
  for (const frontend::Include &include : snapshot.unit->program.includes)
    if (include.file && encloses(include.range, {snapshot.file, offset, offset}))
      return request.workspace.location(snapshot, {.file = include.file});
  return std::nullopt;
}

json::Array locationsOf(const Request &request, llvm::function_ref<bool(Role)> isWanted) {
  json::Array locations;
  for (const NameSearch search(request, Reach::SameSymbol); const Mention &mention : search.mentions())
    if (isWanted(mention.role))
      locations.push_back(
          json::Object{{"uri", jsonText(request.workspace.uriOf(mention.file->path))}, {"range", mention.range()}});
  return locations;
}

} // namespace

json::Value definition(const Request &request) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  const uint32_t offset = request.offset(*snapshot);
  if (!indexOf(*snapshot).at(snapshot->file, offset))
    return includedFileAt(request, *snapshot, offset).value_or(nullptr);
  json::Array definitions, declarations;
  for (const Occurrence *each : occurrencesLike(*snapshot, offset))
    if (each->declares())
      (each->role == Role::Definition ? definitions : declarations)
          .push_back(request.workspace.location(*snapshot, each->range));
  // The body of a header's prototype may be in another program.
  if (definitions.empty() && !declarations.empty())
    definitions = locationsOf(request, [](Role role) { return role == Role::Definition; });
  return definitions.empty() ? std::move(declarations) : std::move(definitions);
}

json::Value references(const Request &request) {
  const json::Value *wanted = lookUp(request.params, "context.includeDeclaration");
  const bool wantsDeclarations = !wanted || wanted->getAsBoolean() != false;
  return locationsOf(request, [&](Role role) { return wantsDeclarations || role == Role::Read; });
}

json::Value documentHighlight(const Request &request) {
  enum HighlightKind : uint8_t { Text = 1, Read, Write };
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  json::Array highlights;
  for (const Occurrence *occurrence : occurrencesLike(*snapshot, request.offset(*snapshot))) {
    if (snapshot->pathOf(occurrence->range.file) != snapshot->path)
      continue;
    const int kind = occurrence->declares() || occurrence->isGuessed ? Text
                     : occurrence->role == Role::Write               ? Write
                                                                     : Read;
    highlights.push_back(json::Object{{"range", snapshot->rangeOf(occurrence->range)}, {"kind", kind}});
  }
  return highlights;
}

} // namespace facet::lsp
