#include "microcode/buffers.h"
#include "microcode/codes.h"
#include "microcode/d3d/model1.h"
#include "microcode/nv/local_names.h"
#include "microcode/text/comment_words.h"
#include "microcode/text/fxc_tables.h"
#include "microcode/text/tokens.h"
#include "support/buffer_semantic.h"
#include "support/text.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>

#include <bit>
#include <map>

namespace facet::microcode {
namespace {

using llvm::StringRef;
using Kind = Parameter::Kind;

llvm::SmallVector<StringRef> wordsOf(StringRef text) {
  llvm::SmallVector<StringRef> words;
  llvm::SplitString(text, words);
  return words;
}

/// Reads "[3]".
std::optional<unsigned> parseSubscript(StringRef text) {
  return text.consume_front("[") && text.consume_back("]") ? parseUnsigned(text) : std::nullopt;
}

bool setRegisters(Parameter &parameter, std::optional<unsigned> first, std::optional<unsigned> count) {
  if (!first || !count || *first > largestIndex || *count > largestIndex)
    return false;
  parameter.registers = {*first, *count};
  return true;
}

/// A uniform that does not start at an element is left without registers.
bool setBufferPlace(Parameter &parameter, BufferSemantic place, std::optional<unsigned> count) {
  unsigned unit = place.unit.value_or(0);
  unsigned offset = place.offset.value_or(0);
  if (!count || *count > bufferElements || unit > largestIndex || offset / bufferElementBytes > bufferElements - *count)
    return false;
  if (offset % bufferElementBytes == 0) {
    parameter.file = RegisterFile::Buffer;
    parameter.registers = {bufferRegister(unit, offset / bufferElementBytes), *count};
  }
  return true;
}

/// Reads "0[3].y", which follows "cb".
bool setPackedPlace(Parameter &parameter, StringRef text, std::optional<unsigned> count) {
  for (uint8_t lane = 1; lane < 4 && parameter.firstLane == 0; ++lane)
    if (text.consume_back(laneSuffixes[lane]))
      parameter.firstLane = lane;
  StringRef unitText = text.take_until([](char letter) { return letter == '['; });
  std::optional<unsigned> unit = parseUnsigned(unitText);
  std::optional<unsigned> element = parseSubscript(text.drop_front(unitText.size()));
  return unit && element && *element < bufferElements &&
         setBufferPlace(parameter, {.unit = unit, .offset = *element * bufferElementBytes}, count);
}

/// Reads "c[4], 3", "env[4]", "cb0[3].y", "buffer[1][32]" or "texunit 0". Other resources leave the uniform without
/// registers.
bool readUniformResource(StringRef resource, Parameter &parameter) {
  auto [first, countText] = resource.split(',');
  auto count = countText.empty() ? 1U : parseUnsigned(countText.trim());
  if (first.consume_front("texunit")) {
    parameter.kind = Kind::Sampler;
    return setRegisters(parameter, parseUnsigned(first.trim()), count);
  }
  for (const auto &[word, file] : stageStateWords) {
    if (!first.consume_front(word))
      continue;
    parameter.file = file;
    return setRegisters(parameter, parseUnsigned(first.trim()), count);
  }
  // Only the declarations tell which registers track it, so the parser of the listing mends the first one.
  if (first.starts_with("env[")) {
    parameter.environment = parseSubscript(first.drop_front(3).trim());
    return setRegisters(parameter, parameter.environment, count);
  }
  if (first.consume_front("cb"))
    return setPackedPlace(parameter, first.trim(), count);
  if (std::optional<BufferSemantic> place = parseBufferSemantic(first.trim()))
    return setBufferPlace(parameter, *place, count);
  // NV_fragment_program calls its constants p[n].
  auto file = first.starts_with("p[") ? RegisterFile::Constant : valueOf(uniformFileWords, first.take_front());
  if (!file || !first.drop_front().starts_with("["))
    return true;
  parameter.file = *file;
  return setRegisters(parameter, parseSubscript(first.drop_front().trim()), count);
}

/// Reads what follows "$vin.", such as "VERTEX[1].TEXCOORD0". Where that is no semantic, the resource tells.
void readVarying(StringRef semantic, StringRef resource, Parameter &parameter) {
  if (semantic.starts_with("VERTEX[")) {
    auto [vertex, rest] = semantic.split('.');
    if (auto number = parseSubscript(vertex.drop_front(6)); number && *number <= UINT8_MAX)
      parameter.vertex = static_cast<uint8_t>(*number);
    semantic = rest;
  }
  parameter.semanticText = semantic;
  auto bound = parseSemantic(semantic.split('.').first);
  parameter.semantic = bound ? *bound : parseSemantic(resource.split('[').first).value_or(Semantic{});
}

class InterfaceReader {
public:
  explicit InterfaceReader(Program &program) : program(program) {}

  /// Returns what the line should have looked like, if it is faulty.
  std::optional<std::string_view> read(StringRef line) {
    static constexpr Directive directives[] = {
        {"var", &InterfaceReader::readVariable, "var TYPE NAME : SEMANTIC : RESOURCE : PARAMETER : USED"},
        {"default", &InterfaceReader::readDefault, "default UNIFORM = NUMBERS"},
        {"column_major", &InterfaceReader::readColumnMajor, "column_major UNIFORM"},
        {"program", &InterfaceReader::readEntry, "program NAME"},
        {"profile", &InterfaceReader::readProfile, "profile NAME"},
        {"const", &InterfaceReader::readConstant, "const c[N] = NUMBERS"},
        {"limit", &InterfaceReader::readLimit, "limit OPTION=NUMBER"},
        {"provoking", &InterfaceReader::readProvoking, "provoking first|last"},
        {"flat", &InterfaceReader::readFlat, "flat SEMANTIC"},
        {"projected", &InterfaceReader::readProjected, "projected STAGE"},
    };
    auto [keyword, rest] = line.split(' ');
    for (const Directive &directive : directives)
      if (keyword == StringRef(directive.keyword))
        return (this->*directive.read)(rest.trim()) ? std::nullopt : std::optional(directive.form);
    return std::nullopt;
  }

private:
  struct Directive {
    std::string_view keyword;
    bool (InterfaceReader::*read)(StringRef);
    std::string_view form;
  };

