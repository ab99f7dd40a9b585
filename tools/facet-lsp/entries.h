// Which functions of a file are programs, and of which stage, when no configuration says so.
#pragma once

#include "tools/facet-lsp/symbol_index.h"

namespace facet::lsp {

struct Entry {
  const ast::FunctionDecl *function = nullptr;
  Stage stage = Stage::Vertex;
};

/// Returns the stage that the modifiers or the semantics of a checked function point to, or nothing if it has neither.
std::optional<Stage> inferStage(const ast::FunctionDecl &function);

/// Says whether `decl` is a function that could be compiled as a program, whether or not something calls it.
bool looksLikeEntry(const ast::Decl &decl);

/// Returns the functions that could be compiled as programs and that nothing calls, in the order of the source.
std::vector<Entry> inferEntries(const ast::TranslationUnit &tree, const SymbolIndex &index);

} // namespace facet::lsp
