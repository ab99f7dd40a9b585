#include "backends/ignored_bindings.h"

#include "backends/codes.h"
#include "support/buffer_semantic.h"
#include "support/text.h"

#include <llvm/ADT/StringSet.h>

#include <set>

namespace facet::backends {
namespace {

using microcode::RegisterFile;

std::optional<RegisterFile> fileNamedBy(llvm::StringRef semantic) {
  if (parseBufferSemantic(semantic))
    return RegisterFile::Buffer;
  if (semantic.empty() || !parseUnsigned(semantic.drop_front()))
    return std::nullopt;
  if (semantic.starts_with_insensitive("b"))
    return RegisterFile::BoolConstant;
  return semantic.starts_with_insensitive("i") ? std::optional(RegisterFile::IntConstant) : std::nullopt;
}

} // namespace

void warnOfIgnoredBindings(const ir::Module &module, const microcode::Program &program, Diagnostics &diagnostics) {
  llvm::StringSet<> misplaced, buffered;
  for (const microcode::Parameter &parameter : program.parameters) {
    const std::optional<RegisterFile> named = fileNamedBy(parameter.semanticText);
    if (parameter.used && parameter.kind == microcode::Parameter::Kind::Uniform && named)
      (named != parameter.file ? misplaced : buffered).insert(parameter.name);
  }
  std::set<unsigned> reported;
  for (const ir::Parameter &parameter : module.parameters) {
    const std::string &name = parameter.variable->name;
    if (misplaced.contains(parameter.name) && reported.insert(parameter.variable->id).second)
      diagnostics.warning(codes::ignoredBinding, parameter.range,
                          "profile {} cannot put '{}' in {}, so it is set as an ordinary uniform", program.profile.name,
                          name, parameter.semanticText);
    else if (buffered.contains(parameter.name) && parameter.requestedRegister &&
             !program.profile.has(microcode::Capability::PackedUniforms) &&
             reported.insert(parameter.variable->id).second)
      diagnostics.warning(codes::ignoredBinding, parameter.range, "'{}' lies in {}, so its register c{} is ignored",
                          name, parameter.semanticText, *parameter.requestedRegister);
  }
}

} // namespace facet::backends
