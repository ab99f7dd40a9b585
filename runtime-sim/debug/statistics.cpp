#include "runtime-sim/debug/statistics.h"

#include "runtime-sim/core/lanes.h"

#include <fmt/core.h>

#include <algorithm>

namespace facet::sim {

std::string_view nameOf(PrimitiveFate fate) {
  switch (fate) {
  case PrimitiveFate::Clipped: return "clipped away";
  case PrimitiveFate::Culled: return "culled";
  case PrimitiveFate::WithoutArea: return "without area";
  case PrimitiveFate::Rasterized: break;
  }
  return "rasterized";
}

void Statistics::addBatch(Stage stage, ThreadMask active, const Subjects &subjects, const Replay &run) {
  Work &work = programs[stage];
  work.emittedVertices += run.emittedVertices;
  forEachBit(active, [&](unsigned thread) {
    if (subjects[thread].isHelper) {
      ++work.helpers;
      return;
    }
    ++work.runs;
    work.instructions += run.instructions[thread];
    work.longestRun = std::max(work.longestRun, run.instructions[thread]);
    work.lookups += run.lookups[thread];
  });
}

void Statistics::addFragment(std::string_view rejectedBy) {
  ++(rejectedBy.empty() ? passed : rejected[std::string(rejectedBy)]);
}

std::string Statistics::describeProgram(Stage stage) const {
  const auto found = programs.find(stage);
  if (found == programs.end())
    return {};
  const Work &work = found->second;
  std::string text = fmt::format("  {:<19}runs {}, instructions {}, longest run {}, texture lookups {}",
                                 fmt::format("{} program:", nameOf(stage)), work.runs, work.instructions,
                                 work.longestRun, work.lookups);
  if (stage == Stage::Primitive)
    text += fmt::format(", vertices emitted {}", work.emittedVertices);
  if (stage == Stage::Pixel)
    text += fmt::format(", helper pixels {}", work.helpers);
  return text + '\n';
}

std::string Statistics::describe() const {
  std::string text = describeProgram(Stage::Vertex) + describeProgram(Stage::Primitive);
  uint64_t total = 0;
  std::string fates;
  for (const auto &[fate, count] : primitives) {
    total += count;
    fates += fmt::format(", {} {}", nameOf(fate), count);
  }
  text += fmt::format("  {:<19}primitives {}{}\n", "setup:", total, fates) + describeProgram(Stage::Pixel);
  text += fmt::format("  {:<19}passed {}", "raster operations:", passed);
  for (const auto &[cause, count] : rejected)
    text += fmt::format(", rejected by {} {}", cause, count);
  return text + '\n';
}

} // namespace facet::sim
