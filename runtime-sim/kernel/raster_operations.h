// The tests that a shaded pixel must pass, and its way into the framebuffer, in the order of WO 02/103633, table 1.
#pragma once

#include "runtime-sim/kernel/interpolator.h"

FACET_MODE_BEGIN

class RasterOperations {
public:
  RasterOperations(const PixelSetup &setup, const Fragments &fragments)
      : setup(setup), state(setup.state), fragments(fragments) {}

  /// Returns the covered pixels, but for those that are sure to leave no trace, whatever their program gives.
  Mask worthShading() const;

  /// These return the pixels that pass. `alpha` is that of the program's first colour.
  Mask testScissor() const;
  Mask testAlpha(const Float &alpha) const;

  struct Passed {
    Mask stencil;
    /// Among those.
    Mask depth;
  };
  /// Tests one sample of `pixels`, and updates its stencil and depth.
  Passed testSample(unsigned sample, const Float &depth, const Mask &pixels) const;
  void writeColor(unsigned buffer, unsigned sample, Vec color, const Mask &pixels) const;

private:
  /// Returns a plane of the block, in a buffer that has `planes` of `size` bytes for each sample.
  Pointer planeAt(const void *buffer, size_t size, unsigned sample, unsigned planes = 1) const;
  Pointer depthPlane(unsigned sample) const;
  Int loadPlane(Pointer plane) const { return reordered(setup, load<Int>(plane)); }
  Float storedDepth(const Float &depth) const;
  Mask testDepth(unsigned sample, const Float &depth) const;
  Int ditherBias() const;
  void writeFloats(unsigned buffer, Pointer planes, Vec color, const Mask &pixels) const;

  const PixelSetup &setup;
  const PixelState &state;
  const Fragments &fragments;
};

FACET_MODE_END
