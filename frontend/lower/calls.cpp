// Lowers calls, and the functions that they reach.
#include "frontend/lower/codes.h"
#include "frontend/lower/function_lowering.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lower {
namespace {

/// A callee is lowered in the middle of its caller, so the compiler's own stack bounds their nesting in all.
constexpr unsigned maxDepth = 800;
/// Specialization can grow exponentially with the depth of calls.
constexpr size_t maxInstances = 1024;

bool haveSameParameters(const ast::FunctionDecl &a, const ast::FunctionDecl &b) {
  return std::ranges::equal(a.parameters, b.parameters, {}, &ast::VarDecl::type, &ast::VarDecl::type);
}

} // namespace

Value FunctionLowering::callStandard(const ast::CallExpr &expr) {
  const stdlib::Overload &overload = *expr.callee->standard;
  llvm::SmallVector<Rows, 4> arguments(expr.arguments.size());
  llvm::SmallVector<std::pair<size_t, Place>, 0> destinations;
  for (size_t i = 0; i < arguments.size(); i++) {
    if (overload.parameters[i].isOut)
      destinations.emplace_back(i, place(*expr.arguments[i]));
    else
      arguments[i] = value(*expr.arguments[i]).rows;
  }
  const unsigned before = builder.module.instructionCount();
  Value result{expr.type, stdlib::buildCall(builder, overload, arguments)};
  objects.spend(builder.module.instructionCount() - before);
  for (const auto &[i, destination] : destinations)
    objects.store(destination, objects.convert({expr.callee->parameters[i]->type, arguments[i]}, destination.type));
  return result;
}

Argument FunctionLowering::passIn(const Place &source, const ast::Type *type) {
  if (source.type == type && layout.traitsOf(type).hasArray)
    if (Place shared = objects.share(source); shared.isShareable())
      return {
          .shape = {.type = type, .variable = shared.access.variable, .row = shared.access.row, .order = shared.order}};
  return {.shape = {.type = type}, .rows = objects.convert(objects.load(source), type).rows};
}

Argument FunctionLowering::argument(const ast::Expr &expr, const ast::VarDecl &parameter) {
  NodeScope scope(program, expr.range);
  Place source = place(expr);
  const ast::Type *type = layout.traitsOf(parameter.type).isAbstract ? source.type : parameter.type;
  Argument passed = parameter.isInput() ? passIn(source, type) : Argument{.shape = {.type = type}};
  if (parameter.isOutput())
    passed.destination = std::move(source);
  if (program.module.stage == Stage::Primitive && parameter.binding.semantic.empty())
    passed.shape.origin = originOf(expr);
  return passed;
}

const ast::FunctionDecl &FunctionLowering::definitionOf(const ast::FunctionDecl &callee, const ast::Type *objectType) {
  const ast::FunctionDecl *definition = callee.definition;
  if (objectType && callee.owner->isInterface)
    for (const ast::FunctionDecl *method : objectType->decl->methods)
      if (method->name.text == callee.name.text && haveSameParameters(*method, callee))
        definition = method->definition;
  if (definition && !program.active.contains(definition))
    return *definition;
  program.diagnostics.error(codes::unavailable, builder.range, "'{}' {}", callee.name.text,
                            definition ? "calls itself, and Cg has no recursion" : "has no definition");
  throw Abandoned();
}

Value FunctionLowering::call(const ast::CallExpr &expr) {
  if (expr.primitive != ast::PrimitiveCall::None) {
    callPrimitive(expr);
    return {expr.type, {}};
  }
  if (expr.callee->standard)
    return callStandard(expr);

  Place object;
  if (expr.callee->owner)
    object = expr.object ? place(*expr.object) : self;
  const ast::FunctionDecl &callee = definitionOf(*expr.callee, object.type);
  std::vector<Argument> arguments;
  for (auto [given, parameter] : llvm::zip(expr.arguments, callee.parameters))
    arguments.push_back(argument(*given, *parameter));
  if (object.type) {
    arguments.push_back(passIn(object, object.type));
    if (layout.traitsOf(object.type).changesItself)
      arguments.back().destination = object;
  }
  return call(callee, arguments);
}

