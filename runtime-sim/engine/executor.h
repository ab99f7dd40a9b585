// What lasts from one draw or frame to the next: the choice of engine, the host's threads and the compiled code.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <any>
#include <memory>
#include <string>

namespace facet::microcode {
struct Program;
} // namespace facet::microcode

namespace facet::sim {

struct Recording;

/// All give the same bytes.
enum class Engine : uint8_t {
  /// Interprets a program until compiling it would pay.
  Auto,
  Interpreter,
  Jit,
};

/// Says whether this build has the JIT. Without it, every engine is the interpreter.
bool hasJit();

inline constexpr unsigned maxHostThreads = 256;

struct ExecutorOptions {
  Engine engine = Engine::Auto;
  /// 0 for one on each core.
  unsigned threads = 0;
  /// The threads in one of the host's vectors: 4, 8 or 16, or 0 for what suits the host.
  unsigned vectorWidth = 0;
};

/// A kernel that is ready for jobs.
struct KernelCall {
  void (*entry)(const void *context, void *job) = nullptr;
  const void *context = nullptr;

  void operator()(void *job) const { entry(context, job); }
};

/// One thread at a time may draw with it.
class Executor {
public:
  explicit Executor(ExecutorOptions options = {});
  ~Executor();

  Engine engine() const { return options.engine; }
  unsigned vectorWidth() const { return options.vectorWidth; }
  unsigned threads() const { return options.threads; }
  /// Runs tasks 0 to `count` - 1, and waits for them. Worker 0 is the calling thread.
  void forEach(size_t count, llvm::function_ref<void(size_t task, unsigned worker)> run);

  /// The pipeline keeps its buffers here, since fresh memory costs as much as filling it.
  std::any &workspace() { return kept; }

  size_t compiledKernels() const;
  /// Returns why the JIT once left a kernel to the interpreter, or nothing.
  std::string jitFailure() const;

private:
  friend class Kernel;

  /// What `Engine::Auto` goes by. It can only affect speed.
  struct Usage {
    /// Since the program was last compiled.
    uint64_t batches = 0;
    bool wasCompiled = false;
  };
  Usage &usageOf(const microcode::Program &program);
  /// These return no entry where they have no code. The call needs the recording to live.
  KernelCall find(const Recording &recording) const;
  KernelCall compile(const Recording &recording);

  struct State;
  ExecutorOptions options;
  std::unique_ptr<State> state;
  std::any kept;
};

} // namespace facet::sim
