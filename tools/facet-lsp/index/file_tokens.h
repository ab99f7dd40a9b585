// The tokens of one file as it is written, before any directive is obeyed.
#pragma once

#include "frontend/preprocess/token.h"

#include <span>
#include <vector>

namespace facet::lsp {

struct WrittenToken : frontend::Token {
  /// The name of the directive on whose line it stands, such as "define". Empty outside directives.
  std::string_view directive;
  /// It is the `#` of a directive or the name after it.
  bool introducesDirective = false;

  bool isInCondition() const { return directive.starts_with("if") || directive == "elif"; }
};

/// Holds views of `text`. The name of an included file is one string, also in angle brackets.
struct FileTokens {
  FileTokens(FileId file, std::string_view text);

  /// Returns each directive, from its name to the end of its line.
  std::vector<std::span<const WrittenToken>> directives() const;

  std::vector<WrittenToken> tokens;
  std::vector<SourceRange> comments;
  frontend::SpellingStore spellings;
};

} // namespace facet::lsp
