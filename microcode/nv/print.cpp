#include "microcode/arb/words.h"
#include "microcode/bindings.h"
#include "microcode/nv/local_names.h"
#include "microcode/nv/nv.h"
#include "microcode/nv/words.h"
#include "microcode/text/comments.h"
#include "microcode/usage.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <map>
#include <set>

namespace facet::microcode::nv {
namespace {

/// Returns " = {1, 2}" for one register of a uniform that has a default. The grammar has no word for NaN, so such a
/// default is left to the `#default` line.
std::string initializerText(const Parameter &uniform, size_t row) {
  size_t rows = uniform.registers.count, lanes = std::min<size_t>(uniform.defaultValue.size() / rows, 4);
  std::string text;
  for (size_t lane = 0; lane < lanes; ++lane) {
    auto value = static_cast<float>(uniform.defaultValue[uniform.columnMajor ? lane * rows + row : row * lanes + lane]);
    if (std::isnan(value))
      return {};
    text.append(lane == 0 ? " = {" : ", ").append(formatLane(std::bit_cast<uint32_t>(value), DataType::Float));
  }
  return text.empty() ? text : text + "}";
}

std::string conditionText(const Condition &condition) {
  return fmt::format("{}{}", nameOf(condition.test), swizzleSuffix(condition.swizzle));
}

class Printer {
public:
  explicit Printer(const Program &program)
      : program(program), profile(program.profile), grammar(grammarOf(program.profile)) {}

  std::string run() {
    bool invariant = std::ranges::count(program.options, positionInvariant) != 0;
    std::string text = fmt::format("{}\n{}", profile.header, printInterface(program, "#", resources()));
    if (invariant)
      text += fmt::format("OPTION {};\n", positionInvariant);
    if (grammar == Grammar::Fragment)
      text += declareLocals();
    for (const Instruction &instruction : program.instructions)
      if (!invariant || !writesPosition(instruction))
        text.append(statementText(instruction)).append("\n");
    return text + "END\n" + countLine();
  }

private:
  bool writesPosition(const Instruction &instruction) const {
    const Varying *varying = findVarying(program, instruction.destination.reg);
    return varying && varying->semantic.kind == Semantic::Kind::Position;
  }

  /// A fragment program's `#var` lines have the names that it declares, even where two uniforms want one.
  std::vector<std::string> resources() const {
    std::vector<std::string> fields = grammar == Grammar::Fragment ? localNames(program) : std::vector<std::string>();
    for (size_t i = 0; i < fields.size(); ++i) {
      const Parameter &parameter = program.parameters[i];
      fields[i] = fields[i].empty() ? resourceFields(program, parameter).front() : localResource(parameter, fields[i]);
    }
    return fields;
  }

  std::string declareLocals() {
    std::string text;
    for (const Constant &constant : program.constants)
      if (constant.state.empty())
        literals[constant.index] = constant.value;
    std::vector<std::string> names = localNames(program);
    for (size_t i = 0; i < names.size(); ++i) {
      const Parameter &uniform = program.parameters[i];
      if (names[i].empty() || isNumberedLocal(uniform))
        continue;
      for (unsigned row = 0; row < uniform.registers.count; ++row) {
        std::string name = uniform.registers.count == 1 ? names[i] : fmt::format("{}${}", names[i], row);
        text += fmt::format("DECLARE {}{};\n", name, initializerText(uniform, row));
        locals[uniform.registers.first + row] = name;
      }
    }
    return text;
  }

  static std::string literalText(const Vector &value) {
    return fmt::format("{{{}}}", formatLanes(value, DataType::Float, ", "));
  }

  std::string constantText(const Register &reg) const {
    auto index = static_cast<unsigned>(reg.index);
    if (reg.relative)
      return fmt::format("c[A{}.{} {} {}]", reg.relative->index, laneNames[reg.relative->lane],
                         reg.index < 0 ? '-' : '+', std::abs(reg.index));
    if (auto literal = literals.find(index); literal != literals.end())
      return literalText(literal->second);
    if (auto local = locals.find(index); local != locals.end())
      return local->second;
    return fmt::format("{}[{}]", grammar == Grammar::Fragment ? 'p' : 'c', index);
  }

