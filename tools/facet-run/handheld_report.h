// What facet-run says of a scene that it drew on the handheld rasterizer.
#pragma once

#include "runtime-sim/scene/scene.h"

namespace facet::tools {

/// Returns the report of each draw, and how `picture` differs from the float rasterizer's, for which it draws the scene
/// again. Returns an empty text for a scene on the float rasterizer.
std::string describeHandheld(sim::Scene scene, const sim::Framebuffer &picture, const SourceManager &sources,
                             sim::Executor &executor);

} // namespace facet::tools
