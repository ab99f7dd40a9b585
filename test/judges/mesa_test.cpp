// Mesa must load our arbvp1 and arbfp1 listings, and get from them what our executor gets, and what the IR evaluator
// gets from the unoptimized source.
#include "ir/text.h"
#include "microcode/load.h"
#include "runtime-sim/diff/stimulus.h"
#include "support/print_diagnostics.h"
#include "test/judges/mesa.h"
#include "test/judges/reference_run.h"
#include "tools/driver/compile.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace facet::test {
namespace {

using Kind = Semantic::Kind;

constexpr unsigned runs = 24;
constexpr Rgba background{-77, -77, -77, -77};
constexpr int edge = 4;

Rgba texel(unsigned unit, int x, int y) {
  const auto seed = static_cast<float>((x & (edge - 1)) + (y & (edge - 1)) * edge + static_cast<int>(unit) * 17);
  return {std::abs(std::sin(seed)), std::abs(std::cos(seed * 2)), std::abs(std::sin(seed * 3)), seed / 64};
}

/// Filters as section 3.8.8 of OpenGL 2.1 says.
Rgba filter(unsigned unit, float s, float t) {
  const float u = s * edge - 0.5F, v = t * edge - 0.5F;
  const auto x = static_cast<int>(std::floor(u)), y = static_cast<int>(std::floor(v));
  Rgba result;
  for (unsigned lane = 0; lane < 4; ++lane) {
    const auto row = [&](int at) {
      return std::lerp(texel(unit, x, at)[lane], texel(unit, x + 1, at)[lane], u - std::floor(u));
    };
    result[lane] = std::lerp(row(y), row(y + 1), v - std::floor(v));
  }
  return result;
}

void setAttribute(Semantic semantic, const sim::LaneValues &lanes) {
  std::array<double, 4> value{};
  std::ranges::transform(lanes, value.begin(), [](std::optional<double> lane) { return lane.value_or(0); });
  switch (semantic.kind) {
  case Kind::Position: return glVertex4dv(value.data());
  case Kind::Normal: return glNormal3dv(value.data());
  case Kind::Color: return glColor4dv(value.data());
  case Kind::TexCoord: return glMultiTexCoord4dv(GL_TEXTURE0 + semantic.index, value.data());
  default: FAIL() << "the judge cannot set " << nameOf(semantic);
  }
}

class MesaJudge : public testing::TestWithParam<const char *> {
protected:
  void SetUp() override {
    ASSERT_EQ(mesa.error(), "");
    const std::string path = std::string(FACET_JUDGE_INPUTS "/") + GetParam();
    const FileContents contents = files->read(path);
    ASSERT_TRUE(contents.bytes) << contents.error;
    const FileId source = sources.addFile(path, *contents.bytes);
    isVertex = path.ends_with(".vert.cg");

    const FileId lowered = compile(source, driver::Output::LoweredIr);
    const FileId compiled = compile(source, driver::Output::Listing);
    listing = sources.text(compiled);
    std::optional<ir::Module> text =
        ir::parse(sources, {lowered, 0, static_cast<uint32_t>(sources.text(lowered).size())}, diagnostics);
    std::optional<microcode::Program> loaded = microcode::loadProgram(sources, compiled, diagnostics);
    if (!text || !loaded)
      FAIL() << printDiagnostics(diagnostics, sources);
    module = std::move(*text);
    program = std::move(*loaded);
  }

  FileId compile(FileId source, driver::Output output) {
    driver::CompileOptions options{.profile = *microcode::findProfile(isVertex ? "arbvp1" : "arbfp1"),
                                   .output = output};
    const std::optional<driver::CompileResult> result = driver::compile(source, options, sources, *files, diagnostics);
    return sources.addFile("output", result ? result->text : "");
  }

  GLenum target() const { return isVertex ? GL_VERTEX_PROGRAM_ARB : GL_FRAGMENT_PROGRAM_ARB; }

