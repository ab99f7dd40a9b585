// Lowers expressions.
#include "frontend/lower/codes.h"
#include "frontend/lower/function_lowering.h"

namespace facet::lower {
namespace {

using ast::BinaryOp;
using ast::ExprKind;
using ast::UnaryOp;
using ir::Op;

/// `kind` is that of the operands, and gives a real result its precision.
ir::Operand binaryRow(ir::Builder &builder, BinaryOp op, ir::Scalar kind, const ir::Operand &a, const ir::Operand &b) {
  switch (op) {
  case BinaryOp::Add: return builder.op(Op::Add, kind, {a, b});
  case BinaryOp::Subtract: return builder.op(Op::Add, kind, {a, builder.op(Op::Neg, kind, {b})});
  case BinaryOp::Multiply: return builder.op(Op::Mul, kind, {a, b});
  case BinaryOp::Divide: return builder.op(Op::Div, kind, {a, b});
  case BinaryOp::Remainder: {
    if (!ir::isReal(kind))
      return builder.op(Op::Rem, {a, b});
    ir::Operand quotient = builder.op(Op::Trunc, {builder.op(Op::Div, kind, {a, b})});
    ir::Operand rest = builder.op(Op::Mad, kind, {builder.neg(b), quotient, a});
    // That of an exact multiple stays zero.
    if (ir::Instruction *definition = rest[0].definition())
      definition->isExact = true;
    return rest;
  }
  case BinaryOp::ShiftLeft: return builder.op(Op::Shl, {a, b});
  case BinaryOp::ShiftRight: return builder.op(Op::Shr, {a, b});
  case BinaryOp::BitAnd:
  case BinaryOp::LogicalAnd: return builder.op(Op::And, {a, b});
  case BinaryOp::BitOr:
  case BinaryOp::LogicalOr: return builder.op(Op::Or, {a, b});
  case BinaryOp::BitXor: return builder.op(Op::Xor, {a, b});
  case BinaryOp::Less: return builder.op(Op::Lt, {a, b});
  case BinaryOp::Greater: return builder.op(Op::Lt, {b, a});
  case BinaryOp::LessEqual: return builder.op(Op::Le, {a, b});
  case BinaryOp::GreaterEqual: return builder.op(Op::Le, {b, a});
  case BinaryOp::Equal: return builder.op(Op::Eq, {a, b});
  case BinaryOp::NotEqual: return builder.op(Op::Ne, {a, b});
  }
  return a;
}

} // namespace

Place FunctionLowering::placeOfName(const ast::NameExpr &name) {
  const ast::VarDecl *decl = name.decl;
  if (decl->role == ast::VarDecl::Role::Field && self.type)
    return objects.member(self, *decl);
  const auto &scope = decl->role == ast::VarDecl::Role::Global ? program.globals : locals;
  if (auto found = scope.find(decl); found != scope.end())
    return found->second;
  if (name.isConstant())
    return objects.hold(objects.constant(name.type, name.constant));
  // A global that has no layout was left out, which is a fault only now that it is used.
  objects.rowTypes(decl->type);
  program.diagnostics.error(codes::unavailable, name.range, "'{}' does not exist yet when this initializer runs",
                            name.name.text);
  throw Abandoned();
}

Place FunctionLowering::place(const ast::Expr &expr) {
  NodeScope scope(program, expr.range);
  if (const auto *name = expr.as<ast::NameExpr>())
    return placeOfName(*name);
  if (const auto *member = expr.as<ast::MemberExpr>())
    return objects.member(place(*member->base), *member->field);
  if (const auto *swizzle = expr.as<ast::SwizzleExpr>())
    return objects.swizzle(place(*swizzle->base), swizzle->components, expr.type);
  if (const auto *index = expr.as<ast::IndexExpr>()) {
    Place base = place(*index->base);
    return objects.element(std::move(base), scalar(*index->index));
  }
  if (const auto *convert = expr.as<ast::ConvertExpr>(); convert && convert->form == ast::ConvertExpr::Form::Retype) {
    Place same = place(*convert->operand);
    same.type = objects.retyped(same.type, expr.type);
    return same;
  }
  return objects.hold(value(expr));
}

Value FunctionLowering::compute(const ast::Expr &expr) {
  NodeScope scope(program, expr.range);
  if (expr.isConstant() && !layout.traitsOf(expr.type).isAbstract)
    return objects.constant(expr.type, expr.constant);
  switch (expr.kind) {
  case ExprKind::Name:
  case ExprKind::Member:
  case ExprKind::Swizzle:
  case ExprKind::Index: return objects.load(place(expr));
  case ExprKind::Length: {
    unsigned length = layout.lengthOf(place(*expr.to<ast::LengthExpr>().base).type);
    return {expr.type, {ir::Lane::number(ir::Scalar::Int, length)}};
  }
  case ExprKind::Unary: return unary(expr.to<ast::UnaryExpr>());
  case ExprKind::Binary: {
    const auto &operation = expr.to<ast::BinaryExpr>();
    Value left = value(*operation.left);
    return binary(operation.op, left, value(*operation.right));
  }
  case ExprKind::Assign: return assign(expr.to<ast::AssignExpr>());
  case ExprKind::Conditional: return conditional(expr.to<ast::ConditionalExpr>());
  case ExprKind::Comma: value(*expr.to<ast::CommaExpr>().left); return value(*expr.to<ast::CommaExpr>().right);
  case ExprKind::Call: return call(expr.to<ast::CallExpr>());
  case ExprKind::Construct: return construct(expr.to<ast::ConstructExpr>());
  case ExprKind::Convert: {
    const auto &convert = expr.to<ast::ConvertExpr>();
    return objects.convert(value(*convert.operand), expr.type, convert.form);
  }
  case ExprKind::Bound: return value(*expr.to<ast::BoundExpr>().value);
  // A literal is constant, a string has no rows, and the others are not in a tree without errors.
  case ExprKind::Literal:
  case ExprKind::String:
  case ExprKind::Error:
  case ExprKind::InitList:
  case ExprKind::StateBlock:
  case ExprKind::Compile: break;
  }
  return objects.undefined(expr.type);
}

Value FunctionLowering::unary(const ast::UnaryExpr &expr) {
  auto eachRow = [&](Op op) {
    Value result = value(*expr.operand);
    for (ir::Operand &row : result.rows)
      row = builder.op(op, scalarOf(expr.type->scalar), {row});
    return result;
  };
  auto stepBy = [&](int amount, bool givesOldValue) {
    Place target = place(*expr.operand);
    Value old = objects.load(target);
    Value stepped = old;
    ir::Scalar kind = scalarOf(expr.type->scalar);
    for (ir::Operand &row : stepped.rows)
      row = binaryRow(builder, amount > 0 ? BinaryOp::Add : BinaryOp::Subtract, kind, row, ir::Lane::number(kind, 1));
    objects.store(target, stepped);
    return givesOldValue ? old : stepped;
  };
  switch (expr.op) {
  case UnaryOp::Plus: break;
  case UnaryOp::Negate: return eachRow(Op::Neg);
  case UnaryOp::Not:
  case UnaryOp::BitNot: return eachRow(Op::Not);
  case UnaryOp::PreIncrement:
  case UnaryOp::PostIncrement: return stepBy(1, expr.op == UnaryOp::PostIncrement);
  case UnaryOp::PreDecrement:
  case UnaryOp::PostDecrement: return stepBy(-1, expr.op == UnaryOp::PostDecrement);
  }
  return value(*expr.operand);
}

Value FunctionLowering::binary(BinaryOp op, const Value &left, const Value &right) {
  Value result{ast::isComparison(op) ? ast::withScalar(left.type, ast::Scalar::Bool) : left.type, {}};
  for (size_t row = 0; row < left.rows.size(); row++)
    result.rows.push_back(binaryRow(builder, op, scalarOf(left.type->scalar), left.rows[row], right.rows[row]));
  return result;
}

Value FunctionLowering::assignDynamic(const ast::VarDecl &decl, const ast::Expr &source) {
  Value result = value(source);
  // Inside a branch or a loop, a change of type would depend on the path that was taken.
  auto found = locals.find(&decl);
  if (found == locals.end() || (found->second.type != result.type && dynamicLocals[&decl] == builder.region))
    locals[&decl] = objects.create(decl.name.text, ir::Storage::Local, result.type);
  objects.store(locals[&decl], result);
  return result;
}

Value FunctionLowering::assign(const ast::AssignExpr &expr) {
  if (const auto *name = expr.target->as<ast::NameExpr>(); name && dynamicLocals.contains(name->decl))
    return assignDynamic(*name->decl, *expr.value);
  Place target = place(*expr.target);
  Value result = value(*expr.value);
  if (expr.op) {
    Value old = objects.convert(objects.load(target), result.type);
    result = objects.convert(binary(*expr.op, old, result), target.type);
  }
  objects.store(target, result);
  return result;
}

Value FunctionLowering::conditional(const ast::ConditionalExpr &expr) {
  const Value condition = value(*expr.condition);
  const ir::Lane first = condition.rows.front()[0];
  // As in cgc, a scalar condition runs only one side, and any other runs both.
  const bool runsOneSide = expr.condition->type->isScalar();
  if (runsOneSide && first.isLiteral())
    return value(first.is(0) ? *expr.whenFalse : *expr.whenTrue);

  Value result, other;
  ir::Instruction &branch =
      emitIf(first, [&] { result = value(*expr.whenTrue); }, [&] { other = value(*expr.whenFalse); });
  if (result.rows.size() != other.rows.size() || (result.type->isStruct() && result.type != other.type))
    objects.mismatch(result.type, other.type);
  if (runsOneSide && llvm::any_of(branch.regions, [&](const ir::Region &arm) { return program.hasEffect(arm); })) {
    for (auto [row, otherRow] : llvm::zip(result.rows, other.rows)) {
      branch.thenRegion().terminator().operands.push_back(row);
      branch.elseRegion().terminator().operands.push_back(otherRow);
      row = program.module.createResult(branch, {std::max(row.scalar(), otherRow.scalar()), row.size()});
    }
    return result;
  }

  builder.region->instructions.pop_back();
  for (const ir::Region &arm : branch.regions)
    llvm::append_range(builder.region->instructions, llvm::drop_end(arm.instructions));
  for (size_t row = 0; row < result.rows.size(); row++) {
    const ir::Operand &test = condition.rows[condition.rows.size() == 1 ? 0 : row];
    if (!test.isLiteral() || !test.isSplat())
      result.rows[row] = builder.select(test, result.rows[row], other.rows[row]);
    else if (test[0].is(0))
      result.rows[row] = other.rows[row];
  }
  return result;
}

Value FunctionLowering::construct(const ast::ConstructExpr &expr) {
  llvm::SmallVector<ir::Lane, 16> components;
  for (const ast::Expr *argument : expr.arguments)
    appendComponents(value(*argument).rows, components);
  return objects.assemble(expr.type, components);
}

} // namespace facet::lower
