// Statements.
#include "frontend/check/checker.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::frontend {

using namespace ast;

void Checker::checkStmt(Stmt &stmt) {
  checkAttributes(stmt.attributes, &stmt);
  switch (stmt.kind) {
  case StmtKind::Empty: break;
  case StmtKind::Expr: stmt.to<ExprStmt>().expr = checkExpr(stmt.to<ExprStmt>().expr); break;
  case StmtKind::Decl:
    for (Decl *decl : stmt.to<DeclStmt>().decls)
      checkDecl(*decl, Role::Local);
    break;
  case StmtKind::Block: {
    Scopes::Guard scope(scopes);
    for (Stmt *inner : stmt.to<BlockStmt>().statements)
      checkStmt(*inner);
    break;
  }
  case StmtKind::If: {
    auto &branch = stmt.to<IfStmt>();
    branch.condition = checkCondition(branch.condition);
    checkScoped(branch.thenBranch);
    checkScoped(branch.elseBranch);
    break;
  }
  case StmtKind::Loop: checkLoop(stmt.to<LoopStmt>()); break;
  case StmtKind::Switch: checkSwitch(stmt.to<SwitchStmt>()); break;
  case StmtKind::Break:
    if (place.loops + place.switches == 0)
      diagnostics.error(codes::misplacedJump, stmt.range, "'break' is not inside a loop or a switch");
    break;
  case StmtKind::Continue:
    if (place.loops == 0)
      diagnostics.error(codes::misplacedJump, stmt.range, "'continue' is not inside a loop");
    break;
  case StmtKind::Return: checkReturn(stmt.to<ReturnStmt>()); break;
  case StmtKind::Discard: checkDiscard(stmt.to<DiscardStmt>()); break;
  }
}

void Checker::checkScoped(Stmt *stmt) {
  Scopes::Guard scope(scopes);
  if (stmt)
    checkStmt(*stmt);
}

void Checker::checkAttributes(std::vector<Attribute> &attributes, const Stmt *owner) {
  constexpr std::array<std::string_view, 4> known{"unroll", "loop", "branch", "flatten"};
  for (Attribute &attribute : attributes) {
    if (!llvm::is_contained(known, attribute.name.text)) {
      suggest(diagnostics.warning(codes::unknownAttribute, attribute.name.range,
                                  "attribute '{}' is unknown and ignored", attribute.name.text),
              attribute.name, known);
      continue;
    }
    const bool isForLoops = attribute.name.text == "unroll" || attribute.name.text == "loop";
    if (!owner || owner->kind != (isForLoops ? StmtKind::Loop : StmtKind::If))
      diagnostics.warning(codes::ignoredAttribute, attribute.name.range, "attribute '{}' is ignored, except before {}",
                          attribute.name.text, isForLoops ? "a loop" : "an 'if'");
    for (Expr *&argument : attribute.arguments) {
      argument = checkExpr(argument);
      const bool isCount = attribute.name.text == "unroll" && attribute.arguments.size() == 1 &&
                           argument->isConstant() && argument->type->isScalar() && isIntegral(argument->type->scalar) &&
                           argument->constant[0] > 0;
      if (!isCount && !argument->type->isError())
        diagnostics.warning(codes::ignoredAttribute, argument->range,
                            "this argument is ignored: only 'unroll' takes one, which is a positive integer constant");
      attribute.count = isCount ? std::optional(static_cast<unsigned>(argument->constant[0])) : std::nullopt;
    }
  }
}

Expr *Checker::checkCondition(Expr *condition) { return convert(checkExpr(condition), scalarType(Scalar::Bool)); }

void Checker::checkLoop(LoopStmt &loop) {
  Scopes::Guard scope(scopes);
  if (loop.init)
    checkStmt(*loop.init);
  if (loop.condition)
    loop.condition = checkCondition(loop.condition);
  if (loop.step)
    loop.step = checkExpr(loop.step);
  ++place.loops;
  checkScoped(loop.body);
  --place.loops;
}

Expr *Checker::checkIntegerScalar(Expr *expr, std::string_view what) {
  expr = checkExpr(expr);
  const Type *type = expr->type;
  if (type->isError() || (type->isNumeric() && type->components() == 1 && !isFloating(type->scalar)))
    return convert(expr, scalarType(Scalar::Int));
  diagnostics.error(codes::invalidCase, expr->range, "{} must be an integer, not '{}'", what, nameOf(type));
  return fail(*expr);
}

void Checker::checkSwitch(SwitchStmt &stmt) {
  stmt.selector = checkIntegerScalar(stmt.selector, "the selector of a switch");
  Scopes::Guard scope(scopes);
  std::map<std::optional<double>, SourceRange> labels;
  auto addLabel = [&](std::optional<double> value, SourceRange range) {
    if (auto [earlier, isNew] = labels.try_emplace(value, range); !isNew)
      diagnostics
          .error(codes::invalidCase, range, "this switch already has {}",
                 value ? fmt::format("a case {}", *value) : "a default")
          .note(earlier->second, "the earlier one is here");
  };
  ++place.switches;
  for (SwitchCase &label : stmt.cases) {
    if (!label.value) {
      addLabel(std::nullopt, label.range);
    } else {
      label.value = checkIntegerScalar(label.value, "a case label");
      if (label.value->isConstant())
        addLabel(label.value->constant.front(), label.value->range);
      else if (!label.value->type->isError())
        diagnostics.error(codes::invalidCase, label.value->range, "a case label must be a constant");
    }
    for (Stmt *inner : label.statements)
      checkStmt(*inner);
  }
  --place.switches;
}

void Checker::checkReturn(ReturnStmt &stmt) {
  const FunctionDecl &function = *place.function;
  const Type *result = function.returnType;
  place.hasReturn = true;
  if (!stmt.value) {
    if (!result->isVoid() && !result->isError())
      diagnostics.error(codes::invalidReturn, stmt.range, "'{}' must return a '{}'", function.name.text,
                        nameOf(result));
  } else if (!result->isVoid()) {
    stmt.value = convert(initialize(result, stmt.value), result);
  } else {
    stmt.value = checkExpr(stmt.value);
    if (!stmt.value->type->isVoid() && !stmt.value->type->isError())
      diagnostics.error(codes::invalidReturn, stmt.value->range, "'{}' is void, so it cannot return a value",
                        function.name.text);
  }
}

void Checker::checkDiscard(DiscardStmt &stmt) {
  requireStage(Stage::Pixel, "discard", stmt.range);
  if (!stmt.condition)
    return;
  stmt.condition = checkExpr(stmt.condition);
  const Type *type = stmt.condition->type;
  stmt.condition = convert(stmt.condition, scalarOrVectorType(Scalar::Bool, type->isVector() ? type->columns : 1));
}

} // namespace facet::frontend
