// The language server.
#pragma once

#include "tools/facet-lsp/host.h"

#include <cstdio>
#include <memory>
#include <string_view>

namespace facet::lsp {

/// Serves one client until it sends `exit` or closes `input`. Returns the exit status that the protocol asks for: 0 if
/// `shutdown` came first, and 1 otherwise.
int serve(std::FILE *input, std::FILE *output, std::string_view version, std::shared_ptr<Host> host);

} // namespace facet::lsp
