// Sorts the shapes of a chunk by the tiles that they touch, and keeps their order within each.
#pragma once

#include "runtime-sim/state/raster_state.h"

#include <algorithm>
#include <span>
#include <vector>

namespace facet::sim {

struct Shape;

/// A tile is a square of pixels, through all layers and samples. One host thread at a time draws to it.
inline constexpr int tileSide = 64;

/// Its memory grows with the shapes and the tiles, but not with their product.
class Bins {
public:
  void fill(std::span<const Shape> shapes);

  /// Counted in tiles. It is empty if there is no shape.
  const Rectangle &tiles() const { return box; }

  /// Returns a rough count of the blocks that the shapes cover.
  uint64_t likelyBlocks() const { return blocks; }

  std::span<const uint32_t> smallShapesIn(int column, int row) const {
    if (!box.contains(column, row))
      return {};
    const size_t bin = binOf(column, row);
    return std::span(entries).subspan(starts[bin], starts[bin + 1] - starts[bin]);
  }

  /// Calls `visit` with the number of each shape that may touch a tile, until it returns false.
  template <typename Visit> bool forEachIn(int column, int row, Visit visit) const {
    if (!box.contains(column, row))
      return true;
    auto wide = large.begin();
    for (const uint32_t shape : smallShapesIn(column, row)) {
      for (; wide != large.end() && *wide < shape; ++wide)
        if (!visit(*wide))
          return false;
      if (!visit(shape))
        return false;
    }
    return std::all_of(wide, large.end(), visit);
  }

private:
  size_t binOf(int column, int row) const { return static_cast<size_t>((row - box.y) * box.width + column - box.x); }

  Rectangle box;
  uint64_t blocks = 0;
  /// Where the entries of each tile of the box start.
  std::vector<uint32_t> starts;
  std::vector<uint32_t> entries;
  /// The shapes that touch many tiles are offered to all.
  std::vector<uint32_t> large;
};

} // namespace facet::sim
