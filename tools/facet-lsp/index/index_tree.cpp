// The declarations of a checked tree, and the uses that the checker resolved.
#include "tools/facet-lsp/index/index_builder.h"

#include <algorithm>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <utility>

namespace facet::lsp {
namespace {

using namespace ast;
using Role = Occurrence::Role;

bool areOneFunction(const FunctionDecl &a, const FunctionDecl &b) {
  return a.owner == b.owner && a.profile == b.profile &&
         (!a.definition || !b.definition || a.definition == b.definition) &&
         std::ranges::equal(a.parameters, b.parameters, {}, &VarDecl::type, &VarDecl::type);
}

/// Returns the struct that a declaration gives its own name to, as `struct S;` and `typedef struct S {} S;` do.
const StructDecl *structNamedBy(const Decl &decl) {
  const auto *alias = decl.as<TypedefDecl>();
  const Type *type = alias && alias->spec ? alias->spec->type : nullptr;
  if (const auto *record = decl.as<StructDecl>())
    type = record->type;
  return type && type->decl && type->decl->name.text == decl.name.text ? type->decl : nullptr;
}

bool isDefinition(const Decl &decl) {
  if (const auto *function = decl.as<FunctionDecl>())
    return function->body != nullptr;
  if (const auto *variable = decl.as<VarDecl>())
    return !variable->qualifiers.isExtern;
  return !decl.is<StructDecl>() || decl.to<StructDecl>().hasBody;
}

class TreeIndexer {
public:
  explicit TreeIndexer(IndexBuilder &builder) : builder(builder) {}

  void visit(const Decl &decl) {
    if (!visited.insert(&decl).second)
      return;
    excludeAnnotations(decl.annotations);
    switch (decl.kind) {
    case DeclKind::Var: return visitVariable(decl.to<VarDecl>());
    case DeclKind::Function: return visitFunction(decl.to<FunctionDecl>());
    case DeclKind::Struct: return visitStruct(decl.to<StructDecl>());
    case DeclKind::Typedef: visit(decl.to<TypedefDecl>().spec); return declare(decl, SymbolKind::Typedef);
    case DeclKind::Buffer: return visitBuffer(decl.to<BufferDecl>());
    case DeclKind::Technique:
      for (const Pass &pass : decl.to<TechniqueDecl>().passes) {
        builder.exclude(pass.name.range);
        excludeAnnotations(pass.annotations);
      }
      return declare(decl, SymbolKind::Technique);
    }
  }

  void declareBufferObject(const VarDecl &object) {
    if (visited.insert(&object).second)
      declare(object, SymbolKind::Global);
  }

private:
  /// Where declarations now go.
  struct Scope {
    SourceRange range;
    SymbolKind variables = SymbolKind::Global;
    const StructDecl *owner = nullptr;
  };

  template <typename Body> void within(Scope inner, Body body) {
    const Scope outer = std::exchange(scope, inner);
    body();
    scope = outer;
  }

  void excludeAnnotations(llvm::ArrayRef<VarDecl *> annotations) {
    for (const VarDecl *annotation : annotations)
      builder.exclude(annotation->name.range);
  }

  /// A method may use a member before the walk reaches it, so a use may make the symbol that `declare` then completes.
  SymbolId symbolFor(const Decl &decl) {
    if (const auto found = ids.find(&decl); found != ids.end())
      return found->second;
    if (const StructDecl *record = structNamedBy(decl); record && record != &decl)
      return symbolFor(*record);
    if (const auto *function = decl.as<FunctionDecl>())
      for (const SymbolId id : builder.named(decl.name.text))
        if (const Decl *other = builder.symbol(id).decl;
            other && other->is<FunctionDecl>() && areOneFunction(*function, other->to<FunctionDecl>()))
          return ids[&decl] = id;
    return ids[&decl] = builder.addSymbol({.name = decl.name.text, .decl = &decl});
  }

  /// An `extern` variable and a typedef may be declared again.
  void mergeWithEarlier(const Decl &decl, SymbolKind kind) {
    if (scope.range.isValid() || (kind != SymbolKind::Global && kind != SymbolKind::Typedef))
      return;
    for (const SymbolId id : builder.named(decl.name.text))
      if (const Symbol &earlier = builder.symbol(id); earlier.kind == kind && !earlier.scope.isValid())
        ids.try_emplace(&decl, id);
  }

