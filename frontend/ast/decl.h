// Declarations.
#pragma once

#include "frontend/ast/expr.h"
#include "frontend/ast/stmt.h"

namespace facet::stdlib {
struct Overload;
}

namespace facet::ast {

enum class DeclKind : uint8_t { Var, Function, Struct, Typedef, Buffer, Technique };

struct Decl : Node<DeclKind> {
  /// Empty for an unnamed parameter or struct.
  Name name;
  /// CgFX's `< float min = 0; >`. They are not checked.
  std::vector<VarDecl *> annotations;
};

enum class MatrixOrder : uint8_t { Default, RowMajor, ColumnMajor };

/// As they are written: `inout` sets `in` and `out`, and a plain parameter has neither.
struct Qualifiers {
  bool isConst = false;
  bool isStatic = false;
  bool isExtern = false;
  bool isInline = false;
  bool isPacked = false;
  bool uniform = false;
  bool varying = false;
  bool in = false;
  bool out = false;
  /// From `row_major` or `column_major`, or else from the `#pragma pack_matrix` in force.
  MatrixOrder order = MatrixOrder::Default;
  /// The order is written, and not that of the pragma.
  bool statesOrder = false;
  Interpolation interpolation;
};

/// What follows the colons of a declarator.
struct Binding {
  /// The whole text without spaces: "TEXCOORD0", "COLOR0.FLAT", "state.matrix.mvp", "BUFFER[2]".
  Name semantic;
  /// The argument of `register(...)`: "c4", "s0". Once checked, the one that fits the profile best.
  Name registerName;
  /// The profile and the register of each `register(ps_3_0, c4)`.
  std::vector<std::pair<Name, Name>> profileRegisters;
};

struct VarDecl : NodeOf<Decl, DeclKind::Var> {
  enum class Role : uint8_t { Local, Parameter, Global, Field };

  /// Checked.
  Role role = Role::Local;
  Qualifiers qualifiers;
  /// With the declarator's array sizes.
  TypeSpec *spec = nullptr;
  Binding binding;
  /// An initializer, a default argument or a uniform's default. Once checked, it has the variable's type.
  Expr *init = nullptr;

  /// Checked. An array that is declared with `[]` has its initializer's length.
  const Type *type = nullptr;
  /// Checked: for a field, its place in `StructDecl::fields`; for a parameter, its place in the list.
  unsigned index = 0;
  /// Checked: whether any code assigns to it or to a part of it, also by an `out` argument.
  bool isWritten = false;

  bool isInput() const { return qualifiers.in || !qualifiers.out; }
  bool isOutput() const { return qualifiers.out; }
  /// Says whether this is a global that the application sets. A `const` one with an initializer is not.
  bool isUniformGlobal() const {
    const Qualifiers &q = qualifiers;
    return role == Role::Global && (q.uniform || !(q.isStatic || q.varying || q.in || q.out || (q.isConst && init)));
  }
};

struct FunctionDecl : NodeOf<Decl, DeclKind::Function> {
  Qualifiers qualifiers;
  /// The identifiers before the return type: primitive modifiers (`TRIANGLE`, `LINE_OUT`) and a profile's name.
  std::vector<Name> modifiers;
  std::vector<Attribute> attributes;
  TypeSpec *returnSpec = nullptr;
  std::vector<VarDecl *> parameters;
  /// Of the return value.
  Binding binding;
  /// Null for a prototype.
  BlockStmt *body = nullptr;

  // The rest is checked.
  const Type *returnType = nullptr;
  /// The declaration that has the body: this one, a later one, or null.
  const FunctionDecl *definition = nullptr;
  /// The struct or interface of which it is a method, or null.
  const StructDecl *owner = nullptr;
  /// The profile or wildcard that it is for, or empty.
  std::string_view profile;
  std::optional<InputPrimitive> input;
  std::optional<OutputPrimitive> output;
  /// Set when this stands for one overload of a standard function. It then has no source.
  const stdlib::Overload *standard = nullptr;
};

/// A struct or an interface.
struct StructDecl : NodeOf<Decl, DeclKind::Struct> {
  bool isInterface = false;
  /// False for `struct S;`.
  bool hasBody = true;
  /// The name after the colon, or empty.
  Name base;
  /// Variables, functions, typedefs and structs, in the order of the source.
  std::vector<Decl *> members;

  // The rest is checked.
  const Type *type = nullptr;
  const StructDecl *interface = nullptr;
  std::vector<VarDecl *> fields;
  std::vector<FunctionDecl *> methods;
  /// Nothing until its closing brace.
  std::optional<Extent> extent;
};

struct TypedefDecl : NodeOf<Decl, DeclKind::Typedef> {
  Qualifiers qualifiers;
  TypeSpec *spec = nullptr;
};

/// `uniform Block { members } object : BUFFER[n];`, or HLSL's `cbuffer Block { members }`.
struct BufferDecl : NodeOf<Decl, DeclKind::Buffer> {
  std::vector<VarDecl *> members;
  /// Empty when the members are themselves globals.
  Name object;
  Binding binding;
};

struct Pass {
  Name name;
  SourceRange range;
  std::vector<VarDecl *> annotations;
  std::vector<StateAssignment> states;
};

struct TechniqueDecl : NodeOf<Decl, DeclKind::Technique> {
  std::vector<Pass> passes;
};

/// A source file, with all that it includes.
struct TranslationUnit {
  /// The beginning of the main file, where a fault of the whole file is reported.
  SourceRange start;
  /// A struct that is defined alone (`struct S {...};`) stands here; one that has declarators hangs on their TypeSpec.
  std::vector<Decl *> decls;

  /// Checked: every global variable in declaration order, with those of buffers and the `static` locals.
  std::vector<const VarDecl *> globals;
  /// Checked: the definition of the entry. Null when none was asked for or found.
  const FunctionDecl *entry = nullptr;
  /// Checked: the primitives of an entry that is a primitive program, from its modifiers or the options.
  InputPrimitive input = InputPrimitive::Triangle;
  OutputPrimitive output = OutputPrimitive::TriangleStrip;
};

} // namespace facet::ast
