// The profile table: all that tells one target from another. Code asks for a capability, never for a name.
#pragma once

#include "microcode/opcodes.h"
#include "support/pipeline.h"

#include <initializer_list>
#include <span>
#include <vector>

namespace facet::microcode {

/// A set of the values of a small enum.
template <typename Enum> class EnumSet {
public:
  constexpr EnumSet() = default;
  constexpr EnumSet(std::initializer_list<Enum> members) {
    for (Enum member : members)
      words[word(member)] |= bit(member);
  }
  constexpr bool contains(Enum member) const { return (words[word(member)] & bit(member)) != 0; }
  constexpr EnumSet operator|(EnumSet other) const {
    for (unsigned i = 0; i < wordCount; ++i)
      other.words[i] |= words[i];
    return other;
  }
  constexpr EnumSet operator-(EnumSet other) const {
    for (unsigned i = 0; i < wordCount; ++i)
      other.words[i] = words[i] & ~other.words[i];
    return other;
  }

private:
  static constexpr unsigned wordCount = 4;
  static constexpr unsigned word(Enum member) { return static_cast<unsigned>(member) / 64; }
  static constexpr uint64_t bit(Enum member) { return uint64_t{1} << static_cast<unsigned>(member) % 64; }
  uint64_t words[wordCount] = {};
};

enum class Family : uint8_t { Nv, Direct3D };

/// The grammar of a listing.
enum class Dialect : uint8_t {
  /// ARB_vertex_program, ARB_fragment_program and all that extends them, up to NV_gpu_program4.
  Arb,
  /// NV_vertex_program, NV_vertex_program2 and NV_fragment_program.
  Nv,
  /// The pixel machine of the patent, with its R, H and I registers.
  NvPixel,
  Direct3D9,
  /// !!TS1.0 and !!RC1.0: the state of texture shaders and register combiners, in `Program::combiners`.
  Combiners,
  /// Shader model 4.
  Direct3D10,
  /// Source text, which is no listing: it is written from the IR, and is neither parsed nor run.
  Glsl,
  Hlsl,
};

enum class Capability : uint8_t {
  /// Real 32-bit integers and bit operations. Without it they are emulated in floats.
  Integers,
  /// Branches on values that are computed.
  Branches,
  /// Loops that are left on values that are computed.
  Loops,
  /// A loop needs no count.
  EndlessLoops,
  ConditionCodes,
  Predication,
  /// ifc and breakc.
  CompareAndBranch,
  AbsoluteModifier,
  Saturation,
  ArbitrarySwizzles,
  /// Literals stand in instructions, and take no constant register.
  Immediates,
  /// Constants, temporaries and a primitive's vertices that are chosen by a value that is computed.
  IndexedConstants,
  IndexedTemporaries,
  IndexedVertices,
  TextureOffsets,
  ShadowTargets,
  /// Inputs and outputs that are chosen by the loop counter or, with Integers, by a temporary.
  IndexedVaryings,
  /// Instructions may ask for half precision.
  HalfPrecision,
  /// Results may be clamped to [-1, 1].
  SignedSaturation,
  /// A swizzle on the sampler reorders the texel.
  SamplerSwizzles,
  CentroidInputs,
  /// Inputs that are flat, or linear in the window.
  InterpolationModes,
  /// A subroutine may call itself, so the depth of calls is known only when the program runs.
  Recursion,
  /// An address register has four lanes, and not only x.
  VectorAddress,
  /// Kil can test the lanes of a source.
  KillOperand,
  /// Instructions may ask for s12 fixed point.
  FixedPrecision,
  /// Temporaries of half precision, two in the place of each wide one.
  NarrowRegisters,
  /// There are no output registers: the colour is what R0 holds at the end, and the depth is R1.x. An instruction
  /// computes at the precision of its destination.
  ResultsInTemporaries,
  /// An output is written once, by a plain move.
  OutputsByMove,
  /// sincos has two more sources, which hold its coefficients.
  SincosConstants,
  /// Branches on bool constants, and loops whose count is an integer constant.
  StaticFlow,
  /// Textures are read by a row of fixed stages, before any arithmetic. Stage n owns coordinate set n and unit n.
  TextureShaders,
  /// A program has one or two phases, each of texture reads and then arithmetic. Unit n is read into register n.
  Phases,
  /// Comparisons give all ones or zero, and selects and flow control test the bits of a source.
  MaskConditions,
  /// Uniforms share constant registers, by the packing rules of HLSL.
  PackedUniforms,
  /// A lookup with a spare coordinate reads a colour, as in cgc 1.x, unless its sampler is declared as a shadow map.
  ColorLookups,
  /// The driver follows each lane through the code, and demands that it be written before it is read or handed on.
  DefinedLanes,
  /// In a branch on a computed value, or in a loop with a break, only inputs and constants have derivatives.
  ConvergentQuads,
};

struct Limits {
  /// In slots.
  unsigned instructions = 0;
  unsigned temporaries = 0;
  unsigned constants = 0;
  unsigned intConstants = 0;
  unsigned boolConstants = 0;
  unsigned addressRegisters = 0;
  unsigned inputs = 0;
  unsigned outputs = 0;
  unsigned textureUnits = 0;
  unsigned branchDepth = 0;
  unsigned loopDepth = 0;
  unsigned callDepth = 0;
  /// The most passes of one counted loop.
  unsigned loopCount = 0;
  /// How many different registers of each file one instruction may read.
  unsigned constantReads = 3;
  unsigned inputReads = 3;
  /// Of one run of a primitive program.
  unsigned verticesOut = 0;
  unsigned componentsOut = 0;
  unsigned conditionCodes = 0;
  /// The binding points for parameter buffers.
  unsigned buffers = 0;
  /// How many of the narrow temporaries can hold fixed-point numbers.
  unsigned fixedTemporaries = 0;
  // Zero is no limit in the rest.
  unsigned arithmeticInstructions = 0;
  unsigned textureInstructions = 0;
  /// As ARB_fragment_program counts them, by the order of the instructions.
  unsigned textureIndirections = 0;
  /// As Direct3D counts them: the longest chain of texture reads that feed each other.
  unsigned dependentReads = 0;
  unsigned staticFlowInstructions = 0;
  unsigned drawBuffers = 0;
  /// How far the constant part of a relative address may lie from the start of its array.
  unsigned relativeOffset = 0;
  /// The largest magnitude that a register holds.
  unsigned valueRange = 0;
};

/// Where machines disagree about special values.
struct Arithmetic {
  /// Zero times infinity or NaN is zero.
  bool zeroAbsorbs = false;
  /// Reciprocal square root, logarithm and power take the absolute value of their operand.
  bool absoluteRoots = false;
  bool flushesDenormals = false;
  /// NaN is ordered by its sign, beyond the infinities.
  bool orderedNan = false;
};

/// Says how a listing spells the inputs or outputs with `count` consecutive semantics.
struct VaryingBinding {
  enum class Style : uint8_t {
    /// The name is the register.
    Named,
    /// The name is a usage, which `dcl` gives to a numbered register.
    Usage,
    /// Another semantic for the register of an earlier row, whose semantic is the one that a parser gives.
    Synonym,
  };
  Semantic first;
  uint8_t count = 1;
  /// In both, "{}" stands for the number, which is `firstNumber` for the first semantic.
  std::string_view name;
  /// What cgc calls it in a `#var` line. If empty, the semantic's own name.
  std::string_view resource;
  uint8_t firstNumber = 0;
  Style style = Style::Named;
  /// The OPTION that a listing must name to use it.
  std::string_view option;
};

struct Profile {

