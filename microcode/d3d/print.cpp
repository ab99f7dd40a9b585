#include "microcode/d3d/d3d.h"
#include "microcode/d3d/model1.h"
#include "microcode/d3d/registers.h"
#include "microcode/d3d/words.h"
#include "microcode/text/comments.h"
#include "microcode/usage.h"

#include <algorithm>
#include <utility>

namespace facet::microcode::d3d {
namespace {

/// `modifier` stands before any subscript.
std::string registerText(const Program &program, const Register &reg, std::string_view modifier = {}) {
  if (auto binding = namedBinding(program, reg))
    return binding->name().append(modifier);
  std::string_view file = wordFor(registerFiles, reg.file);
  if (!reg.relative)
    return fmt::format("{}{}{}", file, reg.index, modifier);
  std::string index = reg.relative->file == RegisterFile::LoopCounter
                          ? "aL"
                          : fmt::format("a{}.{}", reg.relative->index, laneNames[reg.relative->lane]);
  return fmt::format("{}{}[{}]", file, modifier, reg.index == 0 ? index : fmt::format("{} + {}", index, reg.index));
}

std::string destinationText(const Program &program, const Destination &destination) {
  return registerText(program, destination.reg) +
         (isScalarRegister(program, destination.reg) ? "" : maskSuffix(destination.mask));
}

std::string sourceText(const Program &program, const Instruction &instruction, size_t index) {
  const Source &source = instruction.sources[index];
  OpcodeInfo::Form form = infoOf(instruction.opcode).form;
  bool oneLane = instruction.opcode == Opcode::If || instruction.opcode == Opcode::Brk ||
                 (form == OpcodeInfo::Form::LaneWise && isScalarRegister(program, instruction.destination.reg));
  std::string suffix = oneLane ? swizzleSuffix(replicate(source.swizzle[0])) : sourceSuffix(instruction, index);
  if (isScalarRegister(program, source.reg) || source.reg.file == RegisterFile::IntConstant)
    suffix.clear();
  if (instruction.opcode == Opcode::Kil)
    suffix = maskSuffix(instruction.destination.mask);
  return fmt::format("{}{}{}", source.negate ? "-" : "",
                     registerText(program, source.reg, source.absolute ? "_abs" : ""), suffix);
}

std::string conditionText(const Condition &condition) {
  std::string_view negation = condition.test == Comparison::Eq ? "!" : "";
  if (condition.kind == Condition::Kind::BoolConstant)
    return fmt::format("{}b{}", negation, condition.index);
  return fmt::format("{}p{}{}", negation, condition.index, swizzleSuffix(condition.swizzle));
}

std::string opcodeText(const Instruction &instruction) {
  Opcode opcode = instruction.opcode;
  std::string text(infoOf(opcode == Opcode::Arl ? Opcode::Mov : opcode).d3dName);
  if (instruction.condition.kind != Condition::Kind::None && (opcode == Opcode::Brk || opcode == Opcode::Cal))
    text += opcode == Opcode::Brk ? "p" : "nz";
  if (instruction.comparison != Comparison::Always)
    text.append("_").append(lowerCase(nameOf(instruction.comparison)));
  if (instruction.shift != 0)
    text.append("_").append(wordFor(shifts, instruction.shift));
  if (instruction.clamp != Clamp::None)
    text += "_sat";
  if (instruction.precision != Precision::Full)
    text += "_pp";
  return text;
}

std::string statementText(const Program &program, const Instruction &instruction) {
  Opcode opcode = instruction.opcode;
  std::vector<std::string> operands;
  if (hasDestination(opcode))
    operands.push_back(destinationText(program, instruction.destination));
  else if (opcode == Opcode::Cal || opcode == Opcode::Label)
    operands.push_back(fmt::format("l{}", instruction.label));
  else if (opcode == Opcode::Loop)
    operands.emplace_back("aL");
  for (size_t i = 0; i < instruction.sources.size(); ++i) {
    operands.push_back(sourceText(program, instruction, i));
    if (i == 0 && infoOf(opcode).form == OpcodeInfo::Form::Texture)
      operands.push_back(fmt::format("s{}{}", instruction.texture.unit, swizzleSuffix(instruction.texture.swizzle)));
  }

  std::string text = opcodeText(instruction);
  if (instruction.condition.kind != Condition::Kind::None) {
    if (hasDestination(opcode) || opcode == Opcode::Kil)
      text = fmt::format("({}) {}", conditionText(instruction.condition), text);
    else
      operands.push_back(conditionText(instruction.condition));
  }
  for (size_t i = 0; i < operands.size(); ++i)
    text.append(i == 0 ? " " : ", ").append(operands[i]);
  return text;
}

std::string model1StatementText(const Program &program, const Instruction &instruction) {
  std::string text = (instruction.coissued ? "+ " : "") + opcodeText(instruction);
  std::string_view separator = " ";
  const auto add = [&](const std::string &operand) { text.append(std::exchange(separator, ", ")).append(operand); };
  if (hasDestination(instruction.opcode))
    add(registerText(program, instruction.destination.reg) + inColors(maskSuffix(instruction.destination.mask)));
  for (const Source &source : instruction.sources)
    add(withModifier(registerText(program, source.reg), source.modifier, source.negate) +
        (source.swizzle == xywSwizzle ? ".xyw" : inColors(swizzleSuffix(source.swizzle))));
  return text;
}

std::string definitionsText(const Program &program) {
  std::vector<Constant> constants = program.constants;
  std::ranges::sort(constants, {}, [](const Constant &constant) { return std::pair(constant.file, constant.index); });
  std::string text;
  for (const Constant &constant : constants) {
    std::string value = constant.value[0] != 0 ? "true" : "false";
    if (constant.file != RegisterFile::BoolConstant)
      value = formatLanes(constant.value, constant.file == RegisterFile::Constant ? DataType::Float : DataType::Signed,
                          ", ");
    text += fmt::format("{} {}{}, {}\n", wordFor(definitions, constant.file), wordFor(registerFiles, constant.file),
                        constant.index, value);
  }
  return text;
}

std::string declarationText(const Program &program, const Varying &varying) {
  auto declaration = declarationOf(program.profile, varying);
  if (!declaration)
    return {};
  const auto &[binding, declared, centroid] = *declaration;
  return fmt::format("dcl{}{} {}\n", binding.isUsage() ? "_" + binding.name() : "", centroid ? "_centroid" : "",
                     destinationText(program, declared));
}

} // namespace

std::string print(const Program &program) {
  std::string text =
      fmt::format("{}\n{}{}", program.profile.header, printInterface(program, "//"), definitionsText(program));
  if (program.profile.hasTextureStages()) {
    for (const Instruction &instruction : program.instructions)
      text.append(model1StatementText(program, instruction)).append("\n");
    return text + printCountLine(program, "//");
  }
  for (const Varying &varying : program.varyings)
    text += declarationText(program, varying);
  for (const Sampler &sampler : program.samplers)
    text += fmt::format("dcl_{} s{}\n", wordFor(samplerTypes, sampler.target), sampler.unit);
  Indenter indenter;
  for (const Instruction &instruction : program.instructions)
    text.append(indenter.next(instruction.opcode)).append(statementText(program, instruction)).append("\n");
  return text + printCountLine(program, "//");
}

} // namespace facet::microcode::d3d
