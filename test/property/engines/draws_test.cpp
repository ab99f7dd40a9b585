// A draw with random state, textures and awkward vertices must fill its framebuffer with the same bits on every engine,
// with any number of threads, and whether or not each step is watched.
#include "runtime-sim/core/executable.h"
#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/uniforms.h"
#include "runtime-sim/pipeline/draw.h"
#include "support/print_diagnostics.h"
#include "test/property/engines/same_results.h"
#include "test/property/trial.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <deque>

namespace facet::test {
namespace {

using microcode::Comparison;

constexpr std::string_view vertexProgram = R"(!!NVvp4.0
MOV result.position, vertex.attrib[0]; MOV result.color, vertex.attrib[3]; MOV result.texcoord[0], vertex.attrib[8];
END)";
constexpr std::string_view direct3DProgram = R"(ps_3_0
dcl_color v0
dcl_texcoord_centroid v1
dcl vPos.xy
dcl_2d s0
texld r0, v1, s0
dsy r1, v1
mad r1, r1, vPos.y, v0
add oC0, r0, r1
)";

struct Target {
  TextureTarget kind;
  const char *name;
  int layers;
};
constexpr Target targets[] = {{TextureTarget::Tex2D, "2D", 1},   {TextureTarget::Tex2D, "1D", 1},
                              {TextureTarget::Tex2D, "RECT", 1}, {TextureTarget::Tex3D, "3D", 4},
                              {TextureTarget::Cube, "CUBE", 6},  {TextureTarget::Array2D, "ARRAY2D", 3}};

class Watcher final : public sim::PipelineObserver {
  bool watchesEverything() const override { return true; }
  bool wantsSample(Stage) const override { return false; }
  void drawBegins(const sim::DrawFacts &) override {}
  void drawAdvanced(double) override {}
  void batchRan(const microcode::Program &, const sim::Batch &, const sim::Subjects &, sim::ThreadMask) override {}
  void primitiveSetUp(uint32_t, sim::PrimitiveFate) override {}
  void fragmentMerged(unsigned, std::string_view) override {}
};

class RandomDraw {
public:
  explicit RandomDraw(unsigned seed) : random(seed) {
    const bool isDirect3D = random.percent(20);
    const Target &target = isDirect3D ? targets[0] : random.pickRow(targets);
    makeTexture(target);
    makeMesh();
    layout = {
        random.between(1, 140), random.between(1, 80), 1, random.pick({1U, 1U, 4U}), {any(sim::ColorFormat::Rgba32F)}};
    draw = {.mesh = &mesh,
            .batch = mesh.batch,
            .vertex = load(std::string(vertexProgram)),
            .pixel = load(isDirect3D ? std::string(direct3DProgram) : pixelProgram(target)),
            .raster = {.viewports = {{-3, 2, layout.width + 5, layout.height}},
                       .pointSize = 5,
                       .lineWidth = random.between(1, 4)},
            .pixelState = pixelState()};
    draw.pixel.textures.bind(0, texture);
  }

  std::vector<uint32_t> render(const sim::ExecutorOptions &options, sim::PipelineObserver *observer = nullptr) {
    sim::Executor executor(options);
    sim::Framebuffer target(layout, {.color = sim::Float4{0.2F, 0.4F, 0.6F, 0.8F}, .depth = 0.7F, .stencil = 1});
    EXPECT_TRUE(checkDraw(draw, layout, diagnostics) && executeDraw(draw, target, executor, diagnostics, observer))
        << printDiagnostics(diagnostics, sources);
    EXPECT_EQ(executor.jitFailure(), "");
    const size_t planes = (size_t{target.blockAt(layout.width - 1, layout.height - 1, 0)} + 1) * layout.samples;
    std::vector<uint32_t> words;
    const auto add = [&](const auto &plane) { words.insert(words.end(), plane.begin(), plane.end()); };
    for (size_t plane = 0; plane < planes * infoOf(layout.formats[0]).words(); ++plane)
      add(target.colorPlanes(0)[plane].words);
    for (size_t plane = 0; plane < planes; ++plane) {
      add(target.depthPlanes()[plane].words);
      add(target.stencilPlanes()[plane]);
    }
    return words;
  }

  Random random;

private:
  template <typename Enum> Enum any(Enum last) {
    return static_cast<Enum>(random.below(static_cast<size_t>(last) + 1));
  }
  float between(int low, int high) { return static_cast<float>(random.between(1000 * low, 1000 * high)) / 1000; }
  sim::Float4 vector(int low, int high, unsigned awkward) {
    sim::Float4 value;
    for (float &lane : value)
      lane = random.percent(awkward) ? awkwardFloat(random) : between(low, high);
    return value;
  }

  std::string pixelProgram(const Target &target) {
    const std::string_view lookup = random.pick({"TEX r, at", "TEX r, at", "TXB r, at", "TXL r, at",
                                                 "TXD r, at, at.wzyx, fragment.color", "TXF r, whole", "TXQ r, whole"});
    const bool isCube = target.kind == TextureTarget::Cube;
    return fmt::format(
        "!!NVfp4.0\nTEMP r, at, whole;\nMOV at, fragment.texcoord[0]; FLR.S whole, at;\n{}{}, texture[0], {};\n"
        "MAD result.color, r, 0.7, fragment.color;\n{}END",
        random.percent(20) ? "KIL at.x;\n" : "", isCube && lookup.starts_with("TXF") ? "TEX r, at" : lookup,
        target.name, random.percent(20) ? "MOV result.depth.z, r.x;\n" : "");
  }

