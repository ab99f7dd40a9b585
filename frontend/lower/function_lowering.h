// Lowers the statements and expressions of one function.
#pragma once

#include "frontend/lower/program.h"

namespace facet::lower {

/// An argument of a call to one of the program's functions.
struct Argument {
  ParameterShape shape;
  /// What is passed in. Empty for an `out` parameter, and for an argument that is read where it lies.
  Rows rows;
  /// Where an output is copied to.
  std::optional<Place> destination;
};

class FunctionLowering {
public:
  /// One that is never asked to `define` lowers what stands outside all functions.
  explicit FunctionLowering(Program &program)
      : program(program), builder(program.builder), objects(program.objects), layout(program.layout) {}

  Value value(const ast::Expr &expr);
  /// Calls a function that has a body, and copies its outputs back.
  Value call(const ast::FunctionDecl &callee, llvm::ArrayRef<Argument> arguments);
  Argument argument(const ast::Expr &expr, const ast::VarDecl &parameter);

private:
  // evaluation_order.cpp
  bool mayWrite(const ast::Expr &expr) const;
  bool operandsMayWrite(const ast::Expr &expr) const;
  void runEffectsIn(const ast::Expr &expr);

  // expressions.cpp
  Value compute(const ast::Expr &expr);
  /// Any expression has a place: that of a temporary, if no other.
  Place place(const ast::Expr &expr);
  Place placeOfName(const ast::NameExpr &name);
  Value unary(const ast::UnaryExpr &expr);
  Value binary(ast::BinaryOp op, const Value &left, const Value &right);
  Value assign(const ast::AssignExpr &expr);
  /// Gives a local unsized array or interface the type of the value that is assigned to it.
  Value assignDynamic(const ast::VarDecl &decl, const ast::Expr &source);
  Value conditional(const ast::ConditionalExpr &expr);
  Value construct(const ast::ConstructExpr &expr);
  ir::Lane scalar(const ast::Expr &expr) { return value(expr).rows.front()[0]; }

  // statements.cpp
  void statement(const ast::Stmt &stmt);
  void statements(llvm::ArrayRef<ast::Stmt *> list);
  void declare(const ast::VarDecl &decl);
  /// Makes the object of a local or a parameter that starts as `initial`.
  Place initialize(std::string_view name, Value initial, bool mayChange);
  void branch(const ast::IfStmt &stmt);
  void loop(const ast::LoopStmt &stmt);
  void breakUnless(const ast::Expr &condition);
  void continueLoop();
  void switchOn(const ast::SwitchStmt &stmt);
  void switchCases(const ast::SwitchStmt &stmt, ir::Lane selector);
  /// Fills a region, and ends it with `terminator` if `fill` leaves it open.
  void fillRegion(ir::Region &region, ir::Op terminator, llvm::function_ref<void()> fill);
  ir::Instruction &emitIf(ir::Lane condition, llvm::function_ref<void()> whenTrue,
                          llvm::function_ref<void()> whenFalse = nullptr);
  /// Says whether the current region still lacks its terminator.
  bool isOpen() const;

  // calls.cpp
  Value call(const ast::CallExpr &expr);
  Value callStandard(const ast::CallExpr &expr);
  Argument passIn(const Place &source, const ast::Type *type);
  const ast::FunctionDecl &definitionOf(const ast::FunctionDecl &callee, const ast::Type *objectType);
  Instance instantiate(const ast::FunctionDecl &callee, std::vector<ParameterShape> parameters);
  void define(const ast::FunctionDecl &decl, Instance &instance);
  Place receive(std::string_view name, const ParameterShape &shape, bool mayChange);
  void returnWith(const Value &result);

  // emits.cpp
  void callPrimitive(const ast::CallExpr &expr);
  Origin originOf(const ast::Expr &expr);
  Origin originOfElement(const ast::IndexExpr &expr);

  /// A loop or switch around the current statement.
  struct Breakable {
    /// Null for a switch.
    const ast::LoopStmt *loop = nullptr;
    /// A switch is a loop of one pass, so a `continue` in it sets this flag and breaks.
    Place continued;
  };

  Program &program;
  ir::Builder &builder;
  Objects &objects;
  Layout &layout;

  llvm::DenseMap<const ast::VarDecl *, Place> locals;
  /// The locals that are unsized arrays or interfaces, each with the region that declares it.
  llvm::DenseMap<const ast::VarDecl *, const ir::Region *> dynamicLocals;
  /// What the parameters without a semantic inherit from their arguments.
  llvm::DenseMap<const ast::VarDecl *, Origin> inherited;
  /// A method's object.
  Place self;
  /// What each `return` hands back after the return value.
  std::vector<Place> outputs;
  /// An abstract one becomes that of the first `return`.
  const ast::Type *returnType = nullptr;
  std::vector<Breakable> breakables;
  /// The parts of the expression at hand that have run before the rest, until the rest takes their values.
  llvm::DenseMap<const ast::Expr *, Value> finished;
  bool hasRunEffects = false;
};

} // namespace facet::lower
