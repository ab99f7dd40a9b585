// What the parts of the validator share.
#pragma once

#include "microcode/codes.h"
#include "microcode/usage.h"

#include <string>
#include <string_view>
#include <utility>

namespace facet::microcode::validation {

class Validator {
public:
  Validator(const Program &program, Diagnostics &diagnostics, Severity driverRules)
      : program(program), profile(program.profile), limits(profile.limits), diagnostics(diagnostics),
        driverRules(driverRules) {}

  /// A fault with no place is reported at the program's.
  template <typename... Args>
  void error(DiagnosticCode code, SourceRange range, fmt::format_string<Args...> format, Args &&...args) {
    report(Severity::Error, code, range, fmt::format(format, std::forward<Args>(args)...));
  }
  /// Reports a fault for which a driver refuses the program, though the executor can run it and the printers can write
  /// it. It is only a warning when a stored program is loaded.
  template <typename... Args>
  void driverError(DiagnosticCode code, SourceRange range, fmt::format_string<Args...> format, Args &&...args) {
    report(driverRules, code, range, fmt::format(format, std::forward<Args>(args)...));
  }
  /// Reports that the profile lacks `feature`, if it is used and `capability` is missing.
  void require(bool used, Capability capability, SourceRange range, std::string_view feature);
  void checkLimit(std::string_view resource, uint64_t needed, unsigned available, SourceRange range);
  void checkDriverLimit(std::string_view resource, uint64_t needed, unsigned available, SourceRange range);
  bool passed() const { return faults == 0; }

  const Program &program;
  const Profile &profile;
  const Limits &limits;

private:
  void report(Severity severity, DiagnosticCode code, SourceRange range, std::string message);

  Diagnostics &diagnostics;
  Severity driverRules;
  unsigned faults = 0;
  unsigned warnings = 0;
};

void checkLimits(Validator &validator);
/// KIL counts as a texture instruction.
bool usesTextureUnit(Opcode opcode);
void checkIndirections(Validator &validator);
void checkDeclarations(Validator &validator);
/// Checks an instruction by itself, and then its operands if their number is right.
void checkInstruction(Validator &validator, const Instruction &instruction);
void checkModel4Instruction(Validator &validator, const Instruction &instruction);
void checkOperands(Validator &validator, const Instruction &instruction);
void checkTexture(Validator &validator, const Instruction &instruction);
void checkCombiners(Validator &validator, const CombinerProgram &program);
void checkFlow(Validator &validator);
void checkOutputMoves(Validator &validator);
void checkModel1Form(Validator &validator, const Instruction &instruction);
/// Each instruction must have passed `checkModel1Form`.
void checkModel1Order(Validator &validator);

} // namespace facet::microcode::validation
