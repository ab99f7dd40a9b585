#include "frontend/check/components.h"

#include <fmt/core.h>

namespace facet::frontend {

using namespace ast;

size_t componentCount(const Type *type) { return extentOf(type).components; }

Components componentSpan(size_t first, size_t count) { return ~(~Components() << count) << first; }

std::string spellPart(std::string name, const Type *type, const Components &wanted) {
  const Components all = componentSpan(0, componentCount(type));
  if ((wanted & all) == all)
    return name;
  if (type->isVector()) {
    name += '.';
    for (unsigned lane = 0; lane < type->columns; ++lane)
      name.append(wanted[lane] ? 1 : 0, "xyzw"[lane]);
    return name;
  }
  size_t first = 0;
  while (!wanted[first])
    ++first;
  if (!type->isStruct()) {
    const Type *element = type->isArray() ? type->element : vectorType(type->scalar, type->columns);
    const size_t stride = componentCount(element), index = first / stride;
    return spellPart(fmt::format("{}[{}]", name, index), element, wanted >> (index * stride));
  }
  size_t offset = 0;
  for (const VarDecl *field : type->decl->fields) {
    if (first < offset + componentCount(field->type))
      return spellPart(fmt::format("{}.{}", name, field->name.text), field->type, wanted >> offset);
    offset += componentCount(field->type);
  }
  return name;
}

} // namespace facet::frontend
