#include "runtime-sim/debug/fault_finder.h"

#include "microcode/usage.h"
#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/plan.h"
#include "runtime-sim/core/varying_type.h"

#include <algorithm>
#include <cmath>

namespace facet::sim {
namespace {

using microcode::allLanes;
using microcode::DataType;
using microcode::Instruction;
using microcode::Opcode;
using microcode::RegisterFile;
using microcode::WriteMask;
using Form = microcode::OpcodeInfo::Form;

constexpr WriteMask x = 1, xy = 3, xyz = 7, w = 8;

WriteMask coordinateMask(TextureTarget target) { return static_cast<WriteMask>((1U << coordinateLanes(target)) - 1); }

/// Returns the lanes of a swizzled source that the `written` lanes are sure to depend on.
WriteMask lanesRead(const Instruction &instruction, size_t source, WriteMask written) {
  const microcode::OpcodeInfo &info = microcode::infoOf(instruction.opcode);
  if (info.form == Form::Flow)
    return x;
  if (written == 0)
    return 0;
  if (info.isScalarSource(source))
    return x;
  if (info.form == Form::LaneWise)
    return written;
  switch (instruction.opcode) {
  case Opcode::Dp2:
  case Opcode::Dp2a:
  case Opcode::Pk2h:
  case Opcode::Pk2us: return xy;
  case Opcode::Dp3:
  case Opcode::Nrm:
  case Opcode::Rfl:
  case Opcode::M3x2:
  case Opcode::M3x3:
  case Opcode::M3x4: return xyz;
  case Opcode::Xpd: return std::has_single_bit(written) ? xyz & ~written : xyz;
  case Opcode::Dph: return source == 0 ? xyz : allLanes;
  case Opcode::Dp4:
  case Opcode::M4x3:
  case Opcode::M4x4:
  case Opcode::Pk4b:
  case Opcode::Pk4ub: return allLanes;
  case Opcode::Tex:
  case Opcode::Txd: return coordinateMask(instruction.texture.target);
  case Opcode::Txp:
  case Opcode::Txb:
  case Opcode::Txl:
  case Opcode::Txf: return coordinateMask(instruction.texture.target) | w;
  default: return 0;
  }
}

bool hasNaN(const BatchVector &value, unsigned thread, WriteMask lanes) {
  bool any = false;
  forEachBit(lanes, [&](unsigned lane) { any = any || std::isnan(value.lanes[lane][thread]); });
  return any;
}

size_t sourceCount(const TraceStep &step) { return std::min(step.instruction.sources.size(), step.sources.size()); }

} // namespace

void FaultFinder::step(const TraceStep &step) {
  const Instruction &instruction = step.instruction;
  const bool toTemporary = instruction.destination.reg.file == RegisterFile::Temporary;
  const bool isCopy = instruction.opcode == Opcode::Mov && toTemporary && !instruction.setsCondition;
  forEachBit(step.threads, [&](unsigned thread) {
    WriteMask written = 0;
    for (unsigned lane = 0; lane < 4 && microcode::hasDestination(instruction.opcode); ++lane)
      written |= static_cast<WriteMask>((step.enabled[lane] >> thread & 1) << lane);
    WriteMask undefined = 0;
    for (size_t source = 0; source < sourceCount(step); ++source) {
      undefined = undefinedLanes(step, source, thread, lanesRead(instruction, source, written));
      if (undefined != 0 && !isCopy)
        add({Fault::Kind::UndefinedRead, &instruction, ThreadMask{1} << thread, source});
    }
    findNaN(step, thread, written);
    if (toTemporary)
      define(step, thread, written, isCopy ? undefined : 0);
  });
}

void FaultFinder::findNaN(const TraceStep &step, unsigned thread, WriteMask written) {
  if (!hasNaN(step.result, thread, written) || storedType(step.instruction) != DataType::Float)
    return;
  for (size_t source = 0; source < sourceCount(step); ++source) {
    const WriteMask lanes = lanesRead(step.instruction, source, written);
    if (hasNaN(step.sources[source], thread, lanes == 0 ? allLanes : lanes))
      return;
  }
  add({Fault::Kind::NotANumber, &step.instruction, ThreadMask{1} << thread});
}

WriteMask FaultFinder::undefinedLanes(const TraceStep &step, size_t source, unsigned thread, WriteMask lanes) const {
  const microcode::Source &operand = step.instruction.sources[source];
  // A machine that takes its results from temporaries starts them at zero.
  if (operand.reg.file != RegisterFile::Temporary || program.profile.has(microcode::Capability::ResultsInTemporaries))
    return 0;
  const auto entry = defined.find({operand.reg.precision, step.locate(operand.reg, thread)});
  const WriteMask known = entry == defined.end() ? 0 : entry->second[thread];
  const microcode::ExtendedSwizzle &replaced = step.instruction.extendedSwizzle;
  WriteMask undefined = 0;
  forEachBit(lanes & ~uint32_t{replaced.zero} & ~uint32_t{replaced.one}, [&](unsigned lane) {
    if ((known >> operand.swizzle[lane] & 1) == 0)
      undefined |= static_cast<WriteMask>(1U << lane);
  });
  return undefined;
}

void FaultFinder::define(const TraceStep &step, unsigned thread, WriteMask written, WriteMask undefined) {
  const microcode::Register &target = step.instruction.destination.reg;
  const int32_t place = step.locate(target, thread);
  if (place < 0)
    return;
  WriteMask &lanes = defined[{target.precision, place}][thread];
  lanes = static_cast<WriteMask>((lanes | written) & ~undefined);
}

void FaultFinder::add(Fault fault) {
  const auto earlier = std::ranges::find_if(
      found, [&](const Fault &other) { return other.instruction == fault.instruction && other.kind == fault.kind; });
  if (earlier == found.end())
    found.push_back(fault);
  else
    earlier->threads |= fault.threads;
}

ThreadMask threadsWithNaN(const microcode::Program &program, std::span<const BatchOutput> outputs) {
  ThreadMask threads = 0;
  size_t slot = 0;
  for (const microcode::Varying &varying : program.varyings) {
    if (varying.direction != Direction::Out)
      continue;
    const BatchVector &value = outputs[slot++].value;
    if (!carriesIntegers(varying))
      for (const BatchScalar &lane : value.lanes)
        threads |= threadsWhere([&](unsigned thread) { return std::isnan(lane[thread]); });
  }
  return threads;
}

} // namespace facet::sim
