#include "microcode/bindings.h"
#include "microcode/buffers.h"
#include "microcode/combiners/combiners.h"
#include "microcode/d3d/model1.h"
#include "microcode/nv/local_names.h"
#include "microcode/text/comment_words.h"
#include "microcode/text/comments.h"
#include "microcode/usage.h"
#include "support/numbers.h"

#include <algorithm>
#include <set>

namespace facet::microcode {
namespace {

using Kind = Parameter::Kind;

bool isVarying(const Parameter &parameter) { return parameter.kind == Kind::Input || parameter.kind == Kind::Output; }

std::string semanticField(const Parameter &parameter) {
  if (!isVarying(parameter))
    return parameter.semanticText;
  // The elements of an array share the text of the first one's semantic.
  std::string text = parameter.semanticText;
  auto written = parseSemantic(text);
  if (parameter.semantic.kind != Semantic::Kind::None && (text.empty() || (written && *written != parameter.semantic)))
    text = nameOf(parameter.semantic);
  std::string vertex = parameter.vertex ? fmt::format("VERTEX[{}].", *parameter.vertex) : "";
  return fmt::format("{}.{}{}", parameter.kind == Kind::Input ? "$vin" : "$vout", vertex, text);
}

std::string firstRegisterOf(const Profile &profile, const Parameter &uniform) {
  unsigned first = uniform.registers.first;
  if (uniform.kind == Kind::Sampler)
    return fmt::format("texunit {}", first);
  if (uniform.environment)
    return fmt::format("env[{}]", *uniform.environment);
  if (std::string_view state = wordFor(stageStateWords, uniform.file); !state.empty())
    return fmt::format("{}{}", state, first);
  if (uniform.file == RegisterFile::Buffer && profile.has(Capability::PackedUniforms))
    return fmt::format("cb{}[{}]{}", bufferUnitOf(first), bufferElementOf(first), laneSuffixes[uniform.firstLane]);
  if (uniform.file == RegisterFile::Buffer)
    return fmt::format("buffer[{}][{}]", bufferUnitOf(first), bufferElementOf(first) * bufferElementBytes);
  return fmt::format("{}[{}]", wordFor(uniformFileWords, uniform.file), first);
}

std::string resourceField(const Profile &profile, const Parameter &parameter) {
  if (isVarying(parameter)) {
    Direction direction = parameter.kind == Kind::Input ? Direction::In : Direction::Out;
    auto binding = findBinding(profile, direction, parameter.semantic);
    if (!binding || !parameter.used)
      return {};
    return parameter.vertex ? fmt::format("{}[{}]", binding->resource(), *parameter.vertex) : binding->resource();
  }
  RegisterRange registers = parameter.registers;
  if (registers.count == 0 && !parameter.environment)
    return {};
  std::string first = firstRegisterOf(profile, parameter);
  return registers.count <= 1 ? first : fmt::format("{}, {}", first, registers.count);
}

/// One line for each uniform as the source declares it, however many members it has.
void addSemanticLines(const Program &program, std::vector<std::string> &lines) {
  std::set<std::string> seen;
  for (const Parameter &parameter : program.parameters) {
    if (isVarying(parameter))
      continue;
    std::string name = parameter.name.substr(0, parameter.name.find_first_of(".["));
    if (parameter.position >= 0)
      name = fmt::format("{}.{}", program.entry, name);
    if (seen.insert(name).second)
      lines.push_back(parameter.semanticText.empty() ? fmt::format("semantic {}", name)
                                                     : fmt::format("semantic {} : {}", name, parameter.semanticText));
  }
}

void addConstantLines(const Program &program, std::vector<std::string> &lines) {
  std::vector<Constant> constants = program.constants;
  std::ranges::sort(constants, {}, &Constant::index);
  for (const Constant &constant : constants)
    if (constant.file == RegisterFile::Constant && constant.state.empty())
      lines.push_back(fmt::format("const c[{}] = {}", constant.index, formatLanes(constant.value, constant.type, " ")));
}

std::string defaultLine(const Parameter &parameter) {
  std::string line = fmt::format("default {} =", parameter.name);
  for (double value : parameter.defaultValue)
    line.append(" ").append(formatFloat(static_cast<float>(value)));
  return line;
}

void addFlatShadingLines(const PrimitiveHeader &primitive, std::vector<std::string> &lines) {
  lines.push_back(fmt::format("provoking {}", wordFor(provokingWords, primitive.provoking)));
  for (Semantic semantic : primitive.flatSemantics)
    lines.push_back(fmt::format("flat {}", nameOf(semantic)));
}

} // namespace

std::vector<std::string> resourceFields(const Program &program, const Parameter &parameter) {
  if (program.combiners && parameter.kind == Kind::Uniform)
    return combiners::resourcesOf(program, parameter);
  if (nv::namesLocals(program.profile) && parameter.kind == Kind::Uniform)
    return {nv::localResource(parameter, nv::localName(program.profile, parameter))};
  return {resourceField(program.profile, parameter)};
}

std::string printInterface(const Program &program, std::string_view marker, std::span<const std::string> names) {
  std::vector<std::string> lines{"vendor Facet", "version " FACET_VERSION,
                                 fmt::format("profile {}", program.profile.name)};
  if (!program.entry.empty())
    lines.push_back(fmt::format("program {}", program.entry));
  for (const std::string &option : changedOptions(program.profile))
    lines.push_back(fmt::format("limit {}", option));
  if (program.profile.stage == Stage::Primitive)
    addFlatShadingLines(program.primitive, lines);
  for (const Sampler &sampler : program.samplers)
    if (d3d::isProjected(program, sampler.unit))
      lines.push_back(fmt::format("projected {}", sampler.unit));
  addSemanticLines(program, lines);
  for (const Parameter &parameter : program.parameters)
    for (const std::string &resource :
         names.empty() ? resourceFields(program, parameter)
                       : std::vector{names[static_cast<size_t>(&parameter - program.parameters.data())]})
      lines.push_back(fmt::format("var {} {} : {} : {} : {} : {:d}", parameter.typeName, parameter.name,
                                  semanticField(parameter), resource, parameter.position, parameter.used));
  if (program.profile.dialect != Dialect::Direct3D10)
    addConstantLines(program, lines);
  for (const Parameter &parameter : program.parameters) {
    if (!parameter.defaultValue.empty())
      lines.push_back(defaultLine(parameter));
    if (parameter.columnMajor)
      lines.push_back(fmt::format("column_major {}", parameter.name));
  }

  std::string text;
  for (const std::string &line : lines)
    text.append(marker).append(line).append("\n");
  return text;
}

std::string printCountLine(const Program &program, std::string_view marker) {
  return fmt::format("{} {} instructions, {} R-regs\n", marker, instructionCount(program),
                     registerCount(program, RegisterFile::Temporary));
}

} // namespace facet::microcode
