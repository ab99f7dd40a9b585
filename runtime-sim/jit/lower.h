// Turns a recording into LLVM's vector IR, which names no particular host.
#pragma once

#include "runtime-sim/simd/recording.h"

#include <string>

namespace llvm {
class Module;
} // namespace llvm

namespace facet::sim {

/// Adds a `KernelEntry` that goes through its batch in groups of `width` threads. Each function must then go through
/// `optimize`.
void lower(const Recording &recording, unsigned width, const std::string &name, llvm::Module &module);

} // namespace facet::sim
