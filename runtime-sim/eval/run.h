// Runs a program on values that are keyed by semantic, for tools and tests that draw no picture.
#pragma once

#include "runtime-sim/core/shader.h"

#include <map>

namespace facet::sim {

/// A double holds every float and every 32-bit integer. A lane is empty when it was not given, or never written.
using LaneValues = std::array<std::optional<double>, 4>;
/// The values of one vertex or pixel.
using VaryingValues = std::map<Semantic, LaneValues>;

struct AssembledPrimitive {
  /// In winding order.
  std::vector<VaryingValues> vertices;
  /// Which of `vertices` gives the flat values.
  unsigned provoking = 0;
};

class Executor;

struct RunSettings {
  /// When null, every lookup gives (0, 0, 0, 1).
  const TextureSampler *textures = nullptr;
  uint64_t instructionBudget = defaultInstructionBudget;
  /// When null, the interpreter runs the program.
  Executor *executor = nullptr;
};

struct RunResults {
  /// Of a vertex or pixel program: one for each input, and empty for a pixel that was killed.
  std::vector<std::optional<VaryingValues>> outputs;
  /// Of a primitive program: those of all its runs, in order.
  std::vector<AssembledPrimitive> primitives;
  /// The most vertices that one run emitted, with those that were dropped for being past VERTICES_OUT.
  uint64_t mostEmitted = 0;
  /// Where the instruction budget ran out, if it did. The other results are then incomplete.
  std::optional<SourceRange> exhaustedAt;
};

/// Returns how many inputs one run takes: the vertices of a primitive program's input primitive, or else one.
unsigned inputsPerRun(const microcode::Program &program);

/// Runs a validated program on each whole set of `inputsPerRun` inputs. Missing lanes are those of (0, 0, 0, 1).
/// Every four pixels in a row are a quad, from which derivatives come.
RunResults runProgram(const microcode::Program &program, const ConstantBank &constants,
                      std::span<const VaryingValues> inputs, const RunSettings &settings = {});

} // namespace facet::sim
