// What Direct3D 9 demands of subroutines, and of derivatives under flow control.
#include "microcode/d3d/registers.h"
#include "microcode/text/spelling.h"
#include "microcode/validate/d3d9_rules.h"

#include <cstddef>
#include <set>
#include <string_view>
#include <vector>

namespace facet::microcode::validation {
namespace {

using enum Opcode;

void checkSubroutines(Validator &validator) {
  const std::vector<Instruction> &instructions = validator.program.instructions;
  const unsigned labels = d3d::isModel3(validator.profile) || validator.profile.stage == Stage::Pixel ? 2048 : 16;
  std::set<unsigned> called;
  for (size_t i = 0; i < instructions.size(); ++i) {
    const Instruction &instruction = instructions[i];
    if (instruction.opcode == Cal)
      called.insert(instruction.label);
    if (instruction.opcode == Label && !called.contains(instruction.label))
      validator.driverError(codes::badFlow, instruction.range, "nothing calls l{}", instruction.label);
    else if (instruction.opcode == Label)
      validator.checkDriverLimit("labels", instruction.label + 1, labels, instruction.range);
    else if (i != 0 && instructions[i - 1].opcode == Ret)
      validator.driverError(codes::badFlow, instruction.range, "only a label can follow ret");
  }
}

/// A subroutine has a loop counter only if each of its callers has one.
void checkLoopCounters(Validator &validator) {
  std::set<unsigned> calledWithout;
  unsigned counters = 0;
  for (const Instruction &instruction : validator.program.instructions) {
    if (instruction.opcode == Label)
      counters = calledWithout.contains(instruction.label) ? 0 : 1;
    counters += instruction.opcode == Loop ? 1 : 0;
    counters -= instruction.opcode == EndLoop ? 1 : 0;
    if (instruction.opcode == Cal && counters == 0)
      calledWithout.insert(instruction.label);
    forEachRegister(instruction, [&](const Register &reg) {
      if (counters == 0 && reg.relative && reg.relative->file == RegisterFile::LoopCounter)
        validator.driverError(codes::badFlow, instruction.range,
                              "this subroutine uses aL, but is called outside a loop");
    });
  }
}

bool differentiatesTemporary(const Instruction &instruction) {
  return EnumSet{Tex, Txp, Txb, Ddx, Ddy}.contains(instruction.opcode) &&
         instruction.sources[0].reg.file == RegisterFile::Temporary;
}

/// The driver does not ask whether the pixels of a quad really disagree: each comparison, predicate and break counts.
class QuadChecker {
public:
  explicit QuadChecker(Validator &validator) : validator(validator) {}

  void run() {
    for (const Instruction &instruction : validator.program.instructions)
      visit(instruction);
  }

private:
  struct Loop {
    bool hasBreak = false;
    /// The derivatives and calls of its own body, and not of the loops in it.
    std::vector<const Instruction *> sensitive;
  };

  void visit(const Instruction &instruction) {
    const Opcode opcode = instruction.opcode;
    const bool isPredicated = instruction.condition.kind == Condition::Kind::Predicate;
    if (opcode == Label) {
      diverged = {divergedRoutines.contains(instruction.label)};
    } else if (opcode == If) {
      diverged.push_back(diverged.back() || instruction.condition.kind != Condition::Kind::BoolConstant);
    } else if (opcode == EndIf) {
      diverged.pop_back();
    } else if (opcode == Rep || opcode == Opcode::Loop) {
      loops.emplace_back();
    } else if (opcode == Brk) {
      loops.back().hasBreak = true;
    } else if (opcode == EndRep || opcode == EndLoop) {
      closeLoop();
    } else if (opcode == Cal || differentiatesTemporary(instruction)) {
      if (diverged.back() || isPredicated)
        diverge(instruction, "under a comparison or a predicate");
      else if (!loops.empty())
        loops.back().sensitive.push_back(&instruction);
    }
  }

  void closeLoop() {
    if (loops.back().hasBreak)
      for (const Instruction *instruction : loops.back().sensitive)
        diverge(*instruction, "in a loop with a break");
    loops.pop_back();
  }

  /// A subroutine comes after its callers, so a call needs only to be noted.
  void diverge(const Instruction &instruction, std::string_view where) {
    if (instruction.opcode == Cal)
      divergedRoutines.insert(instruction.label);
    else
      validator.driverError(codes::divergentQuad, instruction.range,
                            "{} takes derivatives, so {} its source cannot be a temporary",
                            mnemonic(validator.profile, instruction.opcode), where);
  }

  Validator &validator;
  /// For the routine and each open branch, whether pixels may have parted.
  std::vector<bool> diverged{false};
  std::vector<Loop> loops;
  std::set<unsigned> divergedRoutines;
};

} // namespace

void checkD3d9Flow(Validator &validator) {
  checkSubroutines(validator);
  checkLoopCounters(validator);
  if (validator.profile.has(Capability::ConvergentQuads))
    QuadChecker(validator).run();
}

} // namespace facet::microcode::validation
