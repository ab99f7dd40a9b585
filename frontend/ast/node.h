// What all nodes of the syntax tree share.
//
// The parser builds the tree, and the checker fills in the members that are marked "Checked" and inserts conversions.
// Names and other text are views, of the source or of `Context::intern`, that live as long as the tree.
#pragma once

#include "frontend/ast/type.h"
#include "support/source.h"

#include <cassert>
#include <optional>
#include <vector>

namespace facet::ast {

struct Decl;
struct Expr;
struct FunctionDecl;
struct Stmt;
struct VarDecl;

struct Name {
  std::string_view text;
  SourceRange range;

  bool empty() const { return text.empty(); }
};

/// The root of a family of nodes: expressions, statements or declarations.
template <typename Kind> struct Node {
  Kind kind{};
  SourceRange range;

  template <typename T> bool is() const { return kind == T::nodeKind; }
  /// Returns null when the node is of another kind.
  template <typename T> T *as() { return is<T>() ? static_cast<T *>(this) : nullptr; }
  template <typename T> const T *as() const { return is<T>() ? static_cast<const T *>(this) : nullptr; }
  /// The node must be of this kind.
  template <typename T> T &to() { return assert(is<T>()), static_cast<T &>(*this); }
  template <typename T> const T &to() const { return assert(is<T>()), static_cast<const T &>(*this); }
};

/// Gives a node its kind.
template <typename Family, auto kindOfNode> struct NodeOf : Family {
  static constexpr auto nodeKind = kindOfNode;
  NodeOf() { this->kind = kindOfNode; }
};

/// A type as it is written. The declarators of one declaration may share one.
struct TypeSpec {
  enum class Form : uint8_t {
    /// The parser has reported a fault.
    Error,
    /// `name`, with C's integer spellings brought to one word: `unsigned` is "uint", `unsigned char4` is "uchar4".
    Named,
    /// `AttribArray<element>`, `vector<element, sizes[0]>` or `matrix<element, sizes[0], sizes[1]>`, as `name` says.
    Template,
    /// `element[sizes[0]]`, where a null size is `[]`. So `float a[2][3]` is an array of 2 of an array of 3.
    Array,
    /// A struct or interface that is defined in place, as in `struct S {...} s;`.
    Definition,
  };

  Form form = Form::Error;
  SourceRange range;
  Name name;
  TypeSpec *element = nullptr;
  std::vector<Expr *> sizes;
  StructDecl *definition = nullptr;

  /// Checked.
  const Type *type = nullptr;
  /// Checked: the typedef or struct that `name` stands for, if it is not predefined.
  const Decl *decl = nullptr;
};

/// `[unroll]` or `[unroll(4)]`.
struct Attribute {
  Name name;
  std::vector<Expr *> arguments;
  /// Checked: the n of `[unroll(n)]`.
  std::optional<unsigned> count;
};

} // namespace facet::ast
