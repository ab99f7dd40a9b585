#include "frontend/check/unset_reads.h"

#include "frontend/check/components.h"
#include "frontend/check/unset_reads_codes.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SetVector.h>

#include <algorithm>
#include <utility>

namespace facet::frontend {
namespace {

using namespace ast;

/// Says whether a new variable of this plain type has fields that need no assignment.
bool hasPresetFields(const Type *type) {
  if (type->isArray())
    return hasPresetFields(type->element);
  return type->isStruct() && std::ranges::any_of(type->decl->fields, [](const VarDecl *field) {
           return field->init || field->qualifiers.isStatic || field->qualifiers.uniform ||
                  hasPresetFields(field->type);
         });
}

struct UnsetRead {
  const VarDecl *variable;
  Components components;
  SourceRange range;
};

/// Walks one function in the order of its source, and gathers what may have been set.
class UnsetReadFinder {
public:
  using Functions = llvm::SetVector<const FunctionDecl *>;

  UnsetReadFinder(const FunctionDecl &function, bool isEntry, Functions &callees, Diagnostics &diagnostics)
      : function(function), isEntry(isEntry), callees(callees), diagnostics(diagnostics) {}

  void run() {
    for (const VarDecl *parameter : function.parameters)
      if (!parameter->isInput() && !parameter->init)
        follow(*parameter);
    walk(function.body);
    for (const VarDecl *parameter : function.parameters)
      checkOutput(*parameter, parameter->name.range);
    for (const UnsetRead &result : returned)
      checkOutput(*result.variable, result.range);
  }

private:
  void follow(const VarDecl &variable) {
    const Extent extent = extentOf(variable.type);
    if (extent.isPlain && extent.components <= maxFollowedComponents && !hasPresetFields(variable.type))
      maybeSet[&variable].reset();
  }

  /// One warning for a variable is enough, so it is not followed further.
  void report(const UnsetRead &read) {
    if (!maybeSet.erase(read.variable))
      return;
    const Name &name = read.variable->name;
    diagnostics
        .warning(codes::unsetRead, read.range, "'{}' is read before it is set",
                 spellPart(std::string(name.text), read.variable->type, read.components))
        .note(name.range, "{}",
              read.variable->isOutput() ? "an 'out' parameter starts with no value; 'inout' passes one in"
                                        : "it is declared here with no value");
  }

  /// Each field of an entry's struct is an output of its own. Lanes that are left out are common, and meant.
  void checkOutput(const VarDecl &variable, SourceRange range) {
    if (const auto found = maybeSet.find(&variable); found != maybeSet.end() && !variable.name.empty()) {
      checkOutput(std::string(variable.name.text), variable.type, found->second, range);
      maybeSet.erase(found);
    }
  }

  void checkOutput(const std::string &name, const Type *type, Components set, SourceRange range) {
    if ((set & componentSpan(0, componentCount(type))).none()) {
      diagnostics.warning(codes::unsetOutput, range, "output '{}' is never set", name);
    } else if (isEntry && type->isStruct()) {
      for (const VarDecl *field : type->decl->fields) {
        checkOutput(fmt::format("{}.{}", name, field->name.text), field->type, set, range);
        set >>= componentCount(field->type);
      }
    }
  }

  /// A struct or array is often copied while parts of it are still unset, so it only needs some part.
  void read(const NamedPart &part, const Expr &expr) {
    const auto found = maybeSet.find(part.variable);
    if (found == maybeSet.end())
      return;
    Components unset;
    for (const Components &choice : part.choices) {
      if ((choice & found->second).none())
        unset |= choice;
      else if (!expr.type->isNumeric())
        return;
    }
    if (unset.none())
      return;
    if (loopDepth > 0 && isGuarded)
      deferred.push_back({part.variable, unset, expr.range});
    else
      report({part.variable, unset, expr.range});
  }