  void loadIntoMesa() {
    ASSERT_EQ(mesa.useAssembly(target(), listing).error, "") << listing;
    if (isVertex) {
      // The position can be read only as a texture coordinate, of a point that lies in the frame.
      std::string probe = listing;
      constexpr std::string_view position = "result.position";
      for (size_t at = probe.find(position); at != std::string::npos; at = probe.find(position))
        probe.replace(at, position.size(), "result.texcoord[7]");
      probe.insert(probe.find("\nEND"), "\nMOV result.position, {0, 0, 0, 1};");
      ASSERT_EQ(mesa.useAssembly(target(), probe).error, "") << probe;
    }
    for (unsigned unit = 0; unit < 2; ++unit) {
      std::vector<Rgba> texels;
      for (int i = 0; i < edge * edge; ++i)
        texels.push_back(texel(unit, i % edge, i / edge));
      mesa.bindTexture(unit, edge, edge, texels);
    }
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
  }

  sim::LaneValues drawPoint(sim::VaryingValues inputs) {
    const sim::LaneValues position = isVertex ? inputs[{Kind::Position}] : sim::LaneValues{0, 0, 0, 1};
    inputs.erase({Kind::Position});
    mesa.clear(background);
    glBegin(GL_POINTS);
    for (const auto &[semantic, lanes] : inputs)
      setAttribute(semantic, lanes);
    setAttribute({Kind::Position}, position);
    glEnd();
    const Rgba color = mesa.colors().front();
    return {color[0], color[1], color[2], color[3]};
  }

  Outputs runOnMesa(const sim::ProgramValues &values) {
    const sim::ConstantBank constants = sim::constantsOf(program, values);
    for (unsigned index = 0; index < constants.floats.size(); ++index)
      glProgramLocalParameter4fvARB(target(), index, std::bit_cast<Rgba>(constants.floats[index]).data());
    sim::VaryingValues outputs;
    if (!isVertex) {
      outputs[{Kind::Color}] = drawPoint(values.inputs.front());
      outputs[{Kind::Depth}] = {mesa.depths().front()};
      return outputs[{Kind::Color}][0] == background[0] ? Outputs() : outputs;
    }
    for (const microcode::Varying &slot : sim::slotsOf(program, Direction::Out)) {
      const auto [kind, index] = slot.semantic;
      const std::string name =
          kind == Kind::Color ? "color" : fmt::format("texcoord[{}]", kind == Kind::Position ? 7 : index);
      EXPECT_EQ(
          mesa.useAssembly(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 MOV result.color, fragment." + name + "; END").error,
          "");
      outputs[slot.semantic] = drawPoint(values.inputs.front());
    }
    return outputs;
  }

  Mesa mesa{1, 1};
  SourceManager sources;
  std::unique_ptr<FileSystem> files = makeDiskFileSystem();
  Diagnostics diagnostics;
  bool isVertex = false;
  std::string listing;
  ir::Module module;
  microcode::Program program;
};

TEST_P(MesaJudge, AgreesWithExecutorAndEvaluator) {
  ASSERT_NO_FATAL_FAILURE(loadIntoMesa());
  const sim::SharedInterface shared = sim::matchInterfaces({&program, &program}, diagnostics);
  sim::RandomBits random(1);
  unsigned compared = 0;
  for (unsigned run = 0; run < runs && !HasFailure(); ++run) {
    const sim::Draw draw{.range = {run % 2 == 0 ? 0.0 : -1.0, 1}, .keepsDefaults = run % 3 == 0};
    const sim::ProgramValues values = sim::valuesFor(0, shared, sim::drawStimulus(shared, draw, random));
    SCOPED_TRACE(sim::printValues(values));
    const Outputs expected = runOnEvaluator(module, program, values, filter);
    expectAgreement(expected, runOnExecutor(program, values, filter), "the executor");
    compared += expectAgreement(expected, runOnMesa(values), "Mesa");
  }
  EXPECT_GT(compared, runs);
  EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR});
}

INSTANTIATE_TEST_SUITE_P(Programs, MesaJudge,
                         testing::Values("skinning.vert.cg", "waves.vert.cg", "surface.frag.cg", "pattern.frag.cg"));

} // namespace
} // namespace facet::test
