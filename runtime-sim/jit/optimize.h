// The few passes that a kernel needs. Micro-code comes optimized, and the first frame waits for every pass.
#pragma once

namespace llvm {
class Function;
} // namespace llvm

namespace facet::sim {

/// Also replaces each `llvm.canonicalize`, which `lower` uses to stand for `canonical`.
void optimize(llvm::Function &kernel);

} // namespace facet::sim
