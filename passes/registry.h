// The passes by name, for facet-opt and for whoever observes a compile.
#pragma once

#include "passes/context.h"

#include <span>

namespace facet::passes {

struct Pass {
  std::string_view name;
  /// Returns whether it changed anything. A failure is an error in the context's diagnostics.
  bool (*run)(ir::Module &, Context &);
  std::string_view summary;
};

std::span<const Pass> allPasses();
/// Returns null for an unknown name.
const Pass *findPass(std::string_view name);

/// Returns what `pass` does, and shows it to the context's observer under its name here.
///
/// While FACET_VERIFY_IR is set in the environment, as it is for the tests and fuzzers, it then verifies the module and
/// aborts if that is broken.
bool runPass(bool (*pass)(ir::Module &, Context &), ir::Module &module, Context &context);

} // namespace facet::passes
