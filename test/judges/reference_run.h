// What the judges are compared with: one run of a program on our executor, and of its source on the IR evaluator.
#pragma once

#include "ir/module.h"
#include "runtime-sim/diff/stimulus.h"
#include "test/judges/mesa.h"

#include <optional>
#include <string_view>

namespace facet::test {

/// Nothing for a killed pixel. A depth is in lane x.
using Outputs = std::optional<sim::VaryingValues>;
/// Returns the filtered texel of a two-dimensional texture.
using TexelFunction = Rgba (*)(unsigned unit, float s, float t);

Outputs runOnExecutor(const microcode::Program &program, const sim::ProgramValues &values, TexelFunction texel);

/// Goes by the source's names alone, so that a fault in the layout of uniforms shows. `program` gives only the units
/// of the samplers.
Outputs runOnEvaluator(const ir::Module &module, const microcode::Program &program, const sim::ProgramValues &values,
                       TexelFunction texel);

/// Returns how many lanes were compared.
unsigned expectAgreement(const Outputs &expected, const Outputs &actual, std::string_view who);

} // namespace facet::test
