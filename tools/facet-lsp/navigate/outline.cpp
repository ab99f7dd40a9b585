// Document symbols and workspace symbols.
#include "frontend/check/overloads.h"
#include "tools/facet-lsp/handlers.h"
#include "tools/facet-lsp/navigate/symbol_kinds.h"

#include <algorithm>
#include <llvm/ADT/StringRef.h>

namespace facet::lsp {
namespace {

constexpr size_t maxWorkspaceSymbols = 500;

struct Entry {
  const Symbol *symbol;
  SourceRange name;
  SourceRange extent;
};

std::string detailOf(const Symbol &symbol) {
  if (!symbol.decl)
    return "";
  if (const auto *function = symbol.decl->as<ast::FunctionDecl>(); function && function->returnType)
    return frontend::signatureOf(*function);
  const ast::Type *type = nullptr;
  if (const auto *variable = symbol.decl->as<ast::VarDecl>())
    type = variable->type;
  else if (const auto *alias = symbol.decl->as<ast::TypedefDecl>(); alias && alias->spec)
    type = alias->spec->type;
  return type && !type->isError() ? ast::nameOf(type) : "";
}

/// Returns the declarations of the document itself, in order. One that a macro makes stands at the macro's use.
std::vector<Entry> entriesOf(const Snapshot &snapshot) {
  const SymbolIndex &index = indexOf(snapshot);
  std::vector<Entry> entries;
  std::set<std::pair<SymbolId, uint32_t>> seen;
  for (const Occurrence &each : index.occurrences) {
    const Symbol &symbol = index.symbolOf(each);
    if (!each.declares() || each.site.file != snapshot.file || protocolKindOf(symbol.kind).symbolKind == 0 ||
        !seen.emplace(each.symbol, each.site.begin).second)
      continue;
    const SourceRange whole = symbol.decl ? symbol.decl->range : symbol.macro->range;
    entries.push_back({&symbol, each.site, whole.isValid() && encloses(whole, each.site) ? whole : each.site});
  }
  std::ranges::stable_sort(entries, {}, [](const Entry &entry) { return entry.name.begin; });
  return entries;
}

bool isParentOf(const Entry &parent, const Entry &child) {
  const ast::Decl *decl = parent.symbol->decl;
  if (!decl || !child.symbol->decl || !encloses(parent.extent, child.name))
    return false;
  return decl == child.symbol->owner || decl->is<ast::BufferDecl>() ||
         (decl->is<ast::FunctionDecl>() && child.symbol->scope.isValid() && decl->range != child.symbol->decl->range &&
          encloses(decl->range, child.symbol->scope) && parent.name != parent.extent);
}

json::Object describe(const Entry &entry) {
  return json::Object{{"name", jsonText(entry.symbol->name)}, {"kind", protocolKindOf(entry.symbol->kind).symbolKind}};
}

/// Takes the first entry and its descendants from `entries`.
json::Value takeTree(const Snapshot &snapshot, std::span<const Entry> &entries) {
  const Entry &entry = entries.front();
  entries = entries.subspan(1);
  json::Object node = describe(entry);
  node["range"] = snapshot.rangeOf(entry.extent);
  node["selectionRange"] = snapshot.rangeOf(entry.name);
  if (const std::string detail = detailOf(*entry.symbol); !detail.empty())
    node["detail"] = jsonText(detail);
  json::Array children;
  // A macro that is defined among the members must not end the list.
  while (!entries.empty() &&
         (isParentOf(entry, entries[0]) || (entries[0].symbol->macro && encloses(entry.extent, entries[0].name))))
    children.push_back(takeTree(snapshot, entries));
  if (!children.empty())
    node["children"] = std::move(children);
  return node;
}

json::Value symbolInformation(const Request &request, const Snapshot &snapshot, const Entry &entry) {
  json::Object information = describe(entry);
  information["location"] = request.workspace.location(snapshot, entry.name);
  if (entry.symbol->owner)
    information["containerName"] = jsonText(entry.symbol->owner->name.text);
  return information;
}

/// The lower the better.
enum class Fit : uint8_t { Whole, Prefix, Part, Scattered };

std::optional<Fit> fitOf(llvm::StringRef name, llvm::StringRef query) {
  if (name.starts_with_insensitive(query))
    return name.size() == query.size() ? Fit::Whole : Fit::Prefix;
  if (name.contains_insensitive(query))
    return Fit::Part;
  for (const char letter : query) {
    const size_t found = name.find_insensitive(letter);
    if (found == llvm::StringRef::npos)
      return std::nullopt;
    name = name.drop_front(found + 1);
  }
  return Fit::Scattered;
}

} // namespace

json::Value documentSymbol(const Request &request) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  const std::vector<Entry> entries = entriesOf(*snapshot);
  json::Array symbols;
  if (request.client.supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"))
    for (std::span<const Entry> rest = entries; !rest.empty();)
      symbols.push_back(takeTree(*snapshot, rest));
  else
    for (const Entry &entry : entries)
      symbols.push_back(symbolInformation(request, *snapshot, entry));
  return symbols;
}

json::Value workspaceSymbol(const Request &request) {
  const std::string query = requireString(request.params, "query");
  std::multimap<Fit, json::Value> best;
  const IncludeGraph graph(request.workspace.extent(), IncludeGraph::Effort::Quick,
                           [&] { request.throwIfCancelled(); });
  for (const std::string &path : graph.sources()) {
    request.throwIfCancelled();
    const std::shared_ptr<const Snapshot> snapshot = request.workspace.declarationsOf(path);
    for (const Entry &entry : snapshot ? entriesOf(*snapshot) : std::vector<Entry>()) {
      if (const std::optional<Fit> fit = fitOf(entry.symbol->name, query))
        best.emplace(*fit, symbolInformation(request, *snapshot, entry));
      if (best.size() > maxWorkspaceSymbols)
        best.erase(std::prev(best.end()));
    }
  }
  json::Array symbols;
  for (auto &[fit, symbol] : best)
    symbols.push_back(std::move(symbol));
  return symbols;
}

} // namespace facet::lsp
