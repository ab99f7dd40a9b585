// The lanes and threads of a batch, and the integers that they carry as bits.
#pragma once

#include "runtime-sim/core/shader.h"

#include <bit>

namespace facet::sim {

/// What a lane holds when nothing gave it a value.
inline constexpr Float4 defaultLanes{0, 0, 0, 1};

constexpr uint32_t bitsOf(float lane) { return std::bit_cast<uint32_t>(lane); }
constexpr int32_t signedOf(float lane) { return std::bit_cast<int32_t>(lane); }
/// Keeps the low 32 bits.
constexpr float laneOf(int64_t integer) { return std::bit_cast<float>(static_cast<uint32_t>(integer)); }

/// Calls `visit` with the number of each set bit of a write mask or thread mask.
template <typename Visit> void forEachBit(uint32_t mask, Visit visit) {
  for (; mask != 0; mask &= mask - 1)
    visit(static_cast<unsigned>(std::countr_zero(mask)));
}

template <typename Predicate> ThreadMask threadsWhere(Predicate holds) {
  ThreadMask threads = 0;
  for (unsigned thread = 0; thread < batchThreads; ++thread)
    threads |= ThreadMask{holds(thread)} << thread;
  return threads;
}

/// Returns a register that holds the same vector in every thread.
inline BatchVector broadcast(const Float4 &value) {
  BatchVector result;
  for (unsigned lane = 0; lane < 4; ++lane)
    result.lanes[lane].fill(value[lane]);
  return result;
}

} // namespace facet::sim
