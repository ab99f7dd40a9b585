// Executes a program, one instruction at a time, for all the threads that have reached it.
#pragma once

#include "runtime-sim/kernel/arithmetic.h"
#include "runtime-sim/kernel/control_flow.h"
#include "runtime-sim/kernel/jobs.h"
#include "runtime-sim/kernel/texture_lookup.h"

FACET_MODE_BEGIN

/// Sees each instruction after it has computed its result, and before it writes it. For flow control, lane x of
/// `enable` has the threads for which the test holds.
class Watcher {
public:
  virtual ~Watcher() = default;
  virtual void step(const microcode::Instruction &instruction, const Mask &threads, Enable enable,
                    const Operands &sources, const Vec &result, const Registers &registers) = 0;
};

class Machine {
public:
  /// Is told of EMIT and ENDPRIM.
  using Emitter = llvm::function_ref<void(microcode::Opcode, const Mask &threads)>;

  explicit Machine(const Plan &plan, Watcher *watcher = nullptr);

  void setInput(unsigned vertex, size_t slot, const Vec &value) { registers.setInput(vertex, slot, value); }
  /// Fills in the `Outcome` at `outcome`, and returns the active threads that were not killed.
  Mask run(const Environment &environment, const Mask &active, const Mask &helpers, Pointer outcome,
           Emitter emitter = nullptr);
  Output output(size_t slot) const { return registers.output(slot); }

private:
  Verdict runBlock(const Block &block, const Mask &threads, const TextureSampler *textures, Emitter emitter);
  void readSources(const Step &step);
  void multiplyByMatrix(const Step &step, microcode::Opcode product);
  void writeResult(const Step &step, const Mask &threads, bool isForAll);
  Mask test(const Step &step, const Mask &threads);
  Mask threadsWithNaN() const;

  const Plan &plan;
  const microcode::Profile &profile;
  Watcher *watcher;
  Registers registers;
  ControlFlow flow;
  TextureUnit textureUnit;
  Operands sources;
  Vec result;
};

FACET_MODE_END
