#include "backends/tracked_state.h"

#include "backends/interface_codes.h"
#include "ir/rewrite.h"
#include "microcode/arb/path.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <utility>

namespace facet::backends {
namespace {

using microcode::arb::canonicalState;
using RegistersByState = std::map<std::string, int>;

std::set<const ir::Variable *> findIndexed(const ir::Module &module) {
  std::set<const ir::Variable *> indexed;
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    if (!instruction.access.dimensions.empty())
      indexed.insert(instruction.access.variable);
  });
  return indexed;
}

/// Says whether the rows of an array stay at their distances when those that can share a register do so.
bool staysInOnePiece(const TrackedVariable &array, RegistersByState bound) {
  std::set<int> moves;
  for (const auto &[row, state] : array.rows) {
    const int own = (*array.registers)[row].index;
    moves.insert(state.empty() ? 0 : bound.try_emplace(canonicalState(state), own).first->second - own);
  }
  return moves.size() == 1;
}

/// Empties the state of each row for which the ARB grammar has no binding: that of another stage, or of a ninth light.
void dropMissingState(TrackedVariable &tracked, const microcode::Profile &profile, Diagnostics &diagnostics) {
  bool isReported = false;
  for (TrackedRow &row : tracked.rows) {
    if (microcode::arb::canBind(profile, row.state))
      continue;
    if (!std::exchange(isReported, true))
      diagnostics.warning(codes::stateNotInProfile, tracked.variable->range,
                          "profile {} cannot track '{}', so the application must set it in '{}'", profile.name,
                          row.state, tracked.variable->name);
    row.state.clear();
  }
}

} // namespace

void bindTrackedState(const ir::Module &module, std::vector<TrackedVariable> variables, microcode::Program &program,
                      Diagnostics &diagnostics) {
  const bool shares = program.profile.dialect == microcode::Dialect::Arb;
  const std::set<const ir::Variable *> indexed = findIndexed(module);
  // What is indexed or large keeps its registers, since the rest can lie within it.
  if (shares)
    std::ranges::stable_sort(variables, std::greater(), [&](const TrackedVariable &tracked) {
      return std::pair(indexed.contains(tracked.variable), tracked.rows.size());
    });
  RegistersByState bound;
  for (TrackedVariable &tracked : variables) {
    if (shares)
      dropMissingState(tracked, program.profile, diagnostics);
    if (shares && indexed.contains(tracked.variable) && !staysInOnePiece(tracked, bound))
      diagnostics
          .error(codes::stateIndexedTwice, tracked.variable->range,
                 "'{}' has a computed index, and overlaps in part with the state of another such array",
                 tracked.variable->name)
          .note({}, "profile {} binds each vector of state to one place; use one array for both", program.profile.name);
    for (const auto &[row, state] : tracked.rows) {
      if (state.empty())
        continue;
      int &index = (*tracked.registers)[row].index;
      const auto [first, isNew] = bound.try_emplace(canonicalState(state), index);
      if (isNew || !shares)
        program.constants.push_back({.index = static_cast<unsigned>(index), .state = state});
      else
        index = first->second;
    }
  }
  std::ranges::stable_sort(program.constants, {}, &microcode::Constant::index);
}

} // namespace facet::backends
