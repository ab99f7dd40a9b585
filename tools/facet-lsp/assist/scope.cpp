#include "tools/facet-lsp/assist/scope.h"

#include "frontend/check/swizzles.h"
#include "frontend/parse/parse.h"

#include <algorithm>

namespace facet::lsp {

using namespace ast;
using frontend::TokenKind;

namespace {

/// Text of another file stands where it is included, and what the command line defines comes before everything.
bool precedes(SourceRange range, const Site &site) {
  for (; range.isValid(); range = site.sources.includedFrom(range.file))
    for (SourceRange here{site.cursor.file, site.cursor.word.begin}; here.isValid();
         here = site.sources.includedFrom(here.file))
      if (here.file == range.file)
        return range.begin < here.begin;
  return true;
}

const StructDecl *recordDefinedBy(const Decl &decl) {
  if (const auto *record = decl.as<StructDecl>())
    return record;
  const TypeSpec *spec = decl.is<VarDecl>()       ? decl.to<VarDecl>().spec
                         : decl.is<TypedefDecl>() ? decl.to<TypedefDecl>().spec
                                                  : nullptr;
  while (spec && spec->element)
    spec = spec->element;
  return spec ? spec->definition : nullptr;
}

/// Follows the path to the cursor. At each level, that is the last item which begins before it.
class ScopeFinder {
public:
  explicit ScopeFinder(const Site &site) : site(site), cursor(site.cursor) {}

  Scope run() {
    declareAll(site.tree.decls);
    std::ranges::reverse(scope.decls);
    return std::move(scope);
  }

private:
  /// Half-written code ends at its last token, which may lie before the cursor.
  bool reaches(SourceRange range) const {
    if (range.file != cursor.file || range.begin >= cursor.offset)
      return false;
    const frontend::Token last = cursor.last();
    const bool isFinished = last.is(TokenKind::Semicolon) || last.is(TokenKind::RightBrace);
    return cursor.offset < range.end || (!cursor.isInDirective && last.range.end <= range.end && !isFinished);
  }
  bool holds(const Stmt *stmt) const {
    if (!stmt || stmt->range.file != cursor.file)
      return false;
    const auto *loop = stmt->as<LoopStmt>();
    return reaches(stmt->range) || cursor.isOpenAt(stmt->range.begin) || (loop && holds(loop->body));
  }

  void declare(const Decl &decl) {
    if (const StructDecl *record = recordDefinedBy(decl); record && record != &decl)
      declare(*record);
    if (const auto *buffer = decl.as<BufferDecl>(); buffer && buffer->object.empty()) {
      scope.decls.insert(scope.decls.end(), buffer->members.begin(), buffer->members.end());
    } else if (buffer) {
      for (const VarDecl *global : site.tree.globals)
        if (global->name.range == buffer->object.range)
          scope.decls.push_back(global);
    } else if (!decl.name.empty() && !decl.is<TechniqueDecl>() && precedes(decl.name.range, site)) {
      scope.decls.push_back(&decl);
    }
  }

  void declareAll(std::span<Decl *const> decls) {
    const Decl *last = nullptr;
    for (const Decl *decl : decls)
      if (precedes(decl->range, site))
        declare(*(last = decl));
    if (last)
      enter(*last);
  }

  void enter(const Decl &decl) {
    if (const auto *function = decl.as<FunctionDecl>())
      return enterFunction(*function);
    const StructDecl *record = recordDefinedBy(decl);
    if (!record || !reaches(record->range))
      return;
    scope.record = record;
    declareAll(record->members);
  }

  void enterFunction(const FunctionDecl &function) {
    const bool isInBody = holds(function.body);
    if (!isInBody && !reaches(function.range))
      return;
    scope.function = &function;
    scope.isInBody = isInBody;
    if (!isInBody)
      return;
    if (function.owner)
      scope.decls.insert(scope.decls.end(), function.owner->members.begin(), function.owner->members.end());
    for (const VarDecl *parameter : function.parameters)
      declare(*parameter);
    visit(function.body);
  }

  void visitAll(std::span<Stmt *const> statements) {
    const Stmt *last = nullptr;
    for (const Stmt *stmt : statements) {
      if (!precedes(stmt->range, site))
        break;
      if (const auto *declaration = stmt->as<DeclStmt>())
        declareAll(declaration->decls);
      last = stmt;
    }
    visit(last);
  }