  std::string registerText(const Register &reg) const {
    std::string_view letter = wordFor(registerLetters, reg.precision);
    if (reg.file == RegisterFile::None)
      return grammar == Grammar::Vertex ? "CC" : fmt::format("{}C", letter);
    if (reg.file == RegisterFile::Constant)
      return constantText(reg);
    if (reg.file == RegisterFile::Immediate)
      return literalText(program.immediates[static_cast<size_t>(reg.index)]);
    const Varying *varying = findVarying(program, reg);
    auto binding = varying ? findBinding(profile, varying->direction, varying->semantic) : std::nullopt;
    if (binding)
      return reg.precision == Precision::Half ? std::string(halfColor) : binding->name();
    return fmt::format("{}{}", reg.file == RegisterFile::Address ? "A" : letter, reg.index);
  }

  std::string opcodeText(const Instruction &instruction) const {
    std::string text(grammar == Grammar::PixelMachine ? wordFor(pixelMachineOpcodes, instruction.opcode) : "");
    if (text.empty())
      text = infoOf(instruction.opcode).nvName;
    if (grammar == Grammar::Fragment && takesPrecisionSuffix(instruction.opcode))
      text += wordFor(arb::precisionSuffixes, instruction.precision);
    if (instruction.setsCondition)
      text += grammar == Grammar::PixelMachine ? 'c' : 'C';
    return instruction.clamp == Clamp::None ? text : text + "_SAT";
  }

  std::string sourceText(const Instruction &instruction, size_t index) const {
    const Source &source = instruction.sources[index];
    if (source.reg.file == RegisterFile::Immediate && !source.absolute) {
      constexpr uint32_t signBit = 0x80000000;
      const Vector &value = program.immediates[static_cast<size_t>(source.reg.index)];
      if (std::ranges::count(value, value[0]) == 4)
        return formatLane(value[0] ^ (source.negate ? signBit : 0), DataType::Float);
    }
    bool loadsScalar = instruction.opcode == Opcode::Arl && !profile.has(Capability::VectorAddress);
    std::string suffix = loadsScalar ? swizzleSuffix(replicate(source.swizzle[0])) : sourceSuffix(instruction, index);
    std::string_view bar = source.absolute ? "|" : "";
    return fmt::format("{}{}{}{}{}", source.negate ? "-" : "", bar, registerText(source.reg), suffix, bar);
  }

  /// Returns what stands between the opcode and the sources: a destination or label, and the condition.
  std::string targetText(const Instruction &instruction) const {
    Opcode opcode = instruction.opcode;
    if (opcode == Opcode::Kil)
      return " " + conditionText(instruction.condition);
    std::string text;
    if (hasDestination(opcode))
      text = " " + registerText(instruction.destination.reg) + maskSuffix(instruction.destination.mask);
    else if (opcode == Opcode::Cal || opcode == Opcode::Bra)
      text = fmt::format(" L{}", instruction.label);
    if (instruction.condition.kind == Condition::Kind::None)
      return text;
    return fmt::format("{}{}({})", text, hasDestination(opcode) ? "" : " ", conditionText(instruction.condition));
  }

  std::string statementText(const Instruction &instruction) const {
    if (instruction.opcode == Opcode::Label)
      return fmt::format("L{}:", instruction.label);
    std::string text = opcodeText(instruction) + targetText(instruction);
    for (size_t i = 0; i < instruction.sources.size(); ++i)
      text.append(", ").append(sourceText(instruction, i));
    if (infoOf(instruction.opcode).form != OpcodeInfo::Form::Texture)
      return text + ";";
    const TextureOperand &texture = instruction.texture;
    if (grammar == Grammar::PixelMachine)
      return fmt::format("{}, {};", text, texture.unit);
    return fmt::format("{}, TEX{}, {};", text, texture.unit, wordFor(arb::textureTargets, texture.target));
  }

  std::string countLine() const {
    std::map<Precision, std::set<int>> used{{Precision::Full, {}}};
    for (const Instruction &instruction : program.instructions)
      forEachRegister(instruction, [&](const Register &reg) {
        if (reg.file == RegisterFile::Temporary)
          used[reg.precision].insert(reg.index);
      });
    std::string text = fmt::format("# {} instructions", instructionCount(program));
    for (const auto &[precision, registers] : used)
      text += fmt::format(", {} {}-regs", registers.size(), wordFor(registerLetters, precision));
    return text + "\n";
  }

  const Program &program;
  const Profile &profile;
  Grammar grammar;
  /// By constant register, in a fragment program.
  std::map<unsigned, std::string> locals;
  std::map<unsigned, Vector> literals;
};

} // namespace

std::string print(const Program &program) { return Printer(program).run(); }

} // namespace facet::microcode::nv
