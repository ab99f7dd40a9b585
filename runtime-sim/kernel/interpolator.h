// Gives a block of pixels its depths, and its program its inputs. All is computed in doubles, and rounded once.
#pragma once

#include "runtime-sim/kernel/jobs.h"
#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

/// Turns the framebuffer's order of a block's pixels into the program's, and back.
template <typename Value> Value reordered(const PixelSetup &setup, const Value &value) {
  return setup.rowsRunDown() ? shuffleQuads<2, 3, 0, 1>(value) : value;
}

/// The pixels of a block, in the program's order.
struct Fragments {
  /// `job` points to a `PixelJob`.
  Fragments(const PixelSetup &setup, Pointer job);

  Mask covered() const { return coverage[0] | coverage[1] | coverage[2] | coverage[3]; }

  Pointer job;
  Int x;
  Int y;
  Mask isFront;
  /// At the centre, without and with the polygon offset.
  Float planeDepth;
  Float depth;
  /// For each sample.
  std::array<Mask, maxSamples> coverage;
  std::array<Float, maxSamples> depths;
};

/// The share that each vertex of the unclipped primitive has in a pixel.
using Shares = std::array<Double, 3>;

/// A pixel that is not covered is a helper, and its inputs are extrapolated.
class Interpolator {
public:
  Interpolator(const PixelSetup &setup, const Fragments &fragments);

  /// Only `lanes` are of use.
  Vec input(size_t slot, microcode::WriteMask lanes) const;
  /// Returns the FOG output, or without one the clip w, which a perspective camera makes the depth in eye space.
  Float fogDistance() const;

  /// The two things from which an input is computed.
  Float corner(size_t slot, unsigned index, unsigned lane) const;
  Shares sharesOf(size_t slot) const;

private:
  struct Sample {
    /// Perspective-correct.
    Shares shares;
    Double inverseW;
  };

  Sample sampleAt(const Float &column, const Float &row) const;
  Sample centroid() const;
  Float vertexLane(unsigned index, unsigned slot, unsigned lane) const;
  Vec windowPosition() const;

  const PixelSetup &setup;
  const Fragments &fragments;
  Pointer surface;
  Sample centre;
};

FACET_MODE_END
