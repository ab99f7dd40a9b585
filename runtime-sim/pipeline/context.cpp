#include "runtime-sim/pipeline/context.h"

#include "runtime-sim/pipeline/linkage.h"

namespace facet::sim {
namespace {

Environment environmentOf(const BoundProgram &bound, const Draw &draw) {
  return {&bound.constants, &bound.textures, draw.instructionBudget};
}

PixelSetup makePixelSetup(const Draw &draw, const Plan &plan, Framebuffer &target) {
  using Kind = Semantic::Kind;
  const microcode::Program &geometry = *draw.lastGeometryProgram().program;
  PixelSetup setup{.plan = plan,
                   .environment = environmentOf(draw.pixel, draw),
                   .state = draw.pixelState,
                   .target = target,
                   .links = linkPixelInputs(draw),
                   .positionSlot = findOutputSlot(geometry, {Kind::Position}).value_or(0),
                   .fogSlot = findOutputSlot(geometry, {Kind::Fog}),
                   .depthSlot = findOutputSlot(plan.program, {Kind::Depth}),
                   .clampsColors = geometry.profile.family == microcode::Family::Nv,
                   .choosesBuffer = findOutputSlot(geometry, {Kind::BufferIndex}).has_value(),
                   .lowestDepth = static_cast<float>(std::min(draw.raster.nearDepth, draw.raster.farDepth)),
                   .highestDepth = static_cast<float>(std::max(draw.raster.nearDepth, draw.raster.farDepth))};
  for (uint8_t index = 0; index < maxColorBuffers; ++index)
    setup.colorSlots[index] = findOutputSlot(plan.program, {Kind::Color, index});
  return setup;
}

} // namespace

GeometryProgram::GeometryProgram(const BoundProgram &bound, const Draw &draw, Executor &executor)
    : bound(bound), plan(*bound.program), environment(environmentOf(bound, draw)), kernel(executor, plan, environment) {
}

DrawContext::DrawContext(const Draw &draw, Framebuffer &target, Executor &executor, PipelineObserver *observer)
    : draw(draw), target(target), observer(observer),
      watcher(observer && observer->watchesEverything() ? observer : nullptr),
      corners(vertexCount(draw.primitive ? draw.primitive->program->primitive.output
                                         : defaultOutput(infoOf(draw.batch).primitive))),
      rules{target.layout().samples, draw.raster.conventions.fillRule == FillRule::BottomLeft},
      vertex(draw.vertex, draw, executor), pixelPlan(*draw.pixel.program),
      pixelSetup(makePixelSetup(draw, pixelPlan, target)), pixelKernel(executor, pixelSetup) {
  if (draw.primitive)
    primitive.emplace(*draw.primitive, draw, executor);
}

} // namespace facet::sim
