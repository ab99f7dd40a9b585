// Lowers statements.
#include "frontend/lower/function_lowering.h"

#include "frontend/check/codes.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lower {
namespace {

using ast::StmtKind;
using ir::Op;

ir::FlowHint hintOf(const ast::Stmt &stmt) {
  for (const ast::Attribute &attribute : stmt.attributes) {
    if (attribute.name.text == (stmt.kind == StmtKind::Loop ? "unroll" : "flatten"))
      return ir::FlowHint::Expand;
    if (attribute.name.text == (stmt.kind == StmtKind::Loop ? "loop" : "branch"))
      return ir::FlowHint::Keep;
  }
  return ir::FlowHint::None;
}

/// Calls `visit` for each local variable that `stmt` itself declares. A `static` one may be a global.
void forEachLocal(const ast::Stmt &stmt, llvm::function_ref<void(const ast::VarDecl &)> visit) {
  if (const auto *declarations = stmt.as<ast::DeclStmt>())
    for (const ast::Decl *decl : declarations->decls)
      if (const auto *variable = decl->as<ast::VarDecl>(); variable && variable->role == ast::VarDecl::Role::Local)
        visit(*variable);
}

Value boolean(bool value) { return {ast::scalarType(ast::Scalar::Bool), {ir::Lane::boolean(value)}}; }

} // namespace

bool FunctionLowering::isOpen() const {
  return builder.region->instructions.empty() || !ir::isTerminator(builder.region->terminator().op);
}

void FunctionLowering::fillRegion(ir::Region &region, Op terminator, llvm::function_ref<void()> fill) {
  ir::Region *outer = std::exchange(builder.region, &region);
  if (fill)
    fill();
  if (isOpen())
    builder.append(terminator);
  builder.region = outer;
}

ir::Instruction &FunctionLowering::emitIf(ir::Lane condition, llvm::function_ref<void()> whenTrue,
                                          llvm::function_ref<void()> whenFalse) {
  ir::Instruction &instruction = builder.createIf(condition);
  fillRegion(instruction.thenRegion(), Op::Yield, whenTrue);
  fillRegion(instruction.elseRegion(), Op::Yield, whenFalse);
  return instruction;
}

void FunctionLowering::statements(llvm::ArrayRef<ast::Stmt *> list) {
  for (const ast::Stmt *stmt : list)
    if (stmt && isOpen())
      statement(*stmt);
}

void FunctionLowering::statement(const ast::Stmt &stmt) {
  NodeScope scope(program, stmt.range);
  switch (stmt.kind) {
  case StmtKind::Empty: break;
  case StmtKind::Expr: value(*stmt.to<ast::ExprStmt>().expr); break;
  case StmtKind::Decl: forEachLocal(stmt, [&](const ast::VarDecl &decl) { declare(decl); }); break;
  case StmtKind::Block: statements(stmt.to<ast::BlockStmt>().statements); break;
  case StmtKind::If: branch(stmt.to<ast::IfStmt>()); break;
  case StmtKind::Loop: loop(stmt.to<ast::LoopStmt>()); break;
  case StmtKind::Switch: switchOn(stmt.to<ast::SwitchStmt>()); break;
  case StmtKind::Break: builder.append(Op::Break); break;
  case StmtKind::Continue: continueLoop(); break;
  case StmtKind::Return: {
    const ast::Expr *result = stmt.to<ast::ReturnStmt>().value;
    returnWith(result ? value(*result) : objects.undefined(returnType));
    break;
  }
  case StmtKind::Discard: {
    const ast::Expr *condition = stmt.to<ast::DiscardStmt>().condition;
    builder.append(Op::Discard, (condition ? value(*condition) : boolean(true)).rows);
    break;
  }
  }
}

Place FunctionLowering::initialize(std::string_view name, Value initial, bool mayChange) {
  // An array that is only held would be copied anew wherever it has a dynamic index.
  if (mayChange || (layout.traitsOf(initial.type).hasArray && !isLiteral(initial.rows))) {
    Place variable = objects.create(name, ir::Storage::Local, initial.type);
    objects.store(variable, initial);
    return variable;
  }
  for (const ir::Operand &row : initial.rows)
    if (ir::Value *source = row.singleValue(); source && source->name.empty())
      source->name = program.module.intern(name);
  return objects.hold(std::move(initial));
}

void FunctionLowering::declare(const ast::VarDecl &decl) {
  NodeScope scope(program, decl.name.range);
  // The checker has warned of the others, but could not know yet whether this one changes.
  if (decl.qualifiers.isStatic && decl.isWritten && decl.init && decl.init->isConstant())
    program.diagnostics.warning(
        frontend::codes::ignoredStatic, decl.name.range,
        "'static' is ignored: '{}' starts anew on every call; a static global would keep its value", decl.name.text);
  bool isDynamic = layout.traitsOf(decl.type).isAbstract;
  if (isDynamic)
    dynamicLocals[&decl] = builder.region;
  // A switch makes the variables that its cases share before it starts.
  if (auto shared = locals.find(&decl); shared != locals.end()) {
    if (Place variable = shared->second; decl.init)
      objects.store(variable, value(*decl.init));
  } else if (decl.init) {
    // The variable is in scope in its own initializer, where it has no value yet.
    if (decl.type->isNumeric())
      locals[&decl] = objects.hold(objects.undefined(decl.type));
    Value initial = value(*decl.init);
    bool mayChange = program.mayChange(decl, initial.type);
    locals[&decl] = initialize(decl.name.text, std::move(initial), mayChange);
  } else if (!isDynamic) {
    locals[&decl] = objects.create(decl.name.text, ir::Storage::Local, decl.type);
  }
}

