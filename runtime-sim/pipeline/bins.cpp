#include "runtime-sim/pipeline/bins.h"

#include "runtime-sim/pipeline/chunk.h"

#include <numeric>

namespace facet::sim {
namespace {

constexpr int mostTilesOfSmallShape = 16;

Rectangle tilesOf(const Rectangle &pixels) {
  const auto tileOf = [](int pixel) { return static_cast<int>(static_cast<unsigned>(pixel) / tileSide); };
  const int x = tileOf(pixels.x), y = tileOf(pixels.y);
  return {x, y, tileOf(pixels.x + pixels.width - 1) + 1 - x, tileOf(pixels.y + pixels.height - 1) + 1 - y};
}

} // namespace

void Bins::fill(std::span<const Shape> shapes) {
  Rectangle pixels;
  blocks = 0;
  for (const Shape &shape : shapes) {
    pixels = pixels.unitedWith(shape.extent);
    blocks += static_cast<uint64_t>(shape.extent.area()) / 2 / batchThreads + 1;
  }
  box = shapes.empty() ? Rectangle{} : tilesOf(pixels);

  const auto forEachEntry = [&](auto visit) {
    large.clear();
    for (uint32_t shape = 0; shape < shapes.size(); ++shape) {
      const Rectangle touched = tilesOf(shapes[shape].extent);
      if (touched.area() == 1) {
        visit(binOf(touched.x, touched.y), shape);
        continue;
      }
      if (touched.area() > mostTilesOfSmallShape) {
        large.push_back(shape);
        continue;
      }
      for (int row = touched.y; row < touched.y + touched.height; ++row)
        for (int column = touched.x; column < touched.x + touched.width; ++column)
          visit(binOf(column, row), shape);
    }
  };
  // A counting sort. Placing the entries of a bin moves its start to the element before.
  starts.assign(static_cast<size_t>(box.area()) + 2, 0);
  forEachEntry([&](size_t bin, uint32_t) { ++starts[bin + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  entries.resize(starts.back());
  forEachEntry([&](size_t bin, uint32_t shape) { entries[starts[bin + 1]++] = shape; });
}

} // namespace facet::sim
