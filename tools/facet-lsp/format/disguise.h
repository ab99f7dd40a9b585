// Shows clang-format a Cg file as one that it understands.
//
// It takes a semantic for a bit field, a label or a constructor's initializer, and would move it to a line of its own.
// So it is shown each semantic, and each CgFX annotation, as a comment of the same width. Of a directive it is shown
// only the name, which is all that it needs to follow the arms of a conditional.
#pragma once

#include "tools/facet-lsp/index/file_tokens.h"
#include "tools/facet-lsp/replacements.h"

namespace facet::lsp {

class Disguise {
public:
  Disguise(std::string_view original, const FileTokens &written);

  /// These convert an offset that is outside the hidden stretches.
  uint32_t toOriginal(uint32_t offset) const;
  uint32_t fromOriginal(uint32_t offset) const;

  /// The stretches that became comments, each with the text that it should have.
  std::vector<Replacement> hidden;
  std::string text;

private:
  /// Where each comment ends in `text`.
  std::vector<uint32_t> ends;
};

/// Returns the lines of each directive, with their indentation and comments but without the last line end.
std::vector<SourceRange> directiveLines(std::string_view text);

} // namespace facet::lsp
