// Values as the JSON that `facet-run --eval` reads and writes.
#pragma once

#include "runtime-sim/eval/run.h"

#include <span>

namespace facet::sim {

template <typename Items, typename Print> std::string commaSeparated(const Items &items, Print print) {
  std::string text;
  for (const auto &item : items)
    text += (text.empty() ? "" : ", ") + print(item);
  return text;
}

std::string printString(const std::string &text);
/// Rounds to a float. Infinities and NaN become strings.
std::string printNumber(double number);
/// `slots` tells which varyings are integers beside those whose semantics are.
std::string printVertex(const std::optional<VaryingValues> &vertex, std::span<const microcode::Varying> slots = {});

} // namespace facet::sim
