#include "runtime-sim/engine/kernel.h"

namespace facet::sim {
namespace {

/// Compiling and interpreting both take time in proportion to a program's length. By this many batches, the
/// interpreter has spent what the JIT would.
constexpr uint64_t breakEvenBatches = 12'000;
/// A guess at how much more of that time a program with loops spends.
constexpr uint64_t loopWeight = 8;

/// The JIT keeps registers on the host's stack, and LLVM's time grows faster than the code.
bool isTooLargeToCompile(const Recording &recording) {
  constexpr size_t mostNodes = 400'000, mostVectors = 8192;
  uint64_t vectors = 0;
  for (const Node &node : recording.nodes)
    vectors += node.op == Node::Op::Storage ? node.number : 0;
  return recording.nodes.size() > mostNodes || vectors > mostVectors;
}

const EntryPoints<Interpreted> &interpreterFor([[maybe_unused]] const Executor &executor) {
#ifdef FACET_HAS_AVX512
  const unsigned width = executor.vectorWidth() == 0 ? batchThreads : executor.vectorWidth();
  if (width >= 16 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw"))
    return avx512::entryPoints;
  if (width >= 8 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return avx2::entryPoints;
#endif
  return direct::entryPoints;
}

} // namespace

Kernel::Kernel(Executor &executor, const Plan &plan, const Environment &environment)
    : Kernel(
          executor, plan,
          [&executor, &plan, environment] { return interpreterFor(executor).batchKernel(plan, environment); },
          [&plan, environment] { return staged::entryPoints.batchKernel(plan, environment); }) {}

Kernel::Kernel(Executor &executor, const PixelSetup &setup)
    : Kernel(
          executor, setup.plan, [&executor, &setup] { return interpreterFor(executor).pixelKernel(setup); },
          [&setup] { return staged::entryPoints.pixelKernel(setup); }) {}

Kernel::Kernel(Executor &executor, const Plan &plan, std::function<Interpreted()> interpret,
               std::function<Recording()> record)
    : executor(executor), plan(plan), usage(executor.usageOf(plan.program)), interpret(std::move(interpret)),
      record(std::move(record)), interpreters(executor.threads()), isWorthCompiling(executor.engine() == Engine::Jit) {
  if (!usage.wasCompiled)
    return;
  recording = this->record();
  compiled = executor.find(recording);
  isSettled = compiled.entry != nullptr;
}

void Kernel::expect(uint64_t batches) {
  if (executor.engine() != Engine::Auto || isSettled)
    return;
  usage.batches += batches * (plan.mayRepeat() ? loopWeight : 1);
  isWorthCompiling = usage.batches >= breakEvenBatches;
}

void Kernel::compile() {
  if (recording.nodes.empty())
    recording = record();
  compiled = executor.find(recording);
  if (!compiled.entry && !isTooLargeToCompile(recording))
    compiled = executor.compile(recording);
  usage = {.wasCompiled = true};
  isSettled = true;
}

KernelCall Kernel::prepare(unsigned worker) {
  if (isWorthCompiling && !isSettled) {
    std::unique_lock guard(compiling, std::defer_lock);
    if (executor.engine() == Engine::Jit)
      guard.lock();
    if ((guard || guard.try_lock()) && !isSettled)
      compile();
  }
  if (isSettled && compiled.entry)
    return compiled;
  if (!interpreters[worker])
    interpreters[worker] = interpret();
  return {[](const void *interpreter, void *job) { (*static_cast<const Interpreted *>(interpreter))(job); },
          &interpreters[worker]};
}

} // namespace facet::sim
