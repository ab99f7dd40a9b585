#include "backends/combiners/polynomial.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace facet::backends {
namespace {

using ir::Op;

/// The longest formula of a texture stage, the reflection, has 109 terms of degree 7.
constexpr size_t maxTerms = 128, maxDegree = 12;

bool isTooLong(const Polynomial &value) {
  return value.terms().size() > maxTerms ||
         std::ranges::any_of(value.terms(), [](const auto &term) { return term.first.size() > maxDegree; });
}

} // namespace

Polynomial Polynomial::unknown(unsigned number) {
  Polynomial result;
  result.add({number}, 1);
  return result;
}

void Polynomial::add(const Monomial &monomial, double coefficient) {
  if ((coefficients[monomial] += coefficient) == 0)
    coefficients.erase(monomial);
}

Polynomial Polynomial::factorOf(unsigned unknown) const {
  Polynomial result;
  for (const auto &[monomial, coefficient] : coefficients) {
    Monomial rest = monomial;
    if (auto found = std::ranges::find(rest, unknown); found != rest.end()) {
      rest.erase(found);
      result.add(rest, coefficient);
    }
  }
  return result;
}

Polynomial operator+(Polynomial a, const Polynomial &b) {
  for (const auto &[monomial, coefficient] : b.coefficients)
    a.add(monomial, coefficient);
  return a;
}

Polynomial operator*(const Polynomial &a, const Polynomial &b) {
  Polynomial result;
  for (const auto &[left, x] : a.coefficients)
    for (const auto &[right, y] : b.coefficients) {
      Polynomial::Monomial product;
      std::ranges::merge(left, right, std::back_inserter(product));
      result.add(product, x * y);
    }
  return result;
}

bool operator==(const Polynomial &a, const Polynomial &b) {
  return std::ranges::equal(a.coefficients, b.coefficients, [](const auto &x, const auto &y) {
    return x.first == y.first && std::abs(x.second - y.second) <= 1e-6 * std::abs(x.second);
  });
}

const ir::Row *loadedRow(ir::Lane lane, ir::Storage storage) {
  const ir::Instruction *load = lane.definition();
  if (!load || load->op != Op::Load || load->access.variable->storage != storage || !load->access.dimensions.empty())
    return nullptr;
  return &load->access.variable->rows[load->access.row];
}

std::optional<unsigned> coordinateSetOf(ir::Lane lane) {
  const ir::Row *row = loadedRow(lane, ir::Storage::Input);
  if (!row || row->semantic.kind != Semantic::Kind::TexCoord)
    return std::nullopt;
  return row->semantic.index;
}

unsigned Expander::unknownOf(ir::Lane lane) {
  if (std::optional<unsigned> set = coordinateSetOf(lane))
    return *set * ir::maxLanes + lane.index();
  auto [place, isNew] = numbers.emplace(lane.key(), coordinateLanes + unknowns.size());
  if (isNew)
    unknowns.push_back({lane, {}});
  return place->second;
}

Polynomial Expander::reciprocalRoot(const Polynomial &value) {
  size_t index = 0;
  while (index < unknowns.size() && (unknowns[index].lane.isValue() || unknowns[index].radicand != value))
    ++index;
  if (index == unknowns.size())
    unknowns.push_back({{}, value});
  return Polynomial::unknown(coordinateLanes + static_cast<unsigned>(index));
}

/// The square of a root is only a name for the reciprocal, so the value may be negative.
Polynomial Expander::reciprocal(const Polynomial &value) {
  Polynomial root = reciprocalRoot(value);
  return root * root;
}

bool Expander::isUniform(unsigned unknown) const {
  return unknown >= coordinateLanes && loadedRow(unknowns[unknown - coordinateLanes].lane, ir::Storage::Uniform);
}

std::optional<ir::Lane> Expander::asConstant(const Polynomial &value) const {
  if (value.terms().size() != 1)
    return value.terms().empty() ? std::optional(ir::Lane::real(0)) : std::nullopt;
  const auto &[monomial, coefficient] = *value.terms().begin();
  if (monomial.empty())
    return ir::Lane::real(static_cast<float>(coefficient));
  if (monomial.size() == 1 && coefficient == 1 && isUniform(monomial[0]))
    return unknowns[monomial[0] - coordinateLanes].lane;
  return std::nullopt;
}

Polynomial Expander::constantPart(const Polynomial &value) const {
  Polynomial result;
  for (const auto &[monomial, coefficient] : value.terms()) {
    if (!std::ranges::all_of(monomial, [&](unsigned unknown) { return isUniform(unknown); }))
      continue;
    Polynomial term = coefficient;
    for (unsigned unknown : monomial)
      term = term * Polynomial::unknown(unknown);
    result = result + term;
  }
  return result;
}

Polynomial Expander::of(ir::Lane lane, unsigned depth) {
  if (!lane.isValue())
    return lane.isLiteral() ? lane.asNumber() : 0;
  if (auto found = known.find(lane.key()); found != known.end())
    return found->second;
  std::optional<Polynomial> value;
  if (lane.definition() && depth > 0 && ir::isReal(lane.scalar()))
    value = expand(*lane.definition(), lane.index(), depth - 1);
  return known[lane.key()] = value && !isTooLong(*value) ? *value : Polynomial::unknown(unknownOf(lane));
}

std::optional<Polynomial> Expander::expand(const ir::Instruction &instruction, unsigned lane, unsigned depth) {
  auto operand = [&](unsigned i) { return of(instruction.operands[i][lane], depth); };
  auto dot = [&](const ir::Operand &a, const ir::Operand &b) {
    Polynomial sum;
    for (unsigned i = 0; i < a.size(); ++i) {
      const Polynomial left = of(a[i], depth);
      sum = sum + left * of(b[i], depth);
    }
    return sum;
  };
  const Op op = instruction.op;
  if (op == Op::Dot)
    return dot(instruction.operands[0], instruction.operands[1]);
  if (op != Op::Normalize && !ir::isLaneWise(op))
    return std::nullopt;
  const Polynomial a = operand(0);
  switch (op) {
  case Op::Neg: return a * -1;
  case Op::Add: return a + operand(1);
  case Op::Mul: return a * operand(1);
  case Op::Mad: {
    const Polynomial product = a * operand(1);
    return product + operand(2);
  }
  case Op::Lerp: {
    const Polynomial weight = operand(2);
    return a + weight * (operand(1) - a);
  }
  case Op::Div: return a * reciprocal(operand(1));
  case Op::Rcp: return reciprocal(a);
  case Op::Rsqrt: return reciprocalRoot(a);
  case Op::Normalize: return a * reciprocalRoot(dot(instruction.operands[0], instruction.operands[0]));
  default: return std::nullopt;
  }
}

} // namespace facet::backends
