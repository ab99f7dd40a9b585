#include "test/property/engines/same_results.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/uniforms.h"
#include "runtime-sim/engine/shaders.h"

#include <fmt/core.h>

#include <algorithm>

namespace facet::test {
namespace {

/// All that a thread can be seen to do.
class Record final : public sim::VertexSink {
public:
  void emit(sim::ThreadMask threads, std::span<const sim::BatchOutput> outputs) override {
    sim::forEachBit(threads, [&](unsigned thread) {
      for (const sim::BatchOutput &output : outputs)
        for (unsigned lane = 0; lane < 4; ++lane)
          words[thread].push_back(uint64_t{output.written[lane] >> thread & 1} << 32 |
                                  sim::bitsOf(output.value.lanes[lane][thread]));
    });
  }
  void restartStrip(sim::ThreadMask threads) override {
    sim::forEachBit(threads, [&](unsigned thread) { words[thread].push_back(UINT64_MAX); });
  }

  void run(sim::Shader &shader, sim::Batch batch) {
    batch.sink = this;
    const sim::BatchResult result = shader.run(batch);
    emit(result.exhaustedAt ? 0 : batch.active & ~batch.helpers & ~result.killed, batch.outputs);
    words[0].insert(words[0].end(), {result.killed, result.exhaustedAt ? result.exhaustedAt->begin + 1 : 0});
  }

  std::array<std::vector<uint64_t>, sim::batchThreads> words;
};

} // namespace

float awkwardFloat(Random &random) {
  static constexpr uint32_t limits[] = {0x80000000, 0x7f800000, 0xff800000, 0x7fc00000, 0xffc00000, 0x7f800001,
                                        0xffffffff, 0x7fffffff, 0x00000001, 0x007fffff, 0x00800000, 0x7f7fffff,
                                        0x477fe000, 0x477ff000, 0x38800000, 0x33000000, 0x4f000000, 0xcf000000,
                                        0x4f800000, 0x3f000000, 0xbf000000, 0x4b000000, 0x0000001f, 0x00000020};
  if (random.percent(50))
    return static_cast<float>(random.between(-4, 4));
  if (random.percent(40))
    return static_cast<float>(random.between(-3000, 3000)) / 997;
  return sim::laneOf(random.percent(60) ? random.pickRow(limits) : random.below(UINT32_MAX));
}

std::vector<sim::ExecutorOptions> enginesWith(std::initializer_list<unsigned> jitWidths) {
  std::vector<sim::ExecutorOptions> engines;
  for (const unsigned width : {4U, 8U, 16U})
    engines.push_back({sim::Engine::Interpreter, 1, width});
  for (const unsigned width : jitWidths)
    engines.push_back({sim::Engine::Jit, 3, width});
  return engines;
}

std::string describe(const sim::ExecutorOptions &options) {
  return fmt::format("the {} at width {}", options.engine == sim::Engine::Jit ? "JIT" : "interpreter",
                     options.vectorWidth);
}

std::string findEngineThatDiffers(const microcode::Program &program, const std::vector<sim::ExecutorOptions> &engines,
                                  unsigned batches, uint64_t instructionBudget, Random &random) {
  sim::ConstantBank constants = sim::initialConstants(program);
  for (const microcode::Parameter &parameter : program.parameters)
    if (parameter.kind == microcode::Parameter::Kind::Uniform) {
      std::vector<double> values(sim::shapeOf(parameter.typeName).size());
      std::ranges::generate(values, [&] { return random.between(0, 4); });
      sim::setUniform(program, parameter.name, values, constants);
    }
  const bool isPixel = program.profile.stage == Stage::Pixel;
  const size_t vertices = program.profile.stage == Stage::Primitive ? vertexCount(program.primitive.input) : 1;
  std::vector<sim::BatchVector> inputs(vertices * sim::slotsOf(program, Direction::In).size());
  std::vector<sim::BatchOutput> outputs(sim::slotsOf(program, Direction::Out).size());

  const unsigned seed = random.below(UINT32_MAX);
  std::optional<Record> expected;
  for (const sim::ExecutorOptions &options : engines) {
    sim::Executor executor(options);
    const std::unique_ptr<sim::Shader> shader = sim::makeShader(program, executor);
    Random values(seed);
    Record record;
    for (unsigned batch = 0; batch < batches; ++batch) {
      for (sim::BatchVector &input : inputs)
        for (sim::BatchScalar &lane : input.lanes)
          std::ranges::generate(lane, [&] { return awkwardFloat(values); });
      const sim::ThreadMask active = sim::firstThreads(values.pick({16U, 16U, 16U, 12U, isPixel ? 4U : 5U}));
      record.run(*shader, {.active = active,
                           .helpers = isPixel ? active & values.below(1 << 16) & values.below(1 << 16) : 0,
                           .inputs = inputs,
                           .outputs = outputs,
                           .constants = &constants,
                           .instructionBudget = instructionBudget});
    }
    if (options.engine == sim::Engine::Jit && sim::hasJit() && executor.compiledKernels() != 1)
      return describe(options) + " compiled nothing: " + executor.jitFailure();
    if (!expected)
      expected = record;
    for (unsigned thread = 0; thread < sim::batchThreads; ++thread)
      if (const auto &ours = record.words[thread], &theirs = expected->words[thread]; ours != theirs) {
        const auto [is, should] = std::ranges::mismatch(ours, theirs);
        return fmt::format("{} gives {:x} and not {:x} as word {} of thread {}, in {} outputs", describe(options),
                           is == ours.end() ? 0 : *is, should == theirs.end() ? 0 : *should, is - ours.begin(), thread,
                           outputs.size());
      }
  }
  return {};
}

} // namespace facet::test
