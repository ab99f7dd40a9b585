#include "frontend/lower/interface.h"

#include "frontend/lower/codes.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace facet::lower {
namespace {

using ir::Storage;
using Kind = Semantic::Kind;

/// Reads a name such as "c12" or "TEXUNIT3". No machine has a register anywhere near `maxRows`.
std::optional<unsigned> numberAfter(llvm::StringRef text, llvm::StringRef prefix) {
  std::optional<unsigned> number = text.consume_front_insensitive(prefix) ? parseUnsigned(text) : std::nullopt;
  return number ? std::optional(std::min(*number, maxRows)) : std::nullopt;
}

/// Reads "c12" or "c[12]".
std::optional<unsigned> constantRegisterOf(llvm::StringRef text) {
  return text.consume_back("]") ? numberAfter(text, "c[") : numberAfter(text, "c");
}

std::optional<unsigned> textureUnitOf(llvm::StringRef text) {
  std::optional<unsigned> unit = numberAfter(text, "texunit");
  return unit ? unit : numberAfter(text, "s");
}

std::string suggestSemantic(llvm::StringRef text) {
  llvm::StringRef stem = text.rtrim("0123456789");
  ClosestSpelling closest(text.upper());
  for (auto kind = static_cast<uint8_t>(Kind::Position); kind <= static_cast<uint8_t>(Kind::BufferIndex); kind++) {
    std::string name = nameOf(Semantic{static_cast<Kind>(kind)});
    closest.consider((llvm::StringRef(name).rtrim('0').str() += text.drop_front(stem.size())));
  }
  return closest.suggestion();
}

llvm::MutableArrayRef<ir::Row> rowsOf(const ir::Parameter &parameter) {
  return llvm::MutableArrayRef(parameter.variable->rows).slice(parameter.firstRow, parameter.rowCount);
}

} // namespace

ir::Parameter &Interface::addParameter(const InterfaceObject &object, const Leaf &leaf, Storage storage,
                                       ir::Variable *&variable) {
  if (!variable) {
    variable = program.module.createVariable(object.whole.name, storage, {});
    variable->range = object.whole.range;
  }
  program.module.parameters.push_back({.name = leaf.name,
                                       .typeName = ast::nameOf(leaf.type),
                                       .semanticText = std::string(leaf.binding.semantic.text),
                                       .position = object.position,
                                       .variable = variable,
                                       .firstRow = static_cast<unsigned>(variable->rows.size()),
                                       .rowCount = leaf.registerCount(),
                                       .columnMajor = leaf.isColumnMajor(),
                                       .range = leaf.range});
  ir::Row row{.type = rowTypeOf(leaf.type)};
  if (leaf.isColumnMajor())
    row.type.lanes = leaf.type->rows;
  variable->rows.insert(variable->rows.end(), leaf.registerCount(), row);
  return program.module.parameters.back();
}

void Interface::bindUniform(const Leaf &leaf, ir::Parameter &parameter) {
  // Any other semantic of a uniform means something only to the application.
  bool isSampler = leaf.type->isSampler();
  if (!leaf.buffer.empty() && !isSampler)
    bindBuffer(leaf, parameter);
  else if (llvm::StringRef(leaf.binding.semantic.text).starts_with_insensitive("state."))
    bindState(leaf, parameter);
  for (const ast::Name &name : {leaf.binding.semantic, leaf.binding.registerName}) {
    std::optional<unsigned> unit = textureUnitOf(name.text);
    std::optional<unsigned> constant = constantRegisterOf(name.text);
    // Whether the profile has such a register is for the back end to say.
    if (!isSampler && (numberAfter(name.text, "b") || numberAfter(name.text, "i")))
      parameter.semanticText = name.text;
    else if (!unit && !constant && !name.empty() && name.range == leaf.binding.registerName.range)
      program.diagnostics.warning(codes::ignoredRegister, name.range, "'{}' is ignored, since it is no {}", name.text,
                                  isSampler ? "texture unit, such as s0" : "constant register, such as c0");
    const std::optional<unsigned> earlier = parameter.requestedRegister;
    if (isSampler && unit)
      parameter.requestedRegister = *unit + leaf.samplersBefore;
    else if (!isSampler && constant)
      parameter.requestedRegister = *constant + leaf.constantsBefore;
    // A struct may hold both kinds, and its binding places those of one.
    else if ((unit || constant) && !leaf.isMember)
      program.diagnostics.error(codes::badRegister, name.range, "'{}' is a {}, and '{}' needs a {}", name.text,
                                unit ? "texture unit" : "constant register", leaf.name.substr(0, leaf.name.find('[')),
                                unit ? "constant register, such as c0" : "texture unit, such as s0 or TEXUNIT0");
    if (earlier && earlier != parameter.requestedRegister)
      program.diagnostics.warning(codes::ignoredRegister, leaf.binding.semantic.range,
                                  "'{}' is ignored, since '{}' names another register", leaf.binding.semantic.text,
                                  name.text);
  }
}

