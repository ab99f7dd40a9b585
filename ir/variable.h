// Storage, and the parameters through which an application sees it.
#pragma once

#include "ir/value.h"
#include "support/pipeline.h"
#include "support/source.h"

namespace facet::ir {

enum class Storage : uint8_t {
  /// Belongs to one function, and is undefined at the start of each call.
  Local,
  /// A mutable global, undefined until the entry stores to it.
  Private,
  /// A table of literals.
  Constant,
  Uniform,
  Input,
  /// The entry stores each row at most once, outside all branches and loops, and never loads it.
  Output,
};

/// One register's worth of a variable: a scalar, a vector, a row of a matrix or a sampler.
struct Row {
  Type type;
  /// For inputs and outputs. A vertex input without one gets a free attribute from the back end, if it is used.
  Semantic semantic;
  Interpolation interpolation;
  /// For an input of a primitive program, the vertex that it belongs to. The primitive's id has none.
  std::optional<uint8_t> vertex;
  /// The floats stand for a uniform's integers or bools, and so are neither infinite nor NaN.
  bool isFinite = false;
};

/// A whole Cg object, flattened in declaration order. An AttribArray is an array with an element for each vertex.
struct Variable {
  std::string name;
  Storage storage = Storage::Local;
  std::vector<Row> rows;
  /// The literals of each row, for constant storage.
  std::vector<Operand> contents;
  SourceRange range;
  /// Below `Module::variableCount()` and unique, for side tables.
  unsigned id = 0;

  bool isReadOnly() const {
    return storage == Storage::Constant || storage == Storage::Uniform || storage == Storage::Input;
  }
};

/// A leaf (scalar, vector, matrix or sampler) of a uniform, input or output: one `#var` line of the listing.
/// The module lists them in declaration order, used or not, since that order decides the uniforms' registers.
struct Parameter {
  /// As an application names it: "lights[1].color".
  std::string name;
  /// As Cg spells it: "float4x4".
  std::string typeName;
  /// As the source spells it, or empty.
  std::string semanticText;
  /// Its place among the entry's parameters, or -1 for a global or the return value.
  int position = -1;
  Variable *variable = nullptr;
  unsigned firstRow = 0;
  unsigned rowCount = 1;
  /// The constant register or texture unit that the source asks for, with `register()`, `Cn` or `TEXUNITn`.
  std::optional<unsigned> requestedRegister;
  /// The OpenGL state that a uniform tracks, as micro-code spells it ("state.matrix.mvp"), or empty.
  std::string state;
  /// Whether the rows in the variable, and so the registers, are the columns of the source's matrix.
  bool columnMajor = false;
  /// A uniform's default value, row by row as the source has it.
  std::vector<double> defaultValue;
  SourceRange range;
};

} // namespace facet::ir