  void visit(const Stmt *stmt) {
    if (const auto *branch = stmt ? stmt->as<IfStmt>() : nullptr)
      return visit(holds(branch->elseBranch) ? branch->elseBranch : branch->thenBranch);
    if (!holds(stmt))
      return;
    if (const auto *block = stmt->as<BlockStmt>()) {
      visitAll(block->statements);
    } else if (const auto *loop = stmt->as<LoopStmt>()) {
      if (loop->init)
        visitAll({&loop->init, 1});
      visit(loop->body);
    } else if (const auto *choice = stmt->as<SwitchStmt>()) {
      for (const SwitchCase &label : choice->cases)
        visitAll(label.statements);
    }
  }

  const Site &site;
  const Cursor &cursor;
  Scope scope;
};

/// Searches without recursion, since a long sum is a deep tree.
class AccessFinder {
public:
  explicit AccessFinder(SourceRange dot) : dot(dot) {}

  std::optional<Access> run(const Scope &scope) {
    if (scope.function)
      add(scope.function->body);
    else if (!scope.decls.empty())
      add(scope.decls.front());
    while (!pending.empty()) {
      const Expr *expr = pending.back();
      pending.pop_back();
      if (!expr || !holdsDot(expr->range))
        continue;
      if (const Expr *base = baseOf(*expr); base && base->range.end <= dot.begin)
        if (!expr->is<CallExpr>() || expr->to<CallExpr>().name.range.begin > dot.begin)
          return Access{expr, base};
      addOperands(*expr);
    }
    return std::nullopt;
  }

private:
  bool holdsDot(SourceRange range) const {
    return range.file == dot.file && range.begin <= dot.begin && dot.begin < range.end;
  }

  static const Expr *baseOf(const Expr &expr) {
    if (const auto *member = expr.as<MemberExpr>())
      return member->base;
    if (const auto *swizzle = expr.as<SwizzleExpr>())
      return swizzle->base;
    if (const auto *length = expr.as<LengthExpr>())
      return length->base;
    return expr.is<CallExpr>() ? expr.to<CallExpr>().object : nullptr;
  }

  void add(const Expr *expr) { pending.push_back(expr); }
  void add(const Decl *decl) { add(decl->is<VarDecl>() ? decl->to<VarDecl>().init : nullptr); }
  void add(const SwitchCase &label) { addAll(label.value, label.statements); }
  template <typename Item> void add(const std::vector<Item> &items) {
    for (const Item &item : items)
      add(item);
  }
  template <typename... Parts> void addAll(const Parts &...parts) { (add(parts), ...); }

  void add(const Stmt *stmt) {
    if (!stmt || !holdsDot(stmt->range))
      return;
    switch (stmt->kind) {
    case StmtKind::Expr: return add(stmt->to<ExprStmt>().expr);
    case StmtKind::Decl: return add(stmt->to<DeclStmt>().decls);
    case StmtKind::Block: return add(stmt->to<BlockStmt>().statements);
    case StmtKind::If: {
      const auto &branch = stmt->to<IfStmt>();
      return addAll(branch.condition, branch.thenBranch, branch.elseBranch);
    }
    case StmtKind::Loop: {
      const auto &loop = stmt->to<LoopStmt>();
      return addAll(loop.init, loop.condition, loop.step, loop.body);
    }
    case StmtKind::Switch: return addAll(stmt->to<SwitchStmt>().selector, stmt->to<SwitchStmt>().cases);
    case StmtKind::Return: return add(stmt->to<ReturnStmt>().value);
    case StmtKind::Discard: return add(stmt->to<DiscardStmt>().condition);
    case StmtKind::Empty:
    case StmtKind::Break:
    case StmtKind::Continue: return;
    }
  }

