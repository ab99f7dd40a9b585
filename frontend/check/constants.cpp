#include "frontend/check/constants.h"

#include "support/numbers.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <cmath>

namespace facet::frontend {
namespace {

using namespace ast;
using Values = llvm::SmallVector<double, 16>;

/// A cint keeps any value that an int or a uint can hold, so that 0xFFFFFFFF means the same to both.
double wrap(int64_t value, Scalar scalar) {
  if (scalar == Scalar::CInt && value >= INT32_MIN && value <= UINT32_MAX)
    return static_cast<double>(value);
  return isUnsigned(scalar) ? static_cast<double>(static_cast<uint32_t>(value)) : static_cast<int32_t>(value);
}

/// As in cgc, two cints overflow as ints do, unless one of them is too large to be an int.
Scalar kindOfResult(Scalar scalar, double a, double b) {
  return scalar == Scalar::CInt && std::max(a, b) <= INT32_MAX ? Scalar::Int : scalar;
}

int64_t toInteger(double whole) { return static_cast<int64_t>(std::clamp(whole, -0x1p62, 0x1p62)); }

double roundReal(double value, Scalar scalar) { return scalar == Scalar::CFloat ? value : static_cast<float>(value); }

double convertComponent(double value, Scalar from, Scalar to) {
  if (to == Scalar::Bool)
    return value != 0;
  if (isFloating(to))
    return roundReal(value, to);
  if (!isFloating(from))
    return wrap(toInteger(value), to);
  auto real = static_cast<float>(value);
  return isUnsigned(to) ? static_cast<double>(saturatingUnsigned(real)) : saturatingInt(real);
}

int64_t foldIntegers(BinaryOp op, int64_t a, int64_t b) {
  switch (op) {
  case BinaryOp::Add: return a + b;
  case BinaryOp::Subtract: return a - b;
  case BinaryOp::Multiply: return static_cast<int64_t>(static_cast<uint64_t>(a) * static_cast<uint64_t>(b));
  case BinaryOp::Divide: return b ? a / b : 0;
  case BinaryOp::Remainder: return b ? a % b : 0;
  case BinaryOp::ShiftLeft: return a << (b & 31);
  case BinaryOp::ShiftRight: return a >> (b & 31);
  case BinaryOp::BitXor: return a ^ b;
  case BinaryOp::BitAnd:
  case BinaryOp::LogicalAnd: return a & b;
  default: return a | b;
  }
}

/// Computes in fp32, as the machines and cgc do.
float foldReals(BinaryOp op, float a, float b) {
  switch (op) {
  case BinaryOp::Add: return a + b;
  case BinaryOp::Subtract: return a - b;
  case BinaryOp::Multiply: return a * b;
  case BinaryOp::Divide: return a / b;
  default: return a - b * std::trunc(a / b);
  }
}

bool compare(BinaryOp op, double a, double b) {
  switch (op) {
  case BinaryOp::Less: return a < b;
  case BinaryOp::Greater: return a > b;
  case BinaryOp::LessEqual: return a <= b;
  case BinaryOp::GreaterEqual: return a >= b;
  case BinaryOp::Equal: return a == b;
  default: return a != b;
  }
}

Values foldBinary(const BinaryExpr &expr) {
  Values values;
  Scalar scalar = expr.left->type->scalar;
  for (auto [a, b] : llvm::zip(expr.left->constant, expr.right->constant)) {
    const auto x = static_cast<float>(a), y = static_cast<float>(b);
    if (isComparison(expr.op))
      values.push_back(isFloating(scalar) ? compare(expr.op, x, y) : compare(expr.op, a, b));
    else if (isFloating(scalar))
      values.push_back(foldReals(expr.op, x, y));
    else
      values.push_back(wrap(foldIntegers(expr.op, toInteger(a), toInteger(b)), kindOfResult(scalar, a, b)));
    // Machines disagree on what has no value, such as 0 / 0, so that is left to them.
    const bool divides = expr.op == BinaryOp::Divide || expr.op == BinaryOp::Remainder;
    if (std::isnan(values.back()) || (divides && b == 0 && !isFloating(scalar)))
      return {};
  }
  return values;
}

Values foldUnary(const UnaryExpr &expr) {
  Values values;
  Scalar scalar = expr.type->scalar;
  for (double value : expr.operand->constant) {
    if (expr.op == UnaryOp::Plus)
      values.push_back(value);
    else if (expr.op == UnaryOp::Negate)
      values.push_back(isFloating(scalar) ? -value : wrap(-toInteger(value), scalar));
    else if (expr.op == UnaryOp::Not)
      values.push_back(value == 0);
    else if (expr.op == UnaryOp::BitNot)
      values.push_back(wrap(~toInteger(value), scalar));
  }
  return values;
}

Values foldConditional(const ConditionalExpr &expr) {
  Values values;
  std::span<const double> condition = expr.condition->constant;
  if (!condition.empty() && expr.whenTrue->isConstant() && expr.whenFalse->isConstant())
    for (size_t i = 0; i < expr.whenTrue->constant.size(); ++i)
      values.push_back((condition[i % condition.size()] != 0 ? expr.whenTrue : expr.whenFalse)->constant[i]);
  return values;
}

Values foldSwizzle(const SwizzleExpr &expr) {
  Values values;
  if (expr.base->isConstant())
    for (unsigned component : expr.components)
      values.push_back(expr.base->constant[component]);
  return values;
}

Values foldConstruct(const ConstructExpr &expr) {
  Values values;
  if (llvm::all_of(expr.arguments, [](const Expr *argument) { return argument->isConstant(); }))
    for (const Expr *argument : expr.arguments)
      values.append(argument->constant.begin(), argument->constant.end());
  return values;
}

/// Returns the kind of component number `index` of a plain type.
Scalar scalarAt(const Type *type, uint64_t index) {
  if (type->isArray())
    return scalarAt(type->element, index % extentOf(type->element).components);
  if (type->isStruct())
    for (const VarDecl *field : type->decl->fields) {
      uint64_t size = extentOf(field->type).components;
      if (index < size)
        return scalarAt(field->type, index);
      index -= size;
    }
  return type->scalar;
}

Values foldConvert(const ConvertExpr &expr) {
  Values values;
  if (!expr.operand->isConstant())
    return values;
  const Type *from = expr.operand->type;
  for (uint64_t i = 0, size = extentOf(expr.type).components; i < size; ++i) {
    uint64_t source = i;
    if (expr.form == ConvertExpr::Form::Smear)
      source = 0;
    else if (expr.form == ConvertExpr::Form::UpperLeft)
      source = i / expr.type->columns * from->columns + i % expr.type->columns;
    values.push_back(convertComponent(expr.operand->constant[source], scalarAt(from, source), scalarAt(expr.type, i)));
  }
  return values;
}

Values computeValue(const Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Literal: {
    const auto &literal = expr.to<LiteralExpr>();
    return {literal.scalar == Scalar::CInt ? literal.value
                                           : convertComponent(literal.value, literal.scalar, literal.scalar)};
  }
  case ExprKind::Swizzle: return foldSwizzle(expr.to<SwizzleExpr>());
  case ExprKind::Unary: return foldUnary(expr.to<UnaryExpr>());
  case ExprKind::Binary: return foldBinary(expr.to<BinaryExpr>());
  case ExprKind::Conditional: return foldConditional(expr.to<ConditionalExpr>());
  case ExprKind::Construct: return foldConstruct(expr.to<ConstructExpr>());
  case ExprKind::Convert: return foldConvert(expr.to<ConvertExpr>());
  default: return {};
  }
}

/// Returns the value of a variable, field or element, which is a part of a constant that is already stored.
std::span<const double> storedValue(const Expr &expr, uint64_t size) {
  if (const auto *name = expr.as<NameExpr>()) {
    const VarDecl &decl = *name->decl;
    bool isFixed = decl.role == VarDecl::Role::Local || (decl.role == VarDecl::Role::Global && !decl.isUniformGlobal());
    if (isFixed && decl.qualifiers.isConst && decl.init && decl.init->type == decl.type)
      return decl.init->constant;
  } else if (const auto *member = expr.as<MemberExpr>(); member && member->base->isConstant()) {
    uint64_t offset = 0;
    for (unsigned i = 0; i < member->field->index; ++i)
      offset += extentOf(member->base->type->decl->fields[i]->type).components;
    return member->base->constant.subspan(offset, size);
  } else if (const auto *index = expr.as<IndexExpr>();
             index && index->base->isConstant() && index->index->isConstant()) {
    return index->base->constant.subspan(static_cast<uint64_t>(index->index->constant[0]) * size, size);
  }
  return {};
}

} // namespace

void ConstantFolder::fold(Expr &expr) {
  Extent extent = extentOf(expr.type);
  if (!extent.isPlain)
    return;
  expr.constant = storedValue(expr, extent.components);
  bool isAggregate = !expr.type->isNumeric();
  if (expr.isConstant() || (isAggregate && extent.components > aggregateBudget))
    return;
  if (Values values = computeValue(expr); !values.empty()) {
    expr.constant = context.store(values);
    aggregateBudget -= isAggregate ? values.size() : 0;
  }
}

} // namespace facet::frontend
