// `facet-run --eval`: runs one program on values in JSON, as docs/eval.md describes.
#pragma once

#include "microcode/program.h"
#include "support/diagnostics.h"

namespace facet::sim {

class Executor;

/// Runs a validated program on the uniforms and inputs in the file `inputs`, and returns the results as a line of JSON.
/// Returns nothing after an error. Without an executor, the interpreter runs it.
std::optional<std::string> evaluate(const microcode::Program &program, const SourceManager &sources, FileId inputs,
                                    uint64_t instructionBudget, Diagnostics &diagnostics, Executor *executor = nullptr);

} // namespace facet::sim
