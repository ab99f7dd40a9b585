#include "runtime-sim/core/plan.h"

#include "microcode/usage.h"
#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/packing.h"

#include <algorithm>
#include <map>
#include <utility>

namespace facet::sim {
namespace {

using enum microcode::Opcode;
using microcode::Instruction;
using microcode::Opcode;
using Form = microcode::OpcodeInfo::Form;

microcode::WriteMask lanesUsed(const Instruction &instruction) {
  constexpr microcode::WriteMask x = 1, xyz = 7;
  const Form form = microcode::infoOf(instruction.opcode).form;
  if (form == Form::LaneWise)
    return instruction.destination.mask;
  if (form == Form::Scalar)
    return x;
  return instruction.opcode == Dp3 ? xyz : microcode::allLanes;
}

bool isIndexedBy(const microcode::Register &reg, microcode::RegisterFile file) {
  return (reg.relative && reg.relative->file == file) || (reg.relativeVertex && reg.relativeVertex->file == file);
}

microcode::WriteMask lanesRead(const microcode::Varying &slot, const std::vector<Step> &steps) {
  constexpr microcode::EnumSet<Opcode> matrixProducts{M3x2, M3x3, M3x4, M4x3, M4x4};
  constexpr auto input = microcode::RegisterFile::Input;
  unsigned lanes = 0;
  for (const Step &step : steps) {
    // An index, or a matrix product, may lead to any register.
    microcode::forEachRegister(step.instruction, [&](const microcode::Register &reg) {
      if (isIndexedBy(reg, input) ||
          (reg.file == input && (reg.relative || matrixProducts.contains(step.instruction.opcode))))
        lanes = microcode::allLanes;
    });
    for (unsigned i = 0; i < step.operandCount; ++i)
      if (const microcode::Source &source = step.instruction.sources[i];
          source.reg.file == input && std::cmp_equal(source.reg.index, slot.index))
        forEachBit(step.operands[i].lanes, [&](unsigned lane) { lanes |= 1U << source.swizzle[lane]; });
  }
  return static_cast<microcode::WriteMask>(lanes & slot.mask);
}

/// POPA has a result, but it works on the stack of calls and can end the program.
bool isFlow(const Step &step) { return step.form == Form::Flow || step.instruction.opcode == Popa; }

bool closesLoop(Opcode opcode) { return opcode == EndRep || opcode == EndLoop; }

std::vector<Block> cutIntoBlocks(const std::vector<Step> &steps) {
  const bool continues = std::ranges::any_of(steps, [](const Step &step) { return step.instruction.opcode == Cont; });
  std::vector<Block> blocks;
  size_t begin = 0;
  for (size_t place = 0; place < steps.size(); ++place) {
    if (!isFlow(steps[place]))
      continue;
    // CONT goes to the end of its loop.
    if (continues && closesLoop(steps[place].instruction.opcode) && begin != place)
      blocks.push_back({.begin = std::exchange(begin, place), .end = place});
    blocks.push_back({.begin = std::exchange(begin, place + 1), .end = place, .hasFlow = true});
  }
  blocks.push_back({.begin = begin, .end = steps.size()});
  return blocks;
}

/// Finds the targets and regions of blocks.
class Linker {
public:
  explicit Linker(Plan &plan) : plan(plan) {}

  void run() {
    const auto count = static_cast<int32_t>(plan.blocks.size());
    for (int32_t index = 0; index < count; ++index) {
      Block &block = at(index);
      block.lastOfRegion = index;
      block.isForAll = open.empty() && !hasReturned;
      block.isOptional = !block.isForAll || hasKilled;
      if (block.hasFlow)
        visit(index);
    }
    for (const int32_t jump : jumps)
      at(jump).target = afterLabel[flowOf(jump).label];
    for (Block &block : plan.blocks)
      block.isForAll = block.isForAll && !plan.isUnstructured;
  }

private:
  struct OpenLoop {
    int32_t opener;
    std::vector<int32_t> exits;
  };

