// What only the pixel shaders of model 2 demand: of their outputs, and of textures that are read through others.
#include "microcode/d3d/read_levels.h"
#include "microcode/text/spelling.h"
#include "microcode/validate/d3d9_rules.h"

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

namespace facet::microcode::validation {
namespace {

using Kind = Semantic::Kind;

void checkOutputMove(Validator &validator, const Instruction &instruction, Semantic semantic) {
  auto refuse = [&](std::string_view how) {
    validator.error(codes::badOperand, instruction.range, "in profile {} the output {} must be written {}",
                    validator.profile.name, nameOf(semantic), how);
  };
  if (instruction.opcode != Opcode::Mov || instruction.sources.size() != 1)
    return refuse("by mov");
  const Source &source = instruction.sources[0];
  if (source.negate || instruction.clamp != Clamp::None)
    refuse("with no modifier");
  else if (semantic.kind == Kind::Color &&
           (instruction.destination.mask != allLanes || source.swizzle != identitySwizzle))
    refuse("whole, and with no swizzle");
}

} // namespace

void checkOutputMoves(Validator &validator) {
  const bool followsWrites = validator.profile.has(Capability::DefinedLanes);
  std::set<Semantic> written;
  for (const Instruction &instruction : validator.program.instructions) {
    if (!hasDestination(instruction.opcode) || instruction.destination.reg.file != RegisterFile::Output)
      continue;
    const Varying *output = findVarying(validator.program, instruction.destination.reg);
    if (!output)
      continue;
    checkOutputMove(validator, instruction, output->semantic);
    if (!written.insert(output->semantic).second && followsWrites)
      validator.error(codes::badOperand, instruction.range, "in profile {} the output {} can be written only once",
                      validator.profile.name, nameOf(output->semantic));
  }
  if (!followsWrites)
    return;
  Semantic missing{Kind::Color, 0};
  while (written.erase(missing) != 0)
    ++missing.index;
  if (missing.index == 0 || std::ranges::find(written, Kind::Color, &Semantic::kind) != written.end())
    validator.error(codes::badDeclaration, {}, "profile {} needs the colours from COLOR0 on, and {} is never written",
                    validator.profile.name, nameOf(missing));
}

void checkDependentReads(Validator &validator) {
  const unsigned available = validator.limits.dependentReads;
  d3d::ReadLevels levels;
  SourceRange excess;
  for (const Instruction &instruction : validator.program.instructions) {
    std::optional<unsigned> written;
    if (hasDestination(instruction.opcode) && instruction.destination.reg.file == RegisterFile::Temporary)
      written = instruction.destination.reg.index;
    std::vector<unsigned> read;
    for (const Source &source : instruction.sources)
      if (source.reg.file == RegisterFile::Temporary)
        read.push_back(static_cast<unsigned>(source.reg.index));
    excess = levels.deepest() <= available ? instruction.range : excess;
    levels.add(instruction.opcode, written, read);
  }
  validator.checkDriverLimit("levels of dependent texture reads", levels.deepest(), available, excess);
}

} // namespace facet::microcode::validation