  std::string_view name;
  std::string_view description;
  Stage stage = Stage::Vertex;
  Family family = Family::Nv;
  Dialect dialect = Dialect::Arb;
  /// The listing's first statement: "!!NVgp4.0", "ps_3_0".
  std::string_view header;
  EnumSet<Opcode> opcodes;
  EnumSet<Capability> capabilities;
  EnumSet<TextureTarget> textureTargets;
  Limits limits;
  Arithmetic arithmetic;
  std::span<const VaryingBinding> inputBindings;
  std::span<const VaryingBinding> outputBindings;
  /// The lane of the DEPTH output that holds the depth: z on NV machines, and x in Direct3D.
  uint8_t depthLane = 0;
  /// The OPTION that tells it from another profile with the same header.
  std::string_view headerOption;
  /// Of source text: the number after #version in GLSL, and that of Direct3D in HLSL.
  unsigned languageVersion = 0;
  /// The language is GLSL ES.
  bool embedded = false;

  /// Returns the rows that name its inputs or outputs. Where two have one semantic or one name, the first is preferred.
  std::span<const VaryingBinding> bindings(Direction direction) const {
    return direction == Direction::In ? inputBindings : outputBindings;
  }
  bool has(Opcode opcode) const { return opcodes.contains(opcode); }
  bool has(Capability capability) const { return capabilities.contains(capability); }
  /// Says whether it is a fixed-point pixel machine whose texture reads stand apart from its arithmetic.
  bool hasTextureStages() const { return has(Capability::TextureShaders) || has(Capability::Phases); }
};

std::span<const Profile> allProfiles();
/// Also knows cgc's other names for a profile. Returns null for an unknown one.
const Profile *findProfile(std::string_view name);
/// Says whether the profile has a register for this input or output.
bool supportsVarying(const Profile &profile, Direction direction, Semantic semantic);

enum class OptionResult : uint8_t { Applied, Unknown, BadValue };

/// Applies one `-po` option, such as "NumTemps=64", in any letter case. The options that describe a primitive program
/// (Vertices, TRIANGLE and the like) are not among these.
OptionResult applyProfileOption(Profile &profile, std::string_view option);
/// Returns the options that turn the table's row of the same name into `profile`.
std::vector<std::string> changedOptions(const Profile &profile);

} // namespace facet::microcode
