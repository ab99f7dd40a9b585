// The parser of the ARB grammar. Its parts are in parse*.cpp.
#pragma once

#include "microcode/arb/constant_layout.h"
#include "microcode/arb/path.h"
#include "microcode/text/labels.h"

#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace facet::microcode::arb {

/// A variable, or a binding that an instruction names directly.
struct Symbol {
  /// An array's first element.
  Register reg;
  /// Zero if it is no array.
  unsigned size = 0;
  /// If not empty, the register of each element for constant subscripts.
  std::vector<int> elements;
  /// Whether element i is also in register `reg.index + i`, as a computed subscript needs.
  bool consecutive = true;
  /// Whether the first subscript chooses a primitive's vertex.
  bool needsVertex = false;
  std::optional<DataType> type;
  /// Whether it is a SHORT OUTPUT. A SHORT TEMP has a narrow register.
  bool isShortOutput = false;
  /// Counts the declarations from 1. An alias has the number of its original.
  size_t number = 0;
  /// The state and the program parameters that an array binds.
  std::vector<std::string> bindings;
};

/// The words before TEMP, PARAM, ATTRIB or OUTPUT.
struct VariableModifiers {
  std::optional<DataType> type;
  std::optional<Precision> precision;
  Interpolation interpolation;
};

/// Reads what follows the name in ADDHC1_SAT, and says whether all of it was understood.
bool readSuffixes(std::string_view suffixes, Instruction &instruction);

class Parser {
public:
  Parser(TokenStream &tokens, Program &program);
  void run();

private:
  struct BoundVarying {
    Varying varying;
    bool declared = false;
    bool used = false;
  };

  // parse.cpp: the program as a whole.
  void parsePrimitiveHeader();
  void parseStatement();
  void makeCallsExplicit();
  void numberVaryings();
  void discardDummyResults();
  void findEnvironmentUniforms();

  // parse_options.cpp
  void parseOption();
  void applyOptions();
  Register useVarying(Direction direction, std::string name);
  Register bindState(std::string name);
  void addPositionInvariance();
  void addFog(std::string_view mode);

  // parse_declaration.cpp
  bool parseDeclaration();
  VariableModifiers parseVariableModifiers();
  /// Returns zero for "[]".
  std::optional<unsigned> parseArraySize();
  void checkArraySize(const Token &name, unsigned declared, size_t given);
  void declare(const Token &name, Symbol symbol);
  Register newTemporary(Precision precision);
  void parseTemporaries(RegisterFile file, const VariableModifiers &modifiers);
  void parseParameter(const VariableModifiers &modifiers);
  /// Says whether they were written as a range.
  bool parseParameterItems(DataType type, std::vector<ParameterItem> &items);
  Register bindParameter(const ParameterItem &item);
  void parseVarying(Direction direction, const VariableModifiers &modifiers);
  void checkAliasing(Semantic semantic, SourceRange range);
  Symbol bindVarying(Direction direction, const Path &path, unsigned element);
  void parseAlias();

  // check_spellings.cpp: the rules that only a driver minds, and that leave no trace in the program.
  void checkName(const Token &name);
  void checkVariableModifiers(const VariableModifiers &modifiers, SourceRange range);
  void checkVaryingArray(const Token &name, const Symbol &array);
  void checkDeclaredCount(const Token &name, RegisterFile file);
  void reportMisplacedDefault(const Path &path);
  void checkUnusedInputs();
  void checkBoundOnce(const Symbol &array, SourceRange name);
  void checkSuffixes(const Token &word, const Instruction &instruction, bool hasTypeModifier);

  // parse_buffer.cpp
  void parseBuffer(const VariableModifiers &modifiers);
  /// Takes what `parseArraySize` returned.
  std::optional<RegisterRange> parseBufferBinding(std::optional<unsigned> arraySize);

  // parse_operand.cpp
  const Symbol &lookUp(const Token &name);
  Symbol parseImplicitBinding(DataType type);
  /// Returns the array of all the bindings that differ only in the subscript after `path`.
  Symbol bindIndexedVaryings(Direction direction, const Path &path);
  void checkRelativeAccess(const Symbol &symbol, int offset, SourceRange name);
  /// Gives `offset` the constant part.
  std::optional<IndexRegister> parseSubscript(unsigned size, int &offset);
  Register selectElement(const Symbol &symbol, SourceRange name);
  Register parseRegister(DataType type);
  /// Takes the letters of a swizzle or write mask.
  const Token &parseLanes(std::string_view what);
  Swizzle parseSwizzleSuffix();
  /// Says whether a suffix of one letter comes next, or on gp4 any suffix.
  bool atScalarSuffix() const;
  Source parseSource(const Instruction &instruction);
  Destination parseDestination(const Instruction &instruction);

  // parse_instruction.cpp
  void parseInstruction();
  void parseOpcode(Instruction &instruction);
  void checkSpelling(const Token &word, const Instruction &instruction);
  /// Says whether one of them is a data type.
  bool parseModifiers(Instruction &instruction);
  void parseFlowOperands(Instruction &instruction);
  void parseOperands(Instruction &instruction);
  void parseExtendedSwizzle(Instruction &instruction);
  Condition parseCondition();
  Condition parseOptionalCondition();
  void parseTexture(TextureOperand &texture);

  TokenStream &tokens;
  Program &program;
  ConstantLayout layout;
  /// NV_gpu_program4 has a wider and more forgiving grammar than the extensions before it.
  bool isGp4;
  std::set<std::string_view> options;
  std::map<std::string_view, Symbol> symbols;
  /// What a lookup returns after a fault.
  Symbol unknown;
  Labels labels;
  /// Until `numberVaryings`, an input's or output's register is a key made from its semantic.
  std::map<std::pair<RegisterFile, int>, BoundVarying> varyings;
  std::map<Vector, Register> literals;
  /// The numbers of the arrays that have a computed index, and the parameters and the varyings that these bind. An
  /// input of a primitive program may be that of one vertex.
  std::set<size_t> checkedArrays;
  std::set<std::string> indexedBindings;
  std::set<std::tuple<RegisterFile, int, std::optional<int>>> indexedVaryings;
  /// The vertex input that is bound in the place of each generic attribute.
  std::map<unsigned, Semantic> attributes;
  /// The other half of the last wide register that a SHORT TEMP took.
  std::optional<int> spareHalf;
  std::map<RegisterFile, unsigned> declaredRegisters;
  /// False in an instruction with the NTC modifier.
  bool checksTypes = true;
};

} // namespace facet::microcode::arb
