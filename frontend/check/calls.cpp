// Calls of functions, methods and the functions of primitive programs.
#include "frontend/check/checker.h"
#include "frontend/check/standard_functions.h"
#include "frontend/stdlib/names.h"

#include <llvm/ADT/STLExtras.h>

#include <array>

namespace facet::frontend {

using namespace ast;

namespace {

constexpr size_t maxCandidateNotes = 8;

PrimitiveCall primitiveCallNamed(std::string_view name) {
  if (name == "emitVertex")
    return PrimitiveCall::EmitVertex;
  if (name == "flatAttrib")
    return PrimitiveCall::FlatAttrib;
  return name == "restartStrip" ? PrimitiveCall::RestartStrip : PrimitiveCall::None;
}

bool isForDirect3D(const Options &options) {
  constexpr std::array<std::string_view, 4> prefixes{"vs_", "gs_", "ps_", "hlsl"};
  return llvm::any_of(prefixes, [&](std::string_view prefix) { return options.profile.starts_with(prefix); });
}

/// HLSL's `mul` cuts a matrix down to a shorter vector. Returns the argument to cut and its new type, if there is one.
std::optional<std::pair<size_t, const Type *>> matrixToCut(const CallExpr &call) {
  if (call.object || call.name.text != "mul" || call.arguments.size() != 2)
    return std::nullopt;
  const Type *left = call.arguments[0]->type;
  const Type *right = call.arguments[1]->type;
  if (left->isMatrix() && right->isVector() && right->columns < left->columns)
    return std::pair(0, matrixType(left->scalar, left->rows, right->columns));
  if (left->isVector() && right->isMatrix() && left->columns < right->rows)
    return std::pair(1, matrixType(right->scalar, left->columns, right->columns));
  return std::nullopt;
}

std::string describeArguments(const CallExpr &call) {
  std::string text;
  for (const Expr *argument : call.arguments)
    text += (text.empty() ? "" : ", ") + nameOf(argument->type);
  return text;
}

std::string whyNotViable(const FunctionDecl &function, const CallExpr &call, const Options &options) {
  if (profileFit(function, options) == 0)
    return fmt::format("is not for profile {}", options.profile);
  for (auto [argument, parameter] : llvm::zip(call.arguments, function.parameters))
    if (call.arguments.size() <= function.parameters.size() && !canPass(*argument, *parameter))
      return fmt::format("cannot take '{}' as argument {}", nameOf(argument->type), parameter->index + 1);
  return call.arguments.size() < function.parameters.size() ? "needs more arguments" : "takes fewer arguments";
}

bool hasFaultyParameter(const FunctionDecl *function) {
  return std::ranges::any_of(function->parameters, &Type::isError, &VarDecl::type);
}

/// Returns the variable that `expr` is a part of, or null.
VarDecl *rootOf(const Expr &expr) {
  if (const auto *member = expr.as<MemberExpr>())
    return rootOf(*member->base);
  if (const auto *index = expr.as<IndexExpr>())
    return rootOf(*index->base);
  return expr.is<NameExpr>() ? expr.to<NameExpr>().decl : nullptr;
}

/// Says whether a standard function has no overload that takes a scalar first and a vector later. Arguments decide from
/// left to right, so a leading scalar then chooses the scalar overload.
bool isShapedByFirstArgument(std::string_view name) {
  constexpr auto names = std::to_array<std::string_view>(
      {"atan2", "clamp", "distance", "dot", "fmod", "ldexp", "lerp", "max", "min", "pow"});
  return llvm::is_contained(names, name);
}

/// Returns the overload of the standard function that fits the call best, or null.
const FunctionDecl *standardCandidate(const CallExpr &call, Context &context) {
  const stdlib::Function *function = call.object ? nullptr : stdlib::findFunction(call.name.text);
  if (!function)
    return nullptr;
  std::vector<Expr *> arguments = call.arguments;
  if (isShapedByFirstArgument(call.name.text) && !arguments.empty() && arguments.front()->type->isScalar())
    for (Expr *&argument : arguments)
      if (const Type *type = argument->type; type->isVector()) {
        argument = context.create<ConvertExpr>(argument->range);
        argument->type = scalarType(type->scalar);
      }
  return declareStandardOverload(*function, arguments, context);
}

} // namespace

Expr *Checker::checkCall(CallExpr &call) {
  if (call.object)
    return checkMethodCall(call);
  std::string_view name = call.name.text;
  llvm::SmallVector<FunctionDecl *> visible = scopes.functions(name);
  Candidates declared(visible.begin(), visible.end());
  if (declared.empty()) {
    if (findName(name, NameSpace::Type) || builtinType(name)) {
      auto *construct = context.create<ConstructExpr>(call.range);
      construct->spec = context.create<TypeSpec>(call.name.range);
      construct->spec->form = TypeSpec::Form::Named;
      construct->spec->name = call.name;
      construct->arguments = std::move(call.arguments);
      return checkConstruct(*construct);
    }
    call.primitive = primitiveCallNamed(name);
    if (call.primitive != PrimitiveCall::None)
      return checkPrimitiveCall(call);
    if (!stdlib::findFunction(name)) {
      reportUnknownName(call.name, NameSpace::Function);
      for (Expr *&argument : call.arguments)
        argument = checkExpr(argument->is<BoundExpr>() ? argument->to<BoundExpr>().value : argument);
      return fail(call);
    }
  }
  return checkArguments(call) ? resolveCall(call, declared) : fail(call);
}

Expr *Checker::checkMethodCall(CallExpr &call) {
  call.object = checkExpr(call.object);
  const Type *type = call.object->type;
  if (!checkArguments(call) || type->isError())
    return fail(call);
  if (type->element && call.name.text == "length" && call.arguments.empty())
    return checkLength(call.object, call.range);

  Candidates declared;
  std::vector<std::string_view> names;
  if (type->decl)
    for (const FunctionDecl *method : type->decl->methods) {
      names.push_back(method->name.text);
      if (method->name.text == call.name.text)
        declared.push_back(method);
    }
  if (declared.empty()) {
    suggest(diagnostics.error(codes::unknownMember, call.name.range, "'{}' has no method '{}'", nameOf(type),
                              call.name.text),
            call.name, names);
    return fail(call);
  }
  // Only a method writes to a field by its name alone.
  VarDecl *root = rootOf(*call.object);
  bool hasLaterBody = llvm::any_of(type->decl->methods, [](const FunctionDecl *method) { return !method->definition; });
  if (root && (hasLaterBody || type->isInterface() || std::ranges::any_of(type->decl->fields, &VarDecl::isWritten)))
    root->isWritten = true;
  return resolveCall(call, declared);
}

Expr *Checker::checkPrimitiveCall(CallExpr &call) {
  requireStage(Stage::Primitive, call.name.text, call.name.range);
  for (Expr *&argument : call.arguments) {
    auto *bound = argument->as<BoundExpr>();
    Expr *&value = bound ? bound->value : argument;
    value = makeConcrete(checkExpr(value));
    argument->type = value->type;
    if (!value->type->isError() && !extentOf(value->type).isPlain)
      diagnostics.error(codes::invalidType, value->range, "a vertex cannot hold '{}'{}", nameOf(value->type),
                        value->type->isAttribArray() ? "; choose one vertex, with '[]'" : "");
  }
  if (call.primitive == PrimitiveCall::RestartStrip && !call.arguments.empty())
    diagnostics.error(codes::noMatchingOverload, call.arguments.front()->range, "restartStrip takes no arguments");
  return finish(call, voidType());
}

bool Checker::checkArguments(CallExpr &call) {
  for (Expr *&argument : call.arguments)
    argument = checkExpr(argument);
  return std::ranges::none_of(call.arguments, &Type::isError, &Expr::type);
}

Expr *Checker::resolveCall(CallExpr &call, const Candidates &declared) {
  Candidates candidates = declared;
  if (const FunctionDecl *overload = standardCandidate(call, context))
    candidates.push_back(overload);
  Candidates best = selectOverloads(std::move(candidates), call.arguments, options);
  if (!declared.empty() && stdlib::isBorrowed(call.name.text))
    if (Candidates own = selectOverloads(declared, call.arguments, options); !own.empty())
      best = std::move(own);
  if (best.size() == 1)
    return bindCall(call, *best.front());
  if (llvm::any_of(declared, hasFaultyParameter))
    return fail(call);
  if (best.empty()) {
    if (const auto cut = matrixToCut(call); cut && isForDirect3D(options)) {
      const auto [index, type] = *cut;
      call.arguments[index] = convert(call.arguments[index], type);
      return resolveCall(call, declared);
    }
    reportNoMatch(call, declared);
    return fail(call);
  }
  Diagnostic &error = diagnostics.error(codes::ambiguousCall, call.name.range, "the call '{}({})' is ambiguous",
                                        call.name.text, describeArguments(call));
  for (const FunctionDecl *function : llvm::ArrayRef(best).take_front(maxCandidateNotes))
    error.note(function->name.range, "it could mean '{}'", signatureOf(*function));
  return fail(call);
}

void Checker::reportNoMatch(const CallExpr &call, const Candidates &declared) {
  // A function for another profile may call what only that profile has.
  bool dependsOnProfile = llvm::any_of(declared, [&](const FunctionDecl *f) { return profileFit(*f, options) == 0; });
  Diagnostic &error = (dependsOnProfile ? whenReached() : diagnostics)
                          .error(codes::noMatchingOverload, call.name.range,
                                 "no function '{}' takes the arguments ({})", call.name.text, describeArguments(call));
  for (const FunctionDecl *function : llvm::ArrayRef(declared).take_front(maxCandidateNotes))
    error.note(function->name.range, "'{}' {}", signatureOf(*function), whyNotViable(*function, call, options));
  if (const stdlib::Function *function = call.object ? nullptr : stdlib::findFunction(call.name.text))
    for (const std::string &signature : stdlib::describeSignatures(*function))
      if (error.notes.size() < maxCandidateNotes)
        error.note({}, "the standard library has '{}'", signature);
}

Expr *Checker::truncateArgument(const CallExpr &call, Expr *argument, const Type *to) {
  diagnostics
      .warning(codes::implicitTruncation, argument->range, "implicit conversion from '{}' to '{}' drops components",
               nameOf(argument->type), nameOf(to))
      .note(call.arguments.front()->range,
            "this scalar chooses the scalar '{}', as in cgc; cast it to '{}' to keep every component", call.name.text,
            nameOf(argument->type));
  auto *cast = context.create<ConvertExpr>(argument->range);
  cast->operand = argument;
  return finishCast(*cast, to);
}

Expr *Checker::bindCall(CallExpr &call, const FunctionDecl &callee) {
  call.callee = &callee;
  bool isScalarOverload = callee.standard && isShapedByFirstArgument(call.name.text) &&
                          call.arguments.front()->type->isScalar() &&
                          std::ranges::all_of(callee.parameters, &Type::isScalar, &VarDecl::type);
  for (const VarDecl *parameter : callee.parameters) {
    if (parameter->index >= call.arguments.size()) {
      call.arguments.push_back(parameter->init);
      continue;
    }
    Expr *&argument = call.arguments[parameter->index];
    if (isScalarOverload && argument->type->components() > 1) {
      argument = truncateArgument(call, argument, parameter->type);
    } else if (!parameter->isOutput()) {
      bool isDynamic = parameter->type->isUnsizedArray() || parameter->type->isInterface();
      argument = isDynamic ? argument : convert(argument, parameter->type);
    } else if (requireAssignable(*argument) && !parameter->type->isUnsizedArray() && !parameter->type->isInterface()) {
      if (parameter->isInput())
        checkImplicitConversion(argument->type, parameter->type, argument->range);
      checkImplicitConversion(parameter->type, argument->type, argument->range);
    }
  }
  if (!callee.standard)
    noteUse(callee, call.name.range);
  else if (callee.standard->function->pixelOnly)
    requireStage(Stage::Pixel, call.name.text, call.name.range);
  return finish(call, callee.returnType);
}

} // namespace facet::frontend
