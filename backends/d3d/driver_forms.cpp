#include "backends/d3d/driver_forms.h"

#include "microcode/codes.h"
#include "microcode/d3d/lanes.h"
#include "microcode/d3d/registers.h"
#include "microcode/operand_rules.h"
#include "microcode/text/spelling.h"
#include "microcode/usage.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace facet::backends::d3d {
namespace {

using microcode::allLanes;
using microcode::Capability;
using microcode::Instruction;
using microcode::Opcode;
using microcode::Program;
using microcode::Register;
using microcode::RegisterFile;
using microcode::Varying;
using microcode::WriteMask;
using microcode::d3d::LaneRead;
using microcode::d3d::lanesRead;
using Form = microcode::OpcodeInfo::Form;
using Kind = Semantic::Kind;

Register registerOf(const Varying &varying) {
  return {microcode::fileOf(varying.direction), static_cast<int>(varying.index)};
}

/// Rebuilds straight code, with a value in each lane that needs one.
class LaneFiller {
public:
  explicit LaneFiller(Program &program) : program(program) {}

  void run() {
    for (const Instruction &instruction : std::exchange(program.instructions, {})) {
      for (const auto &[reg, lanes] : lanesRead(program.profile, instruction))
        if (reg.file == RegisterFile::Temporary)
          fill(reg, lanes, instruction.range);
      append(instruction);
    }
    for (const Varying &output : program.varyings) {
      const WriteMask lanes = writtenOf(registerOf(output));
      if (output.direction == Direction::Out && output.semantic.kind == Kind::Position)
        writeDefaults(output, allLanes ^ lanes);
      else if (output.direction == Direction::Out && output.semantic.kind == Kind::TexCoord)
        writeDefaults(output, microcode::d3d::withoutGaps(lanes) ^ lanes);
    }
  }

private:
  WriteMask &writtenOf(const Register &reg) { return written[{reg.file, reg.index}]; }

  void append(const Instruction &instruction) {
    program.instructions.push_back(instruction);
    if (microcode::hasDestination(instruction.opcode))
      writtenOf(instruction.destination.reg) |= instruction.destination.mask;
  }

  /// The lanes of a vertex's output that are not written count as those of (0, 0, 0, 1). Comparing a constant with
  /// itself gives these numbers without a literal.
  void writeDefaults(const Varying &output, WriteMask lanes) {
    const microcode::Source any{.reg = {RegisterFile::Constant}};
    for (const auto &[opcode, mask] : {std::pair(Opcode::Slt, lanes & 0x7), std::pair(Opcode::Sge, lanes & 0x8)})
      if (mask != 0)
        append({.opcode = opcode,
                .destination = {registerOf(output), static_cast<WriteMask>(mask)},
                .sources = {any, any},
                .range = output.range});
  }

  /// Says whether the instruction can write `lanes` too, and read no more of any temporary for it.
  bool canWiden(const Instruction &instruction, WriteMask lanes) const {
    const Form form = infoOf(instruction.opcode).form;
    if (form == Form::Flow || (lanes & ~operandRules(program.profile, instruction.opcode).result.lanes) != 0)
      return false;
    Instruction wider = instruction;
    wider.destination.mask |= lanes;
    return std::ranges::equal(lanesRead(program.profile, instruction), lanesRead(program.profile, wider),
                              [](const LaneRead &before, const LaneRead &after) {
                                return before.lanes == after.lanes || before.reg.file != RegisterFile::Temporary;
                              });
  }

  /// No instruction so far has read the missing lanes, so any that writes the register may write them as well.
  void fill(const Register &reg, WriteMask lanes, SourceRange range) {
    const WriteMask missing = lanes & ~writtenOf(reg);
    if (missing == 0)
      return;
    const auto writer = llvm::find_if(program.instructions, [&](const Instruction &instruction) {
      return instruction.destination.reg == reg && canWiden(instruction, missing);
    });
    if (writer == program.instructions.end())
      return append({.opcode = Opcode::Mov,
                     .destination = {reg, missing},
                     .sources = {{.reg = {RegisterFile::Constant}}},
                     .range = range});
    writer->destination.mask |= missing;
    writtenOf(reg) |= missing;
  }

  Program &program;
  std::map<std::pair<RegisterFile, int>, WriteMask> written;
};

void declareLanesRead(Program &program) {
  std::map<int, WriteMask> read;
  for (const Instruction &instruction : program.instructions)
    for (const auto &[reg, lanes] : lanesRead(program.profile, instruction))
      if (reg.file == RegisterFile::Input)
        read[reg.index] |= lanes;
  for (Varying &input : program.varyings) {
    if (input.direction != Direction::In)
      continue;
    input.mask |= read[static_cast<int>(input.index)];
    if (!microcode::d3d::namedBinding(program, registerOf(input)))
      continue;
    // Of the registers with names, only t# takes the hint. Colours are sampled at the centroid anyway.
    if (input.semantic.kind == Kind::TexCoord)
      input.mask = microcode::d3d::withoutGaps(input.mask);
    else
      input.interpolation.centroid = false;
  }
}

void spellScalarOutputs(Program &program) {
  const auto isNumbered = [&](const Register &reg) {
    return microcode::d3d::isScalarOutput(program, reg) && !microcode::d3d::isScalarRegister(program, reg);
  };
  for (Varying &varying : program.varyings)
    if (isNumbered(registerOf(varying)))
      varying.mask = allLanes;
  for (Instruction &instruction : program.instructions) {
    if (!microcode::hasDestination(instruction.opcode) ||
        !microcode::d3d::isScalarOutput(program, instruction.destination.reg))
      continue;
    if (isNumbered(instruction.destination.reg))
      instruction.destination.mask = allLanes;
    if (infoOf(instruction.opcode).form == Form::LaneWise)
      for (microcode::Source &source : instruction.sources)
        source.swizzle = microcode::replicate(source.swizzle[0]);
  }
}

} // namespace

void requireColors(const Program &program, Diagnostics &diagnostics) {
  const auto hasColor = [&](auto test) {
    return llvm::any_of(program.varyings, [&](const Varying &varying) {
      return varying.direction == Direction::Out && varying.semantic.kind == Kind::Color &&
             test(varying.semantic.index);
    });
  };
  Semantic missing{Kind::Color};
  while (hasColor([&](uint8_t index) { return index == missing.index; }))
    ++missing.index;
  if (missing.index == 0 || hasColor([&](uint8_t index) { return index > missing.index; }))
    diagnostics.error(microcode::codes::badDeclaration, program.range,
                      "profile {} needs the colours from COLOR0 on, and {} is never written", program.profile.name,
                      nameOf(missing));
}

void adaptToDriver(Program &program) {
  spellScalarOutputs(program);
  if (program.profile.has(Capability::DefinedLanes))
    LaneFiller(program).run();
  declareLanesRead(program);
}

} // namespace facet::backends::d3d
