#include "runtime-sim/engine/shaders.h"

#include "runtime-sim/engine/kernel.h"
#include "runtime-sim/kernel/batch_kernel.h"

namespace facet::sim {
namespace {

BatchJob jobOf(const Batch &batch) {
  return {batch.active, batch.helpers, batch.inputs.data(), batch.outputs.data(), batch.sink};
}

Environment environmentOf(const Batch &batch) { return {batch.constants, batch.textures, batch.instructionBudget}; }

class Interpreter final : public Shader, direct::Watcher {
public:
  Interpreter(const microcode::Program &program, Tracer *tracer)
      : plan(program), tracer(tracer), machine(plan, tracer ? this : nullptr) {}

  BatchResult run(const Batch &batch) override {
    BatchJob job = jobOf(batch);
    direct::runBatch(plan, environmentOf(batch), machine, direct::Pointer(&job));
    return job.outcome.result(plan);
  }

private:
  void step(const microcode::Instruction &instruction, const direct::Mask &threads, direct::Enable enable,
            const direct::Operands &sources, const direct::Vec &result, const direct::Registers &registers) override {
    if (threadsOf(threads) == 0)
      return;
    LaneThreads enabled;
    for (unsigned lane = 0; lane < 4; ++lane)
      enabled[lane] = threadsOf(enable.threadsOf(lane) & threads);
    tracer->step({instruction, threadsOf(threads), enabled, std::bit_cast<std::array<BatchVector, 3>>(sources),
                  std::bit_cast<BatchVector>(result),
                  [&](const microcode::Register &reg, unsigned thread) { return registers.locate(reg)[thread]; }});
  }

  Plan plan;
  Tracer *tracer;
  direct::Machine machine;
};

class ExecutorShader final : public Shader {
public:
  ExecutorShader(const microcode::Program &program, Executor &executor) : plan(program), executor(executor) {}

  BatchResult run(const Batch &batch) override {
    if (!kernel)
      kernel.emplace(executor, plan, environmentOf(batch));
    kernel->expect(1);
    BatchJob job = jobOf(batch);
    kernel->prepare(0)(&job);
    return job.outcome.result(plan);
  }

private:
  Plan plan;
  Executor &executor;
  std::optional<Kernel> kernel;
};

} // namespace

std::unique_ptr<Shader> makeInterpreter(const microcode::Program &program) {
  return std::make_unique<Interpreter>(program, nullptr);
}

std::unique_ptr<Shader> makeTracingInterpreter(const microcode::Program &program, Tracer &tracer) {
  return std::make_unique<Interpreter>(program, &tracer);
}

std::unique_ptr<Shader> makeShader(const microcode::Program &program, Executor &executor) {
  return std::make_unique<ExecutorShader>(program, executor);
}

} // namespace facet::sim
