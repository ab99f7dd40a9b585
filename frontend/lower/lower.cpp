// Builds the module's entry: it sets up the globals, calls the source's entry, and stores the outputs.
#include "frontend/lower/lower.h"

#include "frontend/effect/techniques.h"
#include "frontend/lower/codes.h"
#include "frontend/lower/function_lowering.h"
#include "frontend/lower/interface.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/SaveAndRestore.h>

namespace facet::lower {
namespace {

namespace effect = frontend::effect;

InterfaceObject interfaceObject(const ast::VarDecl &decl, const ast::Type *type) {
  bool isGlobal = decl.role == ast::VarDecl::Role::Global;
  InterfaceObject object{.whole = {.name = std::string(decl.name.text),
                                   .type = type,
                                   .range = decl.name.range,
                                   .binding = decl.binding,
                                   .isUniform = decl.isUniformGlobal()},
                         .position = isGlobal ? -1 : static_cast<int>(decl.index)};
  object.whole.inherit(decl.qualifiers);
  return object;
}

class EntryLowering {
public:
  EntryLowering(Program &program, const ast::TranslationUnit &unit)
      : program(program), objects(program.objects), unit(unit), entry(*unit.entry), interface(program), code(program) {}

  void run(const ast::CompileExpr *pass) {
    NodeScope scope(program, entry.name.range);
    llvm::DenseSet<const ast::Decl *> afterEntry;
    afterEntry.insert(llvm::find(unit.decls, &entry), unit.decls.end());

    // The order of declarations decides the uniforms' registers.
    for (const ast::VarDecl *global : unit.globals)
      if (!afterEntry.contains(global))
        addGlobal(*global);
    std::vector<const ast::VarDecl *> bound = effect::uniformParameters(entry);
    bound.resize(pass ? pass->arguments.size() : 0);
    std::vector<Argument> arguments;
    for (const ast::VarDecl *parameter : entry.parameters)
      arguments.push_back(llvm::is_contained(bound, parameter) ? Argument() : addParameter(*parameter));
    objects.rowTypes(entry.returnType);
    InterfaceObject returned{.whole = {.name = std::string(entry.name.text),
                                       .type = entry.returnType,
                                       .range = entry.name.range,
                                       .binding = entry.binding}};
    Interface::Output result = interface.addOutput(returned);
    for (const ast::VarDecl *global : unit.globals)
      if (afterEntry.contains(global))
        addGlobal(*global);
    interface.bindTheRest();
    for (auto [index, parameter] : llvm::enumerate(bound))
      arguments[parameter->index] = code.argument(*pass->arguments[index], *parameter);

    interface.storeOutput(result, code.call(entry, arguments));
    for (const auto &[output, source] : outputs)
      interface.storeOutput(output, objects.load(source));
    program.builder.append(ir::Op::Return);
  }

private:
  static std::vector<double> numbersOf(const Value &literals) {
    std::vector<double> numbers;
    for (const ir::Operand &row : literals.rows)
      for (ir::Lane lane : row)
        numbers.push_back(lane.asNumber());
    return numbers;
  }

  /// Returns the initializer's value, if there is one.
  std::optional<Value> initialValue(const ast::VarDecl &decl) {
    const llvm::SaveAndRestore isDefault(program.builder.foldsAll, decl.isUniformGlobal() || decl.qualifiers.uniform);
    return decl.init ? std::optional(code.value(*decl.init)) : std::nullopt;
  }

  Place addInput(const ast::VarDecl &decl, const std::optional<Value> &initial, bool mayChange) {
    InterfaceObject object = interfaceObject(decl, initial ? initial->type : decl.type);
    objects.rowTypes(object.whole.type);
    if (initial && object.whole.isUniform && isLiteral(initial->rows))
      object.defaultValue = numbersOf(*initial);
    else if (initial && object.whole.isUniform)
      program.diagnostics.error(codes::nonConstantDefault, decl.init->range,
                                "the default value of the uniform '{}' is not constant; to have the program compute "
                                "it, declare it 'static'",
                                decl.name.text);
    return interface.addInput(object, mayChange);
  }

  Place addOutput(const ast::VarDecl &decl, Place source) {
    outputs.emplace_back(interface.addOutput(interfaceObject(decl, source.type)), source);
    return source;
  }

  Place addPrivate(const ast::VarDecl &decl, std::optional<Value> initial) {
    Value value = initial ? std::move(*initial) : objects.constant(decl.type, {});
    if (isLiteral(value.rows) && !program.mayChange(decl, value.type))
      return objects.hold(std::move(value));
    Place variable = objects.create(decl.name.text, ir::Storage::Private, value.type);
    objects.store(variable, value);
    return variable;
  }

  void addGlobal(const ast::VarDecl &decl) {
    NodeScope scope(program, decl.name.range);
    // A file holds the globals of all its entries, and this one may not need it.
    if (!decl.init && program.layout.traitsOf(decl.type).isAbstract)
      return;
    std::optional<Value> initial = initialValue(decl);
    const ast::Qualifiers &qualifiers = decl.qualifiers;
    // Old shaders leave `static` off globals that they compute from others.
    bool isComputed = initial && !isLiteral(initial->rows) && !qualifiers.uniform;
    bool isInput = qualifiers.in || (qualifiers.varying && !qualifiers.out) || (decl.isUniformGlobal() && !isComputed);

    Place object;
    if (isInput)
      object = addInput(decl, initial, program.mayChange(decl, initial ? initial->type : decl.type));
    else if (qualifiers.out && !initial)
      object = objects.create(decl.name.text, ir::Storage::Private, decl.type);
    else
      object = addPrivate(decl, std::move(initial));
    program.globals[&decl] = qualifiers.out ? addOutput(decl, object) : object;
  }

  Argument addParameter(const ast::VarDecl &decl) {
    NodeScope scope(program, decl.name.range);
    Argument argument{.shape = {.type = decl.type}};
    if (decl.isInput()) {
      // The callee makes its own copy of a parameter that it changes.
      Place source = addInput(decl, initialValue(decl), /*mayChange=*/false);
      argument.shape = {.type = source.type, .variable = source.access.variable, .order = source.order};
    }
    if (decl.isOutput())
      argument.destination = addOutput(decl, objects.create(decl.name.text, ir::Storage::Local, argument.shape.type));
    return argument;
  }

  Program &program;
  Objects &objects;
  const ast::TranslationUnit &unit;
  const ast::FunctionDecl &entry;
  Interface interface;
  FunctionLowering code;
  /// Each output, and the object whose last value it takes.
  std::vector<std::pair<Interface::Output, Place>> outputs;
};

} // namespace

std::optional<ir::Module> lower(const ast::TranslationUnit &unit, Stage stage, const ast::CompileExpr *pass,
                                Diagnostics &diagnostics) {
  ir::Module module;
  module.stage = stage;
  module.primitive.input = unit.input;
  module.primitive.output = unit.output;
  module.entry = module.createFunction(std::string(unit.entry->name.text));
  module.entry->range = unit.entry->name.range;

  unsigned earlierErrors = diagnostics.errorCount();
  try {
    Program program(module, vertexCount(unit.input), diagnostics);
    program.writesGlobals = llvm::any_of(unit.globals, [](const ast::VarDecl *global) { return global->isWritten; });
    EntryLowering(program, unit).run(pass);
  } catch (const Abandoned &) {
    return std::nullopt;
  }
  if (diagnostics.errorCount() != earlierErrors)
    return std::nullopt;
  // The entry was made first, and stands after its callees.
  std::rotate(module.functions.begin(), module.functions.begin() + 1, module.functions.end());
  return module;
}

} // namespace facet::lower
