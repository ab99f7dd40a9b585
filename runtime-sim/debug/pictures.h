// Pictures about pictures: what each pixel cost, and how far it is from a reference.
#pragma once

#include "runtime-sim/state/image.h"

namespace facet::sim {

struct Heatmap {
  /// Black for no cost, and then from blue through red and yellow to white.
  Image image;
  /// The cost that is white.
  uint64_t highest = 0;
};

Heatmap makeHeatmap(const Grid<uint64_t> &costs);

/// Errors are in steps of 1/255, after both pictures are rounded to eight bits.
struct PictureDifference {
  /// Each channel's error, scaled so that the largest is 1. An error of alpha shows in all three.
  Image image;
  unsigned largest = 0;
  /// The first pixel from the top left with the largest error. Row 0 is the top.
  int largestX = 0;
  int largestY = 0;
  double mean = 0;
  double rootMeanSquare = 0;
  /// For each error, the pixels whose worst channel has it.
  std::array<uint64_t, 256> pixelsByError{};

  uint64_t pixelsBeyond(unsigned tolerance) const;
};

/// Compares the first `channels` lanes of two pictures of one size.
PictureDifference comparePictures(const Image &picture, const Image &reference, unsigned channels);

} // namespace facet::sim
