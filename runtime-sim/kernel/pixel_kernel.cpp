#include "runtime-sim/kernel/pixel_kernel.h"

#include "runtime-sim/kernel/color_operations.h"
#include "runtime-sim/kernel/raster_operations.h"

#include <cstddef>

FACET_MODE_BEGIN
namespace {

struct BufferColor {
  Vec color;
  /// The pixels for which the program has a colour.
  Mask given;
};

/// Returns nothing for a buffer that never gets a colour.
std::optional<BufferColor> colorFor(unsigned buffer, const PixelSetup &setup, const Machine &machine, Pointer job) {
  if (!setup.choosesBuffer) {
    const std::optional<unsigned> slot = setup.colorSlots[buffer];
    return slot ? std::optional(BufferColor{machine.output(*slot).value, true}) : std::nullopt;
  }
  const Int firstBuffer = splat<Int>(job + (offsetof(PixelJob, surface) + offsetof(Surface, firstBuffer)));
  BufferColor result;
  for (unsigned first = 0; first <= buffer; ++first)
    if (const std::optional<unsigned> slot = setup.colorSlots[buffer - first]) {
      const Mask isChosen = firstBuffer == first;
      result = {select(isChosen, machine.output(*slot).value, result.color), result.given | isChosen};
    }
  return result;
}

Float depthOf(unsigned sample, const PixelSetup &setup, const Machine &machine, const Fragments &fragments) {
  if (!setup.depthSlot)
    return fragments.depths[sample];
  const Output output = machine.output(*setup.depthSlot);
  const unsigned lane = setup.plan.program.profile.depthLane;
  return select(output.written[lane], output.value[lane], fragments.depths[sample]);
}

} // namespace

[[gnu::flatten]] Int mergeFragments(const PixelSetup &setup, const Machine &machine, const Fragments &fragments,
                                    const Interpolator &interpolator, const Mask &alive) {
  const FramebufferLayout &layout = setup.target.layout();
  const RasterOperations operations(setup, fragments);
  const Mask inScissor = alive & operations.testScissor();
  const Mask opaque =
      inScissor & operations.testAlpha(setup.colorSlots[0] ? machine.output(*setup.colorSlots[0]).value[3] : Float(1));

  std::array<Mask, maxSamples> written;
  Mask passedStencil;
  for (unsigned sample = 0; sample < layout.samples; ++sample) {
    const auto [stencil, depth] =
        operations.testSample(sample, depthOf(sample, setup, machine, fragments), opaque & fragments.coverage[sample]);
    passedStencil = passedStencil | stencil;
    written[sample] = depth;
  }
  for (unsigned buffer = 0; buffer < layout.formats.size(); ++buffer) {
    std::optional<BufferColor> output = colorFor(buffer, setup, machine, fragments.job);
    if (output && setup.state.fog)
      output->color = applyFog(*setup.state.fog, interpolator.fogDistance(), layout.formats[buffer], output->color);
    for (unsigned sample = 0; output && sample < layout.samples; ++sample)
      operations.writeColor(buffer, sample, output->color, written[sample] & output->given);
  }

  // Each step that a pixel passes moves its fate on by one.
  Int fate;
  for (const Mask &passed :
       {alive, inScissor, opaque, passedStencil, written[0] | written[1] | written[2] | written[3]})
    fate = select(passed, fate + 1, fate);
  return fate;
}

void shadeBlock(const PixelSetup &setup, Machine &machine, Pointer job) {
  const Fragments fragments(setup, job);
  const Mask active = anyInQuad(RasterOperations(setup, fragments).worthShading());
  when(active, [&] {
    const Interpolator interpolator(setup, fragments);
    for (size_t slot = 0; slot < setup.links.size(); ++slot)
      machine.setInput(0, slot, interpolator.input(slot, setup.plan.inputLanes[slot]));
    const Mask alive =
        machine.run(setup.environment, active, active & !fragments.covered(), job + offsetof(PixelJob, outcome));
    mergeFragments(setup, machine, fragments, interpolator, alive);
  });
}

FACET_MODE_END
