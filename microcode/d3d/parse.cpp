#include "microcode/codes.h"
#include "microcode/d3d/d3d.h"
#include "microcode/d3d/model1.h"
#include "microcode/d3d/operands.h"
#include "microcode/d3d/words.h"
#include "microcode/matrix_products.h"
#include "microcode/operand_rules.h"
#include "microcode/usage.h"
#include "support/text.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

namespace facet::microcode::d3d {
namespace {

constexpr Word<Opcode> synonyms[] = {
    {"breakc", Opcode::Brk}, {"breakp", Opcode::Brk}, {"callnz", Opcode::Cal}, {"ifc", Opcode::If}};

std::optional<Opcode> findOpcode(const Profile &profile, std::string_view name) {
  auto opcode = findD3dOpcode(name);
  if (!opcode)
    return valueOf(synonyms, name);
  // From model 2 on, expp and logp are exp and log with a promise of fewer bits.
  if (opcode == Opcode::Exp && !profile.has(Opcode::Exp))
    return Opcode::Ex2;
  return opcode == Opcode::Log && !profile.has(Opcode::Log) ? Opcode::Lg2 : opcode;
}

/// Older assemblers of pixel shader model 1 take a selector or mask that says the obvious, or its absence. Returns the
/// rule that the spelling breaks, if the driver's own assembler refuses it.
std::string_view normalizeModel1(const Profile &profile, Instruction &instruction) {
  std::string_view broken;
  const bool addresses = isAddressing(instruction.opcode);
  WriteMask &mask = instruction.destination.mask;
  const bool readsAlpha =
      instruction.opcode == Opcode::Dp4 || (!addresses && instruction.opcode != Opcode::Dp3 && (mask & alphaLane) != 0);
  for (Source &source : instruction.sources) {
    if ((!readsAlpha && source.swizzle == Swizzle{0, 1, 2, 2}) ||
        (!addresses && mask == 0x3 && instruction.opcode != Opcode::Dp3 && !readsAlpha &&
         source.swizzle == Swizzle{0, 1, 1, 1})) {
      source.swizzle = identitySwizzle;
      if (!addresses || !profile.has(Capability::Phases))
        broken = "a source that is read in place has no selector";
    }
    if (source.modifier == SourceModifier::DivideByW && source.swizzle == identitySwizzle) {
      source.swizzle = xywSwizzle;
      broken = "_dw needs the selector .xyw";
    }
  }
  if (instruction.opcode == Opcode::TexCrd && mask == allLanes) {
    mask = colorLanes;
    broken = "texcrd needs the mask .rgb";
  }
  if (instruction.opcode == Opcode::Kil && mask == colorLanes) {
    mask = allLanes;
    broken = "texkill can have no mask";
  }
  return broken;
}

/// The first word of a statement, in lower case and split at its underscores.
struct Mnemonic {
  std::string name;
  std::vector<std::string> modifiers;
  SourceRange range;
  /// A modifier that was taken stood more than once.
  bool repeats = false;

  bool take(std::string_view modifier) {
    const size_t count = std::erase(modifiers, modifier);
    repeats |= count > 1;
    return count != 0;
  }
};

class Parser {
public:
  Parser(TokenStream &tokens, Program &program) : tokens(tokens), program(program), operands(tokens, program) {}

  void run() {
    for (; !tokens.atEnd(); tokens.endStatement("\n")) {
      if (tokens.at("#") && tokens.peek(1).text == "line")
        skipLine();
      else if (!tokens.at("\n"))
        parseStatement();
      if (!tokens.accept("\n") && !tokens.atEnd() && !(staged && tokens.at("+")))
        tokens.expected("the end of the line");
    }
    if (staged)
      return declareImplied(program);
    // Constants are not declared, so a computed index may reach any of them.
    program.constantCount = registerCount(program, RegisterFile::Constant);
    for (const Instruction &instruction : program.instructions)
      for (const Source &source : instruction.sources)
        if (source.reg.file == RegisterFile::Constant && source.reg.relative)
          program.constantCount = std::max(program.constantCount, program.profile.limits.constants);
  }

private:
  void skipLine() {
    while (!tokens.at("\n") && !tokens.atEnd())
      tokens.take();
  }

