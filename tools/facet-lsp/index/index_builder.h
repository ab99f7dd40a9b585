// The steps that fill a `SymbolIndex`, and what they share.
#pragma once

#include "tools/facet-lsp/index/file_tokens.h"
#include "tools/facet-lsp/symbol_index.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>
#include <unordered_map>

namespace facet::lsp {

class IndexBuilder {
public:
  IndexBuilder(const frontend::Preprocessed &program, const SourceManager &sources);

  SymbolId addSymbol(const Symbol &symbol);
  Symbol &symbol(SymbolId id) { return index.symbols[id]; }
  /// Returns the symbols of this name, oldest first.
  llvm::ArrayRef<SymbolId> named(std::string_view name) const;
  SymbolId standardFunction(std::string_view name);

  /// Records a name of the preprocessed program, at each place where it is spelled. It fills in `range` and `site`.
  void addName(const ast::Name &name, Occurrence occurrence);
  /// Records a name whose `range` is known.
  void add(Occurrence occurrence);
  /// Says that the word at `range` names no symbol, whatever its spelling.
  void exclude(SourceRange range);
  void addSemantic(const ast::Name &semantic);
  void addSwizzle(const ast::Expr &swizzle) { index.swizzles.push_back(&swizzle); }
  bool isKnown(SourceRange range) const { return known.contains({range.file, range.begin}); }
  bool isSymbol(SourceRange range) const { return known.lookup({range.file, range.begin}); }

  SymbolIndex finish();

  const frontend::Preprocessed &program;
  const SourceManager &sources;

private:
  using Place = std::pair<FileId, uint32_t>;

  llvm::SmallVector<SourceRange, 2> spellingsInMacro(const ast::Name &name, bool isMember) const;

  SymbolIndex index;
  std::unordered_map<std::string_view, llvm::SmallVector<SymbolId, 2>> byName;
  llvm::DenseMap<Place, const frontend::Macro *> macrosByPlace;
  /// For each word that has been seen, whether it names a symbol.
  llvm::DenseMap<Place, bool> known;
};

/// Adds the macros with their parameters, and the uses that the preprocessor recorded.
void indexMacros(IndexBuilder &builder);
/// Adds the declarations, and the uses that the checker resolved.
void indexTree(const ast::TranslationUnit &tree, IndexBuilder &builder);
/// Adds the names in a file's `#pragma parameter`, `#pragma bind` and `#pragma position_invariant` lines.
void indexPragmas(const FileTokens &written, IndexBuilder &builder);
/// Matches the words of a file that the other steps left, by their spelling and their neighbours.
void guessNames(const FileTokens &written, IndexBuilder &builder);

} // namespace facet::lsp
