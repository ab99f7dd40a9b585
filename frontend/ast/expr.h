// Expressions. Parentheses leave no node.
//
// In a checked tree every change of type is a `ConvertExpr`, so the operands of each node have just the types that its
// comment states. Only constant expressions are of the kinds cint and cfloat.
#pragma once

#include "frontend/ast/node.h"

#include <span>

namespace facet::ast {

enum class ExprKind : uint8_t {
  Error,
  Literal,
  String,
  Name,
  Member,
  Swizzle,
  Length,
  Index,
  Unary,
  Binary,
  Assign,
  Conditional,
  Comma,
  Call,
  Construct,
  InitList,
  Convert,
  Bound,
  StateBlock,
  Compile,
};

struct Expr : Node<ExprKind> {
  /// Checked.
  const Type *type = nullptr;
  /// Checked: every component of a constant expression that has no side effects, in declaration order and row by row.
  /// Empty for any other expression. A call is never constant here, though lowering may fold it.
  std::span<const double> constant;

  bool isConstant() const { return !constant.empty(); }
};

/// Stands for text whose fault has been reported.
struct ErrorExpr : NodeOf<Expr, ExprKind::Error> {};

/// A number, `true` or `false`.
struct LiteralExpr : NodeOf<Expr, ExprKind::Literal> {
  /// As the suffix says; CInt or CFloat without one.
  Scalar scalar = Scalar::CInt;
  double value = 0;
};

struct StringExpr : NodeOf<Expr, ExprKind::String> {
  std::string_view value;
};

struct NameExpr : NodeOf<Expr, ExprKind::Name> {
  Name name;
  /// Checked. Inside a method this may be a field, of the object that the method was called on.
  VarDecl *decl = nullptr;
};

/// `base.member`. The parser makes this of swizzles and `.length` too, and the checker tells them apart.
struct MemberExpr : NodeOf<Expr, ExprKind::Member> {
  Expr *base = nullptr;
  Name member;
  /// Checked.
  const VarDecl *field = nullptr;
};

/// Made by the checker: a swizzle or write mask of a scalar, vector or matrix.
struct SwizzleExpr : NodeOf<Expr, ExprKind::Swizzle> {
  Expr *base = nullptr;
  /// For each lane of the result, the component of `base`: row * columns + column.
  std::vector<unsigned> components;
};

/// Made by the checker: `base.length`, an int. It is constant unless `base` is an unsized array.
struct LengthExpr : NodeOf<Expr, ExprKind::Length> {
  Expr *base = nullptr;
};

/// An element of an array or AttribArray, a row of a matrix or a lane of a vector. The index is an int.
struct IndexExpr : NodeOf<Expr, ExprKind::Index> {
  Expr *base = nullptr;
  Expr *index = nullptr;
};

enum class UnaryOp : uint8_t { Plus, Negate, Not, BitNot, PreIncrement, PreDecrement, PostIncrement, PostDecrement };

/// The operand has the type of the result.
struct UnaryExpr : NodeOf<Expr, ExprKind::Unary> {
  UnaryOp op = UnaryOp::Plus;
  Expr *operand = nullptr;
};

enum class BinaryOp : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  ShiftLeft,
  ShiftRight,
  BitAnd,
  BitOr,
  BitXor,
  Less,
  Greater,
  LessEqual,
  GreaterEqual,
  Equal,
  NotEqual,
  LogicalAnd,
  LogicalOr,
};

constexpr bool isComparison(BinaryOp op) { return op >= BinaryOp::Less && op <= BinaryOp::NotEqual; }
std::string_view spellingOf(UnaryOp op);
std::string_view spellingOf(BinaryOp op);

/// Works component by component, and always evaluates both operands. They have one numeric type, which is also that of
/// the result unless it is a comparison. Only `==`, `!=`, `&&`, `||`, `&`, `|` and `^` have bool operands.
struct BinaryExpr : NodeOf<Expr, ExprKind::Binary> {
  BinaryOp op = BinaryOp::Add;
  SourceRange operatorRange;
  Expr *left = nullptr;
  Expr *right = nullptr;
};

