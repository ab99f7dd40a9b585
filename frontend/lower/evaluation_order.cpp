// The order in which an expression's parts run, which the language leaves open and which here is that of cgc 3.1.
//
// Assignments, increments, calls, commas and scalar conditionals run first, from left to right. The variables around
// them are read afterwards, so `seed + next()` reads the seed that `next` has left.
#include "frontend/lower/function_lowering.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

#include <functional>

namespace facet::lower {
namespace {

using ast::ExprKind;

bool steps(const ast::Expr &expr) {
  const auto *unary = expr.as<ast::UnaryExpr>();
  return unary && unary->op >= ast::UnaryOp::PreIncrement;
}

/// Says whether it decides by itself which of its operands run, and when.
bool ordersOperands(const ast::Expr &expr) {
  const auto *conditional = expr.as<ast::ConditionalExpr>();
  return expr.kind == ExprKind::Comma || (conditional && conditional->condition->type->isScalar());
}

} // namespace

bool FunctionLowering::mayWrite(const ast::Expr &expr) const {
  if (expr.kind == ExprKind::Assign || steps(expr))
    return true;
  if (const auto *call = expr.as<ast::CallExpr>(); call && call->callee)
    if (call->callee->owner || (program.writesGlobals && !call->callee->standard) ||
        llvm::any_of(call->callee->parameters, std::mem_fn(&ast::VarDecl::isOutput)))
      return true;
  return operandsMayWrite(expr);
}

bool FunctionLowering::operandsMayWrite(const ast::Expr &expr) const {
  return !expr.isConstant() &&
         llvm::any_of(operandsOf(expr), [&](const ast::Expr *operand) { return mayWrite(*operand); });
}

void FunctionLowering::runEffectsIn(const ast::Expr &expr) {
  for (const ast::Expr *operand : operandsOf(expr)) {
    if (operand->isConstant())
      continue;
    if (operand->kind != ExprKind::Assign && operand->kind != ExprKind::Call && !steps(*operand) &&
        !ordersOperands(*operand)) {
      runEffectsIn(*operand);
      continue;
    }
    Value result = value(*operand);
    finished[operand] = std::move(result);
  }
}

Value FunctionLowering::value(const ast::Expr &expr) {
  if (auto found = finished.find(&expr); found != finished.end()) {
    Value result = std::move(found->second);
    finished.erase(found);
    return result;
  }
  const bool writes = !hasRunEffects && operandsMayWrite(expr);
  if (writes && ordersOperands(expr))
    return compute(expr);
  if (writes)
    runEffectsIn(expr);
  const llvm::SaveAndRestore onlyReads(hasRunEffects, true);
  return compute(expr);
}

} // namespace facet::lower
