#include "backends/nv/jumps.h"

#include <utility>

namespace facet::backends::nv {
namespace {

using microcode::Comparison;
using microcode::Instruction;
using microcode::Opcode;

Comparison opposite(Comparison comparison) {
  switch (comparison) {
  case Comparison::Always: return Comparison::Never;
  case Comparison::Never: return Comparison::Always;
  case Comparison::Eq: return Comparison::Ne;
  case Comparison::Ne: return Comparison::Eq;
  case Comparison::Lt: return Comparison::Ge;
  case Comparison::Le: return Comparison::Gt;
  case Comparison::Gt: return Comparison::Le;
  case Comparison::Ge: break;
  }
  return Comparison::Lt;
}

} // namespace

void lowerToJumps(microcode::Program &program) {
  std::vector<Instruction> done;
  // The label past the arm being read, and the label at the top of each loop. The next label is at that loop's end.
  std::vector<unsigned> arms;
  std::vector<unsigned> loops;
  unsigned labels = 0;
  for (const Instruction &instruction : program.instructions) {
    auto jump = [&](unsigned label, microcode::Condition condition) {
      done.push_back({.opcode = Opcode::Bra, .condition = condition, .label = label, .range = instruction.range});
    };
    auto place = [&](unsigned label) {
      done.push_back({.opcode = Opcode::Label, .label = label, .range = instruction.range});
    };
    switch (instruction.opcode) {
    case Opcode::If:
      jump(arms.emplace_back(labels++), instruction.condition);
      done.back().condition.test = opposite(instruction.condition.test);
      break;
    case Opcode::Else:
      jump(labels, {});
      place(std::exchange(arms.back(), labels++));
      break;
    case Opcode::EndIf:
      place(arms.back());
      arms.pop_back();
      break;
    case Opcode::Rep:
      place(loops.emplace_back(labels));
      labels += 2;
      break;
    case Opcode::Cont: jump(loops.back(), instruction.condition); break;
    case Opcode::Brk: jump(loops.back() + 1, instruction.condition); break;
    case Opcode::EndRep:
      jump(loops.back(), {});
      place(loops.back() + 1);
      loops.pop_back();
      break;
    default: done.push_back(instruction);
    }
  }
  program.instructions = std::move(done);
}

} // namespace facet::backends::nv
