// The rules of the ARB grammar and its NV extensions that a listing can break and still have a meaning.
#include "microcode/arb/parser.h"
#include "microcode/arb/words.h"
#include "microcode/bindings.h"
#include "microcode/validate/interpolation.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace facet::microcode::arb {
namespace {

/// Says whether `name` is one of the forms of a pixel instruction, such as ADDHC_SAT.
bool isInstructionForm(const Profile &profile, std::string_view name) {
  for (size_t length = name.size(); length > 0; --length) {
    const std::optional<Opcode> opcode = findNvOpcode(name.substr(0, length));
    Instruction form;
    if (!opcode || !profile.has(*opcode) || !readSuffixes(name.substr(length), form))
      continue;
    const bool hasPrecision = length < name.size() && valueOf(precisionSuffixes, name.substr(length, 1));
    if (length == name.size() ||
        (infoOf(*opcode).form != OpcodeInfo::Form::Flow && (!hasPrecision || spellsFullPrecision(profile, *opcode)) &&
         form.precision <= operandRules(profile, *opcode).lowestPrecision &&
         form.setsCondition.value_or(0) < std::max(profile.limits.conditionCodes, 1U) &&
         (!form.setsCondition || profile.has(Capability::ConditionCodes)) &&
         (form.clamp != Clamp::MinusOneToOne || profile.has(Capability::SignedSaturation))))
      return true;
  }
  return false;
}

/// Each specification lists these at the end of its grammar.
bool isReserved(const Profile &profile, std::string_view name) {
  const bool isPixel = profile.stage == Stage::Pixel;
  if (name == "program" || name == "result" || name == "state" || name == (isPixel ? "fragment" : "vertex"))
    return true;
  if (profile.has(Capability::Integers))
    return name == "texture" || (name == "primitive" && profile.stage != Stage::Vertex);
  constexpr std::string_view keywords[] = {"ALIAS", "ATTRIB", "END", "OPTION", "OUTPUT", "PARAM", "TEMP"};
  if (llvm::is_contained(keywords, name) || name == (isPixel ? "texture" : "ADDRESS"))
    return true;
  const std::optional<Opcode> opcode = findNvOpcode(name);
  return isPixel ? isInstructionForm(profile, name) : opcode && opcode != Opcode::Cont && profile.has(*opcode);
}

} // namespace

void Parser::checkName(const Token &name) {
  if (isReserved(program.profile, name.text))
    tokens.tolerate(name.range, fmt::format("'{}' is a reserved word", name.text));
  else if (!name.text.empty() && llvm::isDigit(name.text.front()))
    tokens.tolerate(name.range, "a name cannot begin with a digit");
}

/// A driver counts the variables that are declared, and the validator those that are used (ARB_vertex_program, section
/// 2.14.3.7). With condition codes there are also the dummy temporaries, which take no register.
void Parser::checkDeclaredCount(const Token &name, RegisterFile file) {
  const Limits &limits = program.profile.limits;
  const bool isAddress = file == RegisterFile::Address;
  const unsigned available = isAddress ? limits.addressRegisters : limits.temporaries;
  if ((isAddress || !program.profile.has(Capability::ConditionCodes)) && declaredRegisters[file] == available + 1)
    tokens.tolerate(name.range, fmt::format("profile {} lets a program declare only {} {}", program.profile.name,
                                            available, isAddress ? "ADDRESS" : "TEMP"));
}

void Parser::reportMisplacedDefault(const Path &path) {
  tokens.tolerate(path.range, fmt::format("'front' or 'primary' cannot stand there in '{}'", path.text));
}

// Section 2.X.3.1 of NV_gpu_program4 and of NV_fragment_program4. The keyword of the declaration comes next.
void Parser::checkVariableModifiers(const VariableModifiers &modifiers, SourceRange range) {
  if (!isGp4) {
    if (modifiers.interpolation != Interpolation{})
      tokens.tolerate(range, fmt::format("profile {} has no interpolation modes", program.profile.name));
    return;
  }
  const bool isShort = modifiers.precision == Precision::Half;
  if (modifiers.precision && !tokens.at("TEMP") && !(isShort && tokens.at("OUTPUT")))
    tokens.tolerate(range, fmt::format("only {}", isShort ? "a TEMP or an OUTPUT can be SHORT" : "a TEMP can be LONG"));
  if (tokens.at("ATTRIB") && program.profile.stage == Stage::Pixel && !modifiers.interpolation.flat &&
      modifiers.type.value_or(DataType::Float) != DataType::Float)
    tokens.tolerate(range, "an ATTRIB of integers must be FLAT");
}

