// The names in pragmas, which the checker does not resolve but which must follow a rename.
#include "tools/facet-lsp/index/index_builder.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lsp {
namespace {

using enum frontend::TokenKind;
using Tokens = std::span<const WrittenToken>;
using Ids = llvm::SmallVector<SymbolId, 2>;

const ast::VarDecl *variableOf(const Symbol &symbol) { return symbol.decl ? symbol.decl->as<ast::VarDecl>() : nullptr; }

/// Says whether a path may go on from `outer` to `inner`, as in `main.k`, `Input.color` or `light.color`.
bool contains(const Symbol &outer, const Symbol &inner) {
  if (const auto *function = outer.decl->as<ast::FunctionDecl>())
    return llvm::is_contained(function->parameters, inner.decl);
  const ast::Type *type = variableOf(outer) ? variableOf(outer)->type : nullptr;
  while (type && type->element)
    type = type->element;
  return inner.kind == SymbolKind::Field && inner.owner && inner.owner == (type ? type->decl : outer.decl);
}

template <typename Predicate> Ids record(const WrittenToken &word, IndexBuilder &builder, Predicate fits) {
  Ids found;
  for (const SymbolId id : builder.named(word.text))
    if (fits(builder.symbol(id))) {
      found.push_back(id);
      // No scope has a say in what the word means.
      builder.add({.range = word.range, .symbol = id, .isMember = true});
    }
  return found;
}

/// RetroArch sets the uniform that has a parameter's name. For other hosts, shaders define a macro of that name.
void indexParameter(const WrittenToken &name, IndexBuilder &builder) {
  record(name, builder, [](const Symbol &symbol) {
    return symbol.kind == SymbolKind::Global || symbol.kind == SymbolKind::Macro ||
           (symbol.kind == SymbolKind::Parameter && variableOf(symbol)->qualifiers.uniform);
  });
}

void indexPath(Tokens path, IndexBuilder &builder) {
  Ids outer = record(path[0], builder, [](const Symbol &symbol) {
    return symbol.kind == SymbolKind::Function || symbol.kind == SymbolKind::Struct ||
           symbol.kind == SymbolKind::Global;
  });
  for (size_t at = 1; at < path.size() && !path[at].is(Equal); ++at)
    if (path[at - 1].is(Dot))
      outer = record(path[at], builder, [&](const Symbol &symbol) {
        return llvm::any_of(outer, [&](SymbolId id) { return contains(builder.symbol(id), symbol); });
      });
}

} // namespace

void indexPragmas(const FileTokens &written, IndexBuilder &builder) {
  for (const Tokens line : written.directives()) {
    if (line.size() < 3 || line[0].text != "pragma")
      continue;
    if (line[1].text == "parameter")
      indexParameter(line[2], builder);
    else if (line[1].text == "bind" || line[1].text == "position_invariant")
      indexPath(line.subspan(2), builder);
  }
}

} // namespace facet::lsp
