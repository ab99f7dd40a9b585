#include "backends/ignored_bindings.h"

#include "backends/codes.h"
#include "backends/uniform_layout.h"
#include "support/buffer_semantic.h"
#include "support/text.h"

#include <llvm/ADT/StringMap.h>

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
  using Kind = microcode::Parameter::Kind;
  const microcode::Profile &profile = program.profile;
  llvm::StringMap<const microcode::Parameter *> used;
  for (const microcode::Parameter &parameter : program.parameters)
    if (parameter.used && (parameter.kind == Kind::Uniform || parameter.kind == Kind::Sampler))
      used[parameter.name] = &parameter;
  const ir::Variable *reported = nullptr;
  for (const ir::Parameter &parameter : module.parameters) {
    const microcode::Parameter *placed = used.lookup(parameter.name);
    if (!placed || parameter.variable == reported)
      continue;
    const std::string &name = parameter.variable->name;
    const std::optional<RegisterFile> named = fileNamedBy(parameter.semanticText);
    const std::optional<unsigned> number = parameter.requestedRegister;
    const bool isUnplaced = number && profile.dialect == microcode::Dialect::Glsl;
    if (named && named != placed->file && placed->kind == Kind::Uniform)
      diagnostics.warning(codes::ignoredBinding, parameter.range,
                          "profile {} cannot put '{}' in {}, so it is set as an ordinary uniform", profile.name, name,
                          parameter.semanticText);
    else if (named == placed->file && number && !profile.has(microcode::Capability::PackedUniforms))
      diagnostics.warning(codes::ignoredBinding, parameter.range, "'{}' lies in {}, so its register c{} is ignored",
                          name, parameter.semanticText, *number);
    else if (isUnplaced && isOfKind(parameter, UniformKind::Number))
      diagnostics.warning(codes::ignoredBinding, parameter.range,
                          "GLSL has no register c{}, so the application must find '{}' by its name", *number, name);
    // A sampler of GLSL starts with unit 0.
    else if (isUnplaced && *number != 0)
      diagnostics.warning(codes::ignoredBinding, parameter.range,
                          "GLSL cannot name a texture unit, so the application must set '{}' to {} with glUniform1i",
                          parameter.name, *number);
    else
      continue;
    reported = parameter.variable;
  }
}

} // namespace facet::backends
