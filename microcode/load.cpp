#include "microcode/load.h"

#include "microcode/d3d_bytecode/bytecode.h"
#include "microcode/dxbc/dxbc.h"
#include "microcode/listing.h"
#include "support/bytecode_file.h"

namespace facet::microcode {

std::optional<Program> loadProgram(const SourceManager &sources, FileId file, Diagnostics &diagnostics,
                                   Severity driverRules) {
  const std::string_view bytes = sources.text(file);
  std::optional<Program> program = isDxbc(bytes)       ? dxbc::read(bytes, file, diagnostics)
                                   : isBytecode(bytes) ? bytecode::read(bytes, file, diagnostics, driverRules)
                                                       : parseListing(sources, file, diagnostics, driverRules);
  if (!program || !validate(*program, diagnostics, driverRules))
    return std::nullopt;
  return program;
}

} // namespace facet::microcode
