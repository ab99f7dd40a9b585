#include "runtime-sim/diff/stimulus.h"

#include "runtime-sim/eval/json_text.h"

#include <algorithm>
#include <cmath>

namespace facet::sim {
namespace {

/// Returns a whole number below `count`.
double below(unsigned count, RandomBits &random) { return static_cast<double>(random() % count); }

/// The steps are decimal, so that a value is short when it is printed.
double within(ValueRange range, RandomBits &random) {
  constexpr unsigned steps = 10'000;
  return static_cast<float>(range.low + (range.high - range.low) * (1 + below(steps - 1, random)) / steps);
}

double drawWhole(const Draw &draw, const SharedInterface &shared, RandomBits &random) {
  if (shared.indexBound && !draw.isStrict)
    return below(*shared.indexBound, random);
  constexpr double largest = 1 << 20;
  const double low = std::clamp(std::ceil(draw.range.low), -largest, largest);
  const double high = std::clamp(std::floor(draw.range.high), draw.isStrict ? low : low + 3, largest + 3);
  return low + below(static_cast<unsigned>(high - low) + 1, random);
}

double drawLane(Domain domain, unsigned lane, const Draw &draw, const SharedInterface &shared, RandomBits &random) {
  switch (domain) {
  case Domain::Real: return within(draw.range, random);
  case Domain::Whole: return drawWhole(draw, shared, random);
  case Domain::Bool: return below(2, random);
  case Domain::Color: return within({0, 1}, random);
  case Domain::Sign: return 2 * below(2, random) - 1;
  case Domain::WindowPosition: return lane < 2 ? below(64, random) + 0.5 : within({0, 1}, random);
  }
  return 0;
}

bool isExact(Domain domain) { return domain != Domain::Real && domain != Domain::Color; }

/// Returns the place in `Stimulus::Uniform::values` of a uniform's number.
size_t cellOf(UniformShape shape, size_t number) { return number / shape.columns * 4 + number % shape.columns; }

Stimulus::Uniform drawUniform(const SharedUniform &uniform, const SharedInterface &shared, const Draw &draw,
                              RandomBits &random) {
  const unsigned holder = uniform.defaults[0].empty() ? 1 : 0;
  const std::vector<double> &defaults = uniform.defaults[holder];
  // A compiler that does not list a uniform with a default has taken it for a constant.
  if (!defaults.empty() && (draw.keepsDefaults || !uniform.shapes[1 - holder])) {
    Stimulus::Uniform result{.isGiven = uniform.defaults[1 - holder].empty(), .isExact = true};
    const UniformShape shape = uniform.shapes[holder].value_or(UniformShape());
    for (size_t i = 0; i < std::min(defaults.size(), shape.size()); ++i)
      result.values[cellOf(shape, i)] = defaults[i];
    return result;
  }
  const bool isScalar = uniform.shapes[uniform.shapes[0] ? 0 : 1].value_or(UniformShape()).size() == 1;
  const Domain domain =
      uniform.domain == Domain::Real && isScalar && draw.hasWholeScalars ? Domain::Whole : uniform.domain;
  Stimulus::Uniform result{.isExact = isExact(domain)};
  for (double &value : result.values)
    value = drawLane(domain, 0, draw, shared, random);
  return result;
}

std::vector<Float4> drawInputs(const SharedInterface &shared, const Draw &draw, RandomBits &random) {
  std::vector<Float4> values(shared.inputs.size());
  for (size_t i = 0; i < values.size(); ++i) {
    const SharedInput &input = shared.inputs[i];
    for (unsigned lane = 0; lane < 4; ++lane) {
      const auto value = static_cast<float>(drawLane(input.domain, lane, draw, shared, random));
      values[i][lane] = isInteger(input.semantics[0]) ? std::abs(value) : value;
    }
    if (input.hasUnitQ)
      values[i][3] = 1;
  }
  return values;
}

} // namespace

Stimulus drawStimulus(const SharedInterface &shared, const Draw &draw, RandomBits &random) {
  Stimulus stimulus;
  for (const SharedUniform &uniform : shared.uniforms)
    stimulus.uniforms.push_back(drawUniform(uniform, shared, draw, random));
  for (unsigned vertex = 0; vertex < shared.inputsPerRun; ++vertex) {
    stimulus.inputs.push_back(drawInputs(shared, draw, random));
    // A primitive has one id and one face.
    for (size_t i = 0; i < shared.inputs.size(); ++i)
      if (isInteger(shared.inputs[i].semantics[0]) && shared.inputs[i].semantics[0].kind != Semantic::Kind::VertexId)
        stimulus.inputs.back()[i] = stimulus.inputs.front()[i];
  }
  stimulus.textureSeeds.resize(shared.textures.size());
  std::ranges::generate(stimulus.textureSeeds, [&] { return static_cast<uint32_t>(random() % 1'000'000); });
  return stimulus;
}

Stimulus nudge(Stimulus stimulus, const SharedInterface &shared, double step, RandomBits random) {
  const auto move = [&](double value) { return value + step * within({-1, 1}, random) * (std::abs(value) + 1); };
  for (Stimulus::Uniform &uniform : stimulus.uniforms)
    if (!uniform.isExact)
      std::ranges::transform(uniform.values, uniform.values.begin(), move);
  for (std::vector<Float4> &vertex : stimulus.inputs)
    for (size_t i = 0; i < vertex.size(); ++i)
      if (!isExact(shared.inputs[i].domain) || shared.inputs[i].domain == Domain::WindowPosition)
        for (float &lane : vertex[i])
          lane = static_cast<float>(move(lane));
  stimulus.texelShift = static_cast<float>(move(0));
  return stimulus;
}

ProgramValues valuesFor(unsigned side, const SharedInterface &shared, const Stimulus &stimulus) {
  ProgramValues values;
  for (size_t i = 0; i < shared.uniforms.size(); ++i) {
    const std::optional<UniformShape> &shape = shared.uniforms[i].shapes[side];
    if (!shape || !stimulus.uniforms[i].isGiven)
      continue;
    std::vector<double> numbers(shape->size());
    for (size_t number = 0; number < numbers.size(); ++number)
      numbers[number] = stimulus.uniforms[i].values[cellOf(*shape, number)];
    values.uniforms.emplace_back(shared.uniforms[i].key, std::move(numbers));
  }
  for (size_t i = 0; i < shared.textures.size(); ++i)
    if (const SharedTexture &texture = shared.textures[i]; !texture.keys[side].empty())
      values.textures.emplace_back(
          texture.keys[side], ProceduralTexture{stimulus.textureSeeds[i], texture.dimensions, stimulus.texelShift});
  for (const std::vector<Float4> &vertex : stimulus.inputs) {
    VaryingValues &given = values.inputs.emplace_back();
    for (size_t i = 0; i < vertex.size(); ++i)
      std::ranges::copy(vertex[i], given[shared.inputs[i].semantics[side]].begin());
  }
  return values;
}

ConstantBank constantsOf(const microcode::Program &program, const ProgramValues &values) {
  ConstantBank constants = initialConstants(program);
  for (const auto &[key, numbers] : values.uniforms)
    setUniform(program, key, numbers, constants);
  return constants;
}

RunResults runOn(const microcode::Program &program, const ProgramValues &values, uint64_t instructionBudget) {
  ProceduralTextures textures;
  for (const auto &[key, texture] : values.textures)
    for (const unsigned unit : findTextureUnits(program, key))
      textures.units[unit] = texture;
  return runProgram(program, constantsOf(program, values), values.inputs, {&textures, instructionBudget});
}

std::string printValues(const ProgramValues &values) {
  const auto printUniform = [](const auto &uniform) {
    return fmt::format("{}: [{}]", printString(uniform.first), commaSeparated(uniform.second, printNumber));
  };
  const auto printTexture = [](const auto &named) {
    const auto &[key, texture] = named;
    return texture.dimensions == 0 ? fmt::format("{}: {}", printString(key), texture.seed)
                                   : fmt::format("{}: [{}, {}]", printString(key), texture.seed, texture.dimensions);
  };
  const std::string textures = commaSeparated(values.textures, printTexture);
  return fmt::format(R"({{"uniforms": {{{}}}, {}"inputs": [{}]}})", commaSeparated(values.uniforms, printUniform),
                     textures.empty() ? "" : R"("textures": {)" + textures + "}, ",
                     commaSeparated(values.inputs, [](const VaryingValues &vertex) { return printVertex(vertex); }));
}

} // namespace facet::sim
