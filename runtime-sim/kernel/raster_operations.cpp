#include "runtime-sim/kernel/raster_operations.h"

#include "runtime-sim/kernel/color_operations.h"
#include "runtime-sim/kernel/numbers.h"

#include <cstddef>

FACET_MODE_BEGIN
namespace {

using microcode::Comparison;

constexpr size_t planeSize = sizeof(Framebuffer::Plane);
/// In 32nds of a step.
constexpr int32_t roundingBias = 16;

/// Rounds a fixed-point channel up when its fraction and `bias` reach 1.
Int quantize(const Float &channel, uint32_t one, const Int &bias) {
  return (toInt(saturate(channel) * static_cast<float>(32 * one)) + bias) >> 5;
}

bool keepsOnFailure(const StencilState &face) {
  return face.fail == StencilOperation::Keep && face.depthFail == StencilOperation::Keep;
}

bool isIdle(const StencilState &face) {
  return face.test == Comparison::Always && keepsOnFailure(face) && face.pass == StencilOperation::Keep;
}

/// OpenGL 2.1, section 4.1.5, for one face.
struct Stencil {
  const StencilState &face;
  Int stored;
  Int reference = uniform(int32_t{face.reference});

  Mask passes() const {
    const Int mask = uniform(int32_t{face.mask});
    return compare(face.test, reference & mask, stored & mask);
  }

  Int after(StencilOperation operation) const {
    using enum StencilOperation;
    switch (operation) {
    case Keep: return stored;
    case Zero: return 0;
    case Replace: return reference;
    case Increment: return lesser(stored + 1, UINT8_MAX);
    case Decrement: return greater(stored - 1, 0);
    case Invert: return stored ^ -1;
    case IncrementWrap: return stored + 1;
    case DecrementWrap: break;
    }
    return stored - 1;
  }

  Int next(const Mask &passesDepth) const {
    const Int value = select(passes(), select(passesDepth, after(face.pass), after(face.depthFail)), after(face.fail));
    return stored ^ ((stored ^ value) & uniform(int32_t{face.writeMask}));
  }
};

} // namespace

Pointer RasterOperations::planeAt(const void *buffer, size_t size, unsigned sample, unsigned planes) const {
  const size_t perSample = size * planes;
  return addressOf(buffer).advance(fragments.job + offsetof(PixelJob, block),
                                   perSample * setup.target.layout().samples) +
         perSample * sample;
}

Pointer RasterOperations::depthPlane(unsigned sample) const {
  return planeAt(setup.target.depthPlanes(), planeSize, sample);
}

Mask RasterOperations::worthShading() const {
  Mask passing;
  const bool isDecided = !setup.depthSlot && keepsOnFailure(state.frontStencil) && keepsOnFailure(state.backStencil);
  for (unsigned sample = 0; sample < setup.target.layout().samples; ++sample) {
    const Mask &covered = fragments.coverage[sample];
    passing = passing | (isDecided ? covered & testDepth(sample, storedDepth(fragments.depths[sample])) : covered);
  }
  return passing & testScissor();
}

Mask RasterOperations::testScissor() const {
  if (!state.scissor)
    return true;
  const auto isWithin = [](const Int &place, int first, int count) {
    return lessUnsigned(place - uniform(first), uniform(std::max(count, 0)));
  };
  const Rectangle &box = *state.scissor;
  return isWithin(fragments.x, box.x, box.width) & isWithin(fragments.y, box.y, box.height);
}

/// Both sides are converted first, so that an alpha from an 8-bit texture can equal its reference.
Mask RasterOperations::testAlpha(const Float &alpha) const {
  const Comparison test = state.alphaTest.test;
  if (test == Comparison::Always)
    return true;
  const Float reference = uniform(state.alphaTest.reference);
  const ColorFormatInfo &format = infoOf(setup.target.layout().formats.front());
  if (!format.isFloat)
    return compare(test, quantize(alpha, UINT8_MAX, roundingBias), quantize(reference, UINT8_MAX, roundingBias));
  return format.bits[3] == 16 ? compare(test, roundToHalf(alpha), roundToHalf(reference))
                              : compare(test, alpha, reference);
}

