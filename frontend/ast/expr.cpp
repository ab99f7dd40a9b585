#include "frontend/ast/expr.h"

#include <array>

namespace facet::ast {

std::string_view spellingOf(UnaryOp op) {
  constexpr std::array<std::string_view, 8> spellings{"+", "-", "!", "~", "++", "--", "++", "--"};
  return spellings[static_cast<size_t>(op)];
}

std::string_view spellingOf(BinaryOp op) {
  constexpr std::array<std::string_view, 18> spellings{"+", "-", "*", "/",  "%",  "<<", ">>", "&",  "|",
                                                       "^", "<", ">", "<=", ">=", "==", "!=", "&&", "||"};
  return spellings[static_cast<size_t>(op)];
}

std::vector<const Expr *> operandsOf(const Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Member: return {expr.to<MemberExpr>().base};
  case ExprKind::Swizzle: return {expr.to<SwizzleExpr>().base};
  case ExprKind::Length: return {expr.to<LengthExpr>().base};
  case ExprKind::Index: return {expr.to<IndexExpr>().base, expr.to<IndexExpr>().index};
  case ExprKind::Unary: return {expr.to<UnaryExpr>().operand};
  case ExprKind::Binary: return {expr.to<BinaryExpr>().left, expr.to<BinaryExpr>().right};
  case ExprKind::Assign: return {expr.to<AssignExpr>().target, expr.to<AssignExpr>().value};
  case ExprKind::Comma: return {expr.to<CommaExpr>().left, expr.to<CommaExpr>().right};
  case ExprKind::Convert: return {expr.to<ConvertExpr>().operand};
  case ExprKind::Bound: return {expr.to<BoundExpr>().value};
  case ExprKind::Conditional: {
    const auto &conditional = expr.to<ConditionalExpr>();
    return {conditional.condition, conditional.whenTrue, conditional.whenFalse};
  }
  case ExprKind::Call: {
    const auto &call = expr.to<CallExpr>();
    std::vector<const Expr *> operands(call.arguments.begin(), call.arguments.end());
    if (call.object)
      operands.insert(operands.begin(), call.object);
    return operands;
  }
  case ExprKind::Construct:
    return {expr.to<ConstructExpr>().arguments.begin(), expr.to<ConstructExpr>().arguments.end()};
  case ExprKind::Error:
  case ExprKind::Literal:
  case ExprKind::String:
  case ExprKind::Name:
  case ExprKind::InitList:
  case ExprKind::StateBlock:
  case ExprKind::Compile: break;
  }
  return {};
}

} // namespace facet::ast
