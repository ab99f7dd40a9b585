#include "microcode/codes.h"
#include "microcode/nv/nv.h"
#include "microcode/nv/parser.h"
#include "microcode/text/program_end.h"
#include "microcode/usage.h"

#include <algorithm>
#include <utility>

namespace facet::microcode::nv {
namespace {

bool indexesConstants(const Program &program) {
  return std::ranges::any_of(program.instructions, [](const Instruction &instruction) {
    return std::ranges::any_of(instruction.sources,
                               [](const Source &source) { return source.reg.relative.has_value(); });
  });
}

/// Returns the constant registers that nothing in the listing names, from the last down.
std::vector<unsigned> unnamedConstants(const Program &program) {
  std::set<unsigned> named;
  for (const Constant &constant : program.constants)
    named.insert(constant.index);
  for (const Instruction &instruction : program.instructions)
    for (const Source &source : instruction.sources)
      if (source.reg.file == RegisterFile::Constant)
        named.insert(static_cast<unsigned>(source.reg.index));
  std::vector<unsigned> unnamed;
  for (unsigned index = program.profile.limits.constants; index-- > 0;) {
    auto holds = [&](const Parameter &parameter) {
      return parameter.kind == Parameter::Kind::Uniform &&
             index - parameter.registers.first < parameter.registers.count;
    };
    if (!named.contains(index) && std::ranges::none_of(program.parameters, holds))
      unnamed.push_back(index);
  }
  return unnamed;
}

} // namespace

void Parser::run() {
  std::string_view terminator = grammar == Grammar::PixelMachine ? "\n" : ";";
  if (grammar == Grammar::Fragment)
    findNumberedLocals();
  for (; grammar == Grammar::Vertex && tokens.at("OPTION") && !tokens.atEnd(); tokens.endStatement(terminator))
    parseOption();
  for (; !tokens.at("END") && !tokens.atEnd(); tokens.endStatement(terminator))
    parseStatement();
  if (tokens.hadFaults())
    return;

  parseEnd(tokens, program.profile);
  resolveLabels();
  if (!program.options.empty())
    addPositionInvariance();
  if (grammar == Grammar::PixelMachine)
    bindResultsInTemporaries();
  program.constantCount =
      indexesConstants(program) ? profile.limits.constants : registerCount(program, RegisterFile::Constant);
}

void Parser::parseOption() {
  tokens.take();
  const Token &name = tokens.word("the name of an option");
  if (name.text != positionInvariant || profile.header == firstVertexHeader)
    tokens.fail(codes::unsupported, name.range, "a {} program has no option '{}'", profile.header, name.text);
  program.options = {std::string(positionInvariant)};
  tokens.expect(";");
}

void Parser::parseStatement() {
  if (tokens.accept("\n"))
    return;
  if (profile.has(Opcode::Label) && Labels::atDefinition(tokens))
    return program.instructions.push_back(labels.parseDefinition(tokens));
  if (grammar == Grammar::Fragment && tokens.accept("DEFINE"))
    parseDefinition();
  else if (grammar == Grammar::Fragment && tokens.accept("DECLARE"))
    parseDeclaration();
  else
    parseInstruction();
  if (grammar != Grammar::PixelMachine)
    tokens.expect(";");
  else if (!tokens.accept("\n") && tokens.peek().kind != Token::Kind::End)
    tokens.expected("the end of the instruction");
}

/// A run starts at the label "main" if there is one, but that of a `Program` at its first instruction.
void Parser::resolveLabels() {
  labels.reportUndefined(tokens);
  if (const Labels::Label *entry = labels.laterEntry(program.instructions); entry && tokens.ok())
    program.instructions.insert(program.instructions.begin(),
                                {.opcode = Opcode::Bra, .label = entry->number, .range = entry->firstUse});
}

/// The option leaves the position to the fixed transformation, at the price of four instructions.
void Parser::addPositionInvariance() {
  if (varyings.contains("o[HPOS]"))
    tokens.fail(codes::badOperand, findVarying(program, varyings["o[HPOS]"])->range,
                "a position-invariant program cannot write o[HPOS]");
  if (!profile.has(Capability::VectorAddress) && indexesConstants(program))
    tokens.fail(codes::badOperand, program.range, "a position-invariant {} program cannot index constants",
                profile.header);
  std::vector<unsigned> rows = unnamedConstants(program);
  if (rows.size() < 4)
    return tokens.fail(codes::unsupported, program.range,
                       "a position-invariant program must leave four constants free for its matrix");
  Register position = bindVarying(Direction::In, "v[0]", program.range);
  Register result = bindVarying(Direction::Out, "o[HPOS]", program.range);
  for (unsigned lane = 0; lane < 4; ++lane) {
    program.constants.push_back(
        {.index = rows[lane], .state = fmt::format("state.matrix.mvp.row[{}]", lane), .range = program.range});
    Register row{RegisterFile::Constant, static_cast<int>(rows[lane])};
    program.instructions.insert(program.instructions.begin() + lane, {.opcode = Opcode::Dp4,
                                                                      .destination = {result, laneBit(lane)},
                                                                      .sources = {{row}, {position}},
                                                                      .range = program.range});
  }
}

/// The machine's API has a mode that says whether a program gives a depth. In a listing, a `#var` line says so.
void Parser::bindResultsInTemporaries() {
  auto declares = [&](Semantic::Kind kind) {
    return std::ranges::any_of(program.parameters, [&](const Parameter &parameter) {
      return parameter.kind == Parameter::Kind::Output && parameter.used && parameter.semantic.kind == kind;
    });
  };
  bindVarying(Direction::Out, "R0", program.range);
  if (declares(Semantic::Kind::Depth))
    bindVarying(Direction::Out, "R1", program.range);
}

Profile firstVertexProfile() {
  Profile profile = *findProfile("vp20");
  profile.header = firstVertexHeader;
  profile.opcodes = profile.opcodes - EnumSet{Opcode::Abs, Opcode::Dph, Opcode::Rcc, Opcode::Sub};
  return profile;
}

void parse(TokenStream &tokens, Program &program) { Parser(tokens, program).run(); }

} // namespace facet::microcode::nv
