// Programs that are ready to run on batches, for those who draw no picture.
#pragma once

#include "runtime-sim/core/trace.h"
#include "runtime-sim/engine/executor.h"

namespace facet::sim {

// `program` must have been validated and made executable. It and the other arguments must outlive the result.

std::unique_ptr<Shader> makeInterpreter(const microcode::Program &program);
std::unique_ptr<Shader> makeTracingInterpreter(const microcode::Program &program, Tracer &tracer);
/// Runs on the executor's engine. All batches must have the constants, textures and budget of the first.
std::unique_ptr<Shader> makeShader(const microcode::Program &program, Executor &executor);

} // namespace facet::sim