  void add(Parameter parameter) {
    byName[parameter.name] = program.parameters.size();
    program.parameters.push_back(std::move(parameter));
  }

  Parameter *find(StringRef name) {
    auto found = byName.find(name.str());
    return found == byName.end() ? nullptr : &program.parameters[found->second];
  }

  bool readVariable(StringRef text) {
    llvm::SmallVector<StringRef> fields;
    text.split(fields, ':');
    Parameter parameter;
    if (fields.size() != 5 || fields[3].trim().getAsInteger(10, parameter.position))
      return false;
    auto [type, name] = fields[0].trim().rsplit(' ');
    StringRef semantic = fields[1].trim();
    StringRef resource = fields[2].trim();
    parameter.typeName = type.trim();
    parameter.name = name;
    parameter.used = fields[4].trim() != "0";
    if (semantic.starts_with("$vin") || semantic.starts_with("$vout")) {
      parameter.kind = semantic.starts_with("$vin") ? Kind::Input : Kind::Output;
      readVarying(semantic.split('.').second, resource, parameter);
    } else {
      parameter.kind = type.contains("sampler") ? Kind::Sampler : Kind::Uniform;
      parameter.semanticText = semantic;
      // A uniform of the combiners has a line for each setting that holds it, which their own parser reads.
      const bool isInSettings = program.profile.dialect == Dialect::Combiners && parameter.kind == Kind::Uniform;
      if (isInSettings && find(name))
        return true;
      // The name of a local parameter may begin like any other resource.
      const bool isNamed =
          nv::namesLocals(program.profile) && parameter.kind == Kind::Uniform && !resource.contains('[');
      if (!isInSettings && !isNamed && !readUniformResource(resource, parameter))
        return false;
    }
    if (!name.empty())
      add(std::move(parameter));
    return !name.empty();
  }

  bool readDefault(StringRef text) {
    auto [name, numbers] = text.split('=');
    Parameter *parameter = find(name.trim());
    std::vector<double> values;
    for (StringRef word : wordsOf(numbers)) {
      auto value = parseFloat(word);
      if (!value)
        return false;
      values.push_back(*value);
    }
    if (parameter)
      parameter->defaultValue = std::move(values);
    return parameter != nullptr;
  }

  bool readColumnMajor(StringRef name) {
    Parameter *parameter = find(name);
    if (parameter)
      parameter->columnMajor = true;
    return parameter != nullptr;
  }

  bool readEntry(StringRef name) {
    program.entry = name;
    return true;
  }

  /// Only this line tells fp30unlimited from fp30.
  bool readProfile(StringRef name) {
    const Profile *named = findProfile(name);
    if (named && named->dialect == Dialect::Nv && named->header == program.profile.header)
      program.profile = *named;
    return true;
  }

  /// Where the grammar cannot give a constant its value, the application uploads it from this line.
  bool readConstant(StringRef text) {
    if (program.profile.dialect != Dialect::Nv && program.profile.dialect != Dialect::NvPixel)
      return true;
    auto [name, numbers] = text.split('=');
    auto index = name.consume_front("c") ? parseSubscript(name.trim()) : std::nullopt;
    auto words = wordsOf(numbers);
    if (!index || *index > largestIndex || words.size() > 4)
      return false;
    Constant constant{.index = *index};
    for (size_t lane = 0; lane < words.size(); ++lane) {
      auto value = parseFloat(words[lane]);
      if (!value)
        return false;
      constant.value[lane] = std::bit_cast<uint32_t>(*value);
    }
    program.constants.push_back(std::move(constant));
    return true;
  }

  bool readLimit(StringRef option) { return applyProfileOption(program.profile, option) == OptionResult::Applied; }

  bool readProvoking(StringRef word) {
    auto provoking = valueOf(provokingWords, word);
    if (provoking)
      program.primitive.provoking = *provoking;
    return provoking.has_value();
  }

  bool readProjected(StringRef number) {
    if (program.profile.family != Family::Direct3D || !program.profile.has(Capability::TextureShaders))
      return true;
    auto stage = parseUnsigned(number);
    if (stage)
      d3d::markProjected(program, *stage);
    return stage.has_value();
  }

  bool readFlat(StringRef word) {
    auto semantic = parseSemantic(word);
    if (semantic)
      program.primitive.flatSemantics.push_back(*semantic);
    return semantic.has_value();
  }

  Program &program;
  std::map<std::string, size_t> byName;
};

} // namespace

void parseInterface(std::span<const Comment> comments, Program &program, Diagnostics &diagnostics) {
  if (program.profile.dialect == Dialect::Direct3D9)
    program.parameters = readFxcTables(comments);
  // To a driver these lines are only comments, so a faulty one does not make the program invalid.
  InterfaceReader reader(program);
  for (const Comment &comment : comments)
    if (auto form = reader.read(comment.text))
      diagnostics.warning(codes::badComment, comment.range, "this line is ignored, since it is not of the form '{}'",
                          *form);
}

} // namespace facet::microcode
