// The named labels of a listing, which may be used before they are defined.
#pragma once

#include "microcode/text/tokens.h"

#include <map>

namespace facet::microcode {

class Labels {
public:
  struct Label {
    unsigned number = 0;
    SourceRange firstUse;
    bool defined = false;
  };

  /// Reads a label's name as an operand, and returns its number.
  unsigned parseUse(TokenStream &tokens);
  /// Says whether the next tokens are a name and a colon.
  static bool atDefinition(const TokenStream &tokens);
  /// Reads those two, and returns the instruction that marks the place.
  Instruction parseDefinition(TokenStream &tokens);
  void reportUndefined(TokenStream &tokens) const;

  bool empty() const { return labels.empty(); }
  /// Returns the label "main", at which a run starts, or null.
  const Label *entry() const;
  /// The same, but null also if `instructions` begin with that label.
  const Label *laterEntry(std::span<const Instruction> instructions) const;

private:
  Label &named(const Token &name);

  std::map<std::string_view, Label> labels;
};

} // namespace facet::microcode
