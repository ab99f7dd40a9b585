// The names in pragmas, which the checker does not resolve but which must follow a rename.
#include "tools/facet-lsp/index/index_builder.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lsp {
namespace {

using enum frontend::TokenKind;
using Tokens = std::span<const WrittenToken>;
using Ids = llvm::SmallVector<SymbolId, 2>;

/// Says whether `inner` is a parameter or a field of `outer`, as in `main.k` and `Input.color`.
bool contains(const Symbol &outer, const Symbol &inner) {
  if (const auto *function = outer.decl->as<ast::FunctionDecl>())
    return llvm::is_contained(function->parameters, inner.decl);
  const auto *alias = outer.decl->as<ast::TypedefDecl>();
  const ast::Decl *record = alias && alias->spec ? alias->spec->definition : outer.decl;
  return inner.kind == SymbolKind::Field && inner.owner && inner.owner == record;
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
           (symbol.kind == SymbolKind::Parameter && symbol.decl->to<ast::VarDecl>().qualifiers.uniform);
  });
}

Ids recordAtFileScope(const WrittenToken &word, std::initializer_list<SymbolKind> kinds, IndexBuilder &builder) {
  return record(word, builder, [&](const Symbol &symbol) {
    return !symbol.scope.isValid() && llvm::is_contained(kinds, symbol.kind);
  });
}

/// The target is a global, or `OWNER.NAME`.
void indexBinding(Tokens target, IndexBuilder &builder) {
  using enum SymbolKind;
  if (target.size() < 3 || !target[1].is(Dot)) {
    recordAtFileScope(target[0], {Global}, builder);
    return;
  }
  const Ids owners = recordAtFileScope(target[0], {Function, Struct, Typedef}, builder);
  record(target[2], builder, [&](const Symbol &symbol) {
    return llvm::any_of(owners, [&](SymbolId id) { return contains(builder.symbol(id), symbol); });
  });
}

} // namespace

void indexPragmas(const FileTokens &written, IndexBuilder &builder) {
  for (const Tokens line : written.directives()) {
    if (line.size() < 3 || line[0].text != "pragma")
      continue;
    if (line[1].text == "parameter")
      indexParameter(line[2], builder);
    else if (line[1].text == "bind")
      indexBinding(line.subspan(2), builder);
    else if (line[1].text == "position_invariant")
      recordAtFileScope(line[2], {SymbolKind::Function}, builder);
  }
}

} // namespace facet::lsp