void FunctionLowering::branch(const ast::IfStmt &stmt) {
  ir::Lane condition = scalar(*stmt.condition);
  if (condition.isLiteral()) {
    statements(condition.is(0) ? stmt.elseBranch : stmt.thenBranch);
    return;
  }
  emitIf(condition, [&] { statements(stmt.thenBranch); }, [&] { statements(stmt.elseBranch); }).hint = hintOf(stmt);
}

void FunctionLowering::breakUnless(const ast::Expr &condition) {
  NodeScope scope(program, condition.range);
  ir::Lane test = scalar(condition);
  if (!test.isLiteral())
    emitIf(test, nullptr, [&] { builder.append(Op::Break); });
  else if (test.is(0))
    builder.append(Op::Break);
}

void FunctionLowering::loop(const ast::LoopStmt &stmt) {
  statements(stmt.init);
  NodeScope scope(program, stmt.keywordRange);
  // As in HLSL, `[unroll(n)]` ends the loop after n iterations.
  const auto limited =
      llvm::find_if(stmt.attributes, [](const ast::Attribute &given) { return given.count.has_value(); });
  Place left;
  if (limited != stmt.attributes.end())
    left = initialize("iterations",
                      {ast::scalarType(ast::Scalar::Int), {ir::Lane::number(ir::Scalar::Int, *limited->count)}}, true);
  ir::Instruction &instruction = builder.createLoop();
  instruction.hint = hintOf(stmt);
  breakables.push_back({.loop = &stmt});
  fillRegion(instruction.body(), Op::Continue, [&] {
    if (left.type) {
      const ir::Operand count = objects.load(left).rows.front();
      emitIf(builder.op(Op::Le, {count, ir::Lane::integer(0)})[0], [&] { builder.append(Op::Break); });
      objects.store(left, {left.type, {builder.add(count, ir::Lane::integer(-1))}});
    }
    if (stmt.condition && stmt.form != ast::LoopStmt::Form::DoWhile)
      breakUnless(*stmt.condition);
    statements(stmt.body);
    if (isOpen())
      continueLoop();
  });
  breakables.pop_back();
}

void FunctionLowering::continueLoop() {
  const ast::LoopStmt *stmt = breakables.back().loop;
  if (!stmt) {
    objects.store(breakables.back().continued, boolean(true));
    builder.append(Op::Break);
    return;
  }
  if (stmt->step)
    value(*stmt->step);
  if (stmt->form == ast::LoopStmt::Form::DoWhile)
    breakUnless(*stmt->condition);
  if (isOpen())
    builder.append(Op::Continue);
}

void FunctionLowering::switchOn(const ast::SwitchStmt &stmt) {
  ir::Lane selector = scalar(*stmt.selector);
  for (const ast::SwitchCase &label : stmt.cases)
    for (const ast::Stmt *inner : label.statements)
      forEachLocal(*inner, [&](const ast::VarDecl &decl) {
        locals[&decl] = objects.create(decl.name.text, ir::Storage::Local, decl.type);
      });

  bool isInLoop = llvm::any_of(breakables, [](const Breakable &outer) { return outer.loop; });
  Place continued;
  if (isInLoop)
    continued = initialize("continued", boolean(false), true);
  breakables.push_back({.continued = continued});
  fillRegion(builder.createLoop().body(), Op::Break, [&] { switchCases(stmt, selector); });
  breakables.pop_back();
  if (isInLoop)
    emitIf(objects.load(continued).rows.front()[0], [&] { continueLoop(); });
}

void FunctionLowering::switchCases(const ast::SwitchStmt &stmt, ir::Lane selector) {
  llvm::SmallVector<ir::Operand> matches;
  ir::Operand anyMatches = ir::Lane::boolean(false);
  for (const ast::SwitchCase &label : stmt.cases) {
    matches.push_back(label.value ? builder.op(Op::Eq, {selector, scalar(*label.value)}) : ir::Operand());
    if (label.value)
      anyMatches = builder.op(Op::Or, {anyMatches, matches.back()});
  }

  // A case runs when its own label matches, or when the one before it ran and did not end in a jump.
  ir::Operand fallsThrough;
  for (auto [label, match] : llvm::zip(stmt.cases, matches)) {
    ir::Operand runs = label.value ? match : builder.op(Op::Not, {anyMatches});
    if (!fallsThrough.empty())
      runs = builder.op(Op::Or, {fallsThrough, runs});
    const std::vector<ast::Stmt *> &body = label.statements;
    bool jumps = !body.empty() && emitIf(runs[0], [&] { statements(body); }).thenRegion().terminator().op != Op::Yield;
    fallsThrough = jumps ? ir::Operand() : runs;
  }
}

} // namespace facet::lower
