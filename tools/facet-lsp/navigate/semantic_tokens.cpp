// Semantic tokens, and the lines that conditionals leave out.
#include "tools/facet-lsp/handlers.h"
#include "tools/facet-lsp/index/file_tokens.h"
#include "tools/facet-lsp/navigate/symbol_kinds.h"

#include <algorithm>
#include <array>

namespace facet::lsp {
namespace {

constexpr auto tokenTypes =
    std::to_array<std::string_view>({"variable", "parameter", "property", "function", "method", "struct", "interface",
                                     "type", "macro", "namespace", "comment"});
constexpr auto tokenModifiers =
    std::to_array<std::string_view>({"declaration", "readonly", "static", "modification", "defaultLibrary", "uniform"});
/// The bits of `tokenModifiers`.
enum Modifier : uint8_t { Declares = 1, ReadOnly = 2, Static = 4, Modifies = 8, Predefined = 16, Uniform = 32 };

struct Style {
  std::string_view type;
  unsigned modifiers = 0;
};

/// clangd's extension of the protocol. Without it, inactive lines are sent as comments, which every client greys.
bool greysInactiveRegions(const Client &client) {
  return client.supports("textDocument.inactiveRegionsCapabilities.inactiveRegions");
}

/// Returns the document's inactive regions in order, each without its last line end.
std::vector<SourceRange> inactiveRegionsOf(const Snapshot &snapshot) {
  std::vector<SourceRange> regions;
  for (const SourceRange region : snapshot.unit->program.inactiveRegions)
    if (region.file == snapshot.file)
      regions.push_back({region.file, region.begin, region.end - 1});
  return regions;
}

Style styleOf(const Symbol &symbol, const Occurrence &occurrence) {
  Style style{protocolKindOf(symbol.kind).tokenType};
  const auto addIf = [&](bool applies, Modifier modifier) { style.modifiers |= applies ? unsigned{modifier} : 0U; };
  addIf(occurrence.declares(), Declares);
  addIf(occurrence.role == Occurrence::Role::Write, Modifies);
  addIf(symbol.kind == SymbolKind::StandardFunction, Predefined);
  if (const auto *variable = symbol.decl ? symbol.decl->as<ast::VarDecl>() : nullptr) {
    addIf(variable->qualifiers.isConst, ReadOnly);
    addIf(variable->qualifiers.isStatic, Static);
    addIf(variable->qualifiers.uniform || variable->isUniformGlobal(), Uniform);
  }
  return style;
}

/// Writes tokens in the protocol's relative form. It drops one that overlaps an earlier one or spans lines.
class Encoder {
public:
  explicit Encoder(const Snapshot &snapshot) : snapshot(snapshot) {}

  void add(SourceRange range, Style style) {
    if (range.begin < covered || range.begin == range.end)
      return;
    const auto [start, end] = snapshot.rangeOf(range);
    if (start.line != end.line)
      return;
    data.push_back(start.line - last.line);
    data.push_back(start.character - (start.line == last.line ? last.character : 0));
    data.push_back(end.character - start.character);
    data.push_back(std::ranges::find(tokenTypes, style.type) - tokenTypes.begin());
    data.push_back(style.modifiers);
    last = start;
    covered = range.end;
  }

  void addLines(SourceRange range, Style style) {
    for (uint32_t begin = range.begin; begin < range.end;) {
      const auto end = static_cast<uint32_t>(std::min<size_t>(snapshot.text().find('\n', begin), range.end));
      add({range.file, begin, end}, style);
      begin = end + 1;
    }
  }

  json::Array data;

private:
  const Snapshot &snapshot;
  TextPosition last;
  uint32_t covered = 0;
};

json::Array listOf(std::span<const std::string_view> names) {
  json::Array list;
  for (const std::string_view name : names)
    list.push_back(jsonText(name));
  return list;
}

} // namespace

json::Value semanticTokensLegend() {
  return json::Object{{"tokenTypes", listOf(tokenTypes)}, {"tokenModifiers", listOf(tokenModifiers)}};
}

json::Value semanticTokens(const Request &request) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  const SymbolIndex &index = indexOf(*snapshot);
  const std::vector<SourceRange> greyed =
      greysInactiveRegions(request.client) ? std::vector<SourceRange>() : inactiveRegionsOf(*snapshot);
  auto region = greyed.begin();
  Encoder encoder(*snapshot);
  const FileTokens written(snapshot->file, snapshot->text());
  for (const WrittenToken &token : written.tokens) {
    for (; region != greyed.end() && region->begin <= token.range.begin; ++region)
      encoder.addLines(*region, {"comment"});
    if (!token.is(frontend::TokenKind::Identifier))
      continue;
    if (const Occurrence *occurrence = index.at(snapshot->file, token.range.begin))
      encoder.add(token.range, styleOf(index.symbolOf(*occurrence), *occurrence));
    else if (ast::builtinType(token.text))
      encoder.add(token.range, {"type", Predefined});
  }
  return json::Object{{"data", std::move(encoder.data)}};
}

void publishInactiveRegions(const Snapshot &snapshot, Workspace &workspace, Client &client) {
  if (!greysInactiveRegions(client))
    return;
  json::Array regions;
  for (const SourceRange region : inactiveRegionsOf(snapshot))
    regions.push_back(snapshot.rangeOf(region));
  client.notify("textDocument/inactiveRegions",
                json::Object{{"textDocument", json::Object{{"uri", jsonText(workspace.uriOf(snapshot.path))}}},
                             {"regions", std::move(regions)}});
}

} // namespace facet::lsp
