// The two kernels, in each mode into which they are compiled. What they are given must outlive the results.
#pragma once

#include "runtime-sim/kernel/jobs.h"
#include "runtime-sim/simd/recording.h"

namespace facet::sim {

/// It keeps its registers between jobs, so each host thread needs its own.
using Interpreted = std::function<void(void *job)>;

/// They take a `BatchJob` and a `PixelJob`.
template <typename Result> struct EntryPoints {
  Result (*batchKernel)(const Plan &plan, const Environment &environment);
  Result (*pixelKernel)(const PixelSetup &setup);
};

// clang-format off
namespace staged { extern const EntryPoints<Recording> entryPoints; }
namespace direct { extern const EntryPoints<Interpreted> entryPoints; }
namespace avx2 { extern const EntryPoints<Interpreted> entryPoints; }
namespace avx512 { extern const EntryPoints<Interpreted> entryPoints; }
// clang-format on

} // namespace facet::sim
