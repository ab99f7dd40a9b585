// The last token of an ARB or NV listing.
#pragma once

#include "microcode/program.h"
#include "microcode/text/tokens.h"

namespace facet::microcode {

/// Takes END. Reports what follows it, and each number or space before it that the lexer reads but the grammar lacks.
void parseEnd(TokenStream &tokens, const Profile &profile);

} // namespace facet::microcode
