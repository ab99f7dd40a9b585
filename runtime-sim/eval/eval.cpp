#include "runtime-sim/eval/eval.h"

#include "runtime-sim/core/uniforms.h"
#include "runtime-sim/core/varying_type.h"
#include "runtime-sim/eval/codes.h"
#include "runtime-sim/eval/input_file.h"
#include "runtime-sim/eval/json_text.h"
#include "runtime-sim/eval/procedural_textures.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>

namespace facet::sim {
namespace {

using microcode::Parameter;
using microcode::Program;

void reportUnknownUniform(const Program &program, const NamedValues &uniform, Diagnostics &diagnostics) {
  ClosestSpelling spelling(uniform.name);
  for (const Parameter &parameter : program.parameters) {
    if (parameter.kind != Parameter::Kind::Uniform)
      continue;
    spelling.consider(parameter.name);
    spelling.consider(std::string_view(parameter.name).substr(0, parameter.name.find_first_of("[.")));
  }
  diagnostics.error(codes::unknownEvalUniform, uniform.nameRange, "the program has no uniform '{}'{}", uniform.name,
                    spelling.suggestion());
}

void applyUniform(const Program &program, const NamedValues &uniform, ConstantBank &constants,
                  Diagnostics &diagnostics) {
  std::vector<double> values;
  for (const std::optional<double> &value : uniform.values) {
    if (!value)
      diagnostics.error(codes::badJson, uniform.valuesRange, "uniform '{}' cannot hold null", uniform.name);
    values.push_back(value.value_or(0));
  }
  const UniformResult result = setUniform(program, uniform.name, values, constants);
  switch (result.status) {
  case UniformResult::Status::Set: break;
  case UniformResult::Status::UnknownName: reportUnknownUniform(program, uniform, diagnostics); break;
  case UniformResult::Status::WrongSize:
    diagnostics.error(codes::wrongValueCount, uniform.valuesRange, "uniform '{}' is {}, but is given {}", uniform.name,
                      result.expected, values.size());
    break;
  }
}

void reportUnknownSemantic(const Program &program, const NamedValues &input, Diagnostics &diagnostics) {
  ClosestSpelling spelling(input.name);
  std::string names;
  for (const microcode::Varying &slot : slotsOf(program, Direction::In)) {
    spelling.consider(nameOf(slot.semantic));
    names += (names.empty() ? "" : ", ") + nameOf(slot.semantic);
  }
  diagnostics
      .error(codes::unknownInputSemantic, input.nameRange, "'{}' is not a semantic{}", input.name,
             spelling.suggestion())
      .note({}, "the program reads {}", names.empty() ? "no inputs" : names);
}

bool fitsIntegerLane(std::optional<double> value) {
  return !value || (*value == std::floor(*value) && *value >= -0x1p31 && *value < 0x1p32);
}

/// A semantic that the program does not read is no fault, so that one file can serve many programs.
VaryingValues readVertex(const Program &program, std::span<const NamedValues> inputs, Diagnostics &diagnostics) {
  VaryingValues vertex;
  for (const NamedValues &input : inputs) {
    const std::optional<Semantic> semantic = parseSemantic(input.name);
    if (!semantic)
      reportUnknownSemantic(program, input, diagnostics);
    else if (vertex.contains(*semantic))
      diagnostics.error(codes::unknownJsonKey, input.nameRange, "'{}' is given twice", nameOf(*semantic));
    else if (input.values.size() > 4)
      diagnostics.error(codes::wrongValueCount, input.valuesRange, "input '{}' has 4 lanes, but is given {} numbers",
                        input.name, input.values.size());
    else if (carriesIntegers(slotsOf(program, Direction::In), *semantic) &&
             !std::ranges::all_of(input.values, fitsIntegerLane))
      diagnostics.error(codes::notAnInteger, input.valuesRange, "input '{}' takes 32-bit integers", input.name);
    else
      std::ranges::copy(input.values, vertex[*semantic].begin());
  }
  return vertex;
}

/// With no "inputs", the program runs once on default values.
std::vector<VaryingValues> readVertices(const Program &program, const InputFile &file, Diagnostics &diagnostics) {
  const unsigned perRun = inputsPerRun(program);
  if (!file.inputsRange)
    return std::vector<VaryingValues>(perRun);
  std::vector<VaryingValues> vertices;
  for (const std::vector<NamedValues> &inputs : file.inputs)
    vertices.push_back(readVertex(program, inputs, diagnostics));
  if (vertices.size() % perRun != 0)
    diagnostics.error(codes::incompletePrimitive, *file.inputsRange,
                      "a {} program takes its inputs in sets of {}, but is given {}", nameOf(program.primitive.input),
                      perRun, vertices.size());
  return vertices;
}

/// The value is a seed, or a seed and the dimensions.
void applyTexture(const Program &program, const NamedValues &texture, ProceduralTextures &textures,
                  Diagnostics &diagnostics) {
  const auto isWhole = [](std::optional<double> value) { return value.value_or(-1) >= 0 && fitsIntegerLane(value); };
  const auto number = [&](size_t i) {
    return i < texture.values.size() ? static_cast<uint32_t>(texture.values[i].value_or(0)) : 0;
  };
  const std::vector<unsigned> units = findTextureUnits(program, texture.name);
  if (units.empty())
    diagnostics.error(codes::unknownEvalUniform, texture.nameRange, "the program has no sampler '{}'", texture.name);
  else if (texture.values.empty() || texture.values.size() > 2 || !std::ranges::all_of(texture.values, isWhole))
    diagnostics.error(codes::badJson, texture.valuesRange,
                      "texture '{}' takes a seed and, if wanted, its dimensions, as whole numbers", texture.name);
  else
    for (const unsigned unit : units)
      textures.units[unit] = {number(0), number(1)};
}

std::string printResults(const Program &program, const RunResults &results) {
  const std::vector<microcode::Varying> slots = slotsOf(program, Direction::Out);
  const auto print = [&](const std::optional<VaryingValues> &vertex) { return printVertex(vertex, slots); };
  const auto printPrimitive = [&](const AssembledPrimitive &primitive) {
    return fmt::format(R"({{"vertices": [{}], "provoking": {}}})", commaSeparated(primitive.vertices, print),
                       primitive.provoking);
  };
  if (program.profile.stage == Stage::Primitive)
    return fmt::format("{{\"primitives\": [{}]}}\n", commaSeparated(results.primitives, printPrimitive));
  return fmt::format("{{\"outputs\": [{}]}}\n", commaSeparated(results.outputs, print));
}

} // namespace

std::optional<std::string> evaluate(const Program &program, const SourceManager &sources, FileId inputs,
                                    uint64_t instructionBudget, Diagnostics &diagnostics, Executor *executor) {
  const unsigned errorsBefore = diagnostics.errorCount();
  const std::optional<InputFile> file = readInputFile(sources, inputs, diagnostics);
  if (!file)
    return std::nullopt;
  ConstantBank constants = initialConstants(program);
  for (const NamedValues &uniform : file->uniforms)
    applyUniform(program, uniform, constants, diagnostics);
  ProceduralTextures textures;
  for (const NamedValues &texture : file->textures)
    applyTexture(program, texture, textures, diagnostics);
  const std::vector<VaryingValues> vertices = readVertices(program, *file, diagnostics);
  if (diagnostics.errorCount() != errorsBefore)
    return std::nullopt;

  const RunResults results = runProgram(program, constants, vertices, {&textures, instructionBudget, executor});
  if (results.exhaustedAt) {
    diagnostics.error(codes::evalOverBudget, *results.exhaustedAt,
                      "the program does not end within its budget of {} instructions", instructionBudget);
    return std::nullopt;
  }
  if (results.mostEmitted > program.primitive.verticesOut)
    diagnostics.warning(codes::verticesDropped, {},
                        "a run emits {} vertices, and those past VERTICES_OUT {} are dropped", results.mostEmitted,
                        program.primitive.verticesOut);
  return printResults(program, results);
}

} // namespace facet::sim
