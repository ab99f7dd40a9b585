// A machine program in memory: what back ends and parsers make, and what printers, validator and executor read.
#pragma once

#include "microcode/instruction.h"
#include "microcode/profile.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace facet::microcode {

struct CombinerProgram;

/// Gives lanes of an input or output register their meaning.
///
/// Where a dialect numbers these registers (v3, o1), `index` is that number. Where it names them by meaning
/// (result.color, oPos), any distinct numbers will do, and the printer goes by the semantic.
struct Varying {
  Direction direction = Direction::In;
  Semantic semantic;
  unsigned index = 0;
  WriteMask mask = allLanes;
  Interpolation interpolation;
  SourceRange range;
  /// What its lanes hold, where a signature says so. Semantics such as LAYER are integers whatever this is.
  DataType type = DataType::Float;
};

/// A constant register that the application does not set as a uniform.
struct Constant {
  /// Constant, IntConstant or BoolConstant.
  RegisterFile file = RegisterFile::Constant;
  unsigned index = 0;
  Vector value{};
  DataType type = DataType::Float;
  /// If not empty, it tracks this row of OpenGL state ("state.matrix.mvp.row[0]"), and has no value.
  /// "program.env[3]" is such state too, and "program.local[3]" is a second copy of the application's c[3].
  std::string state;
  SourceRange range;
};

struct Sampler {
  unsigned unit = 0;
  TextureTarget target = TextureTarget::Tex2D;
  SourceRange range;
};

/// Registers that may be indexed at run time.
struct RegisterRange {
  unsigned first = 0;
  unsigned count = 0;
};

/// A `#var` line, with its `#default`.
struct Parameter {
  enum class Kind : uint8_t { Uniform, Sampler, Input, Output };
  Kind kind = Kind::Uniform;
  std::string name;
  std::string typeName;
  std::string semanticText;
  int position = -1;
  bool used = false;
  /// For an input or output, what it is bound to.
  Semantic semantic;
  /// For a primitive program's input, its vertex.
  std::optional<uint8_t> vertex;
  /// A uniform's registers, or a sampler's unit. The count is zero when it has none.
  RegisterRange registers;
  RegisterFile file = RegisterFile::Constant;
  /// Whether each register holds a column of the matrix.
  bool columnMajor = false;
  std::vector<double> defaultValue;
  /// Where uniforms are packed, the lane of each of its registers at which it starts.
  uint8_t firstLane = 0;
  /// The first `program.env` parameter of a uniform that OpenGL shares among programs. Its registers track those.
  std::optional<unsigned> environment;
};

struct PrimitiveHeader {
  InputPrimitive input = InputPrimitive::Triangle;
  OutputPrimitive output = OutputPrimitive::TriangleStrip;
  unsigned verticesOut = 0;
  ProvokingVertex provoking = ProvokingVertex::Last;
  /// The attributes that only the provoking vertex carries.
  std::vector<Semantic> flatSemantics;
};

struct Program {
  /// A copy, since options change its limits.
  Profile profile;
  std::string entry;
  std::vector<Parameter> parameters;
  std::vector<Varying> varyings;
  std::vector<Constant> constants;
  std::vector<Vector> immediates;
  std::vector<Sampler> samplers;
  /// Temporaries that are declared as arrays.
  std::vector<RegisterRange> temporaryArrays;
  /// How many constant registers are declared, from c[0].
  unsigned constantCount = 0;
  /// The OPTIONs that a listing names and its profile does not imply.
  std::vector<std::string> options;
  PrimitiveHeader primitive;
  /// A run starts at the first. Label does nothing, and Ret outside a call ends the run.
  std::vector<Instruction> instructions;
  /// Where to report a fault of the whole program: the entry function, or the listing's header.
  SourceRange range;
  /// In Dialect::Combiners, this stands in the place of `instructions`.
  std::shared_ptr<const CombinerProgram> combiners;
};

} // namespace facet::microcode
