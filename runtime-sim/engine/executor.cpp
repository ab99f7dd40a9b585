#include "runtime-sim/engine/executor.h"

#include "runtime-sim/engine/workers.h"
#include "runtime-sim/jit/jit.h"

#include <map>

namespace facet::sim {
namespace {

#ifdef FACET_HAS_JIT
using Compiler = Jit;
#else
struct Compiler {
  explicit Compiler(unsigned) {}
  static KernelEntry find(const Recording &) { return nullptr; }
  static KernelEntry compile(const Recording &) { return nullptr; }
  static size_t compiledCount() { return 0; }
  static std::string failure() { return {}; }
};
#endif

ExecutorOptions completed(ExecutorOptions options) {
  if (options.threads == 0)
    options.threads = llvm::hardware_concurrency().compute_thread_count();
  options.threads = std::min(options.threads, maxHostThreads);
  if (!hasJit())
    options.engine = Engine::Interpreter;
  return options;
}

} // namespace

bool hasJit() { return std::is_same_v<Compiler, Jit>; }

struct Executor::State {
  Compiler compiler;
  Workers workers;
  std::map<const microcode::Program *, Usage> usage{};
};

Executor::Executor(ExecutorOptions given)
    : options(completed(given)), state(new State{Compiler(options.vectorWidth), Workers(options.threads)}) {}

Executor::~Executor() = default;

void Executor::forEach(size_t count, llvm::function_ref<void(size_t task, unsigned worker)> run) {
  state->workers.forEach(count, run);
}

size_t Executor::compiledKernels() const { return state->compiler.compiledCount(); }

std::string Executor::jitFailure() const { return state->compiler.failure(); }

Executor::Usage &Executor::usageOf(const microcode::Program &program) { return state->usage[&program]; }

KernelCall Executor::find(const Recording &recording) const {
  return {state->compiler.find(recording), recording.parameters.data()};
}

KernelCall Executor::compile(const Recording &recording) {
  return {state->compiler.compile(recording), recording.parameters.data()};
}

} // namespace facet::sim
