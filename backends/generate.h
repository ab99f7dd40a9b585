// From IR to micro-code.
#pragma once

#include "ir/module.h"
#include "microcode/program.h"
#include "support/diagnostics.h"
#include "support/step_observer.h"

namespace facet::backends {

/// The steps that `generate` shows to an observer with their code, in their order.
inline constexpr std::string_view printableSteps[] = {"select",   "dead-slots", "fold-moves",
                                                      "allocate", "peephole",   "lower-jumps"};

struct Generated {
  microcode::Program program;
  /// What the validator says of it. With an error among these, the program must not be written.
  Diagnostics faults;
};

/// Selects instructions and allocates registers for a module that the passes have made legal for `profile`, and
/// validates the result. Returns nothing after an error in `diagnostics`.
std::optional<Generated> generate(const ir::Module &module, const microcode::Profile &profile, Diagnostics &diagnostics,
                                  StepObserver *observer = nullptr);

} // namespace facet::backends
