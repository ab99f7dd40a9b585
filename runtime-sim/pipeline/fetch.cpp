#include "runtime-sim/pipeline/fetch.h"

namespace facet::sim {

using Mode = Frequency::Mode;

VertexFetcher::VertexFetcher(const Draw &draw) : mesh(*draw.mesh), range(draw.range), length(draw.batchLength()) {
  for (const VertexStream &stream : draw.attributes) {
    const Mode mode = stream.frequency.mode;
    countsPlaces |= mode == Mode::Divider || mode == Mode::Modulo;
    if (mode == Mode::Modulo && mesh.indices)
      period = stream.frequency.value;
  }
}

uint64_t VertexFetcher::indicesNeeded() const {
  if (!mesh.indices)
    return 0;
  return uint64_t{range.startIndex} + stepsTaken(period == UINT32_MAX ? Frequency{} : Frequency{Mode::Modulo, period});
}

std::pair<int64_t, int64_t> VertexFetcher::extent(Frequency frequency) const {
  if (frequency.mode == Mode::Divider || frequency.mode == Mode::Instance)
    return {element(frequency, 0, 0), element(frequency, length - 1, range.instances - 1)};
  std::pair result{follow(0), follow(0)};
  for (uint32_t step = 1, steps = stepsTaken(frequency); step < steps; ++step)
    result = {std::min(result.first, follow(step)), std::max(result.second, follow(step))};
  return result;
}

int64_t VertexFetcher::countedElement(Frequency frequency, uint32_t place, uint32_t instance) const {
  const uint32_t counter = instance * length + place;
  if (frequency.mode == Mode::Divider)
    return (int64_t{range.startVertex} + counter) / frequency.value;
  return frequency.mode == Mode::Modulo ? follow(counter % frequency.value) : instance;
}

uint32_t VertexFetcher::stepsTaken(Frequency frequency) const {
  return frequency.mode == Mode::Modulo ? std::min(frequency.value, length * range.instances)
                                        : std::min(period, length);
}

} // namespace facet::sim
