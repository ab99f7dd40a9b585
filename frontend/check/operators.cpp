// Operators, and the usual arithmetic conversions of their operands.
#include "frontend/check/checker.h"
#include "frontend/check/conversions.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::frontend {

using namespace ast;

namespace {

/// In arithmetic, true is 1 and false is 0.
Scalar asNumber(Scalar scalar) { return scalar == Scalar::Bool ? Scalar::Int : scalar; }

/// Returns the kind in which `op` computes, or nothing when it does not take such operands.
std::optional<Scalar> operandScalar(BinaryOp op, Scalar left, Scalar right) {
  Scalar common = commonScalar(left, right);
  switch (op) {
  case BinaryOp::Add:
  case BinaryOp::Subtract:
  case BinaryOp::Multiply:
  case BinaryOp::Divide:
  case BinaryOp::Remainder:
  case BinaryOp::Less:
  case BinaryOp::Greater:
  case BinaryOp::LessEqual:
  case BinaryOp::GreaterEqual: return asNumber(common);
  case BinaryOp::Equal:
  case BinaryOp::NotEqual: return common;
  case BinaryOp::LogicalAnd:
  case BinaryOp::LogicalOr: return Scalar::Bool;
  case BinaryOp::BitAnd:
  case BinaryOp::BitOr:
  case BinaryOp::BitXor: break;
  case BinaryOp::ShiftLeft:
  case BinaryOp::ShiftRight:
    // The count has no say in whether a shift is signed.
    if (!isFloating(common) && common != Scalar::CInt)
      return concrete(asNumber(left));
    break;
  }
  return isFloating(common) ? std::nullopt : std::optional(common);
}

/// `(float2)v = ...` writes to `v.xy`. Any other target stays as it is.
Expr *castAsWriteMask(Expr *target, Context &context) {
  const auto *cast = target->as<ConvertExpr>();
  if (!cast || cast->form != ConvertExpr::Form::Leading || !cast->type->isScalarOrVector() ||
      !cast->operand->type->isScalarOrVector() || cast->type->scalar != cast->operand->type->scalar)
    return target;
  auto *mask = context.create<SwizzleExpr>(target->range);
  mask->base = cast->operand;
  mask->type = cast->type;
  for (unsigned lane = 0; lane < cast->type->columns; lane++)
    mask->components.push_back(lane);
  return mask;
}

} // namespace

Expr *Checker::checkUnary(UnaryExpr &expr) {
  expr.operand = checkExpr(expr.operand);
  const Type *type = expr.operand->type;
  if (type->isError())
    return fail(expr);
  bool isStep = expr.op >= UnaryOp::PreIncrement;
  if (!type->isNumeric() || (expr.op == UnaryOp::BitNot && isFloating(type->scalar)) ||
      (isStep && type->scalar == Scalar::Bool)) {
    diagnostics.error(codes::invalidOperands, expr.range, "operator '{}' does not take '{}'", spellingOf(expr.op),
                      nameOf(type));
    return fail(expr);
  }
  if (isStep)
    return requireAssignable(*expr.operand) ? finish(expr, type) : fail(expr);
  expr.operand = convertScalar(expr.operand, expr.op == UnaryOp::Not ? Scalar::Bool : asNumber(type->scalar));
  return finish(expr, expr.operand->type);
}

const Type *Checker::operandType(BinaryOp op, const Expr &left, const Expr &right, SourceRange range) {
  const Type *a = left.type;
  const Type *b = right.type;
  if (a->isError() || b->isError())
    return nullptr;
  bool areNumeric = a->isNumeric() && b->isNumeric();
  std::optional<Scalar> scalar = areNumeric ? operandScalar(op, a->scalar, b->scalar) : std::nullopt;
  const Type *type = scalar ? commonShape(a, b, *scalar) : nullptr;
  if (!type) {
    std::string_view hint = areNumeric && op == BinaryOp::Multiply ? "; the matrix product is 'mul(a, b)'" : "";
    diagnostics.error(codes::invalidOperands, range, "operator '{}' does not take '{}' and '{}'{}", spellingOf(op),
                      nameOf(a), nameOf(b), hint);
  } else if ((op == BinaryOp::Divide || op == BinaryOp::Remainder) && isIntegral(type->scalar) &&
             llvm::is_contained(right.constant, 0.0)) {
    diagnostics.warning(codes::integerDivisionByZero, right.range, "an integer is divided by zero");
  }
  return type;
}

Expr *Checker::checkBinary(BinaryExpr &expr) {
  expr.left = checkExpr(expr.left);
  expr.right = checkExpr(expr.right);
  const Type *type = operandType(expr.op, *expr.left, *expr.right, expr.operatorRange);
  if (!type)
    return fail(expr);
  expr.left = convert(expr.left, type);
  expr.right = convert(expr.right, type);
  return finish(expr, isComparison(expr.op) ? withScalar(type, Scalar::Bool) : type);
}

Expr *Checker::checkAssign(AssignExpr &expr) {
  expr.target = castAsWriteMask(checkExpr(expr.target), context);
  const Type *type = expr.target->type;
  bool isAssignable = requireAssignable(*expr.target);
  if (!expr.op) {
    expr.value = convert(initialize(type, expr.value), type);
  } else {
    expr.value = checkExpr(expr.value);
    const Type *common = operandType(*expr.op, *expr.target, *expr.value, expr.operatorRange);
    if (!common)
      return fail(expr);
    expr.value = convert(expr.value, withScalar(type, concrete(common->scalar)));
  }
  return isAssignable ? finish(expr, type) : fail(expr);
}

Expr *Checker::checkConditional(ConditionalExpr &expr) {
  expr.condition = checkExpr(expr.condition);
  expr.whenTrue = checkExpr(expr.whenTrue);
  expr.whenFalse = checkExpr(expr.whenFalse);
  const Type *test = expr.condition->type;
  const Type *a = expr.whenTrue->type;
  const Type *b = expr.whenFalse->type;
  if (test->isError() || a->isError() || b->isError())
    return fail(expr);

  bool isLaneWise = test->isNumeric() && test->components() > 1;
  const Type *type = a == b && !isLaneWise ? a : nullptr;
  if (a->isNumeric() && b->isNumeric()) {
    Scalar scalar = commonScalar(a->scalar, b->scalar);
    type = commonShape(a, b, expr.condition->isConstant() ? scalar : concrete(scalar));
    if (type && isLaneWise)
      type = commonShape(type, test, type->scalar);
  }
  if (!type) {
    diagnostics.error(codes::invalidOperands, expr.range, "operator '?:' cannot choose between '{}' and '{}' by a '{}'",
                      nameOf(a), nameOf(b), nameOf(test));
    return fail(expr);
  }
  // A vector of one lane stays one, since only a scalar condition leaves a side unrun.
  const Type *single = test->isNumeric() ? test : scalarType(Scalar::Bool);
  expr.condition = convert(expr.condition, withScalar(isLaneWise ? type : single, Scalar::Bool));
  expr.whenTrue = convert(expr.whenTrue, type);
  expr.whenFalse = convert(expr.whenFalse, type);
  return expr.condition->type->isError() ? fail(expr) : finish(expr, type);
}

} // namespace facet::frontend
