// What a uniform's semantic asks for, besides a register: OpenGL state, or a place in a buffer.
#include "frontend/check/state_names.h"
#include "frontend/lower/codes.h"
#include "frontend/lower/interface.h"
#include "support/buffer_semantic.h"

#include <llvm/ADT/StringRef.h>

#include <set>

namespace facet::lower {
namespace {

/// An array of vectors runs through the rows of a matrix, and any other array through the lights, units or matrices.
std::optional<std::string> trackedState(const Leaf &leaf, const frontend::StateName &state) {
  unsigned rows = leaf.registerCount();
  if (!state.isMatrix)
    return rows == 1 ? frontend::advanceState(state.text, leaf.constantsBefore) : std::nullopt;
  std::string matrix = leaf.isColumnMajor() ? frontend::transposedState(state.text) : state.text;
  if (rows > 1)
    return frontend::advanceState(matrix, leaf.constantsBefore / rows);
  return fmt::format("{}.row[{}]", matrix, leaf.constantsBefore);
}

} // namespace

void Interface::bindState(const Leaf &leaf, ir::Parameter &parameter) {
  const ast::Name &semantic = leaf.binding.semantic;
  std::optional<frontend::StateName> state = frontend::parseStateName(llvm::StringRef(semantic.text).lower());
  std::optional<std::string> tracked = state && !leaf.type->isSampler() ? trackedState(leaf, *state) : std::nullopt;
  if (tracked && frontend::parseStateName(*tracked))
    parameter.state = *tracked;
  else if (state || leaf.constantsBefore == 0)
    program.diagnostics.warning(codes::untrackedState, semantic.range, "'{}' {}, so the application must set '{}'",
                                semantic.text, state ? "does not have this shape" : "is no OpenGL state", leaf.name);
}

void Interface::bindBuffer(const Leaf &leaf, ir::Parameter &parameter) {
  parameter.semanticText = leaf.buffer.text;
  if (!parseBufferSemantic(leaf.buffer.text).value_or(BufferSemantic()).unit)
    unnumberedBuffers.emplace_back(program.module.parameters.size() - 1, leaf.buffer.range);
}

void Interface::numberBuffers() {
  std::set<unsigned> taken;
  for (const ir::Parameter &parameter : program.module.parameters)
    if (std::optional<unsigned> unit = parseBufferSemantic(parameter.semanticText).value_or(BufferSemantic()).unit)
      taken.insert(*unit);
  unsigned unit = 0;
  std::optional<SourceRange> block;
  for (const auto &[parameter, semantic] : unnumberedBuffers) {
    if (block != semantic)
      while (!taken.insert(unit).second)
        unit++;
    block = semantic;
    std::string &text = program.module.parameters[parameter].semanticText;
    text = nameOf(BufferSemantic{unit, parseBufferSemantic(text).value_or(BufferSemantic()).offset});
  }
}

} // namespace facet::lower
