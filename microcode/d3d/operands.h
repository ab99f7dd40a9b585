// Reads the operands of Direct3D 9 assembly.
#pragma once

#include "microcode/bindings.h"
#include "microcode/d3d/registers.h"
#include "microcode/text/tokens.h"

namespace facet::microcode::d3d {

class OperandParser {
public:
  OperandParser(TokenStream &tokens, Program &program)
      : tokens(tokens), program(program), impliesInputs(isModel1(program.profile)) {}

  Source source();
  Destination destination();
  /// Reads a predicate or a boolean constant, with an optional '!'.
  Condition condition();
  void sampler(TextureOperand &texture);
  /// Reads a name such as s3 or l0, and returns its number.
  unsigned numbered(char prefix, std::string_view what);
  WriteMask mask();

  /// Returns the varying of a register with a name of its own, such as vPos or oC1, whether declared or not.
  std::optional<Varying> namedVarying(const Token &name) const;
  /// Ends the rule of Direct3D 8, under which the number of a vertex input tells its meaning.
  void requireDeclarations() { impliesInputs = false; }

private:
  Source model1Source();
  /// Takes what follows an underscore off a register or swizzle.
  std::string_view withoutModifier(const Token &word, Source &source);
  void implyInput(const Register &reg, SourceRange range);
  Register namedRegister(const Token &name, const Varying &varying);
  /// `name` is the token's text without a modifier.
  Register parseRegister(const Token &token, std::string_view name);
  void parseSubscript(Register &reg);
  Swizzle swizzleOf(const Token &token, std::string_view letters);
  Swizzle optionalSwizzle();
  bool isScalarRegister(const Register &reg) const;

  TokenStream &tokens;
  Program &program;
  bool impliesInputs;
};

} // namespace facet::microcode::d3d