  void parseStatement() {
    const bool coissued = staged && tokens.accept("+");
    // The plus may also end the line before.
    while (coissued && tokens.at("\n"))
      tokens.take();
    Instruction instruction{.range = tokens.peek().range, .coissued = coissued};
    bool predicated = tokens.accept("(");
    if (predicated) {
      instruction.condition = operands.condition();
      tokens.expect(")");
    }
    Mnemonic mnemonic = parseMnemonic();
    auto file = valueOf(definitions, mnemonic.name);
    if (file && !predicated && !coissued && (!staged || file == RegisterFile::Constant))
      parseDefinition(*file, mnemonic.range);
    else if (mnemonic.name == "dcl" && !predicated && !staged)
      parseDeclaration(mnemonic);
    else
      parseInstruction(mnemonic, instruction);
    rejectModifiers(mnemonic);
    if (mnemonic.repeats)
      tokens.tolerate(mnemonic.range, "a modifier can stand only once");
  }

  Mnemonic parseMnemonic() {
    const Token &word = tokens.word("an instruction");
    std::string lower = lowerCase(word.text);
    llvm::SmallVector<llvm::StringRef> parts;
    llvm::StringRef(lower).split(parts, '_');
    return {parts.front().str(), {parts.begin() + 1, parts.end()}, word.range};
  }

  void rejectModifiers(const Mnemonic &mnemonic) {
    if (!mnemonic.modifiers.empty())
      tokens.fail(codes::unknownOpcode, mnemonic.range, "{} has no modifier '_{}'", mnemonic.name,
                  mnemonic.modifiers[0]);
  }

  void parseDefinition(RegisterFile file, SourceRange start) {
    Constant constant{.file = file, .type = file == RegisterFile::Constant ? DataType::Float : DataType::Signed};
    std::string_view prefix = wordFor(registerFiles, file);
    constant.index = operands.numbered(prefix[0], fmt::format("a register such as {}0", prefix));
    skipFullMask();
    for (size_t lane = 0; lane < (file == RegisterFile::BoolConstant ? 1U : 4U); ++lane) {
      tokens.expect(",");
      constant.value[lane] = file == RegisterFile::BoolConstant ? parseBoolean() : tokens.literal(constant.type);
    }
    constant.range = tokens.since(start);
    if (!program.instructions.empty())
      tokens.tolerate(constant.range, "definitions must come before the first instruction");
    program.constants.push_back(constant);
  }

  void skipFullMask() {
    const SourceRange start = tokens.peek().range;
    if (operands.mask() != allLanes)
      tokens.fail(codes::badSwizzle, tokens.since(start), "this register is declared whole");
  }

  uint32_t parseBoolean() {
    std::string word = lowerCase(tokens.peek().text);
    if (word != "true" && word != "false")
      tokens.expected("true or false");
    tokens.take();
    return word == "true" ? 1 : 0;
  }

  void parseDeclaration(Mnemonic &mnemonic) {
    if (!program.instructions.empty())
      tokens.fail(codes::badDeclaration, mnemonic.range, "declarations must come before the first instruction");
    const bool isPartial = mnemonic.take("pp");
    const bool centroid = mnemonic.take("centroid");
    const auto refuseModifiers = [&] {
      if (isPartial || centroid)
        tokens.tolerate(tokens.since(mnemonic.range), "this declaration can have neither _pp nor _centroid");
    };
    std::string usage = mnemonic.modifiers.empty() ? "" : mnemonic.modifiers.front();
    mnemonic.take(usage);
    if (auto target = valueOf(samplerTypes, usage)) {
      unsigned unit = operands.numbered('s', "a sampler");
      skipFullMask();
      program.samplers.push_back({unit, *target, tokens.since(mnemonic.range)});
      return refuseModifiers();
    }
    Varying varying = usage.empty() ? parseNamedInput() : parseUsage(usage, mnemonic.range);
    varying.interpolation.centroid = centroid;
    varying.range = tokens.since(mnemonic.range);
    if (program.profile.stage != Stage::Pixel || (usage.empty() && varying.semantic.kind != Semantic::Kind::TexCoord))
      refuseModifiers();
    checkDeclaredMask(varying);
    if (tokens.ok())
      program.varyings.push_back(varying);
  }

