// Direct3D 9 declares inputs and outputs lane by lane, and in code without flow control it follows each lane's value.
#include "microcode/d3d/lanes.h"
#include "microcode/d3d/registers.h"
#include "microcode/d3d/words.h"
#include "microcode/validate/d3d9_rules.h"

#include <map>
#include <string>
#include <utility>

namespace facet::microcode::validation {
namespace {

using File = RegisterFile;
using Kind = Semantic::Kind;

std::string laneText(const Program &program, const Register &reg, WriteMask lanes) {
  const auto binding = d3d::namedBinding(program, reg);
  return (binding ? binding->name() : fmt::format("{}{}", wordFor(d3d::registerFiles, reg.file), reg.index)) +
         maskSuffix(lanes);
}

void checkDeclared(Validator &validator, const Register &reg, WriteMask lanes, SourceRange range) {
  const Program &program = validator.program;
  const auto binding = d3d::namedBinding(program, reg);
  if ((reg.file != File::Input && (reg.file != File::Output || binding)) || reg.relative)
    return;
  if (binding && binding->semantic().kind == Kind::Position && (lanes & ~0x3) != 0)
    return validator.driverError(codes::notInProfile, range, "in profile {} the window position has only x and y",
                                 validator.profile.name);
  for (const Varying &varying : program.varyings)
    if (fileOf(varying.direction) == reg.file && static_cast<int>(varying.index) == reg.index)
      lanes &= static_cast<WriteMask>(~varying.mask);
  if (lanes != 0)
    validator.driverError(codes::badDeclaration, range, "{} is not declared", laneText(program, reg, lanes));
}

/// Follows the lanes that have been written.
class DefinitionChecker {
public:
  explicit DefinitionChecker(Validator &validator) : validator(validator), program(validator.program) {}

  void checkTemporaries() {
    for (const Instruction &instruction : program.instructions) {
      for (const auto &[reg, lanes] : d3d::lanesRead(program.profile, instruction)) {
        if (reg.file == File::Temporary)
          read(reg, lanes, instruction.range);
        if (reg.relative)
          read({reg.relative->file}, laneBit(reg.relative->lane), instruction.range);
      }
      // sincos uses x, y and z of its destination as scratch.
      if (instruction.opcode == Opcode::Scs)
        lanesOf(instruction.destination.reg) &= laneBit(3);
      if (hasDestination(instruction.opcode))
        lanesOf(instruction.destination.reg) |= instruction.destination.mask;
    }
  }

  void checkVertexOutputs() {
    WriteMask position = 0;
    for (const Varying &output : program.varyings) {
      if (output.direction != Direction::Out)
        continue;
      const Register reg{File::Output, static_cast<int>(output.index)};
      const WriteMask lanes = lanesOf(reg);
      if (output.semantic.kind == Kind::Position)
        position = lanes;
      else if (output.semantic.kind == Kind::TexCoord && lanes != d3d::withoutGaps(lanes))
        validator.driverError(codes::undefinedRead, output.range,
                              "profile {} needs the lanes of a coordinate from x on, and {} is never written",
                              program.profile.name, laneText(program, reg, d3d::withoutGaps(lanes) ^ lanes));
    }
    if (position != allLanes)
      validator.driverError(codes::undefinedRead, {},
                            "profile {} needs all of the position, and oPos{} is never written", program.profile.name,
                            maskSuffix(allLanes ^ position));
  }

  /// This goes by the order of the text, and leaves out what flow control tests.
  void checkPredicate() {
    const Register predicate{File::Predicate};
    for (const Instruction &instruction : program.instructions) {
      if (instruction.condition.kind == Condition::Kind::Predicate && hasDestination(instruction.opcode))
        read(predicate, d3d::swizzled(instruction.condition.swizzle, instruction.destination.mask), instruction.range);
      if (instruction.opcode == Opcode::Setp)
        lanesOf(predicate) |= instruction.destination.mask;
    }
  }

private:
  WriteMask &lanesOf(const Register &reg) { return written[{reg.file, reg.index}]; }

  void read(const Register &reg, WriteMask lanes, SourceRange range) {
    if (const WriteMask missing = lanes & ~lanesOf(reg))
      validator.driverError(codes::undefinedRead, range, "{} has no value here", laneText(program, reg, missing));
  }

  Validator &validator;
  const Program &program;
  std::map<std::pair<File, int>, WriteMask> written;
};

} // namespace

void checkD3d9Lanes(Validator &validator) {
  const Profile &profile = validator.profile;
  for (const Instruction &instruction : validator.program.instructions) {
    for (const auto &[reg, lanes] : d3d::lanesRead(profile, instruction))
      checkDeclared(validator, reg, lanes, instruction.range);
    if (hasDestination(instruction.opcode))
      checkDeclared(validator, instruction.destination.reg, instruction.destination.mask, instruction.range);
  }
  DefinitionChecker checker(validator);
  if (profile.has(Capability::DefinedLanes))
    checker.checkTemporaries();
  if (profile.has(Capability::DefinedLanes) && profile.stage == Stage::Vertex)
    checker.checkVertexOutputs();
  if (profile.has(Capability::Predication) && profile.stage == Stage::Vertex && !d3d::isModel3(profile))
    checker.checkPredicate();
}

} // namespace facet::microcode::validation
