// What Direct3D 9 demands of the operands of one instruction.
#include "microcode/d3d/registers.h"
#include "microcode/matrix_products.h"
#include "microcode/operand_rules.h"
#include "microcode/text/spelling.h"
#include "microcode/validate/d3d9_rules.h"

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>

namespace facet::microcode::validation {
namespace {

using enum Opcode;
using File = RegisterFile;
using Kind = Semantic::Kind;

class DriverOperandChecker {
public:
  DriverOperandChecker(Validator &validator, const Instruction &instruction)
      : validator(validator), program(validator.program), profile(validator.profile), instruction(instruction),
        opcode(instruction.opcode), name(mnemonic(profile, opcode)), rules(driverRules(profile, opcode)) {}

  void run() {
    if (hasDestination(opcode))
      checkResult();
    if (hasDestination(opcode) && d3d::isScalarOutput(program, instruction.destination.reg))
      checkScalarResult();
    for (size_t i = 0; i < instruction.sources.size(); ++i)
      checkSource(i);
    checkPorts();
    demand(opcode != Rep || instruction.precision == Precision::Full, codes::badOperand, "{} has no precision", name);
    demand(opcode != Kil || instruction.destination.mask == allLanes || d3d::isModel3(profile), codes::badSwizzle,
           "{} can have no mask in profile {}", name, profile.name);
  }

private:
  template <typename... Args>
  void demand(bool holds, DiagnosticCode code, fmt::format_string<Args...> format, Args &&...args) {
    if (!holds)
      validator.driverError(code, instruction.range, format, std::forward<Args>(args)...);
  }

  void checkResult() {
    const Destination &destination = instruction.destination;
    const ResultRules &result = rules.result;
    demand(!result.needsTemporary || destination.reg.file == File::Temporary, codes::badOperand,
           "{} must write a temporary in profile {}", name, profile.name);
    demand(result.canClamp || instruction.clamp == Clamp::None, codes::badOperand,
           "the result of {} cannot be clamped in profile {}", name, profile.name);
    demand((result.neededLanes & ~destination.mask) == 0 || d3d::isScalarOutput(program, destination.reg),
           codes::badSwizzle, "the write mask of {} must include {}", name,
           result.neededLanes == allLanes ? ".xyzw" : maskSuffix(result.neededLanes));
  }

  void checkScalarResult() {
    demand(rules.result.canBeScalar, codes::badOperand, "{} cannot write an output of one lane", name);
    demand(d3d::isScalarRegister(program, instruction.destination.reg) || instruction.destination.mask == allLanes,
           codes::badSwizzle, "the point size is written with no mask");
    const auto isOneLane = [&](const Source &source) {
      return isReplicated(source.swizzle) && !isInput(source.reg, Kind::Face);
    };
    demand(infoOf(opcode).form != OpcodeInfo::Form::LaneWise || std::ranges::all_of(instruction.sources, isOneLane),
           codes::badSwizzle, "{} writes an output of one lane, so each source needs a suffix such as .x", name);
    demand(instruction.condition.kind == Condition::Kind::None || isReplicated(instruction.condition.swizzle),
           codes::badSwizzle, "{} writes an output of one lane, so its predicate needs a suffix such as .x", name);
  }

  bool isInput(const Register &reg, Kind kind) const {
    const auto binding = reg.file == File::Input ? d3d::namedBinding(program, reg) : std::nullopt;
    return binding && binding->semantic().kind == kind;
  }

  void checkSource(size_t index) {
    const Source &source = instruction.sources[index];
    const SourceRules &limits = rules.sources[index];
    const size_t number = index + 1;
    demand(!limits.noModifiers || (!source.negate && !source.absolute), codes::badOperand,
           "source {} of {} can have no modifier", number, name);
    demand(!limits.noSwizzle || source.swizzle == identitySwizzle, codes::badSwizzle,
           "source {} of {} can have no swizzle", number, name);
    demand((rules.result.avoidsSources >> index & 1) == 0 || source.reg != instruction.destination.reg,
           codes::badOperand, "{} cannot write the register of its source {}", name, number);
    demand(opcode != Sgn || index == 0 || source.reg != instruction.sources[0].reg, codes::badOperand,
           "the scratch registers of {} must differ from its first source", name);
    demand(!limits.noWindowPosition || !isInput(source.reg, Kind::Position), codes::badOperand,
           "source {} of {} cannot be vPos", number, name);
    demand(!isInput(source.reg, Kind::Face) || (limits.takesFace && !source.absolute), codes::badOperand,
           "vFace can only be compared, or be the first source of cmp, and has no _abs");
    if (source.reg.file != File::Input || !source.reg.relative)
      return;
    demand(source.reg.relative->file == File::LoopCounter, codes::badOperand, "only aL can choose an input");
    demand(opcode != Kil, codes::badOperand, "the operand of {} can have no index", name);
  }

  void checkPorts() {
    const std::vector<Source> &sources = instruction.sources;
    const auto anyTwo = [&](File file, auto differ) {
      return std::ranges::any_of(sources, [&](const Source &a) {
        return std::ranges::any_of(
            sources, [&](const Source &b) { return a.reg.file == file && b.reg.file == file && differ(a, b); });
      });
    };
    demand(!rules.constantsShareAbsolute ||
               !anyTwo(File::Constant, [](const Source &a, const Source &b) { return a.absolute != b.absolute; }),
           codes::readPorts, "{} must read its constants all with _abs or all without", name);
    demand(d3d::isModel3(profile) ||
               !anyTwo(File::Input, [](const Source &a, const Source &b) { return a.reg != b.reg; }),
           codes::readPorts, "v# and t# share one port, so {} cannot read both", name);
    demand(opcode != Scs || sources.size() == 1 || sources[1].reg.index != sources[2].reg.index, codes::badOperand,
           "the last two sources of {} must have different numbers", name);
    // The rows after the first are other registers than the vector, even where the first is the same.
    demand(!matrixProductOf(opcode) || sources[0].reg.file != sources[1].reg.file ||
               sources[0].reg.file == File::Temporary,
           codes::readPorts, "the vector and the matrix of {} cannot both be constants, or both be inputs", name);
  }

  Validator &validator;
  const Program &program;
  const Profile &profile;
  const Instruction &instruction;
  Opcode opcode;
  std::string_view name;
  OperandRules rules;
};

} // namespace

void checkD3d9Operands(Validator &validator, const Instruction &instruction) {
  DriverOperandChecker(validator, instruction).run();
}

} // namespace facet::microcode::validation
