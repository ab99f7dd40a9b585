#include "runtime-sim/core/lanes.h"
#include "runtime-sim/pipeline/rasterizer.h"
#include "runtime-sim/state/image.h"

#include <gtest/gtest.h>
#include <random>

namespace facet::sim {
namespace {

constexpr int side = 13;
constexpr int cells = 5;
constexpr int cellHalves = 12;

void count(const Figure &triangle, Grid<int> &counts) {
  rasterize(
      triangle, {}, extentOf(triangle, {}).within({0, 0, side, side}), [&](int x, int y, const BlockCoverage &covered) {
        forEachBit(covered[0], [&](unsigned pixel) { ++counts.at(x + columnInBlock(pixel), y + rowInBlock(pixel)); });
        return true;
      });
}

/// The lattice overhangs the picture. Its vertices move by less than a quarter of a cell, so every cell stays convex.
/// Steps of half a pixel put many centres right on edges and vertices.
Grid<WindowPoint> shakenLattice(std::mt19937 &random, int step) {
  const auto choices = static_cast<uint32_t>(2 * subpixels / step + 1);
  const auto place = [&](int cell) {
    return (cell - 1) * cellHalves * subpixels / 2 + static_cast<int>(random() % choices) * step - subpixels;
  };
  Grid<WindowPoint> lattice(cells + 1, cells + 1);
  for (int y = 0; y <= cells; ++y)
    for (int x = 0; x <= cells; ++x)
      lattice.at(x, y) = {place(x), place(y)};
  return lattice;
}

TEST(Rasterizer, CoversEachPixelOfATilingOnce) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const Grid<WindowPoint> lattice = shakenLattice(random, seed % 2 == 0 ? subpixels / 2 : 1);
    Grid<int> counts(side, side);
    for (int cell = 0; cell < cells * cells; ++cell) {
      const int x = cell % cells;
      const int y = cell / cells;
      std::array corners{lattice.at(x, y), lattice.at(x + 1, y), lattice.at(x + 1, y + 1), lattice.at(x, y + 1)};
      std::ranges::rotate(corners, corners.begin() + static_cast<int>(random() % 4));
      count({.points = {corners[0], corners[1], corners[2]}}, counts);
      count({.points = {corners[0], corners[3], corners[2]}}, counts);
    }
    for (int pixel = 0; pixel < side * side; ++pixel)
      ASSERT_EQ(counts.at(pixel % side, pixel / side), 1) << "seed " << seed << ", pixel " << pixel;
  }
}

} // namespace
} // namespace facet::sim
