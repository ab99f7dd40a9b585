// Cg's values and l-values in terms of the IR: making objects, naming their parts, reading, writing and converting.
#pragma once

#include "frontend/lower/layout.h"
#include "frontend/stdlib/call.h"
#include "support/diagnostics.h"

#include <deque>

namespace facet::lower {

using stdlib::Rows;

/// Thrown after reporting an error that leaves an object without a layout. `lower` catches it.
struct Abandoned {};

/// The types of values and places are concrete: never an unsized array or an interface.
struct Value {
  const ast::Type *type = nullptr;
  Rows rows;
};

/// An object, or a part of one.
struct Place {
  /// One lane of a row, counted from the place's first.
  struct Component {
    unsigned row;
    unsigned lane;
  };

  const ast::Type *type = nullptr;
  /// Has no variable when the object never changes and is simply `held`.
  ir::Access access;
  llvm::SmallVector<ir::Operand, 1> indices;
  /// All rows of the whole object.
  llvm::ArrayRef<ir::Operand> held;
  /// Set by a swizzle, or by an index into a vector.
  llvm::SmallVector<Component, 4> components;
  /// Picks one of the components when the program runs.
  std::optional<ir::Lane> componentIndex;
  StoredOrder order;

  bool isTransposed() const { return type->isMatrix() && order == ast::MatrixOrder::ColumnMajor; }
  /// Says whether it is whole rows at a known address of an input, a uniform or a table, which any function can read.
  bool isShareable() const {
    return access.variable && access.variable->isReadOnly() && indices.empty() && components.empty();
  }
  bool isWritable() const { return access.variable && !access.variable->isReadOnly(); }
};

class Objects {
public:
  Objects(ir::Builder &builder, Layout &layout, Diagnostics &diagnostics)
      : builder(builder), layout(layout), diagnostics(diagnostics) {}

  /// Abandons lowering when the type is abstract or too large.
  llvm::SmallVector<ir::Type> rowTypes(const ast::Type *type);
  Value undefined(const ast::Type *type);
  /// Takes one number for each component, or none for all zeros.
  Value constant(const ast::Type *type, std::span<const double> numbers);
  /// Groups a list of components into rows, and converts each to its row's kind.
  Value assemble(const ast::Type *type, llvm::ArrayRef<ir::Lane> components);
  Value convert(const Value &value, const ast::Type *type, ast::ConvertExpr::Form form);
  /// Converts as an assignment does. A value stays as it is when `type` is abstract.
  Value convert(const Value &value, const ast::Type *type);

  /// Returns the concrete type of an object of type `given` that is seen as a `type`, with the same rows.
  const ast::Type *retyped(const ast::Type *given, const ast::Type *type);

  Place create(std::string_view name, ir::Storage storage, const ast::Type *type);
  Place hold(Value value);
  /// Returns the same object, as a table if it is held and all literals.
  Place share(const Place &place);

  Place member(Place place, const ast::VarDecl &field);
  Place swizzle(Place place, llvm::ArrayRef<unsigned> components, const ast::Type *type);
  /// Returns an element of an array, a row of a matrix or a lane of a vector.
  Place element(Place place, ir::Lane index);

  Value load(const Place &place);
  void store(const Place &place, const Value &value);

  /// Reports that an object that can have only one concrete type was given another.
  [[noreturn]] void mismatch(const ast::Type *expected, const ast::Type *given);
  /// Counts rows that are made or read, and abandons a program that would need too much memory.
  void spend(unsigned rows);

private:
  /// For a place that has an `order`.
  Value loadUniform(Place place);
  ir::Operand loadRow(const Place &place, unsigned row);
  ir::Operand loadComponents(const Place &place);
  void storeComponents(const Place &place, ir::Operand lanes);
  /// Returns a bool for each of the place's components: whether its index picks that one.
  ir::Operand pickedComponents(const Place &place);
  Place lane(Place vector, ir::Lane index);
  unsigned checkedIndex(ir::Lane index, unsigned count, const ast::Type *type);

  ir::Builder &builder;
  Layout &layout;
  Diagnostics &diagnostics;
  std::deque<Rows> heldRows;
  std::vector<ir::Variable *> tables;
  unsigned spentRows = 0;
};

/// Appends every lane of every row.
void appendComponents(const Rows &rows, llvm::SmallVectorImpl<ir::Lane> &components);
bool isLiteral(llvm::ArrayRef<ir::Operand> rows);

} // namespace facet::lower