// NV_gpu_program4, sections 2.X.3.2 and 2.X.3.5.
void Parser::checkVaryingArray(const Token &name, const Symbol &array) {
  const Varying &first = varyings[{array.reg.file, array.reg.index}].varying;
  constexpr EnumSet<Semantic::Kind> arrayed{Semantic::Kind::TexCoord, Semantic::Kind::Attribute,
                                            Semantic::Kind::ClipDistance};
  // The key of a register is made from the semantic of its binding, whatever a `#var` line calls it.
  const bool isArrayed = arrayed.contains(static_cast<Semantic::Kind>(array.reg.index >> 8)) ||
                         (first.direction == Direction::Out && first.semantic.kind == Semantic::Kind::Color);
  if (!array.consecutive || !isArrayed)
    tokens.tolerate(
        name.range,
        fmt::format("'{}' must be bound to consecutive members of one array, such as texcoord[1..3]", name.text));
}

/// The validator sees only the inputs that are read.
void Parser::checkUnusedInputs() {
  std::vector<Varying> all;
  for (const BoundVarying &bound : llvm::make_second_range(varyings))
    all.push_back(bound.varying);
  const bool hasUnusedColor = llvm::any_of(llvm::make_second_range(varyings), [](const BoundVarying &bound) {
    return !bound.used && bound.varying.semantic.kind == Semantic::Kind::Color;
  });
  for (const BoundVarying &bound : llvm::make_second_range(varyings))
    if (!bound.used || (hasUnusedColor && bound.varying.semantic.kind == Semantic::Kind::Color))
      if (const std::string fault = interpolationFault(program.profile, bound.varying, all); !fault.empty())
        tokens.tolerate(bound.varying.range, fault);
}

// ARB_vertex_program, section 2.14.3.2, and NV_gpu_program4, sections 2.X.3.2, 2.X.3.3 and 2.X.3.5.
void Parser::checkBoundOnce(const Symbol &array, SourceRange name) {
  if (!checkedArrays.insert(array.number).second)
    return;
  for (const std::string &binding : array.bindings)
    if (!binding.empty() && !indexedBindings.insert(binding).second)
      return tokens.tolerate(name, fmt::format("'{}' is bound twice in arrays that have a computed index", binding));
  if (!isGp4 || (array.reg.file != RegisterFile::Input && array.reg.file != RegisterFile::Output))
    return;
  const std::optional<int> vertex = array.needsVertex ? std::nullopt : std::optional(array.reg.vertex);
  for (const int element : array.elements)
    if (!indexedVaryings.emplace(array.reg.file, element, vertex).second)
      return tokens.tolerate(name, fmt::format("{} is bound in two arrays that have a computed index",
                                               nameOf(varyings[{array.reg.file, element}].varying.semantic)));
}

// NV_gpu_program4, section 2.X.4.1: the suffixes R and H each stand for the modifier F.
void Parser::checkSuffixes(const Token &word, const Instruction &instruction, bool hasTypeModifier) {
  using Types = OpcodeInfo::Types;
  const OpcodeInfo &info = infoOf(instruction.opcode);
  if (!isGp4 || !tokens.ok() || !valueOf(precisionSuffixes, word.text.substr(info.nvName.size(), 1)))
    return;
  if (hasTypeModifier)
    tokens.tolerate(tokens.since(word.range),
                    fmt::format("the suffix of '{}' is a data type, so it can have no other", word.text));
  else if (instruction.precision == Precision::Full &&
           EnumSet{Types::Untyped, Types::Integer, Types::Query}.contains(info.types))
    tokens.tolerate(word.range, fmt::format("{} has no suffix R", info.nvName));
}

} // namespace facet::microcode::arb
