// Takes an object apart into the pieces that semantics and registers are bound to.
#pragma once

#include "frontend/lower/layout.h"

#include <llvm/ADT/ArrayRef.h>

namespace facet::lower {

/// A scalar, vector, matrix or sampler within an object, with all that the declarations around it say.
struct Leaf {
  /// As an application names it: "lights[1].color".
  std::string name;
  const ast::Type *type = nullptr;
  SourceRange range;
  /// Its first row in the object.
  unsigned row = 0;

  /// The innermost binding around it.
  ast::Binding binding;
  /// What the leaves before it under that binding take: rows in all, constant registers, and texture units.
  unsigned rowsBefore = 0;
  unsigned constantsBefore = 0;
  unsigned samplersBefore = 0;

  /// The outermost `BUFFER` semantic around it, or empty.
  ast::Name buffer;

  /// It lies within a struct.
  bool isMember = false;
  bool isUniform = false;
  ast::MatrixOrder order = ast::MatrixOrder::Default;
  Interpolation interpolation;
  /// Within an AttribArray: the vertex, and how many leaves each vertex has.
  std::optional<uint8_t> vertex;
  unsigned leavesPerVertex = 0;

  /// Takes on what a declaration around it says.
  void inherit(const ast::Qualifiers &qualifiers);
  bool isColumnMajor() const { return type->isMatrix() && order == ast::MatrixOrder::ColumnMajor; }
  unsigned registerCount() const { return isColumnMajor() ? type->columns : type->rows; }
  /// Returns what its registers hold, given the rows of the whole object.
  llvm::SmallVector<ir::Operand, 4> registersIn(llvm::ArrayRef<ir::Operand> object) const;
};

/// Returns the leaves of `object` in declaration order. Its type must have a layout.
std::vector<Leaf> leavesOf(const Leaf &object, Layout &layout);

/// A varying semantic with its suffixes, as in "COLOR0.FLAT" or "TEXCOORD1_centroid".
struct VaryingSemantic {
  Semantic semantic;
  Interpolation interpolation;
};
std::optional<VaryingSemantic> parseVarying(std::string_view text);

/// Returns the semantic that comes `rows` after `first`, or nothing when there is none.
std::optional<Semantic> advance(Semantic first, unsigned rows);

/// The semantics that one set of inputs or outputs has taken, and where.
class SemanticSet {
public:
  /// Returns the place that already has the semantic, or else gives it to `range` and returns nothing.
  std::optional<SourceRange> claim(Semantic semantic, SourceRange range);
  bool isFree(Semantic semantic) const;
  /// Returns the first of `count` free semantics in a row, or nothing when there are not so many.
  std::optional<Semantic> firstFree(Semantic::Kind kind, unsigned count) const;

private:
  llvm::SmallVector<std::pair<Semantic, SourceRange>, 8> taken;
};

} // namespace facet::lower