std::optional<uint8_t> Interface::vertexOf(const Leaf &leaf, Semantic semantic) {
  if (program.module.stage != Stage::Primitive || semantic.kind == Kind::PrimitiveId)
    return std::nullopt;
  if (!leaf.vertex && program.module.primitive.input != InputPrimitive::Point)
    program.diagnostics.error(codes::notPerVertex, leaf.range,
                              "'{}' has a value at each vertex of a {}, so it must be in an AttribArray", leaf.name,
                              nameOf(program.module.primitive.input));
  return leaf.vertex.value_or(0);
}

void Interface::bindVarying(const Leaf &leaf, ir::Parameter &parameter) {
  const ast::Name &name = leaf.binding.semantic;
  VaryingSemantic varying;
  if (const ast::Name &place = leaf.binding.registerName; !place.empty() && !leaf.isMember)
    program.diagnostics.warning(codes::ignoredRegister, place.range,
                                "this register is ignored: only its semantic places a varying value");
  // A texture unit that is given to a struct is meant for its sampler.
  if (name.empty() || (leaf.isMember && textureUnitOf(name.text))) {
    parameter.semanticText.clear();
    size_t index = program.module.parameters.size() - 1;
    unbound.push_back({index, leaf.vertex > 0 ? std::optional(index - leaf.leavesPerVertex) : std::nullopt});
  } else if (std::optional<VaryingSemantic> parsed = parseVarying(name.text)) {
    varying = *parsed;
    // A primitive program calls the number of its primitive INSTANCEID.
    if (program.module.stage == Stage::Primitive && varying.semantic.kind == Kind::InstanceId && !leaf.vertex)
      varying.semantic.kind = Kind::PrimitiveId;
    std::optional<Semantic> first = advance(varying.semantic, leaf.rowsBefore);
    setSemantic(parameter, first);
    if (first && leaf.rowsBefore != 0)
      parameter.semanticText = nameOf(*first);
  } else {
    program.diagnostics.error(codes::unknownSemantic, name.range, "'{}' is not the semantic of a varying value{}",
                              name.text, suggestSemantic(name.text));
  }

  Leaf suffixed = leaf;
  suffixed.inherit({.interpolation = varying.interpolation});
  for (ir::Row &row : rowsOf(parameter)) {
    row.interpolation = suffixed.interpolation;
    if (parameter.variable->storage == Storage::Input)
      row.vertex = vertexOf(leaf, varying.semantic);
  }
}

void Interface::setSemantic(const ir::Parameter &parameter, std::optional<Semantic> first) {
  bool isOutput = parameter.variable->storage == Storage::Output;
  for (auto [index, row] : llvm::enumerate(rowsOf(parameter))) {
    std::optional<Semantic> semantic = first ? advance(*first, static_cast<unsigned>(index)) : std::nullopt;
    if (!semantic) {
      program.diagnostics.error(codes::semanticOutOfRange, parameter.range,
                                "'{}' needs more semantics than there are of its kind", parameter.name);
      throw Abandoned();
    }
    row.semantic = *semantic;
    if (isInteger(*semantic))
      row.type.scalar = ir::Scalar::Int;
    // Two inputs may read one attribute.
    std::optional<SourceRange> earlier = (isOutput ? outputs : inputs).claim(*semantic, parameter.range);
    if (earlier && isOutput)
      program.diagnostics
          .error(codes::duplicateOutput, parameter.range, "'{}' is a second output with the semantic {}",
                 parameter.name, nameOf(*semantic))
          .note(*earlier, "the first is here");
  }
}

