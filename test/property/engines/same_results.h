// Runs one program on every engine and vector width, and compares the bits that come out.
#pragma once

#include "runtime-sim/core/shader.h"
#include "runtime-sim/engine/executor.h"
#include "test/property/generator/random.h"

namespace facet::test {

/// Half are small whole numbers. The rest are fractions, the limits of each format, NaNs and arbitrary bits.
float awkwardFloat(Random &random);

/// Returns the interpreter at each width, the plainest first, and then the JIT at `jitWidths`.
std::vector<sim::ExecutorOptions> enginesWith(std::initializer_list<unsigned> jitWidths);
std::string describe(const sim::ExecutorOptions &options);

/// Returns the first engine that differs from the first of all, with where it does, or an empty string.
std::string findEngineThatDiffers(const microcode::Program &program, const std::vector<sim::ExecutorOptions> &engines,
                                  unsigned batches, uint64_t instructionBudget, Random &random);

} // namespace facet::test
