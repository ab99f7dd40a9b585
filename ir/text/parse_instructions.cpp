#include "ir/builder.h"
#include "ir/codes.h"
#include "ir/rewrite.h"
#include "ir/text/parser.h"

namespace facet::ir::text {
namespace {

/// Every walk of a module recurses once for each level.
constexpr unsigned maxDepth = 512;

void widen(Operand &operand, unsigned lanes) {
  if (operand.size() == 1)
    operand = Operand::splat(operand[0], lanes);
}

unsigned widestOperand(const Instruction &instruction) {
  unsigned lanes = 1;
  for (const Operand &operand : instruction.operands)
    lanes = std::max(lanes, operand.size());
  return lanes;
}

const Row *rowOf(const Access &access) {
  return access.variable && access.row < access.variable->rows.size() ? &access.variable->rows[access.row] : nullptr;
}

/// Returns the first terminator that gives an `if` or a `loop` its results.
const Instruction *firstExit(const Instruction &instruction) {
  if (instruction.op == Op::Loop) {
    llvm::SmallVector<Instruction *> breaks = exitsOf(instruction, Op::Break);
    return breaks.empty() ? nullptr : breaks.front();
  }
  for (const Region &arm : instruction.regions)
    if (arm.terminator().op == Op::Yield)
      return &arm.terminator();
  return nullptr;
}

/// Returns the types of the results, where they follow from the rest of the instruction.
std::vector<Type> inferTypes(const Instruction &instruction) {
  Op op = instruction.op;
  if (op == Op::Texture)
    return {{Scalar::Float, maxLanes}};
  if (op == Op::Call)
    return instruction.callee->resultTypes;
  if (const Row *row = rowOf(instruction.access); row && op == Op::Load)
    return {row->type};

  std::vector<Type> types;
  if (const Instruction *exit = firstExit(instruction))
    for (const Operand &operand : exit->operands)
      types.push_back(operand.type());
  if (infoOf(op).shape != OpInfo::Shape::Special && op != Op::Convert && op != Op::Bitcast &&
      std::ssize(instruction.operands) == infoOf(op).operands)
    types.push_back({inferScalar(op, instruction.operands), resultLanes(op, widestOperand(instruction))});
  return types;
}

} // namespace

void Parser::defineValue(const Name &name, Value *value) {
  if (std::exchange(isInScope[name.spelling], true))
    in.fail(codes::redefinition, name.range, fmt::format("'{}' is already defined", name.spelling));
  value->name = module.intern(name.text);
  values[name.spelling] = value;
  scope.push_back(name.spelling);
}

void Parser::leaveScope(size_t outerValues) {
  for (; scope.size() > outerValues; scope.pop_back())
    isInScope[scope.back()] = false;
}

void Parser::parseRegion(Region &region, Op implicitTerminator) {
  if (++depth > maxDepth)
    in.fail(codes::syntax, in.here(), fmt::format("regions nest more than {} deep", maxDepth));
  size_t outerValues = scope.size();
  in.expect("{");
  parseStatements(region, implicitTerminator);
  in.expect("}");
  leaveScope(outerValues);
  --depth;
}

void Parser::parseStatements(Region &region, Op implicitTerminator) {
  for (in.skipBlankLines(); !in.atEndOfStatement(); in.endStatement())
    if (Instruction *instruction = parseInstruction())
      region.instructions.push_back(instruction);
  if (region.instructions.empty() || !isTerminator(region.terminator().op))
    region.instructions.push_back(module.createInstruction(implicitTerminator, in.here()));
}

Instruction *Parser::parseInstruction() {
  SourceRange start = in.here();
  std::vector<Name> results;
  for (bool more = in.atName('%'); more; more = in.accept(","))
    results.push_back(in.name('%'));
  if (!results.empty())
    in.expect("=");
  std::optional<Op> op = in.acceptWith(parseOp);
  if (!op) {
    in.failExpecting("an operation");
    return nullptr;
  }

  Instruction &instruction = *module.createInstruction(*op, start);
  std::vector<Name> parameters = parseArguments(instruction);
  std::vector<Type> types = parseTypes();
  instruction.isExact = in.accept("exact");
  instruction.range = in.since(start);
  parseRegionsOf(instruction, parameters);
  if (in.failed())
    return nullptr;

  if (types.empty() && !results.empty())
    types = inferTypes(instruction);
  if (types.size() != results.size()) {
    in.fail(codes::syntax, instruction.range,
            fmt::format("there are {} results and {} types; give a type for each after a colon", results.size(),
                        types.size()));
    return nullptr;
  }
  for (size_t i = 0; i < results.size(); ++i)
    defineValue(results[i], module.createResult(instruction, types[i]));
  if (isLaneWise(*op) && !types.empty())
    for (Operand &operand : instruction.operands)
      widen(operand, types.front().lanes);
  return &instruction;
}

std::vector<Name> Parser::parseArguments(Instruction &instruction) {
  if (instruction.op == Op::If || instruction.op == Op::Loop)
    instruction.hint = in.acceptOneOf<FlowHint>(hintNames).value_or(FlowHint::None);
  if (instruction.op == Op::Texture)
    parseTextureForm(instruction.texture);

  switch (instruction.op) {
  case Op::Loop: return parseLoopParameters(instruction);
  case Op::Load: parseAccess(instruction); break;
  case Op::Store: parseStore(instruction); break;
  case Op::Call: parseCall(instruction); break;
  case Op::Emit:
  case Op::Flat: parseAttributes(instruction); break;
  default: parseOperands(instruction); break;
  }
  return {};
}

void Parser::parseAccess(Instruction &instruction) {
  Access &access = instruction.access;
  access.variable = parseVariableUse();
  if (!in.accept("["))
    return;
  do {
    Operand index = parseOperand();
    bool isFirstRow = access.row == 0 && access.dimensions.empty() && index.type() == Type{Scalar::Int, 1};
    if (in.peek() != "of" && isFirstRow && index.isLiteral()) {
      access.row = index[0].bits();
      continue;
    }
    in.expect("of");
    unsigned count = in.count();
    access.dimensions.push_back({.stride = in.accept("*") ? in.count() : 1, .count = count});
    instruction.operands.push_back(index);
  } while (in.accept("+"));
  in.expect("]");
}

void Parser::parseStore(Instruction &store) {
  parseAccess(store);
  if (in.accept("."))
    for (unsigned lane : in.swizzle(maxLanes))
      store.writeMask |= 1U << lane;
  in.expect(",");
  Operand value = parseOperand();
  if (const Row *row = rowOf(store.access))
    widen(value, row->type.lanes);
  if (store.writeMask == 0)
    store.writeMask = (1U << value.size()) - 1;
  store.operands.insert(store.operands.begin(), value);
}

void Parser::parseTextureForm(TextureForm &form) {
  form.target = in.oneOf<TextureTarget>(targetNames, "a texture target");
  form.mode = in.acceptOneOf<TextureForm::Mode>(modeNames).value_or(TextureForm::Mode::Plain);
  form.projective = in.accept("projective");
  form.shadow = in.accept("shadow");
  form.hasOffset = in.accept("offset");
}

void Parser::parseCall(Instruction &call) {
  Name name = in.name('@');
  auto found = functions.find(name.spelling);
  if (found == functions.end())
    return in.fail(codes::unknownName, name.range, fmt::format("there is no earlier function '{}'", name.spelling));
  call.callee = found->second;
  in.expect("(");
  if (in.peek() != ")")
    parseOperands(call);
  in.expect(")");
}

void Parser::parseAttributes(Instruction &instruction) {
  for (bool more = !in.atEndOfStatement(); more; more = in.accept(",")) {
    instruction.semantics.push_back(in.semantic());
    in.expect("=");
    instruction.operands.push_back(parseOperand());
  }
}

std::vector<Name> Parser::parseLoopParameters(Instruction &loop) {
  loop.regions.resize(1);
  std::vector<Name> names;
  if (!in.accept("("))
    return names;
  for (bool more = in.peek() != ")"; more; more = in.accept(",")) {
    names.push_back(in.name('%'));
    std::optional<Type> given = in.accept(":") ? std::optional(in.type()) : std::nullopt;
    in.expect("=");
    Operand &initial = loop.operands.emplace_back(parseOperand());
    Type type = given.value_or(initial.type());
    widen(initial, type.lanes);
    module.createParameter(loop.body(), &loop, type);
  }
  in.expect(")");
  return names;
}

void Parser::parseRegionsOf(Instruction &instruction, const std::vector<Name> &parameters) {
  if (instruction.op == Op::Loop) {
    size_t outerValues = scope.size();
    for (size_t i = 0; i < parameters.size(); ++i)
      defineValue(parameters[i], instruction.body().parameters[i]);
    parseRegion(instruction.body(), Op::Continue);
    leaveScope(outerValues);
  } else if (instruction.op == Op::If) {
    instruction.regions.resize(2);
    parseRegion(instruction.thenRegion(), Op::Yield);
    if (in.accept("else"))
      parseRegion(instruction.elseRegion(), Op::Yield);
    else
      instruction.elseRegion().instructions.push_back(module.createInstruction(Op::Yield, instruction.range));
  }
}

void Parser::parseOperands(Instruction &instruction) {
  for (bool more = !in.atEndOfStatement(); more; more = in.accept(","))
    instruction.operands.push_back(parseOperand());
}

Operand Parser::parseOperand() {
  SourceRange start = in.here();
  bool hasBraces = in.accept("{");
  Operand operand;
  llvm::SmallVector<unsigned, maxLanes> plainUndefined;
  do {
    bool isPlainUndefined = false;
    Operand lanes = parseLanes(isPlainUndefined);
    if (operand.size() + lanes.size() > maxLanes) {
      in.fail(codes::syntax, in.since(start), "an operand has at most four lanes");
      break;
    }
    if (isPlainUndefined)
      plainUndefined.push_back(operand.size());
    operand.append(lanes);
  } while (hasBraces && in.accept(","));
  if (hasBraces)
    in.expect("}");
  for (unsigned lane : plainUndefined)
    operand[lane] = Lane::undefined(plainUndefinedKind(operand));
  return operand;
}

Operand Parser::parseLanes(bool &isPlainUndefined) {
  if (in.accept("undef")) {
    isPlainUndefined = !in.accept(".");
    return isPlainUndefined ? Lane() : Operand::undefined(in.type());
  }
  if (!in.atName('%'))
    return in.literal();

  Name name = in.name('%');
  auto found = values.find(name.spelling);
  if (found == values.end()) {
    in.fail(codes::unknownName, name.range, fmt::format("there is no earlier value '{}'", name.spelling));
    return Lane();
  }
  Value *value = found->second;
  if (!in.accept("."))
    return value;
  Operand lanes;
  for (unsigned index : in.swizzle(value->type.lanes))
    lanes.append(Lane(value, index));
  return lanes;
}

std::vector<Type> Parser::parseTypes() {
  std::vector<Type> types;
  for (bool more = in.accept(":"); more; more = in.accept(","))
    types.push_back(in.type());
  return types;
}

} // namespace facet::ir::text
