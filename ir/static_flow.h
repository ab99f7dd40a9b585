// The shapes of loop whose test a machine's own count of the passes can replace.
#pragma once

#include "ir/module.h"

#include <optional>

namespace facet::ir {

/// Returns the literal that `next` adds to `parameter`.
std::optional<double> stepOf(Lane parameter, Lane next);
/// Says whether the region holds nothing but this terminator.
bool isOnly(const Region &region, Op terminator);
/// Says whether `instruction` is `if (c) break;` and nothing more.
bool isConditionalBreak(const Instruction &instruction);
/// Returns the `if` that the loop begins with, after nothing that has an effect, if all it does is to break in one arm.
const Instruction *leadingExit(const Instruction &loop);
/// Says whether the machine's count can take the place of the loop's leading exit. The pass that only tests is then
/// never begun, so the exit must hand on nothing that this pass computes.
bool countCanReplace(const Instruction &loop, const Instruction &exit);
/// Returns n if `exit` leaves the loop once a counter that takes the values 0, 1, 2 and so on has reached n.
std::optional<Lane> countedUpTo(const Instruction &loop, const Instruction &exit);

} // namespace facet::ir