  void write(const NamedPart &part) {
    const auto found = maybeSet.find(part.variable);
    if (found == maybeSet.end())
      return;
    const Components before = found->second;
    for (const Components &choice : part.choices)
      found->second |= choice;
    if (found->second != before)
      writes.emplace_back(part.variable, found->second ^ before);
  }

  NamedPart locateVariable(const VarDecl *variable) const {
    if (!maybeSet.contains(variable))
      return {};
    NamedPart part{variable, std::vector<Components>(componentCount(variable->type))};
    for (size_t i = 0; i < part.choices.size(); ++i)
      part.choices[i].set(i);
    return part;
  }

  NamedPart locateField(const MemberExpr &expr) {
    const NamedPart base = locate(*expr.base);
    if (!base.variable)
      return {};
    size_t offset = 0;
    for (const VarDecl *field : expr.base->type->decl->fields) {
      if (field == expr.field)
        return base.slice(offset, componentCount(expr.type));
      offset += componentCount(field->type);
    }
    return {};
  }

  NamedPart locateLanes(const SwizzleExpr &expr) {
    const NamedPart base = locate(*expr.base);
    NamedPart part{base.variable};
    if (base.variable)
      for (const unsigned component : expr.components)
        part.choices.push_back(base.choices[component]);
    return part;
  }

  NamedPart locateElement(const IndexExpr &expr) {
    const NamedPart base = locate(*expr.base);
    evaluate(expr.index);
    if (!base.variable)
      return {};
    const size_t stride = componentCount(expr.type);
    if (expr.index->isConstant() && expr.index->constant[0] >= 0)
      return base.slice(static_cast<size_t>(expr.index->constant[0]) * stride, stride);
    NamedPart part{base.variable, std::vector<Components>(stride)};
    for (size_t i = 0; i < base.choices.size(); ++i)
      part.choices[i % stride] |= base.choices[i];
    return part;
  }

  /// A conversion that drops components does not read them.
  NamedPart locateConverted(const ConvertExpr &expr) {
    NamedPart operand = locate(*expr.operand);
    if (expr.form == ConvertExpr::Form::Leading)
      return operand.slice(0, componentCount(expr.type));
    if (expr.form == ConvertExpr::Form::Smear)
      read(operand, *expr.operand);
    if (expr.form != ConvertExpr::Form::UpperLeft || !operand.variable)
      return {};
    NamedPart part{operand.variable};
    for (unsigned row = 0; row < expr.type->rows; ++row)
      for (unsigned column = 0; column < expr.type->columns; ++column)
        part.choices.push_back(operand.choices[row * expr.operand->type->columns + column]);
    return part;
  }

  /// Evaluates all of `expr` but the part of a variable that it names, which it returns.
  NamedPart locate(const Expr &expr) {
    switch (expr.kind) {
    case ExprKind::Name: return locateVariable(expr.to<NameExpr>().decl);
    case ExprKind::Member: return locateField(expr.to<MemberExpr>());
    case ExprKind::Swizzle: return locateLanes(expr.to<SwizzleExpr>());
    case ExprKind::Index: return locateElement(expr.to<IndexExpr>());
    case ExprKind::Convert: return locateConverted(expr.to<ConvertExpr>());
    case ExprKind::Bound: return locate(*expr.to<BoundExpr>().value);
    case ExprKind::Unary: evaluate(expr.to<UnaryExpr>().operand); break;
    case ExprKind::Binary: evaluateBinary(expr.to<BinaryExpr>()); break;
    case ExprKind::Assign: assign(expr.to<AssignExpr>()); break;
    case ExprKind::Conditional: choose(expr.to<ConditionalExpr>()); break;
    case ExprKind::Call: call(expr.to<CallExpr>()); break;
    case ExprKind::Comma:
      evaluate(expr.to<CommaExpr>().left);
      evaluate(expr.to<CommaExpr>().right);
      break;
    case ExprKind::Construct:
      for (const Expr *argument : expr.to<ConstructExpr>().arguments)
        evaluate(argument);
      break;
    case ExprKind::Error:
    case ExprKind::Literal:
    case ExprKind::String:
    case ExprKind::Length:
    case ExprKind::InitList:
    case ExprKind::StateBlock:
    case ExprKind::Compile: break;
    }
    return {};
  }

