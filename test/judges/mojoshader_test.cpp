// MojoShader on Mesa, our executor and the IR evaluator must agree on what a program computes. The first two read its
// bytecode, and the last its IR before any pass.
#include "test/judges/mojoshader.h"

#include "frontend/frontend.h"
#include "microcode/d3d_bytecode/bytecode.h"
#include "support/print_diagnostics.h"
#include "test/judges/reference_run.h"
#include "tools/driver/compile.h"

#include <gtest/gtest.h>

#include <ostream>
#include <random>

namespace facet::test {
namespace {

struct Case {
  std::string function;
  std::string profile;

  friend std::ostream &operator<<(std::ostream &out, const Case &test) {
    return out << test.function << '_' << test.profile;
  }
};

std::vector<Case> allCases() {
  std::vector<Case> cases;
  const auto add = [&](std::initializer_list<const char *> functions, std::initializer_list<const char *> profiles) {
    for (const char *function : functions)
      for (const char *profile : profiles)
        cases.push_back({function, profile});
  };
  add({"arithmetic", "comparisons", "powers", "geometry", "aggregates", "switches"},
      {"vs_1_1", "vs_2_0", "vs_2_x", "vs_3_0", "ps_2_0", "ps_2_x", "ps_3_0"});
  // In vs_1_1, MojoShader takes expp for exp, and turns `mov a0.x` into GLSL that does not compile.
  add({"rounding", "waves", "indexing"}, {"vs_2_0", "vs_2_x", "vs_3_0", "ps_2_0", "ps_2_x", "ps_3_0"});
  add({"loops"}, {"vs_2_x", "vs_3_0", "ps_3_0"});
  add({"lookups", "discarding"}, {"ps_2_0", "ps_2_x", "ps_3_0"});
  return cases;
}

constexpr Rgba texels[] = {{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 1, 1}};

/// Filters `texels`, between their centres.
Rgba texelAt(unsigned /*unit*/, float s, float t) {
  const float x = 2 * s - 0.5F, y = 2 * t - 0.5F;
  return {x, y, x * y, 1};
}

/// All that one run reads.
struct Values {
  NamedUniforms uniforms;
  std::array<Rgba, 2> coordinates{};
};

Values drawValues(const ir::Module &module, std::mt19937 &random) {
  const auto real = [&] { return static_cast<float>(random() % 4001) / 1000.25F - 2; };
  Values values;
  for (const ir::Parameter &parameter : module.parameters) {
    const ir::Type type = parameter.variable->rows[parameter.firstRow].type;
    if (parameter.variable->storage != ir::Storage::Uniform || type.scalar == ir::Scalar::Sampler)
      continue;
    for (unsigned i = 0; i < parameter.rowCount * type.lanes; ++i)
      values.uniforms[parameter.name].push_back(
          ir::isReal(type.scalar) ? real() : static_cast<float>(random() % (ir::isInteger(type.scalar) ? 4 : 2)));
  }
  for (Rgba &coordinate : values.coordinates)
    coordinate = {real(), real(), real(), real()};
  return values;
}

sim::LaneValues lanesOf(const Rgba &value) { return {value[0], value[1], value[2], value[3]}; }

sim::ProgramValues forExecutor(const Values &values) {
  sim::ProgramValues result;
  result.uniforms.assign(values.uniforms.begin(), values.uniforms.end());
  sim::VaryingValues &inputs = result.inputs.emplace_back();
  inputs[{Semantic::Kind::Position}] = {0, 0, 0, 1};
  for (uint8_t index = 0; const Rgba &value : values.coordinates)
    inputs[{Semantic::Kind::TexCoord, index++}] = lanesOf(value);
  return result;
}

/// A vertex program's result reaches the frame through TEXCOORD0.
Outputs outputsOf(const std::optional<Rgba> &drawn, Stage stage) {
  if (!drawn)
    return std::nullopt;
  sim::VaryingValues outputs;
  outputs[{stage == Stage::Vertex ? Semantic::Kind::TexCoord : Semantic::Kind::Color}] = lanesOf(*drawn);
  return outputs;
}

class MojoShaderTest : public testing::TestWithParam<Case> {
protected:
  static driver::CompileOptions optionsFor(std::string_view profile, const std::string &entry) {
    driver::CompileOptions options{.profile = *microcode::findProfile(profile)};
    // MojoShader has no predication.
    microcode::applyProfileOption(options.profile, "Predication=0");
    options.frontend.entry = entry;
    options.frontend.stage = options.profile.stage;
    options.frontend.defines = {"JUDGED=" + GetParam().function};
    return options;
  }

  std::string bytecodeOf(const driver::CompileOptions &options) {
    const auto result = driver::compile(source, options, sources, *files, diagnostics);
    return result && result->program ? microcode::bytecode::write(*result->program, diagnostics).value_or("") : "";
  }

  /// Model 3 links only with itself.
  std::string partnerOf(const microcode::Profile &profile) {
    const std::string model = profile.name.ends_with("3_0") ? "3_0" : "2_0";
    return bytecodeOf(profile.stage == Stage::Vertex ? optionsFor("ps_" + model, "passPixel")
                                                     : optionsFor("vs_" + model, "passVertex"));
  }

  SourceManager sources;
  Diagnostics diagnostics;
  std::unique_ptr<FileSystem> files = makeDiskFileSystem();
  FileId source = sources.addFile("bytecode.cg", *files->read(FACET_JUDGE_INPUTS "/bytecode.cg").bytes);
};

TEST_P(MojoShaderTest, AgreesWithExecutorAndEvaluator) {
  const Stage stage = microcode::findProfile(GetParam().profile)->stage;
  const driver::CompileOptions options = optionsFor(GetParam().profile, std::string(nameOf(stage)));
  const std::string bytes = bytecodeOf(options), partner = partnerOf(options.profile);
  const auto unit = frontend::analyze(source, options.frontend, sources, *files, diagnostics);
  const std::optional<ir::Module> module = frontend::lowerEntry(*unit, options.frontend, diagnostics);
  ASSERT_FALSE(diagnostics.hasErrors()) << printDiagnostics(diagnostics, sources, {});
  const auto program = microcode::bytecode::read(bytes, sources.addFile("bytes", bytes), diagnostics);
  ASSERT_TRUE(program && module);

  MojoShader judge;
  ASSERT_EQ(stage == Stage::Vertex ? judge.use(bytes, partner) : judge.use(partner, bytes), "");
  judge.mesa.bindTexture(0, 2, 2, texels);
  std::mt19937 random(1);
  for (unsigned run = 0; run < 25 && !HasFailure(); ++run) {
    const Values values = drawValues(*module, random);
    MojoShader::setUniforms(values.uniforms);
    const Outputs judged = outputsOf(judge.draw(values.coordinates), stage);
    const sim::ProgramValues given = forExecutor(values);
    expectAgreement(judged, runOnExecutor(*program, given, texelAt), "the executor");
    expectAgreement(judged, runOnEvaluator(*module, *program, given, texelAt), "the IR evaluator");
  }
}

INSTANTIATE_TEST_SUITE_P(Bytecode, MojoShaderTest, testing::ValuesIn(allCases()), testing::PrintToStringParamName());

} // namespace
} // namespace facet::test
