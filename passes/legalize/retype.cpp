#include "passes/legalize/retype.h"

#include "ir/rewrite.h"

namespace facet::passes {

bool retypeAsFloat(ir::Module &module, llvm::function_ref<bool(ir::Scalar)> changes) {
  bool changed = false;
  auto retype = [&](ir::Type &type) {
    changed |= changes(type.scalar);
    type.scalar = changes(type.scalar) ? ir::Scalar::Float : type.scalar;
  };
  auto retypeLiterals = [&](ir::Operand &operand) {
    for (ir::Lane &lane : operand) {
      if (lane.isValue() || !changes(lane.scalar()))
        continue;
      // Adding 0xFFFFFFFF subtracts one, so an unsigned literal becomes the signed number with the same bits.
      lane = lane.isLiteral() ? ir::Lane::real(static_cast<float>(lane.asInt())) : ir::Lane();
      changed = true;
    }
  };

  for (ir::Variable *variable : module.variables) {
    for (ir::Row &row : variable->rows)
      retype(row.type);
    for (ir::Operand &row : variable->contents)
      retypeLiterals(row);
  }
  ir::walk(module.entry->body, [&](ir::Instruction &instruction) {
    for (ir::Operand &operand : instruction.operands)
      retypeLiterals(operand);
    for (ir::Value *result : instruction.results)
      retype(result->type);
    for (ir::Region &region : instruction.regions)
      for (ir::Value *parameter : region.parameters)
        retype(parameter->type);
  });
  return changed;
}

} // namespace facet::passes