  /// The printer mends these masks, so a program in memory need not have them right.
  void checkDeclaredMask(const Varying &varying) {
    const Profile &profile = program.profile;
    if (profile.stage == Stage::Vertex && !isModel3(profile) && varying.mask != allLanes)
      tokens.tolerate(varying.range, fmt::format("profile {} declares an input with no mask", profile.name));
    if (profile.stage == Stage::Pixel && varying.semantic == Semantic{Semantic::Kind::Position} &&
        (varying.mask & ~0x3) != 0)
      tokens.tolerate(varying.range, "vPos has only x and y, as in 'dcl vPos.xy'");
  }

  Varying parseNamedInput() {
    auto varying = operands.namedVarying(tokens.peek());
    if (!varying || varying->direction != Direction::In) {
      tokens.fail(codes::badDeclaration, tokens.peek().range, "this declaration needs a usage, as in dcl_texcoord0");
      return {};
    }
    tokens.take();
    if (varying->semantic.kind == Semantic::Kind::Face && tokens.at("."))
      tokens.tolerate(varying->range, "vFace is declared with no mask");
    varying->mask = operands.mask();
    return *varying;
  }

  Varying parseUsage(const std::string &usage, SourceRange range) {
    operands.requireDeclarations();
    bool isNamed = operands.namedVarying(tokens.peek()).has_value();
    Destination declared = operands.destination();
    Direction direction = declared.reg.file == RegisterFile::Input ? Direction::In : Direction::Out;
    if (isNamed || declared.reg.file != fileOf(direction) || declared.reg.relative)
      tokens.fail(codes::badDeclaration, tokens.since(range), "only v# and o# registers have a usage");

    auto binding = findBinding(program.profile, direction, usage);
    if (!binding)
      binding = findBinding(program.profile, direction, usage + "0");
    // A pixel program's position is vPos, and no usage.
    auto preferred = binding ? findBinding(program.profile, direction, binding->semantic()) : std::nullopt;
    if (!binding || !preferred || !preferred->isUsage()) {
      tokens.fail(codes::unknownName, range, "profile {} has no {} with the usage '{}'", program.profile.name,
                  direction == Direction::In ? "input" : "output", usage);
      return {};
    }
    return {direction, declaredSemantic(program, direction, *binding), static_cast<unsigned>(declared.reg.index),
            declared.mask};
  }

  void parseInstruction(Mnemonic &mnemonic, Instruction instruction) {
    auto opcode = findOpcode(program.profile, mnemonic.name);
    if (!opcode)
      return tokens.fail(codes::unknownOpcode, mnemonic.range, "unknown instruction '{}'", mnemonic.name);
    if ((mnemonic.name == "expp" || mnemonic.name == "logp") && program.profile.stage == Stage::Pixel && !staged)
      tokens.tolerate(mnemonic.range, fmt::format("only a vertex shader has {}", mnemonic.name));
    instruction.opcode = *opcode;
    readModifiers(mnemonic, instruction);
    if (hasDestination(*opcode))
      parseOperands(instruction);
    else
      parseFlowOperands(mnemonic, instruction);
    instruction.range = tokens.since(instruction.range);
    if (opcode == Opcode::Mov && instruction.destination.reg.file == RegisterFile::Address && isModel1(program.profile))
      instruction.opcode = Opcode::Arl;
    if (const std::string_view broken = staged ? normalizeModel1(program.profile, instruction) : ""; !broken.empty())
      tokens.tolerate(instruction.range, std::string(broken));
    // In vs_1_1, a matrix product with no mask writes a lane for each row.
    if (const auto product = matrixProductOf(*opcode);
        product && isModel1(program.profile) && instruction.destination.mask == allLanes)
      instruction.destination.mask = static_cast<WriteMask>((1U << product->rows) - 1);
    if (tokens.ok())
      program.instructions.push_back(std::move(instruction));
  }

