#include "tools/facet-run/handheld_report.h"

#include "runtime-sim/handheld/draw_state.h"

namespace facet::tools {
namespace {

std::string describeDifference(const sim::Image &picture, const sim::Image &reference, sim::Channels channels) {
  sim::handheld::Deviation deviation;
  for (int y = 0; y < picture.height(); ++y)
    for (int x = 0; x < picture.width(); ++x)
      for (unsigned lane = 0; lane < static_cast<unsigned>(channels); ++lane)
        deviation.add(sim::toByte(picture.at(x, y)[lane]) - sim::toByte(reference.at(x, y)[lane]));
  return fmt::format("error against the float rasterizer: largest {}/255, mean {:.3f}/255\n", deviation.largest,
                     deviation.mean());
}

} // namespace

std::string describeHandheld(sim::Scene scene, const sim::Framebuffer &picture, const SourceManager &sources,
                             sim::Executor &executor) {
  std::string text;
  for (size_t index = 0; index < scene.draws.size(); ++index)
    if (const auto state = std::move(scene.draws[index].handheld))
      text += fmt::format("handheld rasterizer, draw {}:\n{}", index + 1, describe(state->report));
  if (text.empty())
    return text;
  // The first rendering has reported the scene's warnings.
  Diagnostics ignored;
  if (const std::optional<sim::Framebuffer> reference = sim::renderScene(scene, sources, executor, ignored))
    text += describeDifference(picture.resolve(), reference->resolve(), scene.channels);
  return text;
}

} // namespace facet::tools
