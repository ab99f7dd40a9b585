#include "runtime-sim/core/executable.h"
#include "runtime-sim/core/uniforms.h"
#include "runtime-sim/engine/executor.h"
#include "runtime-sim/pipeline/draw.h"
#include "support/print_diagnostics.h"
#include "test/bench/executor/workload.h"

#include <deque>
#include <stdexcept>

namespace facet::bench {
namespace {

sim::Texture makeTexture(const std::vector<Picture> &levels) {
  sim::Texture texture;
  for (const Picture &level : levels) {
    sim::Image image(level.side, level.side);
    for (int i = 0; const Rgba8 &texel : level.texels) {
      image.at(i % level.side, i / level.side) =
          sim::decode(sim::ColorFormat::Rgba8, {uint32_t{texel[0]} | uint32_t{texel[1]} << 8 |
                                                uint32_t{texel[2]} << 16 | uint32_t{texel[3]} << 24});
      ++i;
    }
    texture.addLevel({std::move(image)});
  }
  return texture;
}

class FacetRenderer final : public Renderer {
public:
  FacetRenderer(const Workload &workload, const sim::ExecutorOptions &options) : workload(workload), executor(options) {
    using Kind = Semantic::Kind;
    mesh = {.batch = workload.indices.empty() ? sim::BatchType::Points : sim::BatchType::Triangles,
            .vertexCount = static_cast<uint32_t>(workload.positions.size()),
            .streams = {{{Kind::Position}, workload.positions},
                        {{Kind::Normal}, workload.normals},
                        {{Kind::TexCoord}, workload.coordinates}}};
    if (!workload.indices.empty())
      mesh.indices = workload.indices;
    for (const std::vector<Picture> &levels : workload.textures)
      textures.push_back(makeTexture(levels));
  }

  void prepare() override {
    draw = {.mesh = &mesh,
            .batch = mesh.batch,
            .range = {.instances = workload.instances},
            .vertex = load(workload.vertexProgram),
            .pixel = load(workload.pixelProgram),
            .raster = {.viewports = {{0, 0, frameSide, frameSide}},
                       .conventions = {.fillRule = sim::FillRule::BottomLeft}}};
    if (!workload.primitiveProgram.empty())
      draw.primitive = load(workload.primitiveProgram);
    for (unsigned unit = 0; unit < textures.size(); ++unit)
      draw.pixel.textures.bind(unit, textures[unit]);
    target.emplace(sim::FramebufferLayout{frameSide, frameSide});
    require(checkDraw(draw, target->layout(), diagnostics));
  }

  void drawFrame() override {
    clearTarget(*target, {}, executor);
    require(executeDraw(draw, *target, executor, diagnostics));
    if (const std::string failure = executor.jitFailure(); !failure.empty())
      throw std::runtime_error(failure);
  }

  std::vector<Rgba8> pixels() const override {
    std::vector<Rgba8> result;
    for (int i = 0; i < frameSide * frameSide; ++i) {
      const uint32_t word = encode(sim::ColorFormat::Rgba8, target->resolvedColor(i % frameSide, i / frameSide))[0];
      result.push_back({static_cast<uint8_t>(word), static_cast<uint8_t>(word >> 8), static_cast<uint8_t>(word >> 16),
                        static_cast<uint8_t>(word >> 24)});
    }
    return result;
  }

private:
  void require(bool succeeded) const {
    if (!succeeded)
      throw std::runtime_error(printDiagnostics(diagnostics, sources));
  }

  sim::BoundProgram load(const std::string &listing) {
    std::optional<microcode::Program> program =
        sim::loadExecutable(sources, sources.addFile("listing", listing), diagnostics);
    require(program.has_value());
    programs.push_back(std::move(*program));
    return {.program = &programs.back(), .constants = sim::initialConstants(programs.back())};
  }

  const Workload &workload;
  sim::Executor executor;
  SourceManager sources;
  Diagnostics diagnostics;
  sim::Mesh mesh;
  std::vector<sim::Texture> textures;
  std::deque<microcode::Program> programs;
  sim::Draw draw;
  std::optional<sim::Framebuffer> target;
};

} // namespace

std::unique_ptr<Renderer> makeFacetRenderer(const Workload &workload, const sim::ExecutorOptions &options) {
  return std::make_unique<FacetRenderer>(workload, options);
}

} // namespace facet::bench
