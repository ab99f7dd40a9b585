#include "backends/source/generate_source.h"

#include "backends/source/glsl/glsl.h"
#include "backends/source/hlsl/hlsl.h"
#include "backends/source/statements.h"
#include "backends/source/varyings.h"
#include "ir/rewrite.h"
#include "microcode/text/comments.h"

namespace facet::backends::source {
namespace {

std::unique_ptr<Language> makeLanguage(const ir::Module &module, const microcode::Profile &profile,
                                       Diagnostics &diagnostics) {
  if (profile.dialect == microcode::Dialect::Hlsl)
    return makeHlsl(module, profile, diagnostics);
  return makeGlsl(module, profile, diagnostics);
}

/// Lists the parameters, and the names that they have been given.
SourceProgram describe(const ir::Module &module, const microcode::Profile &profile, Uniforms &uniforms,
                       llvm::ArrayRef<Varying> varyings) {
  using Kind = microcode::Parameter::Kind;
  const ir::PrimitiveLayout &primitive = module.primitive;
  SourceProgram program{
      .interface = {.profile = profile,
                    .entry = module.entry->name,
                    .primitive = {primitive.input, primitive.output, primitive.verticesOut.value_or(0),
                                  primitive.provoking, primitive.flatSemantics},
                    .range = module.entry->range}};
  std::set<std::pair<unsigned, unsigned>> used;
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    if (instruction.access.variable)
      for (const unsigned row : reachableRows(instruction.access))
        used.emplace(instruction.access.variable->id, row);
  });
  for (const ir::Parameter &parameter : module.parameters) {
    if (parameter.rowCount == 0)
      continue;
    const ir::Variable &variable = *parameter.variable;
    const ir::Row &row = variable.rows[parameter.firstRow];
    Kind kind = row.type.scalar == ir::Scalar::Sampler ? Kind::Sampler : Kind::Uniform;
    if (variable.storage == ir::Storage::Uniform) {
      program.names.push_back(uniforms.leaf(variable, parameter.firstRow));
    } else {
      kind = variable.storage == ir::Storage::Input ? Kind::Input : Kind::Output;
      const Varying *varying =
          findVarying(varyings, kind == Kind::Input ? Direction::In : Direction::Out, row.semantic);
      program.names.push_back(varying ? varying->name : "");
    }
    program.interface.parameters.push_back(
        {.kind = kind,
         .name = parameter.name,
         .typeName = parameter.typeName,
         .semanticText = parameter.semanticText,
         .position = parameter.position,
         .used = used.lower_bound({variable.id, parameter.firstRow}) !=
                 used.lower_bound({variable.id, parameter.firstRow + parameter.rowCount}),
         .semantic = row.semantic,
         .vertex = row.vertex,
         .columnMajor = parameter.columnMajor,
         .defaultValue = parameter.defaultValue});
  }
  for (const Varying &varying : varyings)
    program.interface.varyings.push_back({.direction = varying.direction,
                                          .semantic = varying.semantic,
                                          .interpolation = varying.interpolation,
                                          .range = varying.range});
  return program;
}

} // namespace

std::optional<SourceProgram> generateSource(ir::Module &module, const microcode::Profile &profile,
                                            Diagnostics &diagnostics) {
  const std::unique_ptr<Language> language = makeLanguage(module, profile, diagnostics);
  // Names are given in this order, so that those which an application asks for change least.
  Uniforms uniforms(module, *language);
  assignAttributes(module, *language);
  if (diagnostics.hasErrors())
    return std::nullopt;
  Storage storage(module, *language, uniforms, collectVaryings(module));
  if (diagnostics.hasErrors())
    return std::nullopt;
  SourceProgram program = describe(module, profile, uniforms, storage.varyings());

  const std::string body = writeBody(module, *language, storage, restoreIdioms(module, uniforms));
  language->place = module.entry->range;
  program.text = language->assemble({uniforms.declarations(), storage.varyings()}, body);
  // GLSL ES allows not even a comment before #version.
  const size_t start = program.text.starts_with("#version") ? program.text.find('\n') + 1 : 0;
  program.text.insert(start, microcode::printInterface(program.interface, "//", program.names));
  return diagnostics.hasErrors() ? std::nullopt : std::optional(std::move(program));
}

} // namespace facet::backends::source
