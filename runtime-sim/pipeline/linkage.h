// Where each input of a stage comes from. Stages link by semantic.
#pragma once

#include "runtime-sim/pipeline/draw.h"
#include "runtime-sim/state/link.h"

namespace facet::sim {

std::optional<unsigned> findOutputSlot(const microcode::Program &program, Semantic semantic);

/// Each returns a link for every input slot of the stage's program.
std::vector<Link> linkVertexInputs(const Draw &draw);
std::vector<Link> linkPrimitiveInputs(const Draw &draw);
std::vector<Link> linkPixelInputs(const Draw &draw);

/// Returns the outputs that only the provoking vertex carries, and that hardware would interpolate for the pixel
/// program.
std::vector<Semantic> findInterpolatedFlatOutputs(const Draw &draw);

/// Returns the value of an integer varying.
Float4 integerVarying(uint32_t value);

} // namespace facet::sim
