// A program runs on a batch of threads at once. A thread is a vertex, an input primitive or a pixel; "lane" always
// means x, y, z or w.
#pragma once

#include <array>
#include <cstdint>

namespace facet::sim {

inline constexpr unsigned batchThreads = 16;
/// Bit i stands for thread i.
using ThreadMask = uint32_t;
constexpr ThreadMask firstThreads(unsigned count) { return (ThreadMask{1} << count) - 1; }
/// For each lane, a set of threads.
using LaneThreads = std::array<ThreadMask, 4>;

/// Integer varyings (`isInteger(Semantic)`) are carried as their bits, on every profile.
using Float4 = std::array<float, 4>;
/// One lane of a register, for each thread.
using BatchScalar = std::array<float, batchThreads>;

/// A register, indexed by lane and then by thread.
struct alignas(64) BatchVector {
  std::array<BatchScalar, 4> lanes{};

  Float4 get(unsigned thread) const { return {lanes[0][thread], lanes[1][thread], lanes[2][thread], lanes[3][thread]}; }
  void set(unsigned thread, const Float4 &value) {
    for (unsigned lane = 0; lane < 4; ++lane)
      lanes[lane][thread] = value[lane];
  }
};

} // namespace facet::sim
