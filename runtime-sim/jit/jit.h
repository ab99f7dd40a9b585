// Compiles recordings of the executor's kernels for the host, with LLVM's ORC.
#pragma once

#include "runtime-sim/simd/recording.h"

#include <string>

namespace facet::sim {

/// It runs one batch, given `Recording::parameters` and a job.
using KernelEntry = void (*)(const void *parameters, void *job);

/// Any thread may call it. The code lives as long as it does.
class Jit {
public:
  /// `vectorWidth` is 4, 8 or 16 threads, or 0 for as many as the host's registers hold.
  explicit Jit(unsigned vectorWidth);
  ~Jit();

  /// Returns the code of an equal recording that was compiled before, or null.
  KernelEntry find(const Recording &recording) const;
  /// Returns null, and sets `failure`, where LLVM cannot make code that runs here.
  KernelEntry compile(const Recording &recording);

  size_t compiledCount() const;
  std::string failure() const;

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace facet::sim
