#include "microcode/validate/validator.h"

#include "microcode/d3d/model1.h"
#include "microcode/listing.h"
#include "microcode/validate/d3d9_rules.h"

namespace facet::microcode {
namespace validation {

void Validator::report(Severity severity, DiagnosticCode code, SourceRange range, std::string message) {
  constexpr unsigned mostFaults = 100;
  if (severity == Severity::Warning)
    message.insert(0, codes::driverWarning);
  if (++(severity == Severity::Error ? faults : warnings) <= mostFaults)
    diagnostics.report(severity, code, range.isValid() ? range : program.range, std::move(message));
}

void Validator::require(bool used, Capability capability, SourceRange range, std::string_view feature) {
  if (used && !profile.has(capability))
    error(codes::notInProfile, range, "profile {} has no {}", profile.name, feature);
}

void Validator::checkLimit(std::string_view resource, uint64_t needed, unsigned available, SourceRange range) {
  if (needed > available)
    report(Severity::Error, codes::limit, range, limitMessage(profile, resource, needed, available));
}

void Validator::checkDriverLimit(std::string_view resource, uint64_t needed, unsigned available, SourceRange range) {
  if (needed > available)
    report(driverRules, codes::limit, range, limitMessage(profile, resource, needed, available));
}

namespace {

void checkForD3d9Driver(Validator &validator) {
  checkD3d9Declarations(validator);
  for (const Instruction &instruction : validator.program.instructions)
    checkD3d9Operands(validator, instruction);
  checkD3d9Lanes(validator);
  checkD3d9Flow(validator);
  if (validator.limits.dependentReads != 0)
    checkDependentReads(validator);
}

} // namespace
} // namespace validation

bool validate(const Program &program, Diagnostics &diagnostics, Severity driverRules) {
  validation::Validator validator(program, diagnostics, driverRules);
  if (program.combiners) {
    checkCombiners(validator, *program.combiners);
    return validator.passed();
  }
  checkDeclarations(validator);
  if (d3d::isPixelModel1(program.profile)) {
    for (const Instruction &instruction : program.instructions)
      checkModel1Form(validator, instruction);
    if (validator.passed())
      checkModel1Order(validator);
    if (validator.passed())
      checkModel1ForDriver(validator);
    return validator.passed();
  }
  const auto check = program.profile.dialect == Dialect::Direct3D10 ? validation::checkModel4Instruction
                                                                    : validation::checkInstruction;
  for (const Instruction &instruction : program.instructions)
    check(validator, instruction);
  checkFlow(validator);
  if (program.profile.has(Capability::OutputsByMove))
    checkOutputMoves(validator);
  checkLimits(validator);
  if (program.profile.dialect == Dialect::Direct3D9 && validator.passed())
    validation::checkForD3d9Driver(validator);
  return validator.passed();
}

} // namespace facet::microcode
