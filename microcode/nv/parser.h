// The parser's state, shared by the files that read each part of the grammar.
#pragma once

#include "microcode/nv/words.h"
#include "microcode/text/labels.h"

#include <map>
#include <set>

namespace facet::microcode::nv {

class Parser {
public:
  Parser(TokenStream &tokens, Program &program)
      : tokens(tokens), program(program), profile(program.profile), grammar(grammarOf(program.profile)) {}
  void run();

private:
  struct Literal {
    Vector value{};
    bool isScalar = false;
  };

  // parse.cpp: the program as a whole.
  void parseOption();
  void parseStatement();
  void resolveLabels();
  void addPositionInvariance();
  void bindResultsInTemporaries();

  // parse_local.cpp: the constants and local parameters of a fragment program.
  void findNumberedLocals();
  void parseDefinition();
  const Token &parseNewName();
  void parseDeclaration();
  /// Returns the number of the parameter that a declared name belongs to, and its row.
  std::pair<size_t, unsigned> parameterNamed(std::string_view name);
  void placeParameter(size_t number, unsigned rows);
  uint32_t parseScalar();
  Literal parseLiteral();
  Register immediate(const Vector &value);
  void mergeLiterals(Instruction &instruction);

  // parse_operand.cpp
  Register bindVarying(Direction direction, const std::string &name, SourceRange range);
  Register parseVarying(Direction direction);
  Register parseConstant();
  IndexRegister parseAddress();
  std::optional<Register> plainRegister(std::string_view name) const;
  Register parseRegister();
  std::string_view parseLanes(std::string_view what);
  Swizzle parseSwizzleSuffix();
  Swizzle parseSourceSuffix(bool isScalar);
  /// `hasMinus` says whether a minus sign stands right before it.
  void parseLiteralSource(Source &source, bool hasMinus, bool isScalar);
  Source parseSource(const Instruction &instruction);
  Destination parseDestination();

  // parse_instruction.cpp
  void parseInstruction();
  std::optional<Opcode> findOpcode(std::string_view name) const;
  /// Returns the precision that a suffix names.
  std::optional<Precision> parseOpcode(Instruction &instruction);
  void parseOperands(Instruction &instruction);
  void parseFlowOperands(Instruction &instruction);
  Condition parseCondition();
  Condition parseOptionalCondition();
  void parseTexture(TextureOperand &texture);
  TextureTarget declaredTarget(unsigned unit) const;

  TokenStream &tokens;
  Program &program;
  const Profile &profile;
  Grammar grammar;
  Labels labels;
  std::map<std::string, Register> varyings;
  /// Whether the colour is o[COLR] or o[COLH], once one of them is written.
  std::optional<Precision> colorPrecision;
  std::map<Vector, int> immediates;
  /// The bits of all the literals in the instruction that is being read.
  std::set<uint32_t> writtenNumbers;
  std::map<std::string_view, Literal> definitions;
  std::map<std::string_view, Register> declarations;
  std::map<std::string, size_t, std::less<>> parametersByName;
  std::set<size_t> placedParameters;
  std::set<unsigned> takenConstants;
  /// No `#var` line and no p[n] names a register from this one on.
  unsigned firstFreeConstant = 0;
};

} // namespace facet::microcode::nv
