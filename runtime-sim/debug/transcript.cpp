#include "runtime-sim/debug/transcript.h"

#include "microcode/usage.h"
#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/packing.h"
#include "runtime-sim/core/plan.h"
#include "runtime-sim/core/varying_type.h"
#include "support/numbers.h"

#include <fmt/core.h>

#include <utility>

namespace facet::sim {
namespace {

using microcode::DataType;
using microcode::Instruction;
using microcode::Opcode;

/// A loop that never ends would otherwise print its whole budget.
constexpr uint64_t maxShownSteps = 20'000;

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t;") + 1);
}

std::string describeLane(float lane, DataType type) {
  switch (type) {
  case DataType::Signed: return std::to_string(signedOf(lane));
  case DataType::Unsigned: return std::to_string(bitsOf(lane));
  case DataType::Float: break;
  }
  return formatFloat(lane);
}

std::string describeVector(const BatchVector &value, const LaneThreads &present, unsigned thread, DataType type) {
  std::string text = "(";
  for (unsigned lane = 0; lane < 4; ++lane) {
    text += (present[lane] >> thread & 1) != 0 ? describeLane(value.lanes[lane][thread], type) : "_";
    text += lane == 3 ? ")" : ", ";
  }
  return text;
}

std::string describeEffect(const TraceStep &step, unsigned thread) {
  const Instruction &instruction = step.instruction;
  if (instruction.opcode == Opcode::Popa)
    return {};
  if (microcode::hasDestination(instruction.opcode))
    return describeVector(step.result, step.enabled, thread, storedType(instruction));
  const bool tests = instruction.condition.kind != microcode::Condition::Kind::None ||
                     instruction.sources.size() == 2 || instruction.opcode == Opcode::Kil;
  if (!tests)
    return {};
  return (step.enabled[0] >> thread & 1) != 0 ? "true" : "false";
}

/// Bytecode has no text to show.
std::string_view spellingOf(const Instruction &instruction, const SourceManager &sources) {
  const std::string_view text = trimmed(sources.text(instruction.range));
  if (!text.empty() && sources.text(instruction.range.file).substr(0, 256).find('\0') == std::string_view::npos)
    return text;
  const microcode::OpcodeInfo &info = microcode::infoOf(instruction.opcode);
  return info.d3dName.empty() ? info.nvName : info.d3dName;
}

} // namespace

Transcript::Transcript(const microcode::Program &program, const Batch &batch, unsigned thread,
                       const SourceManager &sources, const LineMap &lines)
    : thread(thread), program(program), sources(sources), lines(lines) {
  const std::vector<microcode::Varying> slots = slotsOf(program, Direction::In);
  for (size_t i = 0; i < batch.inputs.size(); ++i) {
    const microcode::Varying &slot = slots[i % slots.size()];
    LaneThreads present{};
    forEachBit(lanesInSlot(program.profile, slot), [&](unsigned lane) { present[lane] = batch.active; });
    const std::string vertex = program.profile.stage == Stage::Primitive ? fmt::format("[{}]", i / slots.size()) : "";
    text += fmt::format("  in {}{} = {}\n", nameOf(slot.semantic), vertex,
                        describeVector(batch.inputs[i], present, thread, typeOf(slot)));
  }
}

void Transcript::step(const TraceStep &step) {
  const std::string vertex = std::exchange(emitted, {});
  if ((step.threads >> thread & 1) == 0 || step.instruction.opcode == Opcode::Label || ++steps > maxShownSteps)
    return;
  addSourceLine(step.instruction.range);
  const std::string_view spelling = spellingOf(step.instruction, sources);
  const std::string effect = describeEffect(step, thread);
  text += effect.empty() ? fmt::format("      {}\n", spelling) : fmt::format("      {:<52} -> {}\n", spelling, effect);
  text += vertex;
}

void Transcript::addSourceLine(SourceRange instruction) {
  const SourceRange origin = lines.originOf(instruction);
  if (origin.file == instruction.file)
    return;
  const SourceRange line = sources.lineOf(origin);
  if (std::exchange(shownLine, line) == line)
    return;
  const Position position = sources.position(origin);
  text += fmt::format("  {}:{}: {}\n", position.path, position.line, trimmed(sources.text(line)));
}

void Transcript::emit(ThreadMask threads, std::span<const BatchOutput> outputs) {
  if ((threads >> thread & 1) != 0)
    emitted = describeOutputs(outputs, "        ");
}

std::string Transcript::describeOutputs(std::span<const BatchOutput> outputs, std::string_view prefix) const {
  std::string list;
  for (size_t i = 0; const microcode::Varying &slot : slotsOf(program, Direction::Out)) {
    const BatchOutput &output = outputs[i++];
    list += fmt::format("{}out {} = {}\n", prefix, nameOf(slot.semantic),
                        describeVector(output.value, output.written, thread, typeOf(slot)));
  }
  return list;
}

std::string Transcript::finish(std::span<const BatchOutput> outputs, const BatchResult &result) {
  if (steps > maxShownSteps)
    text += fmt::format("      and {} more instructions\n", steps - maxShownSteps);
  if (result.exhaustedAt)
    text += "  the instruction budget ran out\n";
  else if (program.profile.stage != Stage::Primitive && (result.killed >> thread & 1) == 0)
    text += describeOutputs(outputs, "  ");
  return std::move(text);
}

} // namespace facet::sim
