#include "runtime-sim/eval/json_text.h"

#include "runtime-sim/core/varying_type.h"
#include "support/numbers.h"

#include <fmt/core.h>

#include <cmath>

namespace facet::sim {
namespace {

std::string printLane(std::optional<double> lane, bool isWhole) {
  if (!lane)
    return "null";
  return isWhole ? std::to_string(static_cast<int64_t>(*lane)) : printNumber(*lane);
}

} // namespace

std::string printString(const std::string &text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    const bool isPlain = byte != '"' && byte != '\\' && static_cast<unsigned char>(byte) >= ' ';
    quoted += isPlain ? std::string(1, byte) : fmt::format("\\u{:04x}", int{byte});
  }
  return quoted + '"';
}

std::string printNumber(double number) {
  const std::string text = formatFloat(static_cast<float>(number));
  return std::isfinite(number) ? text : printString(text);
}

std::string printVertex(const std::optional<VaryingValues> &vertex, std::span<const microcode::Varying> slots) {
  const auto printVarying = [&](const VaryingValues::value_type &varying) {
    const bool isWhole = carriesIntegers(slots, varying.first);
    const auto print = [&](std::optional<double> lane) { return printLane(lane, isWhole); };
    return fmt::format(R"("{}": [{}])", nameOf(varying.first), commaSeparated(varying.second, print));
  };
  return vertex ? '{' + commaSeparated(*vertex, printVarying) + '}' : "null";
}

} // namespace facet::sim
