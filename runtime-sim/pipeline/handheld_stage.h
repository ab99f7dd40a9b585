// Runs a raster program between the rasterizer's coverage and the pixel program.
#pragma once

#include "runtime-sim/engine/stepped_block.h"
#include "runtime-sim/handheld/draw_state.h"
#include "runtime-sim/handheld/formats.h"
#include "runtime-sim/handheld/z_stepper.h"
#include "runtime-sim/pipeline/draw.h"

namespace facet::sim {

/// Reports inputs that the raster program does not give, and texture modes that a packet has no flag for.
void checkHandheldDraw(const Draw &draw, Diagnostics &diagnostics);

/// Builds each pixel's packet, and gives the pixel program only what is in it. It is also the data fetch stage, which
/// reads a texture at the packet's level of detail.
class HandheldStage final : public TextureSampler {
public:
  HandheldStage(const Draw &draw, SteppedBlock &block, int imageHeight);

  void beginSurface() { plane.reset(); }
  /// Replaces the inputs and depths of the block, which has been interpolated for `job`, and uncovers killed pixels.
  void process(const PixelJob &job);

  void sample(const TextureRequest &request, BatchVector &texels) const override;
  std::optional<TextureTarget> boundTarget(const microcode::TextureOperand &operand) const override;

private:
  /// A raster instruction, with what it works on in this draw.
  struct Job {
    microcode::raster::Instruction instruction;
    size_t row = 0;
    /// None for depth, and for what the pixel program does not read.
    std::optional<size_t> slot;
    handheld::Encoding encoding;
  };
  /// A texture unit whose coordinates are fractions.
  struct Fetch {
    unsigned unit = 0;
    /// The jobs of s and t.
    std::array<size_t, 2> axes{};
    BatchScalar levels{};
  };

  void addJob(const microcode::raster::Instruction &instruction, size_t row);
  double normalized(double depth) const { return (depth - draw.raster.nearDepth) * depthScale; }
  void beginQuad(const PixelJob &job, unsigned firstThread);
  uint32_t levelOf(const Fetch &fetch, unsigned firstThread) const;
  void addPixel(const PixelJob &job, unsigned thread);
  handheld::Packet build(int x, int y, unsigned thread);
  void unpack(const handheld::Packet &packet, unsigned thread);
  void record(const handheld::Packet &packet, int x, int y, unsigned thread);

  const Draw &draw;
  handheld::Report &report;
  SteppedBlock &block;
  int imageHeight;
  /// The stepper runs from 0 at the near plane to 1 at the far one, whatever the depth range.
  double depthScale;
  std::vector<Job> jobs;
  size_t depthJob = 0;
  std::vector<Fetch> fetches;
  std::optional<handheld::DepthPlane> plane;
  handheld::ZStepper stepper;
};

} // namespace facet::sim
