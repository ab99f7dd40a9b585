// What the pipeline and a shader engine know of each other.
#pragma once

#include "microcode/program.h"
#include "runtime-sim/core/batch_types.h"

#include <memory>

namespace facet::sim {

struct Texture;

struct BatchOutput {
  /// A lane that was not written holds its part of (0, 0, 0, 1).
  BatchVector value;
  /// For each lane, the threads that wrote it. In a primitive program, since their last emit.
  LaneThreads written{};
};

/// Returns the varyings of one direction, in the program's order. A varying's place in this list is its *slot*.
///
/// Each slot has a whole vector, even where two varyings share a register: the engine moves the lanes of their masks.
inline std::vector<microcode::Varying> slotsOf(const microcode::Program &program, Direction direction) {
  std::vector<microcode::Varying> slots;
  for (const microcode::Varying &varying : program.varyings)
    if (varying.direction == direction)
      slots.push_back(varying);
  return slots;
}

/// The constant registers, each file as long as the program can index.
struct ConstantBank {
  std::vector<microcode::Vector> floats;
  std::vector<microcode::Vector> ints;
  /// Lane x is nonzero for true.
  std::vector<microcode::Vector> bools;
  /// The parameter buffers, as far as they have been set.
  std::vector<microcode::Vector> buffers;
};

/// One texture instruction, for a whole batch.
struct TextureRequest {
  enum class Kind : uint8_t {
    /// The level of detail comes from the differences of `coordinate` within each quad, plus `lod` as a bias.
    /// So `coordinate` must hold the values of all four threads of a quad, active or not. For pixel programs only.
    Implicit,
    /// The level of detail is `lod`.
    Level,
    /// The level of detail comes from `ddx` and `ddy`.
    Gradient,
    /// One texel, unfiltered. `coordinate` and `lod` hold whole numbers, as floats.
    Fetch,
    /// The result is the width, height and depth of level `lod`, as floats.
    Size,
  };
  Kind kind = Kind::Implicit;
  /// The engine applies the operand's swizzle itself.
  microcode::TextureOperand texture;
  /// The threads whose results are used.
  ThreadMask active = 0;
  /// Already divided, for a projective lookup.
  BatchVector coordinate;
  /// What a shadow lookup compares with.
  BatchScalar reference{};
  BatchScalar lod{};
  BatchVector ddx;
  BatchVector ddy;
};

class TextureSampler {
public:
  virtual ~TextureSampler() = default;
  virtual void sample(const TextureRequest &request, BatchVector &texels) const = 0;
  /// For a machine whose lookups name no target: returns how a unit is read, or nothing when no texture is bound to it.
  virtual std::optional<TextureTarget> boundTarget(const microcode::TextureOperand &texture) const {
    return texture.target;
  }
  /// Returns a texture that the engine may read by itself, in place of calling `sample`.
  virtual const Texture *textureOf(unsigned /*unit*/) const { return nullptr; }
};

/// Returns what a unit without a texture reads: zero by NV_fragment_program and WO 02/103633, and (0, 0, 0, 1) by
/// ARB_fragment_program and in Direct3D 9.
inline Float4 unboundTexel(const microcode::Profile &profile) {
  const bool isNv = profile.dialect == microcode::Dialect::Nv || profile.dialect == microcode::Dialect::NvPixel;
  return {0, 0, 0, isNv ? 0.0F : 1.0F};
}

/// Takes what a primitive program emits.
class VertexSink {
public:
  virtual ~VertexSink() = default;
  /// Called for every EMIT, also past VERTICES_OUT. `outputs` is indexed by slot.
  virtual void emit(ThreadMask threads, std::span<const BatchOutput> outputs) = 0;
  virtual void restartStrip(ThreadMask threads) = 0;
};

inline constexpr uint64_t defaultInstructionBudget = 1'000'000;

/// One run of a program.
///
/// In a pixel program, threads 4q to 4q + 3 are a quad: (x, y), (x + 1, y), (x, y + 1) and (x + 1, y + 1) in the
/// API's window coordinates, so DDX is thread 1 minus thread 0, and DDY is thread 2 minus thread 0. Pixels that the
/// primitive does not cover are active too, as helpers. The Position input is the window position with its centre
/// where the API puts it, and lane x of the Face input is 1 or -1.
struct Batch {
  ThreadMask active = 0;
  /// The active threads that run only for their quad's derivatives. One that runs out of instructions just ends.
  ThreadMask helpers = 0;
  /// Indexed by `vertex * slotCount + slot`, where only a primitive program has more than one vertex.
  /// What belongs to the whole primitive, such as its id, stands in every vertex.
  std::span<const BatchVector> inputs;
  /// Indexed by slot. The engine resets them first.
  std::span<BatchOutput> outputs;
  const ConstantBank *constants = nullptr;
  /// When null, no unit has a texture.
  const TextureSampler *textures = nullptr;
  /// Needed by a primitive program.
  VertexSink *sink = nullptr;
  /// The most instructions that one thread may execute.
  uint64_t instructionBudget = defaultInstructionBudget;
};

struct BatchResult {
  ThreadMask killed = 0;
  /// The threads that were not killed, and have NaN in an output that is no integer.
  ThreadMask givingNaN = 0;
  /// Set when a budget ran out, to where the first such thread stood. The outputs then mean nothing.
  std::optional<SourceRange> exhaustedAt;
};

/// A program that is ready to run. It keeps its registers between runs, so each host thread needs its own.
class Shader {
public:
  virtual ~Shader() = default;
  virtual BatchResult run(const Batch &batch) = 0;
};

} // namespace facet::sim