  void evaluate(const Expr *expr) {
    if (expr && !expr->isConstant())
      read(locate(*expr), *expr);
  }

  /// Evaluates an operand whose value may go unused.
  void evaluateGuarded(const Expr *expr) {
    const bool wasGuarded = std::exchange(isGuarded, true);
    evaluate(expr);
    isGuarded = wasGuarded;
    lastGuardedOperand = deferred.size();
  }

  void evaluateBinary(const BinaryExpr &expr) {
    evaluate(expr.left);
    if (expr.op == BinaryOp::LogicalAnd || expr.op == BinaryOp::LogicalOr)
      evaluateGuarded(expr.right);
    else
      evaluate(expr.right);
  }

  void choose(const ConditionalExpr &expr) {
    evaluate(expr.condition);
    // `v = test ? value : v` is how code without branches sets a variable on some paths only.
    for (const Expr *arm : {expr.whenTrue, expr.whenFalse})
      if (const auto *name = arm->as<NameExpr>(); !name || name->decl != assigned)
        evaluateGuarded(arm);
  }

  void assign(const AssignExpr &expr) {
    const size_t firstRead = deferred.size();
    const NamedPart target = locate(*expr.target);
    const VarDecl *outer = std::exchange(assigned, target.variable);
    evaluate(expr.value);
    assigned = outer;
    if (expr.op)
      read(target, *expr.target);
    // However often `sum += x` repeats, it does not give `sum` its first value.
    const bool needsItself = std::any_of(deferred.begin() + static_cast<ptrdiff_t>(firstRead), deferred.end(),
                                         [&](const UnsetRead &read) { return overlaps(read, target); });
    if (!needsItself || (!expr.op && lastGuardedOperand > firstRead))
      write(target);
  }

  static bool overlaps(const UnsetRead &read, const NamedPart &part) {
    return read.variable == part.variable && std::ranges::any_of(part.choices, [&](const Components &choice) {
             return (choice & read.components).any();
           });
  }

  /// A callee may only write to its object or to an `inout` argument, so these do not count as read.
  void call(const CallExpr &expr) {
    std::vector<NamedPart> results;
    if (expr.object)
      results.push_back(locate(*expr.object));
    for (size_t i = 0; i < expr.arguments.size(); ++i) {
      if (expr.callee && expr.callee->parameters[i]->isOutput())
        results.push_back(locate(*expr.arguments[i]));
      else
        evaluate(expr.arguments[i]);
    }
    for (const NamedPart &result : results)
      write(result);
    if (expr.callee && expr.callee->definition)
      callees.insert(expr.callee->definition);
  }

  void declare(const VarDecl &variable) {
    if (variable.init)
      evaluate(variable.init);
    else if (!variable.qualifiers.isStatic && variable.role == VarDecl::Role::Local)
      follow(variable);
  }

  void walkIf(const IfStmt &stmt) {
    evaluate(stmt.condition);
    if (stmt.condition->isConstant())
      return walk(stmt.condition->constant[0] != 0 ? stmt.thenBranch : stmt.elseBranch);
    const bool wasGuarded = std::exchange(isGuarded, true);
    const size_t firstWrite = writes.size();
    walk(stmt.thenBranch);
    if (stmt.elseBranch) {
      const size_t endWrite = writes.size();
      markWrites(firstWrite, endWrite, false);
      walk(stmt.elseBranch);
      markWrites(firstWrite, endWrite, true);
    }
    isGuarded = wasGuarded;
  }

  void markWrites(size_t begin, size_t end, bool areDone) {
    for (const auto &[variable, components] : std::span(writes).subspan(begin, end - begin))
      if (const auto found = maybeSet.find(variable); found != maybeSet.end())
        found->second = areDone ? found->second | components : found->second & ~components;
  }

