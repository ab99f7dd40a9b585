// Variables, typedefs and buffers.
#include "frontend/check/checker.h"

#include <utility>

namespace facet::frontend {

using namespace ast;

namespace {

const Type *innermostElement(const Type *type) { return type->isArray() ? innermostElement(type->element) : type; }

/// Says whether only an effect's states and annotations can use a variable of this type.
bool isEffectType(const Type *type) {
  type = innermostElement(type);
  return type->is(Type::Kind::Texture) || type->is(Type::Kind::String);
}

bool isSamplerState(const Expr &init) {
  const auto *list = init.as<InitListExpr>();
  return init.is<StateBlockExpr>() || (list && !list->elements.empty() && isSamplerState(*list->elements.front()));
}

} // namespace

void Checker::checkDecl(Decl &decl, Role role) {
  switch (decl.kind) {
  case DeclKind::Var: checkVariable(decl.to<VarDecl>(), role); break;
  case DeclKind::Function: {
    auto &function = decl.to<FunctionDecl>();
    if (isQualified(function.name))
      return checkMethodOutside(function);
    if (role == Role::Local && !function.body)
      diagnostics.error(codes::nestedFunction, function.name.range, "declare function '{}' outside other functions",
                        function.name.text);
    checkSignature(function);
    declareFunction(function);
    checkBody(function);
    break;
  }
  case DeclKind::Struct: checkStruct(decl.to<StructDecl>()); break;
  case DeclKind::Typedef: {
    const Type *type = resolve(decl.to<TypedefDecl>().spec);
    if (const Qualifiers &given = decl.to<TypedefDecl>().qualifiers;
        given.statesOrder || given.interpolation != Interpolation() || given.uniform || given.varying || given.isStatic)
      diagnostics.warning(codes::ignoredQualifier, decl.name.range,
                          "a typedef does not carry these qualifiers; write them where '{}' is used", decl.name.text);
    // As in C, `typedef struct S {...} S;` and a repeated typedef say nothing new.
    const Decl *previous = scopes.findHere(decl.name.text, NameSpace::Type);
    const auto *alias = previous ? previous->as<TypedefDecl>() : nullptr;
    if (!previous || type != (alias ? resolve(alias->spec) : previous->to<StructDecl>().type))
      declare(decl);
    break;
  }
  case DeclKind::Buffer: checkBuffer(decl.to<BufferDecl>()); break;
  case DeclKind::Technique: break;
  }
}

void Checker::declare(Decl &decl) {
  if (decl.name.empty())
    return;
  if (isQualified(decl.name))
    diagnostics.error(codes::unknownMember, decl.name.range, "only a method can be defined outside its struct");
  if (const Decl *previous = scopes.findHere(decl.name.text, nameSpaceOf(decl)))
    diagnostics.error(codes::redefinition, decl.name.range, "'{}' is already defined in this scope", decl.name.text)
        .note(previous->name.range, "the earlier definition is here");
  scopes.declare(decl);
}

void Checker::checkVariable(VarDecl &variable, Role role) {
  variable.role = variable.qualifiers.isStatic && role == Role::Field ? Role::Global : role;
  variable.type = resolveDeclared(variable.spec, variable.qualifiers);
  // A method may take its own struct, which is not complete yet.
  bool mayBeIncomplete = role == Role::Parameter && variable.type->isStruct();
  if (!mayBeIncomplete &&
      !requireObjectType(variable.type, variable.name.empty() ? variable.range : variable.name.range))
    variable.type = errorType();
  checkQualifiers(variable);
  checkBinding(variable);
  if (role == Role::Global && mergeExtern(variable))
    return;
  if (role != Role::Parameter)
    declare(variable);
  if (variable.role != Role::Global) {
    checkInitializer(variable);
    if (role == Role::Local && variable.qualifiers.isStatic)
      settleStaticLocal(variable);
    return;
  }
  const Decl *outerUser = std::exchange(place.user, &variable);
  checkInitializer(variable);
  place.user = outerUser;
  if (!isEffectType(variable.type))
    unit.globals.push_back(&variable);
}

/// As in cgc, the initializer of a static local runs on every call. One that has none is undefined there, and here
/// keeps its value between calls by being a global.
void Checker::settleStaticLocal(VarDecl &variable) {
  if (variable.qualifiers.isConst || (variable.init && variable.init->type->isError()))
    return;
  if (variable.init && !variable.init->isConstant())
    diagnostics.warning(codes::ignoredStatic, variable.name.range,
                        "'static' is ignored: the initializer of '{}' runs on every call", variable.name.text);
  if (variable.init)
    return;
  variable.role = Role::Global;
  unit.globals.push_back(&variable);
}

void Checker::checkQualifiers(const VarDecl &variable) {
  const Qualifiers &qualifiers = variable.qualifiers;
  auto refuse = [&](std::string_view reason) {
    diagnostics.error(codes::invalidQualifier, variable.name.empty() ? variable.range : variable.name.range, "'{}' {}",
                      variable.name.text, reason);
  };
  if (qualifiers.uniform && qualifiers.varying)
    refuse("cannot be both 'uniform' and 'varying'");
  else if (qualifiers.isStatic && (qualifiers.uniform || qualifiers.varying))
    refuse("is 'static', so it cannot also be 'uniform' or 'varying'");
  else if (qualifiers.out && qualifiers.isConst)
    refuse("is an output, so it cannot be 'const'");
  else if (variable.role == Role::Local && (qualifiers.in || qualifiers.out))
    refuse("is a local variable, so it cannot be 'in' or 'out'");

  bool isPrivate = variable.role == Role::Local || (variable.role == Role::Global && qualifiers.isStatic);
  if (isPrivate && qualifiers.isConst && !variable.init && isTreeComplete)
    diagnostics.error(codes::missingInitializer, variable.name.range, "constant '{}' needs a value",
                      variable.name.text);
}

void Checker::checkInitializer(VarDecl &variable) {
  if (!variable.init)
    return;
  if (innermostElement(variable.type)->isSampler() && isSamplerState(*variable.init)) {
    variable.init = nullptr;
    return;
  }
  variable.init = initialize(variable.type, variable.init);
  // A parameter stays unsized, since other calls pass other arrays.
  if (!variable.type->isArray() || variable.role == Role::Parameter)
    return;
  const auto *retyped = variable.init->as<ConvertExpr>();
  if (variable.type->isUnsizedArray() && retyped && !retyped->spec && retyped->operand->type->isArray())
    variable.init = retyped->operand;
  if (variable.type->isUnsizedArray() || !variable.init->type->isError())
    variable.type = variable.init->type;
}

/// An `extern` declaration and the definition are one variable: whichever came first.
bool Checker::mergeExtern(VarDecl &variable) {
  Decl *found = scopes.findHere(variable.name.text, NameSpace::Variable);
  auto *first = found ? found->as<VarDecl>() : nullptr;
  if (!first || first->type != variable.type || (first->init && variable.init))
    return false;
  if (!first->qualifiers.isExtern)
    return variable.qualifiers.isExtern && !variable.init;
  first->qualifiers = variable.qualifiers;
  if (!variable.binding.semantic.empty() || !variable.binding.registerName.empty())
    first->binding = variable.binding;
  if (variable.init) {
    const Decl *outerUser = std::exchange(place.user, first);
    checkInitializer(variable);
    place.user = outerUser;
    first->init = variable.init;
    first->type = variable.type;
  }
  return true;
}

void Checker::checkBuffer(BufferDecl &buffer) {
  placeBuffer(buffer);
  if (buffer.object.empty()) {
    for (VarDecl *member : buffer.members)
      checkVariable(*member, Role::Global);
    return;
  }
  auto *block = context.create<StructDecl>(buffer.range);
  block->name = buffer.name;
  block->members.assign(buffer.members.begin(), buffer.members.end());
  auto *object = context.create<VarDecl>(buffer.range);
  object->name = buffer.object;
  object->binding = buffer.binding;
  object->qualifiers.uniform = true;
  object->spec = context.create<TypeSpec>(buffer.name.range);
  object->spec->form = TypeSpec::Form::Definition;
  object->spec->definition = block;
  checkVariable(*object, Role::Global);
}

} // namespace facet::frontend
