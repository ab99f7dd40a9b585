// Declarations and definitions of functions.
#include "frontend/check/checker.h"
#include "frontend/check/flow.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::frontend {

using namespace ast;

void Checker::checkSignature(FunctionDecl &function) {
  checkModifiers(function);
  checkAttributes(function.attributes, nullptr);
  function.returnType = resolveDeclared(function.returnSpec, function.qualifiers);
  function.definition = function.body ? &function : nullptr;
  const Decl *outerUser = std::exchange(place.user, &function);
  for (auto [index, parameter] : llvm::enumerate(function.parameters)) {
    parameter->index = static_cast<unsigned>(index);
    checkVariable(*parameter, Role::Parameter);
    if (parameter->init && parameter->isOutput())
      diagnostics.error(codes::invalidDefault, parameter->init->range, "output '{}' cannot have a default value",
                        parameter->name.text);
  }
  place.user = outerUser;
}

void Checker::checkModifiers(FunctionDecl &function) {
  for (const Name &modifier : function.modifiers) {
    auto setOnce = [&](auto &slot, auto value) {
      if (slot && *slot != value)
        diagnostics.error(codes::invalidModifier, modifier.range, "'{}' conflicts with '{}'", modifier.text,
                          nameOf(*slot));
      else
        slot = value;
    };
    if (std::optional<InputPrimitive> primitive = parseInputPrimitive(modifier.text)) {
      setOnce(function.input, *primitive);
    } else if (std::optional<OutputPrimitive> output = parseOutputPrimitive(modifier.text)) {
      setOnce(function.output, *output);
    } else if (!isProfileName(modifier.text)) {
      suggest(diagnostics.error(codes::invalidModifier, modifier.range,
                                "'{}' is neither a primitive modifier nor a profile", modifier.text),
              modifier,
              {"POINT", "LINE", "LINE_ADJ", "TRIANGLE", "TRIANGLE_ADJ", "POINT_OUT", "LINE_OUT", "TRIANGLE_OUT"});
    } else if (!function.profile.empty()) {
      diagnostics.error(codes::invalidModifier, modifier.range, "'{}' is already for profile {}", function.name.text,
                        function.profile);
    } else {
      function.profile = modifier.text;
    }
  }
}

bool Checker::declareFunction(FunctionDecl &function) {
  bool isFaulty =
      llvm::any_of(function.parameters, [](const VarDecl *parameter) { return parameter->type->isError(); });
  for (FunctionDecl *first : scopes.functionsHere(function.name.text))
    if (!isFaulty && first->profile == function.profile && haveSameParameters(*first, function)) {
      mergeDeclarations(*first, function);
      return false;
    }
  scopes.declare(function);
  return true;
}

void Checker::mergeDeclarations(FunctionDecl &first, FunctionDecl &later) {
  if (first.definition && later.body) {
    diagnostics.error(codes::redefinition, later.name.range, "'{}' is already defined", signatureOf(later))
        .note(first.definition->name.range, "the earlier definition is here");
    return;
  }
  bool agree = first.returnType == later.returnType || first.returnType->isError() || later.returnType->isError();
  for (auto [a, b] : llvm::zip(first.parameters, later.parameters)) {
    agree &= a->isInput() == b->isInput() && a->isOutput() == b->isOutput();
    a->init = a->init ? a->init : b->init;
    b->init = b->init ? b->init : a->init;
  }
  if (!agree)
    diagnostics
        .error(codes::conflictingDeclaration, later.name.range, "'{}' conflicts with an earlier declaration",
               signatureOf(later))
        .note(first.name.range, "that was '{}'", signatureOf(first));
  first.input = later.input = later.input ? later.input : first.input;
  first.output = later.output = later.output ? later.output : first.output;
  first.definition = later.definition = later.body ? &later : first.definition;
  // What the prototype's default arguments use counts as the definition's.
  if (later.body)
    llvm::append_range(graph[&later].uses, graph[&first].uses);
}

void Checker::checkBody(FunctionDecl &function) {
  if (!function.body)
    return;
  Place outer = std::exchange(place, {.function = &function, .user = &function, .ownDepth = scopes.currentDepth()});
  graph.try_emplace(&function);
  Scopes::Guard scope(scopes);
  for (VarDecl *parameter : function.parameters)
    declare(*parameter);
  for (Stmt *stmt : function.body->statements)
    checkStmt(*stmt);

  const Type *result = function.returnType;
  if (isTreeComplete && !result->isVoid() && !result->isError() && canComplete(*function.body)) {
    if (place.hasReturn)
      whenReached().warning(codes::missingReturn, function.name.range, "'{}' can end without returning a value",
                            function.name.text);
    else
      whenReached().error(codes::missingReturn, function.name.range,
                          "'{}' must return a '{}', but has no return statement", function.name.text, nameOf(result));
  }
  place = std::move(outer);
}

} // namespace facet::frontend
