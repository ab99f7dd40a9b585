// The state of one run of the checker. Each group of methods has a source file of its own.
#pragma once

#include "frontend/check/check.h"
#include "frontend/check/codes.h"
#include "frontend/check/constants.h"
#include "frontend/check/overloads.h"
#include "frontend/check/scopes.h"
#include "frontend/check/usage.h"

#include <map>
#include <set>

namespace facet::frontend {

/// A method that takes an expression and returns one gives the node that is to stand in its place. After a fault that
/// node has the error type, about which nothing more is ever reported.
class Checker {
public:
  Checker(ast::TranslationUnit &unit, ast::Context &context, const Options &options, Diagnostics &diagnostics,
          bool isTreeComplete);
  void run();
  /// Says whether all errors are undeclared names in functions that the program cannot call.
  bool hasOnlyUnusedFaults() const;

private:
  using Role = ast::VarDecl::Role;

  /// Where in the program the checker is.
  struct Place {
    /// Null outside a function.
    const ast::FunctionDecl *function = nullptr;
    /// The function or global whose code this is, or null.
    const ast::Decl *user = nullptr;
    /// The locals and fields of scopes less deep than this belong to other code, and only their constants are usable.
    unsigned ownDepth = 0;
    unsigned loops = 0;
    unsigned switches = 0;
    bool hasReturn = false;
    /// The unknown names that have been reported here.
    std::set<std::string_view> unknownNames;
  };

  /// The elements of an initializer list that are still to be used.
  using Elements = llvm::ArrayRef<ast::Expr *>;

  // check.cpp
  /// Returns where to report a fault that counts only if the entry reaches the current code.
  Diagnostics &whenReached();
  void noteUse(const ast::Decl &decl, SourceRange range);
  void requireStage(Stage stage, std::string_view what, SourceRange range);
  void reportUnknownName(const ast::Name &name, NameSpace space);
  static void suggest(Diagnostic &diagnostic, const ast::Name &name, llvm::ArrayRef<std::string_view> known);

  // types.cpp
  const ast::Type *resolve(ast::TypeSpec *spec);
  const ast::Type *resolveNamed(ast::TypeSpec &spec);
  const ast::Type *resolveTemplate(ast::TypeSpec &spec);
  const ast::Type *resolveAttribArray(ast::TypeSpec &spec);
  const ast::Type *resolveArray(ast::TypeSpec &spec);
  /// Also applies `packed`.
  const ast::Type *resolveDeclared(ast::TypeSpec *spec, const ast::Qualifiers &qualifiers);
  std::optional<unsigned> checkSize(ast::Expr *&size, unsigned limit);
  bool requireObjectType(const ast::Type *type, SourceRange range);
  bool requireWithinLimits(const ast::Extent &extent, SourceRange range);

  // declarations.cpp
  void checkDecl(ast::Decl &decl, Role role);
  void declare(ast::Decl &decl);
  void checkVariable(ast::VarDecl &variable, Role role);
  void settleStaticLocal(ast::VarDecl &variable);
  void checkQualifiers(const ast::VarDecl &variable);
  void checkInitializer(ast::VarDecl &variable);
  bool mergeExtern(ast::VarDecl &variable);
  void checkBuffer(ast::BufferDecl &buffer);

  // bindings.cpp
  void chooseRegister(ast::Binding &binding);
  void checkBinding(ast::VarDecl &variable);
  void placeBuffer(ast::BufferDecl &buffer);

  // structs.cpp
  void checkStruct(ast::StructDecl &decl);
  void declareStruct(ast::StructDecl &decl);
  /// Returns the struct that `Outer::member` names first, or null.
  const ast::StructDecl *qualifierOf(std::string_view name);
  /// Also finds the static variables, typedefs and structs inside a struct, as `Outer::member`.
  ast::Decl *findName(std::string_view name, NameSpace space);
  void checkMethodOutside(ast::FunctionDecl &method);
  void checkBase(ast::StructDecl &decl);
  void checkMember(ast::StructDecl &owner, ast::Decl &member);
  void measure(ast::StructDecl &decl);
  void checkImplementation(const ast::StructDecl &decl);

  // functions.cpp
  void checkSignature(ast::FunctionDecl &function);
  void checkModifiers(ast::FunctionDecl &function);
  /// Returns whether this is the function's first declaration.
  bool declareFunction(ast::FunctionDecl &function);
  void mergeDeclarations(ast::FunctionDecl &first, ast::FunctionDecl &later);
  void checkBody(ast::FunctionDecl &function);

  // statements.cpp
  void checkStmt(ast::Stmt &stmt);
  void checkScoped(ast::Stmt *stmt);
  /// `owner` is null for those of a function.
  void checkAttributes(std::vector<ast::Attribute> &attributes, const ast::Stmt *owner);
  ast::Expr *checkCondition(ast::Expr *condition);
  void checkLoop(ast::LoopStmt &loop);
  void checkSwitch(ast::SwitchStmt &stmt);
  ast::Expr *checkIntegerScalar(ast::Expr *expr, std::string_view what);
  void checkReturn(ast::ReturnStmt &stmt);
  void checkDiscard(ast::DiscardStmt &stmt);

