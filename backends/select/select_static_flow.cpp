// Selects what reads Direct3D's bool and integer constants. Only a branch or a loop can read these registers, and it
// then needs no comparison.
#include "backends/select/selector.h"
#include "ir/static_flow.h"

namespace facet::backends {

using microcode::Condition;
using microcode::Opcode;
using microcode::RegisterFile;

namespace {

Condition onBool(const microcode::Register &reg, microcode::Comparison test = microcode::Comparison::Ne) {
  return {Condition::Kind::BoolConstant, static_cast<unsigned>(reg.index), test, {0, 0, 0, 0}};
}

} // namespace

/// Returns the register of `file` that `lane` is loaded from.
std::optional<microcode::Register> Selector::staticRegister(ir::Lane lane, RegisterFile file) const {
  const ir::Instruction *load = lane.definition();
  if (!load || load->op != ir::Op::Load || !load->access.dimensions.empty())
    return std::nullopt;
  const microcode::Register &reg = layout.registerOf(*load->access.variable, load->access.row);
  return reg.file == file ? std::optional(reg) : std::nullopt;
}

/// Finds the register's value by running flow control on it. Where nothing else reads the value, this is removed.
Reads Selector::loadStatic(const microcode::Register &reg) {
  Reads value = emitter.laneWise({.opcode = Opcode::Mov}, {{Read::real(0)}});
  bool isBool = reg.file == RegisterFile::BoolConstant;
  if (isBool)
    emitter.whole({.opcode = Opcode::If, .condition = onBool(reg)}, 0);
  else
    emitter.whole({.opcode = Opcode::Rep}, 0, {emitter.fixed(reg, 4)});
  emitter.laneWiseInto(value, {.opcode = Opcode::Add}, {value, {Read::real(1)}});
  emitter.whole({.opcode = isBool ? Opcode::EndIf : Opcode::EndRep}, 0);
  emitter.last().fallsThrough = !isBool;
  return value;
}

std::optional<Condition> Selector::staticCondition(ir::Lane condition) const {
  const ir::Instruction *test = condition.definition();
  if (!test || (test->op != ir::Op::Ne && test->op != ir::Op::Eq))
    return std::nullopt;
  for (unsigned side : {0U, 1U})
    if (auto reg = staticRegister(test->operands[side][condition.index()], RegisterFile::BoolConstant);
        reg && test->operands[1 - side][condition.index()].is(0))
      return onBool(*reg, test->op == ir::Op::Ne ? microcode::Comparison::Ne : microcode::Comparison::Eq);
  return std::nullopt;
}

std::optional<microcode::Register> Selector::staticCount(const ir::Instruction &loop,
                                                         const ir::Instruction &exit) const {
  const std::optional<ir::Lane> count = ir::countedUpTo(loop, exit);
  return count ? staticRegister(*count, RegisterFile::IntConstant) : std::nullopt;
}

} // namespace facet::backends