  Block &at(int32_t index) { return plan.blocks[static_cast<size_t>(index)]; }
  const Instruction &flowOf(int32_t index) { return plan.steps[at(index).end].instruction; }

  void visit(int32_t index) {
    const Opcode opcode = flowOf(index).opcode;
    if (opcode == Else || opcode == EndIf || closesLoop(opcode))
      closeRegion(index);
    if (opcode == If || opcode == Else || opcode == Rep || opcode == Loop)
      open.push_back(index);
    if (opcode == Rep || opcode == Loop)
      openLoop(index);
    else if (closesLoop(opcode))
      closeLoop(index);
    else if (opcode == Brk || opcode == Cont)
      loops.back().exits.push_back(index);
    else if (opcode == Label)
      afterLabel[flowOf(index).label] = index + 1;
    else if (opcode == Bra || opcode == Cal)
      jumps.push_back(index);
    plan.isUnstructured |= opcode == Bra || opcode == Cal || opcode == Pusha || opcode == Popa;
    hasReturned |= opcode == Ret;
    hasKilled |= opcode == Kil;
  }

  void closeRegion(int32_t index) {
    at(open.back()).target = index + 1;
    at(open.back() + 1).lastOfRegion = index;
    open.pop_back();
  }

  void openLoop(int32_t index) {
    at(index).loopLevel = static_cast<unsigned>(loops.size());
    at(index + 1).startsLoop = true;
    loops.push_back({index, {}});
    plan.loopDepth = std::max(plan.loopDepth, static_cast<unsigned>(loops.size()));
  }

  void closeLoop(int32_t index) {
    const OpenLoop &loop = loops.back();
    at(index).target = loop.opener + 1;
    at(index).loopLevel = at(loop.opener).loopLevel;
    for (const int32_t exit : loop.exits) {
      at(exit).target = flowOf(exit).opcode == Brk ? index + 1 : index;
      at(exit).loopLevel = at(index).loopLevel;
    }
    loops.pop_back();
  }

  Plan &plan;
  /// The blocks whose instructions opened the regions that are not closed yet.
  std::vector<int32_t> open;
  std::vector<OpenLoop> loops;
  std::vector<int32_t> jumps;
  std::map<unsigned, int32_t> afterLabel;
  bool hasReturned = false;
  bool hasKilled = false;
};

} // namespace

microcode::DataType storedType(const Instruction &instruction) {
  if (instruction.destination.reg.file == microcode::RegisterFile::Address)
    return microcode::DataType::Signed;
  const bool packs = microcode::infoOf(instruction.opcode).types == microcode::OpcodeInfo::Types::Pack;
  return packs ? microcode::DataType::Unsigned : microcode::resultType(instruction);
}

Step::Step(const Instruction &instruction)
    : instruction(instruction), form(microcode::infoOf(instruction.opcode).form), stored(storedType(instruction)),
      operandCount(static_cast<unsigned>(std::min<size_t>(instruction.sources.size(), 3))) {
  for (unsigned source = 0; source < operandCount; ++source)
    operands[source] = {microcode::sourceType(instruction, source), lanesUsed(instruction)};
}

Plan::Plan(const microcode::Program &program)
    : program(program), inputSlots(slotsOf(program, Direction::In)), outputSlots(slotsOf(program, Direction::Out)),
      vertices(program.profile.stage == Stage::Primitive ? vertexCount(program.primitive.input) : 1),
      steps(program.instructions.begin(), program.instructions.end()), blocks(cutIntoBlocks(steps)) {
  for (const microcode::Varying &slot : inputSlots)
    inputLanes.push_back(
        static_cast<microcode::WriteMask>(lanesRead(slot, steps) >> firstLaneInRegister(program.profile, slot)));
  Linker(*this).run();
}

SourceRange Plan::rangeOf(int32_t block) const {
  return program.instructions[blocks[static_cast<size_t>(block)].begin].range;
}

} // namespace facet::sim
