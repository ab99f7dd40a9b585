#include "microcode/d3d/model1.h"
#include "runtime-sim/pipeline/codes.h"
#include "runtime-sim/pipeline/draw.h"
#include "runtime-sim/pipeline/fetch.h"
#include "runtime-sim/pipeline/linkage.h"

namespace facet::sim {
namespace {

std::string_view stageName(const BoundProgram &bound) { return nameOf(bound.program->profile.stage); }

void checkBatch(const Draw &draw, Diagnostics &diagnostics) {
  const BatchInfo &batch = infoOf(draw.batch);
  const uint32_t length = draw.batchLength();
  if (const uint32_t leftover = leftoverVertices(batch.value, length))
    diagnostics.warning(codes::leftoverVertices, draw.meshRange,
                        "a '{}' batch of {} vertices leaves {} over, which will not be drawn", batch.name, length,
                        leftover);
  if (!draw.primitive || draw.primitive->program->primitive.input == batch.primitive)
    return;
  const InputPrimitive input = draw.primitive->program->primitive.input;
  std::string suitable;
  for (const BatchInfo &other : allBatchTypes())
    if (other.primitive == input)
      suitable += fmt::format("{}'{}'", suitable.empty() ? "" : ", ", other.name);
  Diagnostic &report = diagnostics.error(codes::unsuitableBatch, draw.meshRange,
                                         "a '{}' batch does not suit a {} program", batch.name, nameOf(input));
  report.note(draw.primitive->range, "this program takes {}", suitable);
  if (input == InputPrimitive::TriangleAdjacency && batch.primitive == InputPrimitive::Triangle)
    report.note(draw.meshRange, "'adjacency = true' makes a mesh find the neighbours of its triangles");
}

bool checkIndices(const Draw &draw, const VertexFetcher &fetcher, Diagnostics &diagnostics) {
  const VertexStream *first = nullptr;
  for (const VertexStream &stream : draw.attributes) {
    if (stream.frequency.mode != Frequency::Mode::Modulo)
      continue;
    first = first ? first : &stream;
    if (stream.frequency.value != first->frequency.value) {
      diagnostics.error(codes::unequalModulos, stream.range, "an indexed draw has one modulo, and that of {} is {}",
                        nameOf(first->semantic), first->frequency.value);
      return false;
    }
  }
  if (fetcher.indicesNeeded() <= draw.mesh->batchLength())
    return true;
  diagnostics.error(codes::streamOverrun, draw.meshRange, "the draw needs {} indices, and the mesh has {}",
                    fetcher.indicesNeeded(), draw.mesh->batchLength());
  return false;
}

void checkStreams(const Draw &draw, Diagnostics &diagnostics) {
  const VertexFetcher fetcher(draw);
  if (draw.batchLength() == 0 || (draw.mesh->indices && !checkIndices(draw, fetcher, diagnostics)))
    return;
  for (const Link &link : linkVertexInputs(draw)) {
    if (link.source != Link::Source::Stream || link.stream->values.size() == 1)
      continue;
    const VertexStream &stream = *link.stream;
    const auto [lowest, highest] = fetcher.extent(stream.frequency);
    if (lowest < 0 || highest >= std::ssize(stream.values))
      diagnostics.error(codes::streamOverrun, stream.range.isValid() ? stream.range : draw.meshRange,
                        "the draw reads element {} of {}, which has {}", lowest < 0 ? lowest : highest,
                        nameOf(stream.semantic), stream.values.size());
  }
}

void checkLinks(const BoundProgram &consumer, const std::vector<Link> &links, std::string_view absence,
                Diagnostics &diagnostics) {
  for (const Link &link : links)
    if (link.source == Link::Source::Missing)
      diagnostics.warning(codes::unlinkedInput, consumer.range, "the {} program reads {}, which {}; it is (0, 0, 0, 1)",
                          stageName(consumer), nameOf(link.semantic), absence);
}

void checkFlatOutputs(const Draw &draw, Diagnostics &diagnostics) {
  using Kind = Semantic::Kind;
  for (const Semantic output : findInterpolatedFlatOutputs(draw)) {
    Diagnostic &report = diagnostics.warning(
        codes::interpolatedFlatOutput, draw.pixel.range,
        "{} is a flat output of the primitive program, but the pixel program's input is not FLAT, so hardware "
        "interpolates it with vertices that have no value for it",
        nameOf(output));
    const bool isColor = output.kind == Kind::Color || output.kind == Kind::BackColor;
    const bool hasModes = draw.pixel.program->profile.has(microcode::Capability::InterpolationModes);
    if (hasModes && !draw.pixel.isFixedFunction)
      report.note({}, "declare the input as '{}.FLAT'", nameOf(isColor ? Semantic{Kind::Color, output.index} : output));
    else if (!isColor)
      report.note({}, "only colours can be flat here; give the value to each emitVertex instead");
    if (isColor)
      report.note({}, "'shading = \"flat\"' in the draw makes its colours flat");
    if (draw.followsFlatOutputs && output.kind != Kind::BackColor)
      report.note({}, "a scene of version 1 still draws it flat; with 'version = 2' it draws what hardware does");
  }
}

void checkOutputs(const Draw &draw, const FramebufferLayout &target, Diagnostics &diagnostics) {
  using Kind = Semantic::Kind;
  const BoundProgram &last = draw.lastGeometryProgram();
  if (!findOutputSlot(*last.program, {Kind::Position}))
    diagnostics.error(codes::noPosition, last.range, "the {} program writes no POSITION, so nothing can be drawn",
                      stageName(last));
  const auto needSeveral = [&](Kind kind, size_t count, std::string_view reason) {
    if (count == 1 && findOutputSlot(*last.program, {kind}))
      diagnostics.warning(codes::ignoredOutput, last.range, "{} has no effect, since {}", nameOf(Semantic{kind}),
                          reason);
  };
  needSeveral(Kind::ViewportIndex, draw.raster.viewports.size(), "the draw has one viewport");
  needSeveral(Kind::BufferIndex, target.formats.size(), "the target has one colour buffer");
  needSeveral(Kind::Layer, target.layers, "the target has one layer");
}

std::string samplerName(const microcode::Program &program, unsigned unit) {
  for (const microcode::Parameter &parameter : program.parameters)
    if (parameter.kind == microcode::Parameter::Kind::Sampler && parameter.registers.count != 0 &&
        parameter.registers.first == unit)
      return parameter.name;
  return fmt::format("texunit{}", unit);
}

void checkTextures(const BoundProgram &bound, Diagnostics &diagnostics) {
  for (const microcode::Instruction &instruction : bound.program->instructions) {
    if (infoOf(instruction.opcode).form != microcode::OpcodeInfo::Form::Texture)
      continue;
    const Texture *texture = bound.textures.boundTo(instruction.texture.unit);
    const std::string name = samplerName(*bound.program, instruction.texture.unit);
    if (!texture)
      diagnostics.warning(codes::unboundTexture, bound.range, "sampler '{}' has no texture; it reads (0, 0, 0, {})",
                          name, unboundTexel(bound.program->profile)[3]);
    else if (!texture->serves(instruction.texture.target) && !microcode::d3d::isPixelModel1(bound.program->profile))
      diagnostics.error(codes::wrongTextureTarget, bound.range, "sampler '{}' cannot read the {} texture bound to it",
                        name, describe(texture->target));
  }
}

} // namespace

bool checkDraw(const Draw &draw, const FramebufferLayout &target, Diagnostics &diagnostics) {
  Diagnostics found;
  checkBatch(draw, found);
  checkStreams(draw, found);
  checkLinks(draw.vertex, linkVertexInputs(draw), "the mesh does not have", found);
  checkTextures(draw.vertex, found);
  if (draw.primitive) {
    checkLinks(*draw.primitive, linkPrimitiveInputs(draw), "the vertex program does not write", found);
    checkTextures(*draw.primitive, found);
  }
  const BoundProgram &last = draw.lastGeometryProgram();
  checkOutputs(draw, target, found);
  checkLinks(draw.pixel, linkPixelInputs(draw), fmt::format("the {} program does not write", stageName(last)), found);
  checkFlatOutputs(draw, found);
  checkTextures(draw.pixel, found);
  diagnostics.append(found);
  return !found.hasErrors();
}

} // namespace facet::sim