void Interface::bindTheRest() {
  numberBuffers();
  Stage stage = program.module.stage;
  for (const Unbound &waiting : unbound) {
    const ir::Parameter &parameter = program.module.parameters[waiting.parameter];
    bool isOutput = parameter.variable->storage == Storage::Output;
    if (stage == Stage::Vertex && !isOutput)
      continue;
    Kind kind = stage == Stage::Pixel && isOutput ? Kind::Color : Kind::TexCoord;
    if (waiting.twin)
      setSemantic(parameter, rowsOf(program.module.parameters[*waiting.twin]).front().semantic);
    else
      setSemantic(parameter, (isOutput ? outputs : inputs).firstFree(kind, parameter.rowCount));
  }
}

Rows Interface::loadAsDeclared(const Leaf &leaf, const ir::Parameter &parameter) {
  Rows rows(leaf.type->rows);
  for (unsigned i = 0; i < parameter.rowCount; i++) {
    ir::Operand loaded = program.builder.load(parameter.variable, parameter.firstRow + i);
    if (!parameter.columnMajor)
      rows[i] = program.builder.convert(loaded, rowTypeOf(leaf.type).scalar);
    else
      for (unsigned row = 0; row < rows.size(); row++)
        rows[row].append(loaded[row]);
  }
  return rows;
}

Place Interface::addInput(const InterfaceObject &object, bool mayChange) {
  const ast::Type *type = object.whole.type;
  std::vector<Leaf> leaves = leavesOf(object.whole, program.layout);
  size_t firstParameter = program.module.parameters.size();
  llvm::ArrayRef<double> defaults = object.defaultValue;
  ir::Variable *uniform = nullptr;
  ir::Variable *input = nullptr;
  bool needsCopy = mayChange;
  StoredOrder order;
  for (const Leaf &leaf : leaves) {
    ir::Parameter &parameter = leaf.isUniform ? addParameter(object, leaf, Storage::Uniform, uniform)
                                              : addParameter(object, leaf, Storage::Input, input);
    parameter.defaultValue = defaults.take_front(leaf.type->components()).vec();
    defaults = defaults.drop_front(parameter.defaultValue.size());
    if (leaf.isUniform)
      bindUniform(leaf, parameter);
    else
      bindVarying(leaf, parameter);
    needsCopy |= rowsOf(parameter).front().type.scalar != rowTypeOf(leaf.type).scalar ||
                 (parameter.columnMajor && !leaf.isUniform);
    if (parameter.columnMajor)
      order = object.whole.order;
  }
  if (!needsCopy && !(uniform && input))
    return {.type = type, .access = {.variable = uniform ? uniform : input}, .order = order};

  Value value{type, {}};
  for (auto [index, leaf] : llvm::enumerate(leaves))
    value.rows.append(loadAsDeclared(leaf, program.module.parameters[firstParameter + index]));
  Place copy = program.objects.create(object.whole.name, Storage::Private, type);
  program.objects.store(copy, value);
  return copy;
}

Interface::Output Interface::addOutput(const InterfaceObject &object) {
  Output output;
  if (object.whole.type->isSampler())
    program.diagnostics.error(codes::notAnAttribute, object.whole.range,
                              "a sampler cannot be an output of the program");
  for (const Leaf &leaf : leavesOf(object.whole, program.layout)) {
    if (leaf.isUniform)
      continue;
    bindVarying(leaf, addParameter(object, leaf, Storage::Output, output.variable));
    output.leaves.push_back(leaf);
  }
  return output;
}

void Interface::storeOutput(const Output &output, const Value &value) {
  unsigned row = 0;
  for (const Leaf &leaf : output.leaves)
    for (const ir::Operand &lanes : leaf.registersIn(value.rows)) {
      program.builder.store(output.variable, row,
                            program.builder.convert(lanes, output.variable->rows[row].type.scalar));
      row++;
    }
}

} // namespace facet::lower