  void readModifiers(Mnemonic &mnemonic, Instruction &instruction) {
    const bool clampsFirst = !mnemonic.modifiers.empty() && mnemonic.modifiers.front() == "sat";
    for (const auto &[word, shift] : shifts)
      if (staged && instruction.shift == 0 && mnemonic.take(word))
        instruction.shift = shift;
    if (clampsFirst && instruction.shift != 0)
      tokens.tolerate(mnemonic.range, "_sat stands after the scale, as in mul_x2_sat");
    if (mnemonic.take("sat"))
      instruction.clamp = Clamp::ZeroToOne;
    if (mnemonic.take("pp"))
      instruction.precision = Precision::Half;
    auto comparison = mnemonic.modifiers.empty() ? std::nullopt : parseComparison(mnemonic.modifiers.front());
    if (comparison && comparison != Comparison::Always && comparison != Comparison::Never) {
      instruction.comparison = *comparison;
      mnemonic.modifiers.erase(mnemonic.modifiers.begin());
    }
    rejectModifiers(mnemonic);
  }

  void parseSource(Instruction &instruction, bool scalar) {
    SourceRange start = tokens.peek().range;
    instruction.sources.push_back(operands.source());
    Swizzle &swizzle = instruction.sources.back().swizzle;
    // Direct3D 8 reads w where no lane is named.
    if (scalar && swizzle == identitySwizzle && isModel1(program.profile))
      swizzle = replicate(3);
    if (scalar && !isReplicated(swizzle))
      tokens.fail(codes::badSwizzle, tokens.since(start),
                  "this operand of {} is a scalar, and needs a suffix such as .x", infoOf(instruction.opcode).d3dName);
  }

  void parseOperands(Instruction &instruction) {
    const OpcodeInfo &info = infoOf(instruction.opcode);
    instruction.destination = operands.destination();
    for (unsigned i = 0; i < sourceCount(program.profile, instruction.opcode); ++i) {
      if (!tokens.accept(","))
        tokens.expected(fmt::format("',' and source {} of {}", i + 1, info.d3dName));
      parseSource(instruction, info.isScalarSource(i));
      if (i == 0 && info.form == OpcodeInfo::Form::Texture && !staged) {
        tokens.expect(",");
        operands.sampler(instruction.texture);
      }
    }
  }

  void parseFlowOperands(const Mnemonic &mnemonic, Instruction &instruction) {
    Opcode opcode = instruction.opcode;
    if (opcode == Opcode::Kil) {
      Destination tested = operands.destination();
      instruction.sources.push_back({tested.reg});
      instruction.destination.mask = tested.mask;
      return;
    }
    if (instruction.condition.kind != Condition::Kind::None)
      tokens.fail(codes::badOperand, instruction.range, "flow control cannot be predicated");
    if (instruction.comparison != Comparison::Always) {
      parseSource(instruction, true);
      tokens.expect(",");
      parseSource(instruction, true);
    } else if (mnemonic.name == "ifc" || mnemonic.name == "breakc") {
      tokens.fail(codes::badOperand, mnemonic.range, "{0} needs a comparison, as in {0}_lt", mnemonic.name);
    } else if (opcode == Opcode::If || mnemonic.name == "breakp") {
      instruction.condition = operands.condition();
    } else if (opcode == Opcode::Cal || opcode == Opcode::Label) {
      instruction.label = operands.numbered('l', "a label such as l0");
      if (mnemonic.name == "callnz") {
        tokens.expect(",");
        instruction.condition = operands.condition();
      }
    } else if (opcode == Opcode::Loop || opcode == Opcode::Rep) {
      if (opcode == Opcode::Loop)
        skipLoopCounter();
      parseSource(instruction, false);
    }
  }

  void skipLoopCounter() {
    if (!equalsIgnoringCase(tokens.peek().text, "aL"))
      tokens.expected("aL");
    tokens.take();
    tokens.expect(",");
  }

  TokenStream &tokens;
  Program &program;
  OperandParser operands;
  bool staged = program.profile.hasTextureStages();
};

} // namespace

void parse(TokenStream &tokens, Program &program) { Parser(tokens, program).run(); }

} // namespace facet::microcode::d3d
