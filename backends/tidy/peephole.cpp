#include "backends/tidy/peephole.h"

#include "microcode/usage.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::backends {
namespace {

using microcode::Instruction;
using microcode::Opcode;
using microcode::RegisterFile;
using Form = microcode::OpcodeInfo::Form;

bool isFlow(const Instruction &instruction) { return infoOf(instruction.opcode).form == Form::Flow; }

bool testsCodes(const Instruction &instruction) {
  return instruction.condition.kind == microcode::Condition::Kind::ConditionCode;
}

/// Says whether all that it does is to set the condition codes from a register.
bool onlySetsCodes(const Instruction &instruction) {
  return instruction.opcode == Opcode::Mov && instruction.setsCondition && !testsCodes(instruction) &&
         instruction.destination.reg.file == RegisterFile::None &&
         instruction.sources[0].reg.file == RegisterFile::Temporary && !instruction.sources[0].absolute &&
         !instruction.sources[0].negate;
}

/// Returns the last instruction of `done` that writes what `setter` reads, if it can set the codes itself.
Instruction *findProducer(std::vector<Instruction> &done, const Instruction &setter) {
  const microcode::Source &source = setter.sources[0];
  unsigned read = 0;
  for (unsigned lane = 0; lane < 4; ++lane)
    read |= (setter.destination.mask >> lane & 1U) << source.swizzle[lane];
  bool codesAreFree = true;
  for (Instruction &earlier : llvm::reverse(done)) {
    if (isFlow(earlier))
      break;
    if (earlier.destination.reg == source.reg && (earlier.destination.mask & read) != 0) {
      using Types = microcode::OpcodeInfo::Types;
      const Types types = infoOf(earlier.opcode).types;
      bool fits = (earlier.destination.mask & read) == read && resultType(earlier) == setter.type &&
                  types != Types::Pack && types != Types::Query && !testsCodes(earlier);
      return fits && (codesAreFree || earlier.setsCondition) ? &earlier : nullptr;
    }
    if (earlier.setsCondition)
      break;
    codesAreFree &= !testsCodes(earlier);
  }
  return nullptr;
}

} // namespace

void runPeephole(microcode::Program &program) {
  std::vector<Instruction> done;
  // Which lane of the codes holds what the conditions still to come expect in each.
  microcode::Swizzle codes = microcode::identitySwizzle;
  for (Instruction &instruction : program.instructions) {
    if (instruction.opcode == Opcode::EndIf && done.back().opcode == Opcode::Else)
      done.pop_back();
    if ((instruction.opcode == Opcode::EndIf && done.back().opcode == Opcode::If) ||
        (instruction.opcode == Opcode::EndRep && done.back().opcode == Opcode::Rep && !done.back().sources.empty())) {
      done.pop_back();
      continue;
    }
    if (testsCodes(instruction))
      for (uint8_t &lane : instruction.condition.swizzle)
        lane = codes[lane];
    if (instruction.setsCondition)
      codes = microcode::identitySwizzle;

    // A test that was split into several moves needs all of them to set the codes in the same way.
    bool standsAlone =
        (done.empty() || !done.back().setsCondition || done.back().destination.reg.file != RegisterFile::None) &&
        &instruction != &program.instructions.back() && !(&instruction)[1].setsCondition;
    Instruction *producer = onlySetsCodes(instruction) && standsAlone ? findProducer(done, instruction) : nullptr;
    if (producer) {
      producer->setsCondition = instruction.setsCondition;
      codes = instruction.sources[0].swizzle;
      continue;
    }
    done.push_back(instruction);
  }
  program.instructions = std::move(done);
}

} // namespace facet::backends
