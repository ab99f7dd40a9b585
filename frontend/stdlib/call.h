// Building the IR of a call to a standard function.
#pragma once

#include "frontend/stdlib/library.h"
#include "ir/builder.h"

namespace facet::stdlib {

/// A Cg value in the IR: one operand for a scalar, vector or sampler, and one for each row of a matrix.
using Rows = llvm::SmallVector<ir::Operand, 1>;

/// Builds a call and returns its result. The arguments have the types of the overload's parameters, and those of `out`
/// parameters are filled in.
Rows buildCall(ir::Builder &builder, const Overload &overload, llvm::MutableArrayRef<Rows> arguments);

/// An operand with arithmetic operators, so that a formula reads as mathematics. One lane is widened to the other
/// operands, and a C++ number becomes a literal of their kind.
///
/// Each operator appends an instruction, and C++ evaluates operands and arguments in any order. So that every compiler
/// builds the same Facet, at most one operand of an operator or a call may compute something: name the others first.
class Term {
public:
  Term(double number) : number(number) {}
  Term(Call &call, const ir::Operand &operand) : call(&call), operand(operand) {}

  /// Builds a lane-wise or vector operation. At least one of the terms is not a C++ number.
  static Term apply(ir::Op op, std::initializer_list<Term> terms);

  const ir::Operand &lanes() const { return operand; }
  /// Returns other lanes as a term of the same call.
  Term with(const ir::Operand &other) const { return {*call, other}; }
  Term operator[](unsigned lane) const { return with(operand[lane]); }
  Term to(ir::Scalar scalar) const;
  /// Keeps fast math from changing the operation that gives this term.
  Term exact() const;
  Term bitsAs(ir::Scalar scalar) const;

private:
  Call *call = nullptr;
  ir::Operand operand;
  double number = 0;
};

/// What a row's `build` function works on.
class Call {
public:
  ir::Builder &builder;
  const Overload &overload;
  llvm::MutableArrayRef<Rows> arguments;
  /// The kind of the reals that it computes.
  ir::Scalar precision;
  Rows result;

  Term argument(size_t index, size_t row = 0) { return {*this, arguments[index][row]}; }
  /// Sets an `out` parameter.
  void assign(size_t index, const Term &value) { arguments[index] = {value.lanes()}; }
  /// Adds a row to the result.
  void give(const Term &row) { result.push_back(row.lanes()); }
};

inline Term operator-(const Term &a) { return Term::apply(ir::Op::Neg, {a}); }
inline Term operator~(const Term &a) { return Term::apply(ir::Op::Not, {a}); }
inline Term operator+(const Term &a, const Term &b) { return Term::apply(ir::Op::Add, {a, b}); }
inline Term operator-(const Term &a, const Term &b) { return a + -b; }
inline Term operator-(const Term &a, double b) { return a + Term(-b); }
inline Term operator*(const Term &a, const Term &b) { return Term::apply(ir::Op::Mul, {a, b}); }
inline Term operator/(const Term &a, const Term &b) { return Term::apply(ir::Op::Div, {a, b}); }
inline Term operator<(const Term &a, const Term &b) { return Term::apply(ir::Op::Lt, {a, b}); }
inline Term operator<=(const Term &a, const Term &b) { return Term::apply(ir::Op::Le, {a, b}); }
inline Term operator&(const Term &a, const Term &b) { return Term::apply(ir::Op::And, {a, b}); }
inline Term operator|(const Term &a, const Term &b) { return Term::apply(ir::Op::Or, {a, b}); }
inline Term operator<<(const Term &a, const Term &b) { return Term::apply(ir::Op::Shl, {a, b}); }
inline Term operator>>(const Term &a, const Term &b) { return Term::apply(ir::Op::Shr, {a, b}); }
inline Term equal(const Term &a, const Term &b) { return Term::apply(ir::Op::Eq, {a, b}); }
inline Term abs(const Term &a) { return Term::apply(ir::Op::Abs, {a}); }
inline Term min(const Term &a, const Term &b) { return Term::apply(ir::Op::Min, {a, b}); }
inline Term max(const Term &a, const Term &b) { return Term::apply(ir::Op::Max, {a, b}); }
inline Term mad(const Term &a, const Term &b, const Term &c) { return Term::apply(ir::Op::Mad, {a, b, c}); }
inline Term select(const Term &test, const Term &a, const Term &b) { return Term::apply(ir::Op::Select, {test, a, b}); }
Term dot(const Term &a, const Term &b);

/// The `build` function of a standard function that is one IR operation.
void buildOperation(Call &call, ir::Op op);
template <ir::Op Operation> void operation(Call &call) { buildOperation(call, Operation); }

/// The `build` function of a standard function that is a formula in its arguments.
template <Term (&Formula)(const Term &)> void formula(Call &call) { call.give(Formula(call.argument(0))); }
template <Term (&Formula)(const Term &, const Term &)> void formula(Call &call) {
  call.give(Formula(call.argument(0), call.argument(1)));
}
template <Term (&Formula)(const Term &, const Term &, const Term &)> void formula(Call &call) {
  call.give(Formula(call.argument(0), call.argument(1), call.argument(2)));
}

} // namespace facet::stdlib