  sim::BoundProgram load(std::string listing) {
    std::optional<microcode::Program> program =
        sim::loadExecutable(sources, sources.addFile("listing", std::move(listing)), diagnostics);
    EXPECT_TRUE(program) << printDiagnostics(diagnostics, sources);
    programs.push_back(std::move(program).value());
    return {.program = &programs.back(), .constants = sim::initialConstants(programs.back())};
  }

  void makeTexture(const Target &target) {
    const std::span<const sim::NamedTexelFormat> formats = sim::allTexelFormats();
    texture = {.target = target.kind, .format = formats[random.pick({0U, 6U, random.below(formats.size())})].value};
    sim::SamplerState &state = texture.sampler;
    state = {.filter = any(sim::Filter::Linear),
             .magFilter = any(sim::Filter::Linear),
             .mipFilter = any(sim::MipFilter::Linear),
             .anisotropy = random.pick({1, 1, 1, 4}),
             .lodBias = between(-1, 3),
             .wrap = {any(sim::Wrap::Border), any(sim::Wrap::Border), any(sim::Wrap::Border)},
             .border = vector(0, 1, 5)};
    if (random.percent(15))
      state.comparison = any(Comparison::Ge);
    const int width = random.pick({1, 5, 8, 16}), height = target.layers == 6 ? width : random.pick({1, 7, 8});
    const unsigned awkward = random.pick({0U, 0U, 3U});
    std::vector<sim::Image> images(static_cast<size_t>(target.layers), sim::Image(width, height));
    for (sim::Image &image : images)
      for (int i = 0; i < width * height; ++i)
        image.at(i % width, i / width) = vector(0, 1, awkward);
    texture.addLevel(std::move(images));
    texture.generateMipmaps();
  }

  void makeMesh() {
    using enum sim::BatchType;
    mesh = {.batch = random.pick({Triangles, Triangles, TriangleStrip, Lines, Points}),
            .vertexCount = 24,
            .streams = {
                {{Semantic::Kind::Attribute, 0}}, {{Semantic::Kind::Attribute, 3}}, {{Semantic::Kind::Attribute, 8}}}};
    for (uint32_t vertex = 0; vertex < mesh.vertexCount; ++vertex) {
      mesh.streams[0].values.push_back(vector(-2, 2, 2));
      mesh.streams[0].values.back()[3] = between(0, 3) - 0.1F;
      mesh.streams[1].values.push_back(vector(0, 1, 2));
      mesh.streams[2].values.push_back(vector(-2, 4, 8));
    }
  }

  sim::PixelState pixelState() {
    const auto stencil = [&] {
      const auto operation = [&] { return any(sim::StencilOperation::DecrementWrap); };
      return sim::StencilState{any(Comparison::Ge), 2, 0x7f, 0xfd, operation(), operation(), operation()};
    };
    const auto factor = [&] {
      return sim::BlendFactor{any(sim::BlendFactor::Term::AlphaSaturate), any(sim::BlendFactor::Part::OneMinusAlpha)};
    };
    const auto function = [&] { return sim::BlendFunction{factor(), factor(), any(sim::BlendEquation::Max)}; };
    sim::PixelState state{.depth = {random.pick({Comparison::Le, Comparison::Always, any(Comparison::Ge)}),
                                    random.percent(70), random.percent(20)},
                          .dither = random.percent(20)};
    if (random.percent(20))
      state.polygonOffset = {between(-2, 2), between(0, 900)};
    if (random.percent(20))
      state.fog = {any(sim::FogMode::Exp2), vector(0, 1, 0)};
    if (random.percent(20))
      state.scissor = {3, 1, 70, 30};
    if (random.percent(20))
      state.alphaTest = {any(Comparison::Ge), between(0, 1)};
    if (random.percent(30)) {
      state.frontStencil = stencil();
      state.backStencil = stencil();
    }
    if (random.percent(40))
      state.blend = {function(), function(), vector(0, 1, 0)};
    if (random.percent(10))
      state.logicOperation = any(sim::LogicOperation::Set);
    state.lockedChannels[0] = random.pick<uint8_t>({0, 0, 0, 5});
    return state;
  }

  SourceManager sources;
  Diagnostics diagnostics;
  std::deque<microcode::Program> programs;
  sim::Texture texture;
  sim::Mesh mesh;
  sim::FramebufferLayout layout;
  sim::Draw draw;
};

using Draws = testing::TestWithParam<unsigned>;

TEST_P(Draws, GiveTheSameBitsOnEveryEngine) {
  for (const unsigned seed : seedsOfShard(GetParam(), 100)) {
    RandomDraw draw(seed);
    Watcher watcher;
    const std::vector<uint32_t> watched = draw.render({sim::Engine::Interpreter, 1}, &watcher);
    for (const sim::ExecutorOptions &options : enginesWith({draw.random.pick({4U, 8U, 16U})}))
      EXPECT_TRUE(draw.render(options) == watched) << "seed " << seed << ", " << describe(options);
  }
}

INSTANTIATE_TEST_SUITE_P(Shards, Draws, testing::Range(0U, shards));

} // namespace
} // namespace facet::test
