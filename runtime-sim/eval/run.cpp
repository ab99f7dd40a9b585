#include "runtime-sim/eval/run.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/strips.h"
#include "runtime-sim/core/varying_type.h"
#include "runtime-sim/engine/shaders.h"

#include <algorithm>

namespace facet::sim {
namespace {

using microcode::Program;
using microcode::Varying;

/// On NV machines NORMAL and ATTR2 are one register, and a listing may name it either way.
const LaneValues *findValue(const Program &program, const VaryingValues &values, Semantic wanted) {
  if (const auto found = values.find(wanted); found != values.end())
    return &found->second;
  if (program.profile.family != microcode::Family::Nv || !aliasedAttribute(wanted))
    return nullptr;
  for (const auto &[given, lanes] : values) {
    const bool oneIsGeneric = given.kind == Semantic::Kind::Attribute || wanted.kind == Semantic::Kind::Attribute;
    if (oneIsGeneric && aliasedAttribute(given) == aliasedAttribute(wanted))
      return &lanes;
  }
  return nullptr;
}

/// The id of a whole primitive need only be given with one of its vertices, under either of its names.
const LaneValues *findInput(const Program &program, std::span<const VaryingValues> vertices, size_t vertex,
                            Semantic wanted) {
  using Kind = Semantic::Kind;
  const LaneValues *lanes = findValue(program, vertices[vertex], wanted);
  if (program.profile.stage != Stage::Primitive ||
      (wanted.kind != Kind::PrimitiveId && wanted.kind != Kind::InstanceId))
    return lanes;
  for (const Kind kind : {wanted.kind, Kind::PrimitiveId, Kind::InstanceId})
    for (size_t other = 0; !lanes && other < vertices.size(); ++other)
      lanes = findValue(program, vertices[other], {kind});
  return lanes;
}

Float4 toRegister(const LaneValues *lanes, const Varying &slot) {
  Float4 result;
  for (unsigned lane = 0; lane < 4; ++lane) {
    const double value = lanes && (*lanes)[lane] ? *(*lanes)[lane] : defaultLanes[lane];
    result[lane] = carriesIntegers(slot) ? integerLane(value) : static_cast<float>(value);
  }
  return result;
}

LaneValues fromRegister(const Float4 &value, uint32_t written, const Varying &slot) {
  LaneValues lanes;
  forEachBit(written, [&](unsigned lane) {
    switch (typeOf(slot)) {
    case microcode::DataType::Float: lanes[lane] = value[lane]; break;
    case microcode::DataType::Signed: lanes[lane] = signedOf(value[lane]); break;
    case microcode::DataType::Unsigned: lanes[lane] = bitsOf(value[lane]); break;
    }
  });
  return lanes;
}

class Runner {
public:
  Runner(const Program &program, const ConstantBank &constants, const RunSettings &settings)
      : program(program), perRun(inputsPerRun(program)), inputSlots(slotsOf(program, Direction::In)),
        outputSlots(slotsOf(program, Direction::Out)), inputs(perRun * inputSlots.size()), outputs(outputSlots.size()),
        strips(program.primitive, outputSlots.size()),
        shader(settings.executor ? makeShader(program, *settings.executor) : makeInterpreter(program)),
        batch{.inputs = inputs,
              .outputs = outputs,
              .constants = &constants,
              .textures = settings.textures,
              .sink = &strips,
              .instructionBudget = settings.instructionBudget} {}

  RunResults run(std::span<const VaryingValues> values) {
    RunResults results;
    while (values.size() >= perRun && !results.exhaustedAt) {
      const auto count = static_cast<unsigned>(std::min<size_t>(values.size() / perRun, batchThreads));
      runBatch(values, count, results);
      values = values.subspan(count * perRun);
    }
    return results;
  }

private:
  void runBatch(std::span<const VaryingValues> values, unsigned count, RunResults &results) {
    const unsigned threads = program.profile.stage == Stage::Pixel ? (count + 3) & ~3U : count;
    for (unsigned thread = 0; thread < threads; ++thread) {
      // A quad's missing pixels copy their neighbours, so that what was not given does not vary.
      unsigned given = thread < count ? thread : thread & ~2U;
      if (given >= count)
        given = count - 1;
      loadInputs(thread, values.subspan(given * perRun, perRun));
    }
    strips.clear();
    batch.active = firstThreads(threads);
    const BatchResult result = shader->run(batch);
    results.exhaustedAt = result.exhaustedAt;

    for (unsigned thread = 0; thread < count && !result.exhaustedAt; ++thread) {
      if (program.profile.stage == Stage::Primitive)
        collectPrimitives(thread, results);
      else if ((result.killed >> thread & 1) != 0)
        results.outputs.emplace_back();
      else
        results.outputs.emplace_back(collectOutputs(thread));
    }
  }

  void loadInputs(unsigned thread, std::span<const VaryingValues> vertices) {
    auto input = inputs.begin();
    for (size_t vertex = 0; vertex < vertices.size(); ++vertex)
      for (const Varying &slot : inputSlots)
        input++->set(thread, toRegister(findInput(program, vertices, vertex, slot.semantic), slot));
  }

  VaryingValues collectOutputs(unsigned thread) const {
    VaryingValues values;
    for (size_t slot = 0; slot < outputs.size(); ++slot) {
      uint32_t written = 0;
      for (unsigned lane = 0; lane < 4; ++lane)
        written |= (outputs[slot].written[lane] >> thread & 1) << lane;
      const Semantic semantic = outputSlots[slot].semantic;
      values[semantic] = fromRegister(outputs[slot].value.get(thread), written, outputSlots[slot]);
    }
    return values;
  }

  VaryingValues collectVertex(unsigned thread, unsigned vertex) const {
    VaryingValues values;
    for (size_t slot = 0; slot < outputSlots.size(); ++slot) {
      const Semantic semantic = outputSlots[slot].semantic;
      values[semantic] =
          fromRegister(strips.values(thread, vertex)[slot], strips.written(thread, vertex)[slot], outputSlots[slot]);
    }
    return values;
  }

  void collectPrimitives(unsigned thread, RunResults &results) const {
    results.mostEmitted = std::max(results.mostEmitted, strips.emitCount(thread));
    for (const EmittedPrimitive &emitted : strips.primitives(thread)) {
      AssembledPrimitive &primitive = results.primitives.emplace_back();
      primitive.provoking = emitted.provoking;
      for (unsigned corner = 0; corner < vertexCount(program.primitive.output); ++corner)
        primitive.vertices.push_back(collectVertex(thread, emitted.vertices[corner]));
    }
  }

  const Program &program;
  size_t perRun;
  std::vector<Varying> inputSlots;
  std::vector<Varying> outputSlots;
  std::vector<BatchVector> inputs;
  std::vector<BatchOutput> outputs;
  StripAssembler strips;
  std::unique_ptr<Shader> shader;
  Batch batch;
};

} // namespace

unsigned inputsPerRun(const Program &program) {
  return program.profile.stage == Stage::Primitive ? vertexCount(program.primitive.input) : 1;
}

RunResults runProgram(const Program &program, const ConstantBank &constants, std::span<const VaryingValues> inputs,
                      const RunSettings &settings) {
  return Runner(program, constants, settings).run(inputs);
}

} // namespace facet::sim
