// When the executor compiles, and when it takes code that it has.
#include "runtime-sim/core/executable.h"
#include "runtime-sim/core/uniforms.h"
#include "runtime-sim/engine/executor.h"
#include "runtime-sim/pipeline/draw.h"

#include <gtest/gtest.h>

namespace facet::sim {
namespace {

class Compiling : public testing::Test {
protected:
  void SetUp() override {
    if (!hasJit())
      GTEST_SKIP() << "this build has no JIT";
  }

  microcode::Program load(std::string listing) {
    return loadExecutable(sources, sources.addFile("listing", std::move(listing)), diagnostics).value();
  }

  /// Covers a square with a texture of one colour, times a uniform, and returns the red of a pixel.
  float drawSquare(Executor &executor, int side, int textureSide, double tint, const PixelState &state = {}) {
    const Texture texture = withImages({}, TextureTarget::Tex2D, {Image(textureSide, textureSide, {1, 1, 1, 1})});
    Draw draw{.mesh = &mesh,
              .vertex = {&vertex, initialConstants(vertex)},
              .pixel = {&pixel, initialConstants(pixel)},
              .raster = {.viewports = {{0, 0, side, side}}},
              .pixelState = state};
    draw.pixel.textures.bind(0, texture);
    setUniform(pixel, "c[0]", std::array{tint, tint, tint, tint}, draw.pixel.constants);
    Framebuffer target({side, side});
    EXPECT_TRUE(executeDraw(draw, target, executor, diagnostics));
    return target.resolvedColor(side / 2, side / 2)[0];
  }

  SourceManager sources;
  Diagnostics diagnostics;
  microcode::Program vertex = load("!!ARBvp1.0\nMOV result.position, vertex.position;\nEND");
  microcode::Program pixel = load("!!ARBfp1.0\nTEMP t; TEX t, fragment.position, texture[0], 2D;\n"
                                  "MUL result.color, t, program.local[0];\nEND");
  Mesh mesh{.vertexCount = 3,
            .streams = {{{Semantic::Kind::Position}, {{-1, -1, 0, 1}, {3, -1, 0, 1}, {-1, 3, 0, 1}}}}};
};

TEST_F(Compiling, OtherUniformsTexturesAndTargetsShareTheCode) {
  Executor executor({Engine::Jit});
  EXPECT_EQ(drawSquare(executor, 8, 4, 0.2), 0.2F);
  EXPECT_EQ(executor.compiledKernels(), 2U);
  EXPECT_EQ(drawSquare(executor, 20, 16, 0.6), 0.6F);
  EXPECT_EQ(executor.compiledKernels(), 2U);
}

TEST_F(Compiling, OtherStateGetsOtherCode) {
  Executor executor({Engine::Jit});
  EXPECT_EQ(drawSquare(executor, 8, 4, 0.2), 0.2F);
  EXPECT_EQ(drawSquare(executor, 8, 4, 0.2, {.alphaTest = {microcode::Comparison::Gt, 0.5F}}), 0);
  EXPECT_EQ(executor.compiledKernels(), 3U);
}

TEST_F(Compiling, AutoCompilesOnlyWhatHasMuchWork) {
  Executor executor;
  EXPECT_EQ(drawSquare(executor, 64, 4, 0.2), 0.2F);
  EXPECT_EQ(executor.compiledKernels(), 0U);
  EXPECT_EQ(drawSquare(executor, 1024, 4, 0.2), 0.2F);
  EXPECT_EQ(executor.compiledKernels(), 1U);
}

TEST_F(Compiling, AutoAddsUpSmallDraws) {
  Executor executor;
  for (int draw = 0; draw < 40; ++draw)
    drawSquare(executor, 128, 4, 0.2);
  EXPECT_EQ(executor.compiledKernels(), 1U);
}

} // namespace
} // namespace facet::sim
