// Sets of the scalar components of a variable, and their names.
#pragma once

#include "frontend/ast/decl.h"

#include <bitset>
#include <cstddef>
#include <string>
#include <vector>

namespace facet::frontend {

/// Larger variables are not followed.
constexpr unsigned maxFollowedComponents = 256;
/// Some components of one variable, counted in declaration order and row by row.
using Components = std::bitset<maxFollowedComponents>;

size_t componentCount(const ast::Type *type);
Components componentSpan(size_t first, size_t count);
/// Spells the first part of a variable that holds some of `wanted`: "light.color.zw".
std::string spellPart(std::string name, const ast::Type *type, const Components &wanted);

/// What an expression names of a followed variable. It has no variable when the expression is anything else.
struct NamedPart {
  const ast::VarDecl *variable = nullptr;
  /// For each component of the expression, those of the variable that it may be: several, under a varying index.
  std::vector<Components> choices;

  NamedPart slice(size_t first, size_t count) const {
    if (first + count > choices.size())
      return {};
    const auto begin = choices.begin() + static_cast<ptrdiff_t>(first);
    return {variable, {begin, begin + static_cast<ptrdiff_t>(count)}};
  }
};

} // namespace facet::frontend
