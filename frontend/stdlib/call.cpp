#include "frontend/stdlib/call.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::stdlib {
namespace {

/// Builds an operation whose real result has the call's precision, whatever precision its operands came with.
ir::Operand build(Call &call, ir::Op op, llvm::ArrayRef<ir::Operand> operands) {
  if (ir::infoOf(op).result != ir::OpInfo::Result::Bool && ir::isReal(operands.back().scalar()))
    return call.builder.op(op, call.precision, operands);
  return call.builder.op(op, operands);
}

ir::Scalar precisionOf(const Overload &overload) {
  if (overload.result && ir::isReal(overload.result->scalar))
    return overload.result->scalar;
  ir::Scalar first = overload.parameters.front().type.scalar;
  return ir::isReal(first) ? first : ir::Scalar::Float;
}

Rows buildOnce(ir::Builder &builder, const Overload &overload, llvm::MutableArrayRef<Rows> arguments) {
  Call call{builder, overload, arguments, precisionOf(overload), {}};
  overload.function->build(call);
  return std::move(call.result);
}

} // namespace

Term Term::apply(ir::Op op, std::initializer_list<Term> terms) {
  const Term *model = nullptr;
  for (const Term &term : terms)
    model = term.call ? &term : model;
  assert(model && "an operation on C++ numbers alone");
  // A select between two numbers has only its condition to go by, and gives reals.
  ir::Scalar kind = model->operand.scalar() == ir::Scalar::Bool ? model->call->precision : model->operand.scalar();

  llvm::SmallVector<ir::Operand, 3> operands;
  for (const Term &term : terms)
    operands.push_back(term.call ? term.operand : ir::Operand(ir::Lane::number(kind, term.number)));
  return model->with(build(*model->call, op, operands));
}

Term Term::to(ir::Scalar scalar) const { return with(call->builder.convert(operand, scalar)); }

Term Term::exact() const {
  if (ir::Instruction *definition = operand[0].definition())
    definition->isExact = true;
  return *this;
}

Term Term::bitsAs(ir::Scalar scalar) const {
  return operand.scalar() == scalar ? *this : with(call->builder.op(ir::Op::Bitcast, scalar, {operand}));
}

Term dot(const Term &a, const Term &b) {
  if (a.lanes().size() > 1 && ir::isReal(a.lanes().scalar()))
    return Term::apply(ir::Op::Dot, {a, b});
  Term sum = a[0] * b[0];
  for (unsigned lane = 1; lane < a.lanes().size(); lane++)
    sum = mad(a[lane], b[lane], sum);
  return sum;
}

void buildOperation(Call &call, ir::Op op) {
  llvm::SmallVector<ir::Operand, 3> operands;
  for (const Rows &argument : call.arguments)
    operands.push_back(argument.front());
  call.result = {build(call, op, operands)};
}

Rows buildCall(ir::Builder &builder, const Overload &overload, llvm::MutableArrayRef<Rows> arguments) {
  if (!overload.rowByRow)
    return buildOnce(builder, overload, arguments);

  unsigned rowCount = 0;
  for (const Parameter &parameter : overload.parameters)
    rowCount = std::max(rowCount, parameter.type.rows);
  Rows result;
  for (unsigned row = 0; row < rowCount; row++) {
    llvm::SmallVector<Rows, 4> slice(arguments.size());
    for (auto [parameter, whole, part] : llvm::zip(overload.parameters, arguments, slice))
      if (!parameter.isOut)
        part = {whole[parameter.type.rows ? row : 0]};
    result.append(buildOnce(builder, overload, slice));
    for (auto [parameter, whole, part] : llvm::zip(overload.parameters, arguments, slice))
      if (parameter.isOut)
        whole.append(part);
  }
  return result;
}

} // namespace facet::stdlib
