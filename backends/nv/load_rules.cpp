#include "backends/nv/load_rules.h"

#include "microcode/nv/words.h"
#include "microcode/swizzles.h"
#include "microcode/usage.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

namespace facet::backends::nv {
namespace {

using namespace microcode;

void nameShadowTargetsInQueries(Program &program) {
  std::set<unsigned> shadowUnits;
  for (const Instruction &instruction : program.instructions)
    if (instruction.texture.shadow)
      shadowUnits.insert(instruction.texture.unit);
  for (Instruction &instruction : program.instructions)
    if (instruction.opcode == Opcode::Txq)
      instruction.texture.shadow = shadowUnits.contains(instruction.texture.unit);
}

void widenUnpackedSources(Program &program) {
  // Two narrow temporaries lie in each wide one.
  Register scratch{.file = RegisterFile::Temporary};
  for (const Instruction &instruction : program.instructions)
    forEachRegister(instruction, [&](const Register &reg) {
      if (reg.file == RegisterFile::Temporary)
        scratch.index = std::max(scratch.index, (reg.precision == Precision::Full ? reg.index : reg.index / 2) + 1);
    });
  std::vector<Instruction> done;
  for (Instruction &instruction : program.instructions) {
    if (microcode::nv::unpacks.contains(instruction.opcode) &&
        instruction.sources[0].reg.precision != Precision::Full) {
      Source narrow = std::exchange(instruction.sources[0], {scratch, replicate(0)});
      narrow.swizzle = replicate(narrow.swizzle[0]);
      done.push_back({.opcode = Opcode::Mov,
                      .destination = {scratch, laneBit(0)},
                      .sources = {narrow},
                      .range = instruction.range});
    }
    done.push_back(std::move(instruction));
  }
  program.instructions = std::move(done);
}

/// The colour of a program that writes none is undefined, so any will do.
void writeSomeOutput(Program &program) {
  const auto writesOutput = [](const Instruction &instruction) {
    return instruction.destination.reg.file == RegisterFile::Output;
  };
  if (llvm::any_of(program.instructions, writesOutput))
    return;
  std::erase_if(program.varyings, [](const Varying &varying) { return varying.direction == Direction::Out; });
  program.varyings.push_back({.direction = Direction::Out, .semantic = {Semantic::Kind::Color}});
  const Register zero{RegisterFile::Immediate, static_cast<int>(program.immediates.size())};
  program.immediates.emplace_back();
  program.instructions.push_back(
      {.opcode = Opcode::Mov, .destination = {{RegisterFile::Output}}, .sources = {{zero}}, .range = program.range});
}

} // namespace

void obeyLoadRules(Program &program) {
  nameShadowTargetsInQueries(program);
  if (program.profile.has(Capability::NarrowRegisters))
    widenUnpackedSources(program);
  if (program.profile.dialect == Dialect::Nv && program.profile.stage == Stage::Pixel)
    writeSomeOutput(program);
}

} // namespace facet::backends::nv
