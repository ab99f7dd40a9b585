#include "frontend/ast/context.h"

#include "support/bump_allocator.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace facet::ast {

struct Context::Arena {
  BumpAllocator allocator;
  std::vector<std::pair<void *, void (*)(void *)>> destructors;
  std::map<std::tuple<Type::Kind, const void *, unsigned>, Type> types;

  const Type *intern(const Type &type, const void *identity) {
    return &types.try_emplace({type.kind, identity, type.length}, type).first->second;
  }
};

Context::Context() : arena(std::make_unique<Arena>()) {}

Context::~Context() {
  for (auto [object, destroy] : arena->destructors)
    destroy(object);
}

void *Context::allocate(size_t size, size_t alignment) { return arena->allocator.Allocate(size, alignment); }

void Context::destroyLater(void *object, void (*destroy)(void *)) { arena->destructors.emplace_back(object, destroy); }

std::string_view Context::intern(std::string_view text) {
  char *copy = arena->allocator.Allocate<char>(text.size());
  std::ranges::copy(text, copy);
  return {copy, text.size()};
}

std::span<const double> Context::store(std::span<const double> values) {
  auto *copy = arena->allocator.Allocate<double>(values.size());
  std::ranges::copy(values, copy);
  return {copy, values.size()};
}

const Type *Context::arrayType(const Type *element, unsigned length) {
  return arena->intern({.kind = Type::Kind::Array, .element = element, .length = length}, element);
}

const Type *Context::attribArrayType(const Type *element) {
  return arena->intern({.kind = Type::Kind::AttribArray, .element = element}, element);
}

const Type *Context::structType(const StructDecl &decl) {
  return arena->intern({.kind = decl.isInterface ? Type::Kind::Interface : Type::Kind::Struct, .decl = &decl}, &decl);
}

} // namespace facet::ast