  void walkLoop(const LoopStmt &loop) {
    walk(loop.init);
    // An inner loop may have no pass at first, so it guards its body as an `if` does.
    const bool wasGuarded = std::exchange(isGuarded, loopDepth++ > 0);
    const bool testsLast = loop.form == LoopStmt::Form::DoWhile;
    evaluate(testsLast ? nullptr : loop.condition);
    walk(loop.body);
    evaluate(testsLast ? loop.condition : loop.step);
    isGuarded = wasGuarded;
    if (--loopDepth > 0)
      return;
    for (const UnsetRead &read : std::exchange(deferred, {}))
      if ((maybeSet.lookup(read.variable) & read.components).none())
        report(read);
    lastGuardedOperand = 0;
  }

  void walkSwitch(const SwitchStmt &stmt) {
    evaluate(stmt.selector);
    const bool wasGuarded = std::exchange(isGuarded, true);
    for (const SwitchCase &label : stmt.cases)
      for (const Stmt *inner : label.statements)
        walk(inner);
    isGuarded = wasGuarded;
  }

  void walkReturn(const ReturnStmt &stmt) {
    const NameExpr *name = stmt.value ? stmt.value->as<NameExpr>() : nullptr;
    if (isEntry && name && name->type->isStruct())
      returned.push_back({name->decl, {}, name->range});
    else
      evaluate(stmt.value);
  }

  void walk(const Stmt *stmt) {
    switch (stmt ? stmt->kind : StmtKind::Empty) {
    case StmtKind::Empty:
    case StmtKind::Break:
    case StmtKind::Continue: break;
    case StmtKind::Expr: locate(*stmt->to<ExprStmt>().expr); break;
    case StmtKind::Decl:
      for (const Decl *decl : stmt->to<DeclStmt>().decls)
        if (const auto *variable = decl->as<VarDecl>())
          declare(*variable);
      break;
    case StmtKind::Block:
      for (const Stmt *inner : stmt->to<BlockStmt>().statements)
        walk(inner);
      break;
    case StmtKind::If: walkIf(stmt->to<IfStmt>()); break;
    case StmtKind::Loop: walkLoop(stmt->to<LoopStmt>()); break;
    case StmtKind::Switch: walkSwitch(stmt->to<SwitchStmt>()); break;
    case StmtKind::Return: walkReturn(stmt->to<ReturnStmt>()); break;
    case StmtKind::Discard: evaluate(stmt->to<DiscardStmt>().condition); break;
    }
  }

  const FunctionDecl &function;
  const bool isEntry;
  Functions &callees;
  Diagnostics &diagnostics;

  /// Of each variable that is followed.
  llvm::DenseMap<const VarDecl *, Components> maybeSet;
  /// What each write added to `maybeSet`, so that an `else` can do without those of its `if`.
  std::vector<std::pair<const VarDecl *, Components>> writes;
  /// The structs that the entry returns.
  std::vector<UnsetRead> returned;
  /// The variable whose new value is being evaluated.
  const VarDecl *assigned = nullptr;

  unsigned loopDepth = 0;
  /// Whether the first pass of the outermost loop may skip this code.
  bool isGuarded = false;
  /// Guarded reads, which may see a write of an earlier pass. They are judged at the end of the outermost loop.
  std::vector<UnsetRead> deferred;
  /// The size of `deferred` after the last operand whose value may go unused.
  size_t lastGuardedOperand = 0;
};

} // namespace

void warnOfUnsetReads(const TranslationUnit &unit, Diagnostics &diagnostics) {
  UnsetReadFinder::Functions functions;
  if (unit.entry)
    functions.insert(unit.entry);
  else
    for (const Decl *decl : unit.decls)
      if (const auto *function = decl->as<FunctionDecl>(); function && function->body)
        functions.insert(function);
  for (size_t i = 0; i < functions.size(); ++i)
    if (const FunctionDecl *function = functions[i]; function->body)
      UnsetReadFinder(*function, function == unit.entry, functions, diagnostics).run();
}

} // namespace facet::frontend
