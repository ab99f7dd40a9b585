// The pragmas that act on a whole program. `once` is the preprocessor's, and `pack_matrix` the parser's.
#pragma once

#include "frontend/ast/context.h"
#include "frontend/preprocess/preprocess.h"

namespace facet::frontend {

/// One option of a `#pragma profileoption`, as it would follow `-po`.
struct PragmaOption {
  std::string text;
  SourceRange range;
};

std::vector<PragmaOption> profileOptionsOf(const Preprocessed &program);

/// Gives their semantics to the declarations that `#pragma bind` names, in a tree that is not checked yet. It warns of
/// the pragmas that change a program for another compiler, and do nothing here.
void obeyPragmas(const Preprocessed &program, ast::TranslationUnit &tree, ast::Context &context,
                 Diagnostics &diagnostics);

} // namespace facet::frontend
