#include "runtime-sim/kernel/machine.h"

#include "microcode/usage.h"
#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/varying_type.h"
#include "runtime-sim/kernel/integers.h"
#include "runtime-sim/kernel/number_formats.h"
#include "runtime-sim/kernel/numbers.h"

#include <cstddef>

FACET_MODE_BEGIN
namespace {

using microcode::DataType;
using microcode::Instruction;
using microcode::Opcode;

/// Returns the dot product that gives each lane of a matrix product, or nothing for another instruction.
std::optional<Opcode> rowProductOf(Opcode opcode) {
  if (opcode == Opcode::M3x2 || opcode == Opcode::M3x3 || opcode == Opcode::M3x4)
    return Opcode::Dp3;
  return opcode == Opcode::M4x3 || opcode == Opcode::M4x4 ? std::optional(Opcode::Dp4) : std::nullopt;
}

/// Returns numbers that compare with zero as the condition code that `result` sets does.
Vec conditionCodeOf(const Step &step, const Operands &sources, const Vec &result) {
  Vec code = result;
  if (step.stored != DataType::Float)
    forEachBit(step.instruction.destination.mask, [&](unsigned lane) {
      code[lane] = integerConditionCode(step.instruction.opcode, bitsOf(sources[0][lane]), bitsOf(sources[1][lane]),
                                        bitsOf(sources[2][lane]), bitsOf(result[lane]));
    });
  return code;
}

} // namespace

Machine::Machine(const Plan &plan, Watcher *watcher)
    : plan(plan), profile(plan.program.profile), watcher(watcher), registers(plan), flow(plan, registers) {}

Mask Machine::run(const Environment &environment, const Mask &active, const Mask &helpers, Pointer outcome,
                  Emitter emitter) {
  registers.start(*environment.constants);
  flow.run(active, helpers, environment.instructionBudget, [&](const Block &block, const Mask &threads) {
    return runBlock(block, threads, environment.textures, emitter);
  });
  const Mask alive = active & !flow.killed();
  const Mask exhausted = flow.stoppedAt() >= 0;
  storeMask(outcome + offsetof(Outcome, killed), flow.killed());
  storeMask(outcome + offsetof(Outcome, givingNaN), alive & threadsWithNaN());
  when(exhausted, [&] {
    storeMask(outcome + offsetof(Outcome, exhausted), exhausted);
    store(outcome + offsetof(Outcome, stoppedAt), flow.stoppedAt());
  });
  return alive;
}

[[gnu::flatten]] Mask Machine::threadsWithNaN() const {
  Mask threads;
  for (size_t slot = 0; slot < plan.outputSlots.size(); ++slot)
    if (!carriesIntegers(plan.outputSlots[slot]))
      for (const Float &lane : registers.output(slot).value)
        threads = threads | isNan(lane);
  return threads;
}

Verdict Machine::runBlock(const Block &block, const Mask &threads, const TextureSampler *textures, Emitter emitter) {
  forget(sources);
  forget(result);
  for (const Step &step : std::span(plan.steps).subspan(block.begin, block.end - block.begin)) {
    readSources(step);
    if (step.form == microcode::OpcodeInfo::Form::Texture)
      result = textureUnit.execute(step, profile, sources, threads, textures);
    else if (const std::optional<Opcode> product = rowProductOf(step.instruction.opcode))
      multiplyByMatrix(step, *product);
    else
      compute(step, profile, sources, result);
    if (step.stored == DataType::Float)
      convertResult(step, profile, result);
    writeResult(step, threads, block.isForAll);
  }
  if (!block.hasFlow)
    return {};

  const Instruction &instruction = plan.steps[block.end].instruction;
  const LaneMasks passing{test(plan.steps[block.end], threads)};
  if (instruction.opcode == Opcode::Emit || instruction.opcode == Opcode::EndPrim)
    emitter(instruction.opcode, passing[0]);
  // NV_geometry_program4: after EMIT the result registers are undefined.
  if (instruction.opcode == Opcode::Emit)
    registers.clearOutputs(passing[0]);
  if (watcher)
    watcher->step(instruction, threads, {1, &passing}, sources, result, registers);
  return {passing[0], sources.data()};
}

[[gnu::flatten]] void Machine::readSources(const Step &step) {
  for (unsigned i = 0; i < step.operandCount; ++i) {
    const auto [type, lanes] = step.operands[i];
    registers.read(step.instruction.sources[i], type, lanes, sources[i]);
    if (type == DataType::Float)
      convertSource(step, profile, lanes, sources[i]);
  }
}

/// The rows stand in consecutive registers, from the second source on.
void Machine::multiplyByMatrix(const Step &step, Opcode product) {
  Instruction row = step.instruction;
  row.opcode = product;
  const Step rowStep(row);
  Vec dot;
  forEachBit(row.destination.mask, [&](unsigned lane) {
    row.sources[1].reg.index = step.instruction.sources[1].reg.index + static_cast<int>(lane);
    readSources(rowStep);
    compute(rowStep, profile, sources, dot);
    result[lane] = dot[lane];
  });
}

[[gnu::flatten]] void Machine::writeResult(const Step &step, const Mask &threads, bool isForAll) {
  const Instruction &instruction = step.instruction;
  const auto write = [&](const LaneMasks *masks) {
    const Enable enable{instruction.destination.mask, masks};
    if (watcher)
      watcher->step(instruction, threads, enable, sources, result, registers);
    registers.write(instruction.destination.reg, result, enable);
    if (instruction.setsCondition)
      registers.setConditionCode(*instruction.setsCondition, conditionCodeOf(step, sources, result), enable);
  };
  if (isForAll && instruction.condition.kind == microcode::Condition::Kind::None)
    return write(nullptr);
  LaneMasks masks = registers.test(instruction.condition);
  if (!isForAll)
    for (Mask &lane : masks)
      lane = lane & threads;
  write(&masks);
}

/// Returns the threads for which the test of a flow instruction holds, and leaves its first source as floats, which
/// hold every count that matters.
Mask Machine::test(const Step &step, const Mask &threads) {
  const Instruction &instruction = step.instruction;
  const LaneMasks lanes = registers.test(instruction.condition);
  const Mask passing = (lanes[0] | lanes[1] | lanes[2] | lanes[3]) & threads;
  if (step.operandCount == 0)
    return passing;
  readSources(step);
  if (profile.has(microcode::Capability::MaskConditions))
    return passing & compare(instruction.comparison, bitsOf(sources[0][0]), Int());
  if (const DataType type = step.operands[0].type; type != DataType::Float)
    for (Float &lane : sources[0])
      lane = type == DataType::Signed ? toFloat(bitsOf(lane)) : unsignedToFloat(bitsOf(lane));
  if (step.operandCount == 2)
    return passing & compare(instruction.comparison, sources[0][0], sources[1][0]);
  if (instruction.opcode != Opcode::Kil)
    return passing;
  Mask negative;
  forEachBit(instruction.destination.mask, [&](unsigned lane) { negative = negative | (sources[0][lane] < 0.0F); });
  return passing & negative;
}

FACET_MODE_END
