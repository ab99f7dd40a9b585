// Writes a Cg program together with its results, so that neither comes from the compiler.
#pragma once

#include "test/property/generator/random.h"
#include "test/property/values/number.h"

#include <array>
#include <string>
#include <string_view>

namespace facet::test {

inline constexpr unsigned runsOfProgram = 6;

/// By run, and then by lane.
using Results = std::array<std::array<Number, 4>, runsOfProgram>;

struct ProgramWithResults {
  std::string source;
  /// The inputs TEXCOORD0 to TEXCOORD2, and the uniforms `u` and `k`.
  std::array<Results, 5> inputs;
  Results output;
};

/// The program has inexact numbers, huge and tiny literals, infinities and NaN, unsigned and large integers, and arms
/// that divide by zero or overflow where they are not taken. Its one output has the given semantic.
ProgramWithResults generateWithResults(Random &random, const Machine &machine, std::string_view semantic);

} // namespace facet::test
