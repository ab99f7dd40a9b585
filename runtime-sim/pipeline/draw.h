// One draw: a mesh on its way through the programs to the framebuffer.
#pragma once

#include "runtime-sim/engine/texture_units.h"
#include "runtime-sim/pipeline/mesh.h"
#include "runtime-sim/pipeline/observer.h"
#include "runtime-sim/state/pixel_state.h"
#include "support/diagnostics.h"

namespace facet::sim {

class Executor;

namespace handheld {
struct DrawState;
} // namespace handheld

/// A validated program, with what it reads.
struct BoundProgram {
  const microcode::Program *program = nullptr;
  ConstantBank constants;
  TextureUnits textures;
  /// Where the draw names it.
  SourceRange range;
  /// It stands in for a program that the draw does not name.
  bool isFixedFunction = false;
};

struct Draw {
  const Mesh *mesh = nullptr;
  /// Usually the mesh's own.
  BatchType batch = BatchType::Triangles;
  SourceRange meshRange;
  /// The draw's own streams, which take the place of the mesh's.
  std::vector<VertexStream> attributes;
  BatchRange range;
  BoundProgram vertex;
  std::optional<BoundProgram> primitive;
  BoundProgram pixel;
  RasterState raster;
  PixelState pixelState;
  uint64_t instructionBudget = defaultInstructionBudget;
  /// Takes each flat output of the primitive program from the provoking vertex, whatever the pixel program declares.
  /// No hardware does so, but scenes of version 1 rely on it.
  bool followsFlatOutputs = false;
  /// Null on the float rasterizer.
  handheld::DrawState *handheld = nullptr;

  uint32_t batchLength() const { return range.length(*mesh); }
  /// Returns the program whose vertices are rasterized.
  const BoundProgram &lastGeometryProgram() const { return primitive ? *primitive : vertex; }
};

/// Reports what keeps the parts of a draw from working together. Returns whether it can be executed.
bool checkDraw(const Draw &draw, const FramebufferLayout &target, Diagnostics &diagnostics);

/// Executes a draw that `checkDraw` has passed, in memory that does not grow with the number of primitives.
/// Returns false, after a report, when a program runs out of instructions.
bool executeDraw(const Draw &draw, Framebuffer &target, Executor &executor, Diagnostics &diagnostics,
                 PipelineObserver *observer = nullptr);
/// The same, on an executor of its own.
bool executeDraw(const Draw &draw, Framebuffer &target, Diagnostics &diagnostics, PipelineObserver *observer = nullptr);

/// Like `Framebuffer::clear`, on all of the executor's threads.
void clearTarget(Framebuffer &target, const ClearValues &values, Executor &executor);

} // namespace facet::sim