  void addOperands(const Expr &expr) {
    switch (expr.kind) {
    case ExprKind::Member:
    case ExprKind::Swizzle:
    case ExprKind::Length: return add(baseOf(expr));
    case ExprKind::Index: return addAll(expr.to<IndexExpr>().base, expr.to<IndexExpr>().index);
    case ExprKind::Unary: return add(expr.to<UnaryExpr>().operand);
    case ExprKind::Binary: return addAll(expr.to<BinaryExpr>().left, expr.to<BinaryExpr>().right);
    case ExprKind::Assign: return addAll(expr.to<AssignExpr>().target, expr.to<AssignExpr>().value);
    case ExprKind::Conditional: {
      const auto &choice = expr.to<ConditionalExpr>();
      return addAll(choice.condition, choice.whenTrue, choice.whenFalse);
    }
    case ExprKind::Comma: return addAll(expr.to<CommaExpr>().left, expr.to<CommaExpr>().right);
    case ExprKind::Call: return addAll(baseOf(expr), expr.to<CallExpr>().arguments);
    case ExprKind::Construct: return add(expr.to<ConstructExpr>().arguments);
    case ExprKind::InitList: return add(expr.to<InitListExpr>().elements);
    case ExprKind::Convert: return add(expr.to<ConvertExpr>().operand);
    case ExprKind::Bound: return add(expr.to<BoundExpr>().value);
    case ExprKind::Error:
    case ExprKind::Literal:
    case ExprKind::String:
    case ExprKind::Name:
    case ExprKind::StateBlock:
    case ExprKind::Compile: return;
    }
  }

  SourceRange dot;
  std::vector<const Expr *> pending;
};

const Type *elementType(const Type *type) {
  if (!type || type->element)
    return type ? type->element : nullptr;
  return type->isMatrix()   ? vectorType(type->scalar, type->columns)
         : type->isVector() ? scalarType(type->scalar)
                            : nullptr;
}

template <typename Decls> const Type *variableType(const Decls &decls, std::string_view name) {
  for (const Decl *decl : decls)
    if (decl->is<VarDecl>() && decl->name.text == name)
      return decl->to<VarDecl>().type;
  return nullptr;
}

const Type *memberType(const Type *base, std::string_view name) {
  if (!base || !base->isNumeric())
    return base && base->decl ? variableType(base->decl->fields, name) : nullptr;
  const frontend::Swizzle swizzle = frontend::parseSwizzle(name, base);
  const auto lanes = static_cast<unsigned>(swizzle.components.size());
  return swizzle.fault.empty() ? scalarOrVectorType(base->scalar, lanes) : nullptr;
}

/// Types a chain of names, members and indices that ends at token `last`, for text that the tree does not hold: what
/// recovery skipped, an inactive region or a macro's body.
const Type *typeOfChain(const Cursor &cursor, const Scope &scope, size_t last, unsigned depth = 0) {
  const frontend::Token token = cursor.at(last);
  if (depth > frontend::maxNesting)
    return nullptr;
  if (const std::optional<size_t> opening = cursor.openingOf(last); opening && token.is(TokenKind::RightBracket))
    return elementType(typeOfChain(cursor, scope, *opening - 1, depth + 1));
  if (!token.is(TokenKind::Identifier))
    return nullptr;
  if (cursor.at(last - 1).is(TokenKind::Dot) && !token.startsLine)
    return memberType(typeOfChain(cursor, scope, last - 2, depth + 1), token.text);
  return variableType(scope.decls, token.text);
}

} // namespace

Scope scopeAt(const Site &site) { return ScopeFinder(site).run(); }

std::vector<const frontend::Macro *> macrosAt(const Site &site) {
  std::vector<bool> isUndefined(site.program.macros.size());
  for (const frontend::MacroUse &use : site.program.macroUses) {
    const std::string_view before = site.sources.text(use.range.file).substr(0, use.range.begin);
    const auto trimmed = [](std::string_view text) { return text.substr(0, text.find_last_not_of(" \t") + 1); };
    if (std::string_view head = trimmed(before); head.ends_with("undef") && precedes(use.range, site))
      isUndefined[use.macro] = trimmed(head.substr(0, head.rfind('u'))).ends_with('#');
  }
  std::vector<const frontend::Macro *> macros;
  for (size_t i = isUndefined.size(); i-- > 0;)
    if (!isUndefined[i] && precedes(site.program.macros[i].range, site))
      macros.push_back(&site.program.macros[i]);
  return macros;
}

std::optional<Access> accessAt(const Site &site, const Scope &scope, size_t dot) {
  return AccessFinder(site.cursor.at(dot).range).run(scope);
}

const Type *typeBefore(const Site &site, const Scope &scope, size_t dot) {
  if (const Type *type = typeOfChain(site.cursor, scope, dot - 1))
    return type;
  const std::optional<Access> access = accessAt(site, scope, dot);
  return access ? access->base->type : nullptr;
}

} // namespace facet::lsp
