#include "microcode/arb/arb.h"
#include "microcode/arb/parser.h"
#include "microcode/arb/words.h"
#include "microcode/codes.h"
#include "microcode/text/program_end.h"
#include "microcode/usage.h"

#include <algorithm>
#include <map>
#include <utility>

namespace facet::microcode::arb {
namespace {

template <typename Value, size_t size>
Value parseKeyword(TokenStream &tokens, const Word<Value> (&words)[size], std::string_view what) {
  auto value = valueOf(words, tokens.peek().text);
  if (!value)
    tokens.expected(what);
  tokens.take();
  return value.value_or(words[0].value);
}

bool alwaysReturns(const Instruction &instruction) {
  return instruction.opcode == Opcode::Ret && instruction.condition.test == Comparison::Always;
}

} // namespace

Parser::Parser(TokenStream &tokens, Program &program)
    : tokens(tokens), program(program), layout(tokens, program), isGp4(program.profile.has(Capability::Integers)) {
  if (program.profile.has(Opcode::Loop))
    symbols["A0"] = {.reg = {RegisterFile::LoopCounter}};
}

void Parser::run() {
  for (; tokens.at("OPTION") && !tokens.atEnd(); tokens.endStatement(";"))
    parseOption();
  if (program.profile.stage == Stage::Primitive)
    parsePrimitiveHeader();
  for (; !tokens.at("END") && !tokens.atEnd(); tokens.endStatement(";"))
    parseStatement();
  if (tokens.hadFaults())
    return;

  parseEnd(tokens, program.profile);
  labels.reportUndefined(tokens);
  applyOptions();
  if (tokens.hadFaults())
    return;
  makeCallsExplicit();
  checkUnusedInputs();
  numberVaryings();
  findEnvironmentUniforms();
  discardDummyResults();
  program.constantCount = registerCount(program, RegisterFile::Constant);
}

void Parser::parsePrimitiveHeader() {
  constexpr std::string_view keywords[] = {"PRIMITIVE_IN", "PRIMITIVE_OUT", "VERTICES_OUT"};
  std::set<std::string_view> seen;
  PrimitiveHeader &primitive = program.primitive;
  for (; std::ranges::count(keywords, tokens.peek().text) != 0 && !tokens.atEnd(); tokens.endStatement(";")) {
    const Token &keyword = tokens.take();
    if (!seen.insert(keyword.text).second)
      tokens.fail(codes::redefinition, keyword.range, "{} is declared twice", keyword.text);
    if (keyword.text == "PRIMITIVE_IN") {
      primitive.input = parseKeyword(tokens, inputPrimitives, "an input primitive, such as TRIANGLES");
    } else if (keyword.text == "PRIMITIVE_OUT") {
      primitive.output = parseKeyword(tokens, outputPrimitives, "POINTS, LINE_STRIP or TRIANGLE_STRIP");
    } else {
      primitive.verticesOut = tokens.integer("a number of vertices");
      if (primitive.verticesOut == 0)
        tokens.fail(codes::badNumber, tokens.since(keyword.range), "VERTICES_OUT must be at least 1");
    }
    tokens.expect(";");
  }
  for (std::string_view keyword : keywords)
    if (!seen.contains(keyword) && !tokens.hadFaults())
      tokens.fail(codes::badDeclaration, program.range, "a primitive program must declare {} before its statements",
                  keyword);
}

void Parser::parseStatement() {
  if (Labels::atDefinition(tokens)) {
    checkName(tokens.peek());
    return program.instructions.push_back(labels.parseDefinition(tokens));
  }
  if (tokens.at("OPTION"))
    tokens.fail(codes::syntax, tokens.peek().range, "options must come before all other statements");
  if (!parseDeclaration())
    parseInstruction();
  tokens.expect(";");
}

/// A run starts at the label "main" if there is one, and on gp4 a subroutine also ends at the next label or at the end
/// of the text (NV_gpu_program4, section 2.X.5). The in-memory form knows neither rule.
void Parser::makeCallsExplicit() {
  if (labels.empty())
    return;
  std::set<unsigned> called;
  for (const Instruction &instruction : program.instructions)
    if (instruction.opcode == Opcode::Cal && isGp4)
      called.insert(instruction.label);

  const Instruction ret{.opcode = Opcode::Ret, .range = program.range};
  std::vector<Instruction> instructions;
  const Labels::Label *entry = labels.laterEntry(program.instructions);
  if (entry)
    instructions = {{.opcode = Opcode::Cal, .label = entry->number, .range = entry->firstUse}, ret};

  bool inSubroutine = false;
  for (Instruction &instruction : program.instructions) {
    if (instruction.opcode == Opcode::Label) {
      if (inSubroutine && !alwaysReturns(instructions.back()))
        instructions.push_back(ret);
      inSubroutine = called.contains(instruction.label);
    }
    instructions.push_back(std::move(instruction));
  }
  if ((inSubroutine || entry) && !alwaysReturns(instructions.back()))
    instructions.push_back(ret);
  program.instructions = std::move(instructions);
}

/// Numbers them in the order of their keys, which keeps the elements of an array together.
void Parser::numberVaryings() {
  std::map<RegisterFile, unsigned> counts;
  for (auto &[key, bound] : varyings) {
    if (!bound.used)
      continue;
    bound.varying.index = counts[key.first]++;
    program.varyings.push_back(bound.varying);
  }
  for (Instruction &instruction : program.instructions)
    forEachRegister(instruction, [&](Register &reg) {
      if (auto bound = varyings.find({reg.file, reg.index}); bound != varyings.end())
        reg.index = static_cast<int>(bound->second.varying.index);
    });
}

/// Gives each uniform that a `#var` line puts in the environment the registers that track its rows, if the listing has
/// them side by side.
void Parser::findEnvironmentUniforms() {
  std::multimap<std::string_view, unsigned> registersOf;
  std::map<unsigned, std::string_view> stateOf;
  for (const Constant &constant : program.constants) {
    registersOf.emplace(constant.state, constant.index);
    stateOf[constant.index] = constant.state;
  }
  for (Parameter &uniform : program.parameters) {
    if (!uniform.environment)
      continue;
    const unsigned first = *uniform.environment, count = std::exchange(uniform.registers, {}).count;
    for (auto [candidate, end] = registersOf.equal_range(environmentState(first)); candidate != end; ++candidate) {
      unsigned row = 0;
      while (row < count && stateOf[candidate->second + row] == environmentState(first + row))
        ++row;
      if (row == count && uniform.registers.count == 0)
        uniform.registers = {candidate->second, count};
    }
  }
}

/// By convention RC and HC take results that matter only for their condition code.
void Parser::discardDummyResults() {
  for (std::string_view name : {"RC", "HC"}) {
    auto symbol = symbols.find(name);
    if (symbol == symbols.end() || symbol->second.reg.file != RegisterFile::Temporary || symbol->second.size != 0)
      continue;
    const Register &dummy = symbol->second.reg;
    auto isDummy = [&](const std::optional<IndexRegister> &index) {
      return index && index->file == dummy.file && static_cast<int>(index->index) == dummy.index;
    };
    bool isRead = false;
    for (const Instruction &instruction : program.instructions)
      forEachRegister(instruction, [&](const Register &reg) {
        isRead |= (&reg != &instruction.destination.reg && reg == dummy) || isDummy(reg.relative) ||
                  isDummy(reg.relativeVertex);
      });
    bool isHalf = name == "HC" && program.profile.has(Capability::HalfPrecision);
    for (Instruction &instruction : program.instructions)
      if (!isRead && instruction.setsCondition && instruction.destination.reg == dummy)
        instruction.destination.reg = {.precision = isHalf ? Precision::Half : Precision::Full};
  }
}

void parse(TokenStream &tokens, Program &program) { Parser(tokens, program).run(); }

} // namespace facet::microcode::arb