Value FunctionLowering::call(const ast::FunctionDecl &callee, llvm::ArrayRef<Argument> arguments) {
  std::vector<ParameterShape> shapes;
  Rows rows;
  for (const Argument &passed : arguments) {
    shapes.push_back(passed.shape);
    rows.append(passed.rows);
  }
  Instance instance = instantiate(callee, std::move(shapes));

  llvm::ArrayRef<ir::Value *> results = builder.call(*instance.function, rows).results;
  auto takeResult = [&](const ast::Type *type) {
    size_t count = objects.rowTypes(type).size();
    Value taken{type, Rows(results.take_front(count))};
    results = results.drop_front(count);
    return taken;
  };
  Value result = takeResult(instance.returnType);
  for (const Argument &passed : arguments)
    if (passed.destination)
      objects.store(*passed.destination, objects.convert(takeResult(passed.shape.type), passed.destination->type));
  return result;
}

Instance FunctionLowering::instantiate(const ast::FunctionDecl &callee, std::vector<ParameterShape> parameters) {
  const std::vector<Instance> &known = program.instances[&callee];
  if (auto same = std::ranges::find(known, parameters, &Instance::parameters); same != known.end())
    return *same;
  if (program.depth > maxDepth || known.size() >= maxInstances) {
    program.diagnostics.error(codes::tooLarge, builder.range, "the program is {} at this call of '{}'",
                              program.depth > maxDepth ? "nested too deeply" : "too large", callee.name.text);
    throw Abandoned();
  }

  Instance instance{std::move(parameters), program.module.createFunction(std::string(callee.name.text))};
  program.active.insert(&callee);
  FunctionLowering(program).define(callee, instance);
  program.active.erase(&callee);

  // Its callees were created after it, and must stand before it.
  std::vector<ir::Function *> &functions = program.module.functions;
  auto own = std::find(functions.rbegin(), functions.rend(), instance.function).base();
  std::rotate(own - 1, own, functions.end());
  program.instances[&callee].push_back(instance);
  return instance;
}

Place FunctionLowering::receive(std::string_view name, const ParameterShape &shape, bool mayChange) {
  if (shape.variable) {
    Place shared{.type = shape.type, .access = {.variable = shape.variable, .row = shape.row}, .order = shape.order};
    return mayChange ? initialize(name, objects.load(shared), mayChange) : shared;
  }
  Value passed{shape.type, {}};
  for (ir::Type row : objects.rowTypes(shape.type))
    passed.rows.push_back(program.module.createParameter(*builder.region, nullptr, row));
  return initialize(name, std::move(passed), mayChange);
}

void FunctionLowering::define(const ast::FunctionDecl &decl, Instance &instance) {
  NodeScope scope(program, decl.name.range);
  ir::Function &function = *instance.function;
  function.range = decl.name.range;
  returnType = decl.returnType;
  ir::Region *outer = std::exchange(builder.region, &function.body);

  for (auto [parameter, shape] : llvm::zip(decl.parameters, instance.parameters)) {
    NodeScope parameterScope(program, parameter->name.range);
    std::string_view name = parameter->name.text;
    Place object = parameter->isInput() ? receive(name, shape, program.mayChange(*parameter, shape.type))
                                        : objects.create(name, ir::Storage::Local, shape.type);
    if (parameter->isOutput())
      outputs.push_back(object);
    locals[parameter] = std::move(object);
    inherited[parameter] = shape.origin;
  }
  if (decl.owner) {
    bool mayChange = layout.traitsOf(instance.parameters.back().type).changesItself;
    self = receive("this", instance.parameters.back(), mayChange);
    if (mayChange)
      outputs.push_back(self);
  }

  statements(decl.body->statements);
  if (isOpen())
    returnWith(objects.undefined(returnType));
  builder.region = outer;

  instance.returnType = returnType;
  llvm::append_range(function.resultTypes, objects.rowTypes(returnType));
  for (const Place &output : outputs)
    llvm::append_range(function.resultTypes, objects.rowTypes(output.type));
}

void FunctionLowering::returnWith(const Value &result) {
  if (layout.traitsOf(returnType).isAbstract)
    returnType = result.type;
  if (returnType->isStruct() && result.type != returnType)
    objects.mismatch(returnType, result.type);
  Rows rows = returnType->isVoid() ? Rows() : objects.convert(result, returnType).rows;
  for (const Place &output : outputs)
    rows.append(objects.load(output).rows);
  builder.append(ir::Op::Return, rows);
}

} // namespace facet::lower