/// `target = value`, where both have the type of the result, or `target op= value`. In the second form `value` has
/// the target's shape but maybe another kind of component: the target is converted to that, and the outcome back.
struct AssignExpr : NodeOf<Expr, ExprKind::Assign> {
  std::optional<BinaryOp> op;
  SourceRange operatorRange;
  Expr *target = nullptr;
  Expr *value = nullptr;
};

/// Evaluates all three operands. The arms have the type of the result; the condition is one bool, or bools of the
/// result's shape.
struct ConditionalExpr : NodeOf<Expr, ExprKind::Conditional> {
  Expr *condition = nullptr;
  Expr *whenTrue = nullptr;
  Expr *whenFalse = nullptr;
};

struct CommaExpr : NodeOf<Expr, ExprKind::Comma> {
  Expr *left = nullptr;
  Expr *right = nullptr;
};

/// The functions of primitive programs. They take any arguments, which only lose their untyped kinds.
enum class PrimitiveCall : uint8_t { None, EmitVertex, FlatAttrib, RestartStrip };

/// `name(arguments)` or `object.name(arguments)`. If `name` is a type, the checker makes a `ConstructExpr` of it.
///
/// Once checked, there is an argument for each parameter, defaults included. An `in` argument has its parameter's type,
/// or a type that fits it when that is an unsized array or interface. An `out` or `inout` argument is an l-value of its
/// own type, which may differ from the parameter's as the two sides of a `ConvertExpr` do.
struct CallExpr : NodeOf<Expr, ExprKind::Call> {
  /// Null also when a method calls another of its own object.
  Expr *object = nullptr;
  Name name;
  std::vector<Expr *> arguments;
  /// Checked: the first declaration. Its `definition` has the body. Null for a primitive call.
  const FunctionDecl *callee = nullptr;
  /// Checked.
  PrimitiveCall primitive = PrimitiveCall::None;
};

/// `float4(v, 1)`, `float[](1, 2)` or `Light(p, c)`; the checker also makes one of each initializer list.
///
/// The components of the checked arguments, one after another, are those of the result, and have the same kinds. An
/// argument of a numeric result is numeric. An array or struct has just one argument for each element or field.
struct ConstructExpr : NodeOf<Expr, ExprKind::Construct> {
  /// Null for an initializer list.
  TypeSpec *spec = nullptr;
  std::vector<Expr *> arguments;
};

/// `{a, b}`. None is left in a checked tree.
struct InitListExpr : NodeOf<Expr, ExprKind::InitList> {
  std::vector<Expr *> elements;
};

/// A cast `(spec)operand`, or an implicit conversion. Each component of the result is converted from one of the
/// operand's.
struct ConvertExpr : NodeOf<Expr, ExprKind::Convert> {
  enum class Form : uint8_t {
    /// From the operand's component of the same place, counted in declaration order and row by row. The operand may
    /// have more components than the result. Either side may be an array or struct.
    Leading,
    /// From the operand's only component. The result may be an array or struct.
    Smear,
    /// From the same row and column of a larger matrix.
    UpperLeft,
    /// The value stays as it is: between samplers, to an interface, to an unsized array, or to void.
    Retype,
  };

  /// Null when it is implicit.
  TypeSpec *spec = nullptr;
  Expr *operand = nullptr;
  /// Checked.
  Form form = Form::Leading;
};

/// `value : SEMANTIC`, as an argument of a call. It has the type of its value.
struct BoundExpr : NodeOf<Expr, ExprKind::Bound> {
  Expr *value = nullptr;
  Name semantic;
};

/// CgFX's `Name[index] = value;`, in a pass or a `sampler_state`. States are not checked.
struct StateAssignment {
  Name name;
  Expr *index = nullptr;
  Expr *value = nullptr;
};

/// `sampler_state { ... }`. The checker drops it from a sampler's initializer.
struct StateBlockExpr : NodeOf<Expr, ExprKind::StateBlock> {
  std::vector<StateAssignment> states;
};

/// `compile profile entry(arguments)`, the value of a state.
struct CompileExpr : NodeOf<Expr, ExprKind::Compile> {
  Name profile;
  /// The strings between the profile and the entry.
  std::vector<std::string_view> options;
  Name entry;
  std::vector<Expr *> arguments;
};

/// Returns the expressions that a checked one is computed from, in the order of the source.
std::vector<const Expr *> operandsOf(const Expr &expr);

} // namespace facet::ast
