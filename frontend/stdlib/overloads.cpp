// Fits the generic signatures of a standard function to the arguments of a call.
#include "frontend/stdlib/signature.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::stdlib {
namespace {

using Family = TypePattern::Family;
using ir::Scalar;

// What each change to an argument costs. Any number of one kind is cheaper than one of the next.
constexpr unsigned conversionCost = 1;
constexpr unsigned smearCost = 8;
constexpr unsigned truncationCost = 64;

bool isSingle(const Type &type) { return type.rows <= 1 && type.columns <= 1; }

/// What the generic elements and shapes of one signature stand for in one call.
class Bindings {
public:
  void bind(const TypePattern &pattern, const Argument &argument) {
    if (argument.type.scalar == Scalar::Sampler) {
      texel = argument.type.texel;
      return;
    }
    if (pattern.family != Family::Exact) {
      // The kinds are declared in the order of promotion.
      Scalar &common = argument.isUntyped ? untyped : typed;
      common = std::max(common, argument.type.scalar);
    }
    if (pattern.anyShape)
      bindShape(argument.type);
    if (pattern.rows.letter || !isSingle(argument.type)) {
      bindLetter(pattern.rows, argument.type.rows);
      bindLetter(pattern.columns, argument.type.columns);
    } else if (pattern.columns.letter) {
      singleColumns = std::max(singleColumns, argument.type.columns);
    }
  }

  Type instantiate(const TypePattern &pattern) const {
    if (pattern.anyShape)
      return {element(pattern), shape.rows, shape.columns};
    Type type{element(pattern), size(pattern.rows), size(pattern.columns)};
    // A scalar that is given for a matrix is one of a single element.
    if (pattern.rows.letter) {
      type.rows = std::max(type.rows, 1U);
      type.columns = std::max(type.columns, 1U);
    }
    return type;
  }

  bool isRowByRow() const { return shape.rows != 0; }

private:
  void bindShape(const Type &type) {
    if (isSingle(type) && (!isSingle(shape) || type.columns == 0))
      return;
    if (isSingle(shape)) {
      shape = type;
      return;
    }
    shape.rows = std::min(shape.rows, type.rows);
    shape.columns = std::min(shape.columns, type.columns);
  }

  void bindLetter(Extent extent, unsigned size) {
    if (!extent.letter || size == 0)
      return;
    unsigned &bound = letters[slotOf(extent)];
    bound = bound ? std::min(bound, size) : size;
  }

  static size_t slotOf(Extent extent) { return std::string_view("NMK").find(extent.letter); }

  unsigned size(Extent extent) const {
    if (!extent.letter)
      return extent.size;
    return letters[slotOf(extent)] ? letters[slotOf(extent)] : singleColumns;
  }

  Scalar element(const TypePattern &pattern) const {
    Scalar common = ir::isReal(typed) ? typed : std::max(typed, untyped);
    switch (pattern.family) {
    case Family::Exact:
    case Family::Shadow: return pattern.scalar;
    case Family::Real: return ir::isReal(common) ? common : Scalar::Float;
    case Family::Number: return std::max(common, Scalar::Int);
    case Family::Bits: return common == Scalar::UInt ? common : Scalar::Int;
    case Family::Any: return common;
    case Family::Texel: return texel;
    }
    return common;
  }

  Scalar typed = Scalar::Bool;
  Scalar untyped = Scalar::Bool;
  Scalar texel = Scalar::Float;
  Type shape;
  std::array<unsigned, 3> letters{};
  /// What a letter stands for when only scalars and vectors of one lane bind it.
  unsigned singleColumns = 0;
};

/// Returns nothing when `from` does not convert to the parameter's type.
std::optional<unsigned> costOf(const Type &from, const Type &to) {
  if (from.scalar == Scalar::Sampler || to.scalar == Scalar::Sampler) {
    bool fits = from.scalar == to.scalar && (!from.target || from.target == to.target);
    return fits ? std::optional(0U) : std::nullopt;
  }
  unsigned cost = from.scalar == to.scalar ? 0 : conversionCost;
  if (from.rows == to.rows && from.columns == to.columns)
    return cost;
  if (isSingle(from))
    return cost + (isSingle(to) && from.rows == to.rows ? conversionCost : smearCost);
  // Only a vector is cut short: a matrix of the wrong size is always a mistake.
  if (from.rows == 0 && to.rows == 0 && from.columns > to.columns)
    return cost + truncationCost;
  return std::nullopt;
}

struct Fit {
  Overload overload;
  unsigned cost = 0;
};

std::optional<Fit> fit(const Function &function, const Signature &signature, llvm::ArrayRef<Argument> arguments) {
  llvm::ArrayRef<ParameterPattern> patterns = signature.parameters;
  if (patterns.size() == arguments.size() + 1 && patterns.back().isOptional)
    patterns = patterns.drop_back();
  if (patterns.size() != arguments.size())
    return std::nullopt;

  Bindings bindings;
  for (size_t i = 0; i < patterns.size(); i++)
    bindings.bind(patterns[i].type, arguments[i]);

  Fit fitted{{.function = &function, .rowByRow = bindings.isRowByRow()}};
  for (size_t i = 0; i < patterns.size(); i++) {
    const Type &given = arguments[i].type;
    Type type = bindings.instantiate(patterns[i].type);
    if (type.scalar == Scalar::Sampler) {
      type.target = function.target;
      type.texel = given.texel;
    }
    std::optional<unsigned> cost = costOf(given, type);
    if (!cost || (patterns[i].type.family == Family::Bits && ir::isReal(given.scalar)))
      return std::nullopt;
    if (patterns[i].type.family == Family::Shadow && given.texel != Scalar::Float)
      return std::nullopt;
    // A vector that does not fit a matrix is a mistake, and no scale for it.
    if (bindings.isRowByRow() && *cost >= truncationCost)
      return std::nullopt;
    fitted.cost += *cost;
    fitted.overload.parameters.push_back({patterns[i].name, type, patterns[i].isOut});
  }
  if (signature.result)
    fitted.overload.result = bindings.instantiate(*signature.result);
  return fitted;
}

} // namespace

std::optional<Overload> selectOverload(const Function &function, llvm::ArrayRef<Argument> arguments) {
  std::optional<Fit> best;
  for (const Signature &signature : signaturesOf(function)) {
    // A tie goes to the earlier signature.
    std::optional<Fit> candidate = fit(function, signature, arguments);
    if (candidate && (!best || candidate->cost < best->cost))
      best = std::move(candidate);
  }
  return best ? std::optional(std::move(best->overload)) : std::nullopt;
}

} // namespace facet::stdlib
