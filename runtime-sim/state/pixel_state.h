// The state of all that happens to a pixel outside its program. The rules are those of OpenGL 2.1.
#pragma once

#include "runtime-sim/state/framebuffer.h"

namespace facet::sim {

enum class Facing : uint8_t { Front, Back };

struct PolygonOffset {
  float factor = 0;
  float units = 0;
};

enum class FogMode : uint8_t { Linear, Exp, Exp2 };

struct FogState {
  FogMode mode = FogMode::Exp;
  Float4 color{};
  float density = 1;
  /// They differ.
  float start = 0;
  float end = 1;
};

struct AlphaTest {
  microcode::Comparison test = microcode::Comparison::Always;
  float reference = 0;
};

enum class StencilOperation : uint8_t {
  Keep,
  Zero,
  Replace,
  Increment,
  Decrement,
  Invert,
  IncrementWrap,
  DecrementWrap,
};

struct StencilState {
  microcode::Comparison test = microcode::Comparison::Always;
  uint8_t reference = 0;
  uint8_t mask = 0xff;
  uint8_t writeMask = 0xff;
  StencilOperation fail = StencilOperation::Keep;
  StencilOperation depthFail = StencilOperation::Keep;
  StencilOperation pass = StencilOperation::Keep;
};

struct DepthState {
  microcode::Comparison test = microcode::Comparison::Le;
  bool write = true;
  /// Depth is clamped to the depth range, in place of clipping at the near and far planes.
  bool clamp = false;
};

struct BlendFactor {
  enum class Term : uint8_t { Zero, Source, Destination, Constant, AlphaSaturate };
  enum class Part : uint8_t { Color, OneMinusColor, Alpha, OneMinusAlpha };
  Term term = Term::Zero;
  Part part = Part::Color;
};

enum class BlendEquation : uint8_t { Add, Subtract, ReverseSubtract, Min, Max };

struct BlendFunction {
  BlendFactor source{BlendFactor::Term::Zero, BlendFactor::Part::OneMinusColor};
  BlendFactor destination;
  BlendEquation equation = BlendEquation::Add;
};

struct BlendState {
  BlendFunction color;
  BlendFunction alpha;
  Float4 constant{};
};

/// Each value is its truth table. From bit 0 up: both bits are set, the source's alone, the destination's, neither.
enum class LogicOperation : uint8_t {
  Clear,
  And,
  AndReverse,
  Copy,
  AndInverted,
  Noop,
  Xor,
  Or,
  Nor,
  Equiv,
  Invert,
  OrReverse,
  CopyInverted,
  OrInverted,
  Nand,
  Set,
};

/// What became of a covered pixel: the step that rejected it, in the order of the steps, or that none did.
enum class Fate : uint8_t { Discard, Scissor, AlphaTest, StencilTest, DepthTest, Written };

struct PixelState {
  PolygonOffset polygonOffset;
  std::optional<FogState> fog;
  std::optional<Rectangle> scissor;
  AlphaTest alphaTest;
  StencilState frontStencil;
  StencilState backStencil;
  DepthState depth;
  std::optional<BlendState> blend;
  /// It takes the place of blending.
  std::optional<LogicOperation> logicOperation;
  bool dither = false;
  /// For each colour buffer, a bit for each channel that keeps its old value.
  std::array<uint8_t, maxColorBuffers> lockedChannels{};
};

} // namespace facet::sim
