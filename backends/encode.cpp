#include "backends/encode.h"

#include "backends/d3d/driver_forms.h"
#include "backends/literal_pool.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::backends {
namespace {

using microcode::RegisterFile;
using Kind = VirtualOperand::Kind;
/// For each entry, the lane of the machine operand that it stands for.
using Lanes = std::array<uint8_t, 4>;

class Encoder {
public:
  Encoder(const std::vector<Place> &places, microcode::Program &program) : places(places), program(program) {}

  void add(const VirtualInstruction &virtualInstruction) {
    const VirtualOperand &target = virtualInstruction.destination;
    microcode::Instruction instruction = virtualInstruction.head;
    Lanes written = microcode::identitySwizzle;
    if (target.mask != 0) {
      instruction.destination = {registerOf(target), 0};
      microcode::PartialSwizzle tested;
      for (unsigned entry = 0; entry < 4; ++entry) {
        if (!target.uses(entry))
          continue;
        written[entry] = laneOf(target, entry);
        instruction.destination.mask |= static_cast<microcode::WriteMask>(1U << written[entry]);
        tested[written[entry]] = instruction.condition.swizzle[entry];
      }
      if (virtualInstruction.isConditional())
        instruction.condition.swizzle = completeSwizzle(tested);
    }
    for (const VirtualOperand &source : virtualInstruction.sources)
      addSource(instruction, source, virtualInstruction.isLaneWise() ? written : microcode::identitySwizzle);
    if (program.profile.has(microcode::Capability::ResultsInTemporaries))
      instruction.precision = instruction.destination.reg.precision;
    // A return with sources only keeps the results alive.
    bool onlyKeeps = instruction.opcode == microcode::Opcode::Ret && !instruction.sources.empty();
    if (!virtualInstruction.isPlaceholder() && !isIdle(virtualInstruction) && !onlyKeeps)
      program.instructions.push_back(std::move(instruction));
  }

  void finish() { placeLiterals(program, literals); }

private:
  uint8_t laneOf(const VirtualOperand &operand, unsigned entry) const {
    return operand.isVirtual() ? places[operand.entries[entry]].lane : static_cast<uint8_t>(operand.entries[entry]);
  }

  microcode::Register registerOf(const VirtualOperand &operand) const {
    if (operand.isVirtual())
      return places[operand.used()[0]].reg;
    microcode::Register reg = operand.reg;
    if (operand.index != noSlot)
      (reg.relativeVertex ? reg.relativeVertex : reg.relative) = microcode::IndexRegister{
          RegisterFile::Temporary, static_cast<unsigned>(places[operand.index].reg.index), places[operand.index].lane};
    return reg;
  }

  /// Says whether it is a copy of lanes to themselves.
  bool isIdle(const VirtualInstruction &instruction) const {
    if (!instruction.isCopy())
      return false;
    const VirtualOperand &source = instruction.sources[0];
    for (unsigned entry = 0; entry < 4; ++entry) {
      if (!source.uses(entry))
        continue;
      Place from = places[source.entries[entry]];
      Place to = places[instruction.destination.entries[entry]];
      if (from.reg != to.reg || from.lane != to.lane)
        return false;
    }
    return true;
  }

  void addSource(microcode::Instruction &instruction, const VirtualOperand &operand, Lanes lanes) {
    size_t index = instruction.sources.size();
    microcode::Source &source = instruction.sources.emplace_back();
    if (operand.kind == Kind::Literal) {
      LiteralUse &use = literals.emplace_back(LiteralUse{program.instructions.size(), index});
      for (unsigned entry = 0; entry < 4; ++entry)
        if (operand.uses(entry))
          use.lanes[lanes[entry]] = operand.entries[entry];
      return;
    }
    microcode::PartialSwizzle read;
    for (unsigned entry = 0; entry < 4; ++entry)
      if (operand.uses(entry))
        read[lanes[entry]] = laneOf(operand, entry);
    source = {registerOf(operand), completeSwizzle(read), operand.absolute, operand.negate};
    if (driverRules(program.profile, instruction.opcode).sources[index].noSwizzle)
      source.swizzle = microcode::identitySwizzle;
  }

  const std::vector<Place> &places;
  microcode::Program &program;
  std::vector<LiteralUse> literals;
};

} // namespace

void encode(const VirtualCode &code, const std::vector<Place> &places, microcode::Program &program) {
  Encoder encoder(places, program);
  for (const VirtualInstruction &instruction : code.instructions)
    encoder.add(instruction);
  encoder.finish();
  if (program.profile.dialect == microcode::Dialect::Direct3D9)
    d3d::adaptToDriver(program);
}

} // namespace facet::backends