Float RasterOperations::storedDepth(const Float &depth) const {
  return saturate(state.depth.clamp ? confine(depth, uniform(setup.lowestDepth), uniform(setup.highestDepth)) : depth);
}

Mask RasterOperations::testDepth(unsigned sample, const Float &depth) const {
  return compare(state.depth.test, depth, fromBits(loadPlane(depthPlane(sample))));
}

RasterOperations::Passed RasterOperations::testSample(unsigned sample, const Float &depth, const Mask &pixels) const {
  const Float incoming = storedDepth(depth);
  Passed passed{pixels, testDepth(sample, incoming)};
  if (!isIdle(state.frontStencil) || !isIdle(state.backStencil)) {
    const Pointer plane = planeAt(setup.target.stencilPlanes(), sizeof(Framebuffer::StencilPlane), sample);
    const Int stored = reordered(setup, loadBytes(plane));
    const Stencil front{state.frontStencil, stored}, back{state.backStencil, stored};
    const Mask &isFront = fragments.isFront;
    passed.stencil = pixels & ((isFront & front.passes()) | (back.passes() & !isFront));
    const Int next = select(isFront, front.next(passed.depth), back.next(passed.depth));
    storeBytes(plane, reordered(setup, select(pixels, next, stored)));
  }
  passed.depth = passed.depth & passed.stencil;
  if (state.depth.write) {
    const Pointer plane = depthPlane(sample);
    store(plane, reordered(setup, select(passed.depth, bitsOf(incoming), loadPlane(plane))));
  }
  return passed;
}

/// Bayer's ordered dither, which gives a 4x4 block the right mean. Its ranks interleave the bits of x ^ y and of y.
Int RasterOperations::ditherBias() const {
  const Int across = fragments.x ^ fragments.y;
  const Int rank = (across & 1) << 3 | (fragments.y & 1) << 2 | (across & 2) | (fragments.y >> 1 & 1);
  return rank + rank + 1;
}

void RasterOperations::writeColor(unsigned buffer, unsigned sample, Vec color, const Mask &pixels) const {
  const ColorFormatInfo &format = infoOf(setup.target.layout().formats[buffer]);
  const Pointer plane = planeAt(setup.target.colorPlanes(buffer), planeSize, sample, format.words());
  if (format.isFloat)
    return writeFloats(buffer, plane, color, pixels);

  const Int stored = loadPlane(plane);
  if (state.blend && !state.logicOperation)
    color = blend(*state.blend, format.value, color, eachLane([&](unsigned lane) {
      const uint32_t one = format.one(lane);
      return one == 0 ? Float(1) : toFloat(stored >> format.shift(lane) & one) / static_cast<float>(one);
    }));
  const Int bias = state.dither ? ditherBias() : Int(roundingBias);
  Int word;
  uint32_t writable = 0;
  for (unsigned lane = 0; lane < 4; ++lane)
    if (format.bits[lane] != 0 && (state.lockedChannels[buffer] >> lane & 1) == 0) {
      word = word | quantize(color[lane], format.one(lane), bias) << format.shift(lane);
      writable |= format.one(lane) << format.shift(lane);
    }
  // A logic operation needs the bits that dithering chooses, so these two run in OpenGL's order.
  if (state.logicOperation)
    word = applyLogic(*state.logicOperation, word, stored);
  store(plane, reordered(setup, select(pixels, (word & writable) | (stored & ~writable), stored)));
}

/// A float buffer has no logic operation but a copy, as in ARB_color_buffer_float.
void RasterOperations::writeFloats(unsigned buffer, Pointer planes, Vec color, const Mask &pixels) const {
  const ColorFormatInfo &format = infoOf(setup.target.layout().formats[buffer]);
  const Vec stored = eachLane([&](unsigned lane) { return fromBits(loadPlane(planes + lane * planeSize)); });
  if (state.blend && !state.logicOperation)
    color = blend(*state.blend, format.value, color, stored);
  for (unsigned lane = 0; lane < 4; ++lane)
    if ((state.lockedChannels[buffer] >> lane & 1) == 0) {
      const Float value = format.bits[lane] == 16 ? roundToHalf(color[lane]) : color[lane];
      store(planes + lane * planeSize, reordered(setup, select(pixels, value, stored[lane])));
    }
}

FACET_MODE_END
