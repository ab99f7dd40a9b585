#include "tools/facet-lsp/symbol_index.h"

#include "frontend/preprocess/define.h"
#include "frontend/preprocess/lexer.h"
#include "frontend/stdlib/library.h"
#include "tools/facet-lsp/index/index_builder.h"
#include "tools/facet-lsp/snapshot.h"

#include <algorithm>
#include <llvm/ADT/STLExtras.h>
#include <set>
#include <tuple>

namespace facet::lsp {

using frontend::Macro;
using frontend::Token;
using frontend::TokenKind;
using Role = Occurrence::Role;

namespace {

/// The preprocessor keeps only the names of parameters, so their places are read again from the definition.
std::vector<Token> parameterTokens(const Macro &macro, const SourceManager &sources, frontend::SpellingStore &store) {
  std::vector<Token> tokens;
  if (macro.parameters.empty())
    return tokens;
  frontend::Lexer lexer(macro.range.file, sources.text(macro.range), store);
  lexer.next();
  for (Token token = lexer.next(); !token.is(TokenKind::End) && !token.is(TokenKind::RightParen); token = lexer.next())
    if (token.is(TokenKind::Identifier)) {
      token.range.begin += macro.range.begin;
      token.range.end += macro.range.begin;
      tokens.push_back(token);
    }
  return tokens;
}

void indexParameters(const Macro &macro, IndexBuilder &builder) {
  frontend::SpellingStore store;
  for (const auto [token, name] : llvm::zip(parameterTokens(macro, builder.sources, store), macro.parameters)) {
    const SymbolId id =
        builder.addSymbol({.kind = SymbolKind::MacroParameter, .name = name, .macro = &macro, .scope = macro.range});
    builder.add({.range = token.range, .symbol = id, .role = Role::Definition});
    for (const Token &use : macro.body)
      if (use.isWord(name))
        builder.add({.range = use.range, .symbol = id});
  }
}

} // namespace

bool encloses(SourceRange scope, SourceRange inner) {
  return !scope.isValid() || (scope.file == inner.file && scope.begin <= inner.begin && inner.end <= scope.end);
}

bool isStandardFunction(std::string_view name) {
  return stdlib::findFunction(name) || name == "emitVertex" || name == "flatAttrib" || name == "restartStrip";
}

std::vector<const Occurrence *> SymbolIndex::allAt(FileId file, uint32_t offset) const {
  const auto placeOf = [](const Occurrence &each) { return std::pair(each.range.file, each.range.begin); };
  const auto last = std::ranges::upper_bound(occurrences, std::pair(file, offset), {}, placeOf);
  std::vector<const Occurrence *> found;
  if (last == occurrences.begin())
    return found;
  for (auto each = std::ranges::lower_bound(occurrences, placeOf(last[-1]), {}, placeOf); each != last; ++each)
    if (each->range.file == file && offset <= each->range.end && !each->isPasted)
      found.push_back(&*each);
  return found;
}

const Occurrence *SymbolIndex::at(FileId file, uint32_t offset) const {
  const std::vector<const Occurrence *> found = allAt(file, offset);
  return found.empty() ? nullptr : found.front();
}

IndexBuilder::IndexBuilder(const frontend::Preprocessed &program, const SourceManager &sources)
    : program(program), sources(sources) {
  for (const Macro &macro : program.macros)
    macrosByPlace[{macro.name.range.file, macro.name.range.begin}] = &macro;
}

SymbolId IndexBuilder::addSymbol(const Symbol &symbol) {
  const auto id = static_cast<SymbolId>(index.symbols.size());
  index.symbols.push_back(symbol);
  byName[symbol.name].push_back(id);
  return id;
}

llvm::ArrayRef<SymbolId> IndexBuilder::named(std::string_view name) const {
  const auto found = byName.find(name);
  return found == byName.end() ? llvm::ArrayRef<SymbolId>() : found->second;
}

SymbolId IndexBuilder::standardFunction(std::string_view name) {
  for (const SymbolId id : named(name))
    if (symbol(id).kind == SymbolKind::StandardFunction)
      return id;
  return addSymbol({.kind = SymbolKind::StandardFunction, .name = name});
}

/// The tree knows only which expansion a name came from. A dot tells the two words of `IN.color = color` apart.
llvm::SmallVector<SourceRange, 2> IndexBuilder::spellingsInMacro(const ast::Name &name, bool isMember) const {
  const SourceRange definition = sources.expansion(name.range.expansion).definition;
  const Macro *macro = macrosByPlace.lookup({definition.file, definition.begin});
  llvm::SmallVector<SourceRange, 2> spellings;
  for (size_t i = 0; macro && i < macro->body.size(); ++i) {
    const Token &token = macro->body[i];
    const bool fits = i == 0 || macro->body[i - 1].is(TokenKind::Dot) == isMember;
    if (fits && token.isWord(name.text) && !frontend::parameterIndex(*macro, token))
      spellings.push_back(token.range);
  }
  return spellings;
}

void IndexBuilder::addName(const ast::Name &name, Occurrence occurrence) {
  if (!name.range.isValid())
    return;
  occurrence.range = occurrence.site = name.range;
  if (name.range.expansion == 0)
    return add(occurrence);
  const llvm::SmallVector<SourceRange, 2> spellings = spellingsInMacro(name, occurrence.isMember);
  for (const SourceRange spelling : spellings) {
    occurrence.range = spelling;
    add(occurrence);
  }
  if (spellings.empty()) {
    occurrence.isPasted = true;
    add(occurrence);
  }
}

void IndexBuilder::add(Occurrence occurrence) {
  if (!occurrence.site.isValid())
    occurrence.site = occurrence.range;
  occurrence.range.expansion = 0;
  known[{occurrence.range.file, occurrence.range.begin}] = true;
  index.occurrences.push_back(occurrence);
}

void IndexBuilder::exclude(SourceRange range) {
  if (range.isValid() && range.expansion == 0 && known.try_emplace({range.file, range.begin}, false).second)
    index.otherWords.push_back(range);
}

void IndexBuilder::addSemantic(const ast::Name &semantic) {
  if (semantic.empty())
    return;
  index.semantics.push_back(semantic);
  exclude(semantic.range);
}

SymbolIndex IndexBuilder::finish() {
  const auto keyOf = [](const Occurrence &each) {
    return std::tuple(each.range.file, each.range.begin, each.symbol, each.site.file, each.site.begin, each.role);
  };
  std::ranges::stable_sort(index.occurrences, {}, keyOf);
  index.occurrences.erase(std::ranges::unique(index.occurrences, {}, keyOf).begin(), index.occurrences.end());
  return std::move(index);
}

void indexMacros(IndexBuilder &builder) {
  std::vector<SymbolId> ids;
  for (const Macro &macro : builder.program.macros) {
    ids.push_back(builder.addSymbol({.kind = SymbolKind::Macro, .name = macro.name.text, .macro = &macro}));
    builder.add({.range = macro.name.range, .symbol = ids.back(), .role = Role::Definition});
    indexParameters(macro, builder);
  }
  for (const frontend::MacroUse &use : builder.program.macroUses)
    builder.add({.range = use.range, .symbol = ids[use.macro]});
}

SymbolIndex buildIndex(const ast::TranslationUnit &tree, const frontend::Preprocessed &program,
                       const SourceManager &sources) {
  IndexBuilder builder(program, sources);
  indexMacros(builder);
  indexTree(tree, builder);
  // The second reading of a guarded header is all inactive, and would only add guesses about what the first one knows.
  std::set<std::string_view> paths;
  for (FileId file = 1; file <= sources.fileCount(); ++file)
    if (paths.insert(sources.path(file)).second) {
      const FileTokens written(file, sources.text(file));
      indexPragmas(written, builder);
      guessNames(written, builder);
    }
  return builder.finish();
}

const SymbolIndex &indexOf(const Snapshot &snapshot) {
  if (!snapshot.index)
    snapshot.index =
        std::make_shared<SymbolIndex>(buildIndex(snapshot.unit->tree, snapshot.unit->program, snapshot.sources));
  return *snapshot.index;
}

} // namespace facet::lsp