  // expressions.cpp
  ast::Expr *checkExpr(ast::Expr *expr);
  ast::Expr *finish(ast::Expr &expr, const ast::Type *type);
  static ast::Expr *fail(ast::Expr &expr);
  ast::Expr *checkName(ast::NameExpr &expr);
  ast::Expr *checkMemberAccess(ast::MemberExpr &expr);
  ast::Expr *checkField(ast::MemberExpr &expr);
  ast::Expr *checkSwizzle(ast::MemberExpr &expr);
  ast::Expr *checkLength(ast::Expr *base, SourceRange range);
  ast::Expr *checkIndex(ast::IndexExpr &expr);
  bool checkIndexRange(const ast::IndexExpr &expr);
  /// Reports why `expr` cannot be written to, or else marks its variable as written.
  bool requireAssignable(ast::Expr &expr);

  // coercions.cpp
  ast::Expr *convert(ast::Expr *expr, const ast::Type *to);
  ast::Expr *convertScalar(ast::Expr *expr, ast::Scalar scalar);
  /// Turns cint into int and cfloat into float.
  ast::Expr *makeConcrete(ast::Expr *expr);
  bool checkImplicitConversion(const ast::Type *from, const ast::Type *to, SourceRange range);
  /// The operand has been checked.
  ast::Expr *finishCast(ast::ConvertExpr &cast, const ast::Type *to);

  // operators.cpp
  ast::Expr *checkUnary(ast::UnaryExpr &expr);
  ast::Expr *checkBinary(ast::BinaryExpr &expr);
  ast::Expr *checkAssign(ast::AssignExpr &expr);
  ast::Expr *checkConditional(ast::ConditionalExpr &expr);
  const ast::Type *operandType(ast::BinaryOp op, const ast::Expr &left, const ast::Expr &right, SourceRange range);

  // initializers.cpp
  /// `init` has not been checked, and may be a list.
  ast::Expr *initialize(const ast::Type *type, ast::Expr *init);
  ast::Expr *checkConstruct(ast::ConstructExpr &expr);
  bool checkElements(std::vector<ast::Expr *> &elements);
  ast::Expr *buildFromList(const ast::Type *type, Elements elements, SourceRange range);
  ast::Expr *takeObject(const ast::Type *type, Elements &elements, SourceRange range);
  ast::Expr *takeParts(const ast::Type *type, Elements &elements, SourceRange range);
  ast::Expr *takeComponents(const ast::Type *type, Elements &elements, SourceRange range);
  ast::Expr *takeElements(const ast::Type *type, Elements &elements, SourceRange range);
  ast::Expr *reportValueCount(const ast::Type *type, std::string_view amount, SourceRange range);

  // calls.cpp
  ast::Expr *checkCall(ast::CallExpr &call);
  ast::Expr *checkMethodCall(ast::CallExpr &call);
  ast::Expr *checkPrimitiveCall(ast::CallExpr &call);
  bool checkArguments(ast::CallExpr &call);
  ast::Expr *resolveCall(ast::CallExpr &call, const Candidates &declared);
  void reportNoMatch(const ast::CallExpr &call, const Candidates &declared);
  ast::Expr *truncateArgument(const ast::CallExpr &call, ast::Expr *argument, const ast::Type *to);
  ast::Expr *bindCall(ast::CallExpr &call, const ast::FunctionDecl &callee);

  // gl_state.cpp
  /// Returns null unless `expr` is a path such as `glstate.matrix.mvp`.
  ast::Expr *checkStatePath(ast::Expr &expr);

  // pass_arguments.cpp
  void checkPassArguments(const ast::FunctionDecl &entry);

  // program.cpp
  void findInputPrimitive();
  /// Returns the length of an AttribArray in the current function.
  unsigned assumeVertexCount(SourceRange range);
  void checkProgram();
  const ast::FunctionDecl *findEntry();
  void reportMissingEntry();
  void checkUses(const Usage &usage);
  void checkPrimitiveEntry(const ast::FunctionDecl &entry);
  void checkVertexInput(const ast::VarDecl &variable, const ast::Type *type);

  ast::TranslationUnit &unit;
  ast::Context &context;
  const Options &options;
  Diagnostics &diagnostics;
  /// After a syntax error, what seems to be missing may only have been skipped.
  const bool isTreeComplete;

  ConstantFolder folder;
  Scopes scopes;
  Place place;
  UsageGraph graph;
  /// The entry's input primitive, which is found first because it sizes every AttribArray.
  std::optional<InputPrimitive> input;
  /// The uniforms that stand for OpenGL state, by its name.
  std::map<std::string, ast::VarDecl *> stateVariables;
};

} // namespace facet::frontend
