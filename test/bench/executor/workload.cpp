#include "test/bench/executor/workload.h"

#include "support/print_diagnostics.h"
#include "tools/driver/compile.h"

#include <cmath>
#include <fstream>
#include <numbers>
#include <sstream>
#include <stdexcept>

namespace facet::bench {
namespace {

std::string readInput(const std::string &name) {
  std::ostringstream text;
  text << std::ifstream(FACET_BENCH_INPUTS "/" + name).rdbuf();
  return text.str();
}

std::string compileEntry(std::string entry, std::string_view profile) {
  SourceManager sources;
  Diagnostics diagnostics;
  driver::CompileOptions options{.profile = *microcode::findProfile(profile)};
  options.frontend.entry = std::move(entry);
  const std::optional<driver::CompileResult> result = driver::compile(
      sources.addFile("executor.cg", readInput("executor.cg")), options, sources, *makeDiskFileSystem(), diagnostics);
  if (!result)
    throw std::runtime_error(printDiagnostics(diagnostics, sources));
  return result->text;
}

/// Waves that fit the texture a whole number of times. The levels are means of four texels, as a mipmap's are.
std::vector<Picture> makeTexture(int side, float waves, bool hasLevels) {
  std::vector<Picture> levels{{side, {}}};
  const float step = 2 * std::numbers::pi_v<float> * waves / static_cast<float>(side);
  const auto byteOf = [](float wave) { return static_cast<uint8_t>(std::lround(127.5F + 120 * wave)); };
  for (int y = 0; y < side; ++y)
    for (int x = 0; x < side; ++x) {
      const float u = step * static_cast<float>(x), v = step * static_cast<float>(y);
      levels[0].texels.push_back({byteOf(std::sin(u)), byteOf(std::sin(v)), byteOf(std::cos(u + 2 * v)), 255});
    }
  while (hasLevels && levels.back().side > 1) {
    const Picture &fine = levels.back();
    const auto fineSide = static_cast<size_t>(fine.side);
    Picture coarse{fine.side / 2, std::vector<Rgba8>(fine.texels.size() / 4)};
    for (size_t i = 0; i < coarse.texels.size(); ++i)
      for (size_t lane = 0; lane < 4; ++lane) {
        const Rgba8 *at = &fine.texels[i / (fineSide / 2) * 2 * fineSide + i % (fineSide / 2) * 2];
        coarse.texels[i][lane] =
            static_cast<uint8_t>((at[0][lane] + at[1][lane] + at[fineSide][lane] + at[fineSide + 1][lane] + 2) / 4);
      }
    levels.push_back(std::move(coarse));
  }
  return levels;
}

/// A square of `cells` by `cells` over the frame, with hills of the given height.
void addGrid(Workload &workload, uint32_t cells, float hills) {
  for (uint32_t row = 0; row <= cells; ++row)
    for (uint32_t column = 0; column <= cells; ++column) {
      const float u = static_cast<float>(column) / static_cast<float>(cells);
      const float v = static_cast<float>(row) / static_cast<float>(cells);
      workload.positions.push_back({2 * u - 1, 2 * v - 1, hills * std::sin(20 * u) * std::sin(14 * v), 1});
      workload.normals.push_back(
          {-10 * hills * std::cos(20 * u) * std::sin(14 * v), -7 * hills * std::sin(20 * u) * std::cos(14 * v), 1, 1});
      workload.coordinates.push_back({u, v, 0, 1});
      if (const uint32_t at = row * (cells + 1) + column; row < cells && column < cells)
        workload.indices.insert(workload.indices.end(),
                                {at, at + 1, at + cells + 2, at, at + cells + 2, at + cells + 1});
    }
}

Workload fullFrame(const std::string &pixelEntry) {
  Workload workload{.vertexProgram = compileEntry("pass_on", "arbvp1"),
                    .pixelProgram = compileEntry(pixelEntry, "arbfp1")};
  addGrid(workload, 1, 0);
  return workload;
}

/// A floor that recedes, on which a pixel covers from two to some thirty texels.
Workload minification() {
  Workload workload = fullFrame("minified");
  for (size_t corner = 0; corner < 4; ++corner) {
    const float w = corner < 2 ? 1 : 4;
    for (float &lane : workload.positions[corner])
      lane *= w;
    workload.coordinates[corner] = {workload.positions[corner][0] * 1.1F, 2.5F * w, 0, 1};
  }
  workload.textures = {makeTexture(1024, 4, true)};
  return workload;
}

Workload smallTriangles(uint32_t instances) {
  Workload workload{.vertexProgram = compileEntry("lit_vertex", "arbvp1"),
                    .pixelProgram = compileEntry("vertex_color", "arbfp1"),
                    .instances = instances};
  addGrid(workload, 500, 0.1F);
  return workload;
}

Workload sprites() {
  Workload workload{.vertexProgram = compileEntry("pass_on", "arbvp1"),
                    .primitiveProgram = compileEntry("sprites", "gp4gp"),
                    .pixelProgram = compileEntry("vertex_color", "arbfp1"),
                    .geometryShader = readInput("sprites.geom")};
  addGrid(workload, 255, 0.5F);
  workload.indices.clear();
  return workload;
}

} // namespace

std::optional<Workload> makeWorkload(std::string_view name) {
  if (name == "textured") {
    Workload workload = fullFrame("textured");
    workload.textures = {makeTexture(512, 9, false), makeTexture(512, 3, false)};
    return workload;
  }
  if (name == "arithmetic")
    return fullFrame("arithmetic");
  if (name == "trilinear")
    return minification();
  if (name == "triangles" || name == "triangles-x16")
    return smallTriangles(name == "triangles" ? 1 : 16);
  return name == "primitive" ? std::optional(sprites()) : std::nullopt;
}

} // namespace facet::bench
