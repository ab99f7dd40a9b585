#include "backends/nv/nan_literals.h"

#include "ir/rewrite.h"
#include "microcode/nv/local_names.h"

#include <cmath>
#include <limits>

namespace facet::backends::nv {
namespace {

/// A machine with integers declares the bits, and the application uploads the literals of NV_vertex_program.
bool lacksNanLiterals(const microcode::Profile &profile) {
  return (profile.dialect == microcode::Dialect::Arb && !profile.has(microcode::Capability::Integers)) ||
         microcode::nv::namesLocals(profile);
}

} // namespace

void computeNanLiterals(ir::Module &module, const microcode::Profile &profile) {
  if (!lacksNanLiterals(profile))
    return;
  constexpr float infinity = std::numeric_limits<float>::infinity();
  ir::Instruction *sum = nullptr;
  ir::walk(module.entry->body, [&](ir::Instruction &instruction) {
    for (ir::Operand &operand : instruction.operands) {
      for (unsigned lane = 0; lane < operand.size(); ++lane) {
        if (!operand[lane].isLiteral() || !std::isnan(operand[lane].asNumber()))
          continue;
        if (!sum) {
          sum = module.createInstruction(ir::Op::Add, instruction.range);
          sum->operands = {ir::Lane::real(infinity), ir::Lane::real(-infinity)};
          module.createResult(*sum, {ir::Scalar::Float, 1});
        }
        operand[lane] = {sum->result(), 0};
      }
    }
  });
  auto &instructions = module.entry->body.instructions;
  if (sum)
    instructions.insert(instructions.begin(), sum);
}

} // namespace facet::backends::nv
