// The rules of pixel shader model 1 that come from the first devices, and that only a driver enforces.
#include "microcode/d3d/model1.h"
#include "microcode/d3d/words.h"
#include "microcode/validate/d3d9_rules.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <string_view>
#include <utility>

namespace facet::microcode::validation {
namespace {

using enum Opcode;
using File = RegisterFile;
using Modifier = SourceModifier;

void demand(Validator &validator, const Instruction &instruction, bool holds, DiagnosticCode code,
            std::string_view rule) {
  if (!holds)
    validator.driverError(code, instruction.range, "in profile {} {}", validator.profile.name, rule);
}

void checkEarlySources(Validator &validator, const Instruction &instruction) {
  const Opcode opcode = instruction.opcode;
  const auto check = [&](bool holds, std::string_view rule) {
    demand(validator, instruction, holds, codes::badOperand, rule);
  };
  for (const Source &source : instruction.sources) {
    const bool isPlain = source.modifier == Modifier::None && !source.negate;
    check(source.reg.file != File::Constant || isPlain, "a constant can have no modifier");
    check((opcode != TexBem && opcode != TexBemL) || isPlain, "the source of texbem can have no modifier");
    check(opcode != Dp4 || source.reg != instruction.destination.reg, "dp4 cannot write one of its sources");
    check(opcode != Dp4 || source.swizzle != replicate(2), "dp4 cannot read the selector .b");
  }
  if (opcode != Lrp)
    return;
  const Source &weight = instruction.sources[0];
  check(!weight.negate && (weight.modifier == Modifier::None || weight.modifier == Modifier::Complement),
        "the weight of lrp can have no modifier but 1-");
}

/// The first devices clamp a result as they read it, with a modifier that has no negated form.
void checkNegations(Validator &validator) {
  std::map<std::pair<File, int>, WriteMask> saturated;
  const auto read = [&](const Instruction &instruction) {
    for (const Source &source : instruction.sources)
      demand(validator, instruction,
             !source.negate ||
                 (saturated[{source.reg.file, source.reg.index}] & d3d::model1Lanes(instruction, source)) == 0,
             codes::badOperand, "the result of a _sat cannot be negated");
  };
  d3d::forEachStep(validator.program.instructions, read, [&](const Instruction &instruction) {
    const auto &[reg, mask] = instruction.destination;
    WriteMask &lanes = saturated[{reg.file, reg.index}];
    lanes = instruction.clamp == Clamp::None ? lanes & ~mask : lanes | mask;
  });
}

/// A stage may depend on one that has read a texture at its own coordinates, but no chain is longer.
void checkStageChains(Validator &validator) {
  std::map<int, const Instruction *> writers;
  std::map<int, unsigned> lookups;
  for (const Instruction &stage : validator.program.instructions) {
    if (!d3d::isAddressing(stage.opcode) || stage.opcode == Kil)
      continue;
    const bool samples = samplesTexture(stage.opcode);
    unsigned depth = samples ? 1 : 0;
    if (!stage.sources.empty()) {
      const int source = stage.sources[0].reg.index;
      const Opcode producer = writers.at(source)->opcode;
      depth += samples ? lookups[source] : 0;
      if (producer == TexBem || producer == TexBemL)
        demand(validator, stage, false, codes::badOrder, "no texture stage can read the result of texbem");
      else
        demand(validator, stage, depth <= 2, codes::badOrder, "a dependent read cannot feed another");
    }
    writers[stage.destination.reg.index] = &stage;
    lookups[stage.destination.reg.index] = depth;
  }
}

void checkPhases(Validator &validator) {
  const std::vector<Instruction> &all = validator.program.instructions;
  const auto marker = std::ranges::find(all, Phase, &Instruction::opcode);
  std::set<int> tested;
  for (auto at = all.begin(); at != all.end(); ++at) {
    const bool testsTemporary = at->opcode == Kil && at->sources[0].reg.file == File::Temporary;
    const auto stage = static_cast<int>(d3d::stageOf(*at));
    if (testsTemporary || (d3d::isAddressing(at->opcode) && at->opcode != Kil))
      demand(validator, *at, !tested.contains(stage), codes::badOrder,
             "texkill takes the stage of its r#, which no other texture instruction of the phase can then use");
    if (testsTemporary)
      tested.insert(stage);
    demand(validator, *at, at->opcode != Kil || marker == all.end() || at > marker, codes::badOrder,
           "texkill must come after 'phase'");
    demand(validator, *at, at->opcode != Bem || at->sources[1].reg.file == File::Temporary, codes::badOperand,
           "the second source of bem must be r#");
  }
}

void checkPairPorts(Validator &validator, const Instruction &first, const Instruction &second) {
  std::map<File, std::set<int>> read;
  for (const Instruction *half : {&first, &second})
    for (const Source &source : half->sources)
      read[source.reg.file].insert(source.reg.index);
  for (const auto &[file, registers] : read)
    if (registers.size() > 3)
      validator.driverError(codes::readPorts, second.range,
                            "two co-issued instructions read {} different {}# registers, and profile {} allows 3",
                            registers.size(), wordFor(d3d::registerFiles, file), validator.profile.name);
}

} // namespace

void checkModel1ForDriver(Validator &validator) {
  const std::vector<Instruction> &all = validator.program.instructions;
  if (validator.profile.has(Capability::Phases))
    return checkPhases(validator);
  for (size_t i = 1; i < all.size(); ++i) {
    if (all[i].coissued)
      checkPairPorts(validator, all[i - 1], all[i]);
    demand(validator, all[i], all[i].opcode != Nop || !EnumSet{TexM3x2Pad, TexM3x3Pad}.contains(all[i - 1].opcode),
           codes::badOrder, "no nop can stand between the rows of a matrix");
  }
  for (const Instruction &instruction : all)
    checkEarlySources(validator, instruction);
  checkStageChains(validator);
  if (!d3d::negatesSaturated(validator.profile))
    checkNegations(validator);
}

} // namespace facet::microcode::validation
