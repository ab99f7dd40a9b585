#include "microcode/binary.h"

#include "microcode/codes.h"
#include "microcode/d3d_bytecode/bytecode.h"
#include "microcode/dxbc/dxbc.h"

#include <llvm/ADT/StringExtras.h>

namespace facet::microcode {
namespace {

/// A listing's `#var` line may give any name, but a table holds each member of a structure under a name of its own.
bool fitsTable(const Parameter &parameter) {
  const bool isListed = parameter.kind == Parameter::Kind::Uniform || parameter.kind == Parameter::Kind::Sampler;
  return !isListed || llvm::all_of(llvm::split(parameter.name, '.'), [](llvm::StringRef member) {
    return !member.ltrim('$').empty() &&
           llvm::all_of(member, [](char letter) { return llvm::isPrint(letter) && letter != ' ' && letter != ':'; });
  });
}

} // namespace

bool hasBytecode(const Profile &profile) {
  return bytecode::existsFor(profile) || profile.dialect == Dialect::Direct3D10;
}

std::optional<std::string> writeBytecode(const Program &program, Diagnostics &diagnostics) {
  if (!hasBytecode(program.profile)) {
    diagnostics.error(codes::noEncoding, program.range,
                      "profile {} has no bytecode; only Direct3D assembly profiles do", program.profile.name);
    return std::nullopt;
  }
  if (const auto odd = llvm::find_if_not(program.parameters, fitsTable); odd != program.parameters.end()) {
    diagnostics.error(codes::noEncoding, program.range, "the tables of bytecode cannot hold a uniform named '{}'",
                      odd->name);
    return std::nullopt;
  }
  return bytecode::existsFor(program.profile) ? bytecode::write(program, diagnostics)
                                              : dxbc::write(program, diagnostics);
}

} // namespace facet::microcode