  void declare(const Decl &decl, SymbolKind kind) {
    if (decl.name.empty())
      return;
    mergeWithEarlier(decl, kind);
    const SymbolId id = symbolFor(decl);
    Symbol &symbol = builder.symbol(id);
    if (symbol.decl == &decl) {
      symbol.kind = kind;
      symbol.scope = scope.range;
      symbol.owner = scope.owner;
    } else if (isDefinition(decl) && !isDefinition(*symbol.decl)) {
      symbol.decl = &decl;
    }
    record(decl.name, {.symbol = id, .role = isDefinition(decl) ? Role::Definition : Role::Declaration});
  }

  /// Of `Outer::member` only the last word is the symbol's.
  void record(Name name, Occurrence occurrence) {
    name.text = builder.symbol(occurrence.symbol).name;
    if (name.range.isValid() && name.range.expansion == 0)
      if (const std::string_view written = builder.sources.text(name.range);
          written.size() > name.text.size() && written.ends_with(name.text)) {
        name.range.begin = name.range.end - static_cast<uint32_t>(name.text.size());
        occurrence.isMember = true;
      }
    builder.addName(name, occurrence);
  }

  void use(const Name &name, const Decl *decl, Occurrence occurrence) {
    if (!decl || decl->name.empty())
      return;
    occurrence.symbol = symbolFor(*decl);
    record(name, occurrence);
  }

  void visit(const Binding &binding) {
    builder.addSemantic(binding.semantic);
    builder.addSemantic(binding.registerName);
  }

  void visitVariable(const VarDecl &variable) {
    visit(variable.binding);
    visit(variable.spec);
    declare(variable, scope.variables);
    visit(variable.init);
  }

  void visitFunction(const FunctionDecl &function) {
    visit(function.binding);
    visit(function.returnSpec);
    declare(function, function.owner ? SymbolKind::Method : SymbolKind::Function);
    within({function.range, SymbolKind::Parameter}, [&] {
      for (const VarDecl *parameter : function.parameters)
        visit(*parameter);
      scope.variables = SymbolKind::Local;
      if (function.body)
        visitAll(function.body->statements);
    });
  }

  void visitStruct(const StructDecl &decl) {
    declare(decl, decl.isInterface ? SymbolKind::Interface : SymbolKind::Struct);
    if (decl.interface && decl.interface->name.text == decl.base.text)
      use(decl.base, decl.interface, {});
    within({decl.range, SymbolKind::Field, &decl}, [&] {
      for (const Decl *member : decl.members)
        visit(*member);
    });
  }

  void visitBuffer(const BufferDecl &buffer) {
    declare(buffer, SymbolKind::Buffer);
    within(buffer.object.empty() ? scope : Scope{buffer.range, SymbolKind::Field}, [&] {
      for (const VarDecl *member : buffer.members)
        visit(*member);
    });
  }

  void visit(const TypeSpec *spec) {
    if (!spec)
      return;
    if (spec->definition)
      visit(*spec->definition);
    else
      use(spec->name, spec->decl, {});
    visit(spec->element);
    visitAll(spec->sizes);
  }

  template <typename Node> void visitAll(const std::vector<Node *> &nodes) {
    for (const Node *node : nodes)
      visit(node);
  }

  void visit(const Stmt *stmt) {
    if (!stmt)
      return;
    const bool opensScope = stmt->is<BlockStmt>() || stmt->is<LoopStmt>() || stmt->is<SwitchStmt>();
    within({opensScope ? stmt->range : scope.range, SymbolKind::Local}, [&] { visitParts(*stmt); });
  }

  void visitParts(const Stmt &stmt) {
    switch (stmt.kind) {
    case StmtKind::Expr: return visit(stmt.to<ExprStmt>().expr);
    case StmtKind::Decl:
      for (const Decl *decl : stmt.to<DeclStmt>().decls)
        visit(*decl);
      return;
    case StmtKind::Block: return visitAll(stmt.to<BlockStmt>().statements);
    case StmtKind::If:
      visit(stmt.to<IfStmt>().condition);
      visit(stmt.to<IfStmt>().thenBranch);
      return visit(stmt.to<IfStmt>().elseBranch);
    case StmtKind::Loop:
      visit(stmt.to<LoopStmt>().init);
      visit(stmt.to<LoopStmt>().condition);
      visit(stmt.to<LoopStmt>().step);
      return visit(stmt.to<LoopStmt>().body);
    case StmtKind::Switch:
      visit(stmt.to<SwitchStmt>().selector);
      for (const SwitchCase &label : stmt.to<SwitchStmt>().cases) {
        visit(label.value);
        visitAll(label.statements);
      }
      return;
    case StmtKind::Return: return visit(stmt.to<ReturnStmt>().value);
    case StmtKind::Discard: return visit(stmt.to<DiscardStmt>().condition);
    case StmtKind::Empty:
    case StmtKind::Break:
    case StmtKind::Continue: return;
    }
  }

