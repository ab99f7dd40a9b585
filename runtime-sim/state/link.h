// Where an input of a stage comes from.
#pragma once

#include "support/pipeline.h"

#include <optional>

namespace facet::sim {

struct VertexStream;

struct Link {
  enum class Source : uint8_t {
    /// Nothing gives it, so it reads as (0, 0, 0, 1).
    Missing,
    /// The colour of a fixed-function pixel stage that is given none.
    White,
    Stream,
    /// An output of the stage before.
    Slot,
    VertexId,
    InstanceId,
    PrimitiveId,
    WindowPosition,
    Face,
  };
  Semantic semantic;
  Source source = Source::Missing;
  const VertexStream *stream = nullptr;
  unsigned slot = 0;
  /// For a pixel program's input.
  Interpolation interpolation;
  /// For a two-sided colour, the output that takes the place of `slot` on a back face.
  std::optional<unsigned> backSlot{};
};

} // namespace facet::sim
