#include "backends/required_position.h"

#include "backends/interface_codes.h"
#include "ir/rewrite.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::backends {
namespace {

using microcode::Dialect;

bool demandsPosition(const microcode::Profile &profile) {
  constexpr unsigned direct3D9 = 9;
  return profile.dialect == Dialect::Nv || profile.dialect == Dialect::Direct3D9 ||
         (profile.dialect == Dialect::Hlsl && profile.languageVersion == direct3D9);
}

bool givesPosition(const ir::Instruction &instruction) {
  const auto isPosition = [](Semantic semantic, const ir::Operand &value) {
    return semantic == Semantic{Semantic::Kind::Position} &&
           llvm::any_of(value, [](ir::Lane lane) { return !lane.isUndefined(); });
  };
  const ir::Access &access = instruction.access;
  if (instruction.op == ir::Op::Store && access.variable->storage == ir::Storage::Output)
    return isPosition(access.variable->rows[access.row].semantic, instruction.operands[0]);
  for (const auto &[index, semantic] : llvm::enumerate(instruction.semantics))
    if (isPosition(semantic, instruction.operands[index]))
      return true;
  return false;
}

} // namespace

bool checkPosition(const ir::Module &module, const microcode::Profile &profile, Diagnostics &diagnostics) {
  bool hasVertices = profile.stage == Stage::Vertex;
  bool hasPosition = false;
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    hasVertices |= instruction.op == ir::Op::Emit;
    hasPosition |= givesPosition(instruction);
  });
  if (!hasVertices || hasPosition)
    return true;
  if (demandsPosition(profile)) {
    diagnostics.error(codes::noPosition, module.entry->range,
                      "'{}' writes no output with the semantic POSITION, which profile {} demands", module.entry->name,
                      profile.name);
    return false;
  }
  diagnostics.warning(codes::noPosition, module.entry->range,
                      "'{}' writes no output with the semantic POSITION, so its vertices cannot be drawn as they are",
                      module.entry->name);
  return true;
}

} // namespace facet::backends
