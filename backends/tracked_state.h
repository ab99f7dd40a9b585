// Constant registers that OpenGL fills, with its own state or with environment parameters.
#pragma once

#include "ir/module.h"
#include "microcode/program.h"
#include "support/diagnostics.h"

#include <string>
#include <vector>

namespace facet::backends {

/// One row of a uniform that tracks state.
struct TrackedRow {
  unsigned row = 0;
  std::string state;
};

/// The rows of one uniform variable that track state, and the registers of all its rows.
struct TrackedVariable {
  const ir::Variable *variable = nullptr;
  std::vector<TrackedRow> rows;
  std::vector<microcode::Register> *registers = nullptr;
};

/// Adds a constant to `program` for each tracked row.
///
/// The ARB grammar forbids naming one vector of state twice in arrays that have a computed index, and all registers of
/// a listing lie in such an array if any does. So there a row whose state has a register already is moved to that one.
void bindTrackedState(const ir::Module &module, std::vector<TrackedVariable> variables, microcode::Program &program,
                      Diagnostics &diagnostics);

} // namespace facet::backends
