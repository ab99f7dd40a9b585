// The standard functions of whole vectors and matrices.
#include "frontend/stdlib/formulas.h"

namespace facet::stdlib::formulas {
namespace {

using ir::Op;

/// A row vector times a matrix: the matrix's rows, weighted by the vector's lanes.
Term combineRows(const Term &weights, const Rows &matrix) {
  Term sum = weights[0] * weights.with(matrix[0]);
  for (unsigned row = 1; row < matrix.size(); row++)
    sum = mad(weights[row], weights.with(matrix[row]), sum);
  return sum;
}

/// A matrix times a column vector.
Term dotRows(const Rows &matrix, const Term &vector) {
  ir::Operand lanes;
  for (const ir::Operand &row : matrix)
    lanes.append(dot(vector.with(row), vector).lanes());
  return vector.with(lanes);
}

Rows transposed(const Rows &matrix) {
  Rows columns(matrix.front().size());
  for (unsigned column = 0; column < columns.size(); column++)
    for (const ir::Operand &row : matrix)
      columns[column].append(row[column]);
  return columns;
}

/// The cofactors of the first row of a 4x4 matrix whose other rows are a, b and c. Lane i takes the three columns
/// other than i, so that all four 3x3 determinants are expanded at once.
Term cofactorsAbove(const Term &a, const Term &b, const Term &c) {
  auto first = [](const Term &row) { return row.with(row.lanes().swizzle({1, 0, 0, 0})); };
  auto second = [](const Term &row) { return row.with(row.lanes().swizzle({2, 3, 1, 2})); };
  auto third = [](const Term &row) { return row.with(row.lanes().swizzle({3, 2, 3, 1})); };
  auto minors = [&](auto left, auto right) {
    Term product = left(b) * right(c);
    return mad(-right(b), left(c), product);
  };
  Term sum = first(a) * minors(second, third);
  sum = mad(second(a), minors(third, first), sum);
  return mad(third(a), minors(first, second), sum);
}

/// Returns one row of the cofactor matrix of the call's square matrix.
Term cofactors(Call &call, size_t row) {
  size_t size = call.arguments[0].size();
  auto below = [&](size_t distance) { return call.argument(0, (row + distance) % size); };
  if (size == 1)
    return {call, ir::Lane::real(1)};
  if (size == 3)
    return Term::apply(Op::Cross, {below(1), below(2)});
  // Rotating an even number of rows by one changes the determinant's sign.
  Term even = size == 2 ? Term(call, {below(1).lanes()[1], (-below(1)[0]).lanes()[0]})
                        : cofactorsAbove(below(1), below(2), below(3));
  return row % 2 == 0 ? even : -even;
}

} // namespace

Term length(const Term &v) { return v.lanes().size() == 1 ? abs(v) : Term::apply(Op::Sqrt, {dot(v, v)}); }
Term distance(const Term &a, const Term &b) { return length(a - b); }
Term normalize(const Term &v) { return v * Term::apply(Op::Rsqrt, {dot(v, v)}); }
Term reflect(const Term &incident, const Term &normal) { return mad(normal, dot(normal, incident) * -2, incident); }

Term dst(const Term &a, const Term &b) {
  return a.with({ir::Lane::number(a.lanes().scalar(), 1), (a[1] * b[1]).lanes()[0], a.lanes()[2], b.lanes()[3]});
}

// The factor is a little over 255, so that a byte that was divided by 255 is not rounded below itself.
Term colorToBytes(const Term &color) {
  return (color.with(color.lanes().swizzle({2, 1, 0, 3})) * (255 + 1.0 / 512)).to(ir::Scalar::Int);
}

Term faceforward(const Term &normal, const Term &incident, const Term &geometricNormal) {
  Term isFacing = dot(incident, geometricNormal) < 0;
  return select(isFacing, normal, -normal);
}

// Snell's law gives the cosine of the refracted ray. Where its square is not positive, all light is reflected.
Term refract(const Term &incident, const Term &normal, const Term &eta) {
  Term cosine = dot(incident, normal);
  Term etaSquared = eta * eta;
  Term refractedSquared = mad(etaSquared, mad(cosine, cosine, -1), 1);
  Term along = mad(eta, cosine, Term::apply(Op::Sqrt, {abs(refractedSquared)}));
  Term scaled = incident * eta;
  Term ray = mad(normal, -along, scaled);
  return select(0 < refractedSquared, ray, 0);
}

void lit(Call &call) {
  ir::Operand terms;
  for (const Rows &argument : call.arguments)
    terms.append(argument.front());
  call.give(Term::apply(Op::Lit, {Term(call, terms)}));
}

void componentProducts(Call &call) {
  for (size_t row = 0; row < call.arguments[0].size(); row++)
    call.give(call.argument(0, row) * call.argument(1, row));
}

void determinant(Call &call) { call.give(dot(call.argument(0), cofactors(call, 0))); }

void inverse(Call &call) {
  Rows matrix;
  for (size_t row = 0; row < call.arguments[0].size(); row++)
    matrix.push_back(cofactors(call, row).lanes());
  Term scale = Term::apply(Op::Rcp, {dot(call.argument(0), Term(call, matrix[0]))});
  for (ir::Operand &row : matrix)
    row = (Term(call, row) * scale).lanes();
  call.result = transposed(matrix);
}

void transpose(Call &call) { call.result = transposed(call.arguments[0]); }

void mul(Call &call) {
  const Type &left = call.overload.parameters[0].type;
  const Type &right = call.overload.parameters[1].type;
  if (left.columns == 0 || right.columns == 0) {
    call.give(call.argument(0) * call.argument(1));
  } else if (right.rows != 0) {
    for (size_t row = 0; row < call.arguments[0].size(); row++)
      call.give(combineRows(call.argument(0, row), call.arguments[1]));
  } else {
    call.give(dotRows(call.arguments[0], call.argument(1)));
  }
}

} // namespace facet::stdlib::formulas
