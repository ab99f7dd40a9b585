#include "ir/text.h"

#include "ir/codes.h"
#include "ir/rewrite.h"
#include "ir/text/parser.h"

namespace facet::ir {
namespace text {
namespace {

/// Of a whole module. A short text must not be able to ask for all memory.
constexpr size_t maxRows = 1U << 22;

void parseInterpolation(Scanner &in, Interpolation &interpolation) {
  interpolation.flat = in.accept("flat");
  interpolation.centroid = in.accept("centroid");
  interpolation.noPerspective = in.accept("noperspective");
}

} // namespace

std::optional<Module> Parser::parseModule() {
  for (in.skipBlankLines(); !in.atEnd(); in.endStatement()) {
    if (parseDeclaration())
      continue;
    if (module.entry)
      in.failExpecting("a declaration");
    else
      parseBareEntry();
  }
  if (!module.entry && module.functions.empty())
    parseBareEntry();
  if (in.failed())
    return std::nullopt;
  if (!module.entry)
    module.entry = module.functions.back();
  if (!hasStage)
    inferStage();
  return std::move(module);
}

bool Parser::parseDeclaration() {
  if (in.accept("stage"))
    parseStage();
  else if (auto storage = in.acceptOneOf<Storage>(storageNames))
    parseVariable(*storage);
  else if (in.accept("parameter"))
    parseParameter();
  else if (in.accept("func"))
    parseFunction();
  else if (!module.entry && in.accept("entry"))
    module.entry = parseFunction();
  else
    return false;
  return true;
}

void Parser::parseStage() {
  hasStage = true;
  module.stage = in.oneOf<Stage>(stageNames, "'vertex', 'primitive' or 'pixel'");
  if (module.stage == Stage::Primitive)
    parsePrimitiveLayout();
}

void Parser::parsePrimitiveLayout() {
  PrimitiveLayout &layout = module.primitive;
  layout.input = in.acceptWith(parseInputPrimitive).value_or(InputPrimitive::Triangle);
  layout.output = in.acceptWith(parseOutputPrimitive).value_or(defaultOutput(layout.input));
  if (in.accept("vertices"))
    layout.verticesOut = in.count();
  if (in.accept("provoking"))
    layout.provoking = in.oneOf<ProvokingVertex>(provokingNames, "'first' or 'last'");
  for (bool more = in.accept("flat"); more; more = in.accept(","))
    layout.flatSemantics.push_back(in.semantic());
}

void Parser::inferStage() {
  for (const Function *function : module.functions)
    walk(function->body, [&](const Instruction &instruction) {
      Op op = instruction.op;
      if (op == Op::Emit || op == Op::Flat || op == Op::Restart)
        module.stage = Stage::Primitive;
      else if (op == Op::Discard || op == Op::Ddx || op == Op::Ddy)
        module.stage = Stage::Pixel;
    });
}

template <typename Thing> void Parser::declare(Names<Thing> &names, const Name &name, Thing *thing) {
  thing->range = name.range;
  if (!names.emplace(name.spelling, thing).second)
    in.fail(codes::redefinition, name.range, fmt::format("'{}' is already defined", name.spelling));
}

void Parser::parseVariable(Storage storage) {
  Name name = in.name('@');
  Variable *variable = module.createVariable(name.text, storage, {});
  declare(variables, name, variable);
  for (bool more = in.accept(":"); more; more = in.accept(","))
    parseRows(variable->rows);
  for (bool more = in.accept("="); more; more = in.accept(","))
    variable->contents.push_back(parseOperand());
}

void Parser::parseRows(std::vector<Row> &rows) {
  Row row{.type = in.type()};
  unsigned count = 1;
  if (in.accept("[")) {
    count = in.count(static_cast<unsigned>(maxRows - std::min(rowCount, maxRows)));
    in.expect("]");
  }
  row.semantic = in.acceptWith(parseSemantic).value_or(Semantic{});
  parseInterpolation(in, row.interpolation);
  row.isFinite = in.accept("finite");
  bool isPerVertex = in.accept("vertices");
  if (!isPerVertex && in.accept("vertex"))
    row.vertex = static_cast<uint8_t>(in.count(UINT8_MAX));

  rowCount += count;
  for (unsigned i = 0; i < count; ++i) {
    if (isPerVertex)
      row.vertex = static_cast<uint8_t>(i);
    rows.push_back(row);
  }
}

Variable *Parser::parseVariableUse() {
  Name name = in.name('@');
  auto found = variables.find(name.spelling);
  if (found != variables.end())
    return found->second;
  in.fail(codes::unknownName, name.range, fmt::format("there is no variable '{}'", name.spelling));
  return nullptr;
}

void Parser::parseParameter() {
  Parameter &parameter = module.parameters.emplace_back();
  parameter.range = in.here();
  parameter.name = in.string();
  parameter.typeName = in.string();
  if (in.atName('@'))
    parameter.variable = parseVariableUse();
  while (!in.atEndOfStatement())
    parseParameterField(parameter);
}

void Parser::parseParameterField(Parameter &parameter) {
  if (in.accept("row"))
    parameter.firstRow = in.count();
  else if (in.accept("rows"))
    parameter.rowCount = in.count();
  else if (in.accept("semantic"))
    parameter.semanticText = in.string();
  else if (in.accept("position"))
    parameter.position = static_cast<int>(in.count(INT32_MAX));
  else if (in.accept("register"))
    parameter.requestedRegister = in.count();
  else if (in.accept("state"))
    parameter.state = in.string();
  else if (in.accept("column_major"))
    parameter.columnMajor = true;
  else if (in.peek() != "default")
    in.failExpecting("a field of a parameter");
  for (bool more = in.accept("default"); more; more = in.accept(","))
    parameter.defaultValue.push_back(in.number());
}

Function *Parser::parseFunction() {
  Name name = in.name('@');
  Function *function = module.createFunction(name.text);
  declare(functions, name, function);
  if (in.accept("(")) {
    for (bool more = in.peek() != ")"; more; more = in.accept(",")) {
      Name parameter = in.name('%');
      in.expect(":");
      defineValue(parameter, module.createParameter(function->body, nullptr, in.type()));
    }
    in.expect(")");
  }
  function->resultTypes = parseTypes();
  parseRegion(function->body, Op::Return);
  leaveScope(0);
  values.clear();
  return function;
}

/// Instructions that stand outside any function are the entry, and run to the end of the text.
void Parser::parseBareEntry() {
  module.entry = module.createFunction("main");
  module.entry->range = in.here();
  parseStatements(module.entry->body, Op::Return);
  if (!in.atEnd())
    in.failExpecting("an instruction");
}

} // namespace text

std::optional<Module> parse(const SourceManager &sources, SourceRange range, Diagnostics &diagnostics) {
  return text::Parser(sources, range, diagnostics).parseModule();
}

} // namespace facet::ir
