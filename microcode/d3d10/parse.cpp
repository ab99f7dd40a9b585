// Statements and instructions.
#include "microcode/d3d10/d3d10.h"
#include "microcode/d3d10/parser.h"
#include "microcode/d3d10/words.h"
#include "microcode/usage.h"

#include <algorithm>
#include <utility>

namespace facet::microcode::d3d10 {
namespace {

bool removeSuffix(std::string_view &name, std::string_view suffix) {
  const bool has = name.ends_with(suffix);
  name.remove_suffix(has ? suffix.size() : 0);
  return has;
}

/// Says whether `writer` may change what `reader` reads.
bool disturbs(const Instruction &writer, const Instruction &reader) {
  const Destination &written = writer.destination;
  const auto holdsIndex = [&](const std::optional<IndexRegister> &index) {
    return index && index->file == written.reg.file && static_cast<int>(index->index) == written.reg.index &&
           (written.mask & laneBit(index->lane)) != 0;
  };
  const auto isChanged = [&](const Source &source) {
    WriteMask read = 0;
    for (unsigned lane = 0; lane < 4; ++lane)
      if ((reader.destination.mask & laneBit(lane)) != 0)
        read |= laneBit(source.swizzle[lane]);
    const Register &reg = source.reg;
    const bool mayAlias =
        reg.file == written.reg.file && (reg.index == written.reg.index || reg.relative || written.reg.relative);
    return (mayAlias && (read & written.mask) != 0) || holdsIndex(reg.relative) || holdsIndex(reg.relativeVertex);
  };
  return std::ranges::any_of(reader.sources, isChanged) || holdsIndex(reader.destination.reg.relative);
}

} // namespace

void Parser::run() {
  while (!tokens.atEnd()) {
    if (!tokens.at("\n")) {
      const Token &keyword = tokens.word("an instruction or a declaration");
      if (!keyword.text.starts_with("dcl_"))
        parseInstruction(keyword);
      else if (program.instructions.empty())
        parseDeclaration(keyword);
      else
        tokens.fail(codes::syntax, keyword.range, "declarations must come before the first instruction");
    }
    if (!tokens.accept("\n") && tokens.peek().kind != Token::Kind::End)
      tokens.expected("the end of the line");
    tokens.endStatement("\n");
  }
  if (program.profile.stage == Stage::Primitive && !tokens.hadFaults())
    requirePrimitiveDeclarations();
}

void Parser::parseInstruction(const Token &keyword) {
  if (keyword.text == "emitThenCut" || keyword.text == "emit_then_cut") {
    for (const Opcode opcode : {Opcode::Emit, Opcode::EndPrim})
      program.instructions.push_back({.opcode = opcode, .range = keyword.range});
    return;
  }
  Instruction instruction{.range = keyword.range};
  const InstructionRow *row = parseOpcode(keyword, instruction);
  if (!row)
    return;
  if (row->operands == Operands::FirstResult)
    return parseTwoResults(std::move(instruction), *row);
  if (hasDestination(row->opcode))
    instruction.destination = parseDestination();
  parseSources(instruction, *row);
  if (row->opcode == Opcode::Cal || row->opcode == Opcode::Label) {
    if (row->sources != 0)
      tokens.expect(",");
    instruction.label = numbered("l", "a label such as l0");
  }
  instruction.range = tokens.since(keyword.range);
  program.instructions.push_back(std::move(instruction));
}

const InstructionRow *Parser::parseOpcode(const Token &keyword, Instruction &instruction) {
  std::string_view name = keyword.text;
  const bool hasOffsets = removeSuffix(name, offsetModifier);
  if (removeSuffix(name, "_sat"))
    instruction.clamp = Clamp::ZeroToOne;
  if (!findRow(name) && removeSuffix(name, "_z"))
    instruction.comparison = Comparison::Eq;
  else if (removeSuffix(name, "_nz"))
    instruction.comparison = Comparison::Ne;

  const InstructionRow *row = findRow(name);
  const bool tests = instruction.comparison != Comparison::Always;
  if (name == "switch" || name == "case" || name == "default" || name == "endswitch" || name == "resinfo_rcpFloat")
    tokens.fail(codes::unsupported, keyword.range, "Facet does not have the instruction {}", name);
  else if (row && row->operands == Operands::Test && !tests)
    tokens.fail(codes::unknownOpcode, keyword.range, "{0} needs a test, as in {0}_nz or {0}_z", name);
  else if (!row || (tests && row->operands != Operands::Test) || (hasOffsets && !samplesTexture(row->opcode)))
    tokens.fail(codes::unknownOpcode, keyword.range, "unknown instruction '{}'", keyword.text);
  if (!row || !tokens.ok())
    return nullptr;
  instruction.opcode = row->opcode;
  instruction.type = row->type;
  if (hasOffsets)
    parseOffsets(instruction.texture);
  return row;
}

void Parser::parseOffsets(TextureOperand &texture) {
  std::string_view separator = "(";
  for (int8_t &offset : texture.offset) {
    tokens.expect(std::exchange(separator, ","));
    // The validator knows the true range.
    const auto value = static_cast<int32_t>(tokens.literal(DataType::Signed));
    offset = static_cast<int8_t>(std::clamp(value, INT8_MIN, INT8_MAX));
  }
  tokens.expect(")");
}

void Parser::parseSources(Instruction &instruction, const InstructionRow &row) {
  for (unsigned i = 0; i < row.sources; ++i) {
    if (hasDestination(row.opcode) && !tokens.accept(","))
      tokens.expected(fmt::format("',' and source {} of {}", i + 1, row.name));
    instruction.sources.push_back(parseSource());
    if (i == 0 && samplesTexture(row.opcode))
      parseTexture(instruction, row.operands);
  }
}

/// Each result that is not null becomes an instruction, and the one that leaves the sources alone goes first.
void Parser::parseTwoResults(Instruction instruction, const InstructionRow &row) {
  const auto rows = instructionRows().subspan(static_cast<size_t>(&row - instructionRows().data()), 2);
  std::vector<Instruction> parts;
  for (const InstructionRow &half : rows) {
    if (half.operands == Operands::SecondResult)
      tokens.expect(",");
    if (tokens.accept("null"))
      continue;
    parts.push_back(instruction);
    parts.back().opcode = half.opcode;
    parts.back().destination = parseDestination();
  }
  parseSources(instruction, row);
  const SourceRange range = tokens.since(instruction.range);
  for (Instruction &part : parts) {
    part.sources = instruction.sources;
    part.range = range;
  }
  if (parts.size() == 2 && disturbs(parts[0], parts[1])) {
    if (disturbs(parts[1], parts[0]))
      tokens.fail(codes::unsupported, range,
                  "both results of this {} overwrite its sources; move one to another register", row.name);
    std::swap(parts[0], parts[1]);
  }
  program.instructions.insert(program.instructions.end(), parts.begin(), parts.end());
}

void parse(TokenStream &tokens, Program &program) { Parser(tokens, program).run(); }

} // namespace facet::microcode::d3d10