  void visitCall(const CallExpr &call) {
    visit(call.object);
    const FunctionDecl *callee = call.callee;
    if (call.primitive != PrimitiveCall::None || (callee && callee->standard))
      record(call.name, {.symbol = builder.standardFunction(call.name.text), .expr = &call});
    else
      use(call.name, callee, {.expr = &call, .isMember = call.object != nullptr});
    for (const auto [i, argument] : llvm::enumerate(call.arguments)) {
      const VarDecl *parameter = callee && i < callee->parameters.size() ? callee->parameters[i] : nullptr;
      if (!parameter || argument != parameter->init)
        visit(argument, parameter && parameter->isOutput() ? Role::Write : Role::Read);
    }
  }

  void visitPair(const Expr *first, const Expr *second, Role roleOfFirst = Role::Read) {
    visit(first, roleOfFirst);
    visit(second);
  }

  void visit(const Expr *expr, Role role = Role::Read) {
    if (!expr)
      return;
    switch (expr->kind) {
    case ExprKind::Name: return use(expr->to<NameExpr>().name, expr->to<NameExpr>().decl, {.role = role, .expr = expr});
    case ExprKind::Member:
      visit(expr->to<MemberExpr>().base, role);
      return use(expr->to<MemberExpr>().member, expr->to<MemberExpr>().field,
                 {.role = role, .expr = expr, .isMember = true});
    case ExprKind::Swizzle: builder.addSwizzle(*expr); return visit(expr->to<SwizzleExpr>().base, role);
    case ExprKind::Length: builder.addSwizzle(*expr); return visit(expr->to<LengthExpr>().base);
    case ExprKind::Index: return visitPair(expr->to<IndexExpr>().base, expr->to<IndexExpr>().index, role);
    case ExprKind::Unary:
      return visit(expr->to<UnaryExpr>().operand,
                   expr->to<UnaryExpr>().op >= UnaryOp::PreIncrement ? Role::Write : Role::Read);
    case ExprKind::Binary: return visitPair(expr->to<BinaryExpr>().left, expr->to<BinaryExpr>().right);
    case ExprKind::Assign: return visitPair(expr->to<AssignExpr>().target, expr->to<AssignExpr>().value, Role::Write);
    case ExprKind::Conditional:
      visit(expr->to<ConditionalExpr>().condition);
      return visitPair(expr->to<ConditionalExpr>().whenTrue, expr->to<ConditionalExpr>().whenFalse);
    case ExprKind::Comma: return visitPair(expr->to<CommaExpr>().left, expr->to<CommaExpr>().right);
    case ExprKind::Call: return visitCall(expr->to<CallExpr>());
    case ExprKind::Construct:
      visit(expr->to<ConstructExpr>().spec);
      return visitAll(expr->to<ConstructExpr>().arguments);
    case ExprKind::InitList: return visitAll(expr->to<InitListExpr>().elements);
    case ExprKind::Convert: visit(expr->to<ConvertExpr>().spec); return visit(expr->to<ConvertExpr>().operand, role);
    case ExprKind::Bound:
      builder.addSemantic(expr->to<BoundExpr>().semantic);
      return visit(expr->to<BoundExpr>().value);
    case ExprKind::Error:
    case ExprKind::Literal:
    case ExprKind::String:
    case ExprKind::StateBlock:
    case ExprKind::Compile: return;
    }
  }

  IndexBuilder &builder;
  Scope scope;
  llvm::DenseMap<const Decl *, SymbolId> ids;
  llvm::DenseSet<const Decl *> visited;
};

} // namespace

void indexTree(const TranslationUnit &tree, IndexBuilder &builder) {
  TreeIndexer indexer(builder);
  for (const Decl *decl : tree.decls)
    indexer.visit(*decl);
  // The checker makes the variable of a buffer's object, and lists it only here.
  for (const VarDecl *global : tree.globals)
    indexer.declareBufferObject(*global);
}

} // namespace facet::lsp
