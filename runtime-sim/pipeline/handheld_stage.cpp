#include "runtime-sim/pipeline/handheld_stage.h"

#include "runtime-sim/pipeline/codes.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace facet::sim {
namespace {

namespace raster = microcode::raster;
using handheld::EdgeFlag;
using raster::Format;

size_t axisOf(const raster::Instruction &fraction) { return fraction.format == Format::TexS ? 0 : 1; }

/// Returns nothing for a mode that has no flag.
std::optional<EdgeFlag> edgeFlagOf(const raster::Instruction &fraction, const Draw &draw) {
  const Texture *texture = draw.pixel.textures.boundTo(fraction.texture);
  switch (texture ? texture->sampler.wrap[axisOf(fraction)] : Wrap::Repeat) {
  case Wrap::Repeat: return EdgeFlag::Wrap;
  case Wrap::Clamp: return EdgeFlag::Clamp;
  case Wrap::Mirror: return EdgeFlag::Mirror;
  case Wrap::MirrorOnce:
  case Wrap::Border: break;
  }
  return std::nullopt;
}

} // namespace

void checkHandheldDraw(const Draw &draw, Diagnostics &diagnostics) {
  std::vector<Semantic> given;
  for (const raster::Row &row : draw.handheld->report.program.rows)
    for (const raster::Instruction &instruction : row) {
      given.push_back(instruction.semantic);
      if (isTextureFraction(instruction.format) && !edgeFlagOf(instruction, draw))
        diagnostics.error(codes::unsuitableForHandheld, draw.pixel.range,
                          "the handheld rasterizer needs 'repeat', 'clamp' or 'mirror' as the wrap of texture unit {}",
                          instruction.texture);
    }
  for (const microcode::Varying &input : slotsOf(*draw.pixel.program, Direction::In))
    if (raster::isInterpolated(input.semantic) && std::ranges::count(given, input.semantic) == 0)
      diagnostics.error(codes::unsuitableForHandheld, draw.pixel.range,
                        "this program reads {}, which its raster program does not give", nameOf(input.semantic));
}

HandheldStage::HandheldStage(const Draw &draw, SteppedBlock &block, int imageHeight)
    : draw(draw), report(draw.handheld->report), block(block), imageHeight(imageHeight),
      depthScale(draw.raster.farDepth == draw.raster.nearDepth ? 0
                                                               : 1 / (draw.raster.farDepth - draw.raster.nearDepth)) {
  for (size_t row = 0; row < report.program.rows.size(); ++row)
    for (const raster::Instruction &instruction : report.program.rows[row])
      addJob(instruction, row);
  report.deviations.resize(jobs.size());
}

void HandheldStage::addJob(const raster::Instruction &instruction, size_t row) {
  Job job{instruction, row, std::nullopt, {instruction.format, draw.handheld->colors}};
  const std::vector<microcode::Varying> inputs = slotsOf(*draw.pixel.program, Direction::In);
  if (instruction.format == Format::Depth)
    depthJob = jobs.size();
  else if (const auto input = std::ranges::find(inputs, instruction.semantic, &microcode::Varying::semantic);
           input != inputs.end())
    job.slot = static_cast<size_t>(input - inputs.begin());
  if (isTextureFraction(instruction.format)) {
    job.encoding.edge = edgeFlagOf(instruction, draw).value_or(EdgeFlag::Wrap);
    const auto known = std::ranges::find(fetches, instruction.texture, &Fetch::unit);
    Fetch &fetch = known != fetches.end() ? *known : fetches.emplace_back(Fetch{instruction.texture});
    fetch.axes[axisOf(instruction)] = jobs.size();
  }
  jobs.push_back(job);
}

void HandheldStage::process(const PixelJob &job) {
  forEachBit(block.active(), [&](unsigned thread) {
    if (thread % 4 == 0)
      beginQuad(job, thread);
    addPixel(job, thread);
  });
}

void HandheldStage::beginQuad(const PixelJob &job, unsigned firstThread) {
  // The stepper starts at the first pixel that is covered.
  for (unsigned pixel = firstThread; !plane; ++pixel)
    if (const unsigned thread = block.pixelOf(pixel); (block.covered() >> thread & 1) != 0) {
      plane = {job.x + columnInBlock(pixel), job.y + rowInBlock(pixel), normalized(block.depth(thread)),
               job.surface.depth.perColumn * depthScale, job.surface.depth.perRow * depthScale};
      stepper = handheld::ZStepper(*plane);
    }
  for (const Fetch &fetch : fetches)
    jobs[fetch.axes[0]].encoding.level = jobs[fetch.axes[1]].encoding.level = levelOf(fetch, firstThread);
}

/// The level of detail is computed at full precision, before the coordinates lose their whole parts.
uint32_t HandheldStage::levelOf(const Fetch &fetch, unsigned firstThread) const {
  const Texture *texture = draw.pixel.textures.boundTo(fetch.unit);
  if (!texture || texture->levelCount() == 0)
    return 0;
  const auto texelsAt = [&](size_t axis, unsigned pixel) -> double {
    const Job &job = jobs[fetch.axes[axis]];
    if (!job.slot)
      return 0;
    const Float4 value = block.input(*job.slot).get(block.pixelOf(firstThread + pixel));
    return static_cast<double>(value[job.instruction.lane]) * texture->extent(0)[axis];
  };
  const auto stepTo = [&](unsigned pixel) {
    return std::hypot(texelsAt(0, pixel) - texelsAt(0, 0), texelsAt(1, pixel) - texelsAt(1, 0));
  };
  return handheld::clampLevel(std::log2(std::max(stepTo(1), stepTo(2))), static_cast<unsigned>(texture->levelCount()));
}

handheld::Packet HandheldStage::build(int x, int y, unsigned thread) {
  const handheld::SteppedDepth depth = stepper.at(x, y);
  handheld::Packet packet;
  for (size_t row = 0; row < report.program.rows.size(); ++row)
    packet.rows[row].sideband = {.type = handheld::Sideband::Type::Pixel,
                                 .isOdd = report.packets % 2 != 0,
                                 .kill = depth.isOutside && !draw.pixelState.depth.clamp,
                                 .sequence = static_cast<uint8_t>(row)};
  packet.put(jobs[depthJob].row, jobs[depthJob].instruction, depth.bits);
  for (const Job &job : jobs) {
    if (!job.slot)
      continue;
    const raster::Instruction &instruction = job.instruction;
    std::array<handheld::Fixed, 3> corners{};
    for (unsigned corner = 0; corner < 3; ++corner)
      corners[corner] = handheld::toFixed(block.corner(*job.slot, corner, instruction.lane));
    const bool isHigh = infoOf(instruction.format).unit == raster::Unit::High;
    const handheld::Fixed value =
        handheld::interpolate(corners, block.shares(*job.slot, thread),
                              isHigh ? handheld::highCoefficientBits : handheld::lowCoefficientBits);
    handheld::Encoding encoding = job.encoding;
    encoding.x = x;
    encoding.y = y;
    packet.put(job.row, instruction, encode(value, encoding));
    packet.rows[job.row].sideband.edges[instruction.field] = encoding.edge;
  }
  return packet;
}

void HandheldStage::record(const handheld::Packet &packet, int x, int y, unsigned thread) {
  ++report.packets;
  const std::array place{x, imageHeight - 1 - y};
  if (std::ranges::count(draw.handheld->traced, place) != 0)
    report.traced.push_back({place[0], place[1], packet});
  if (packet.rows[0].sideband.kill) {
    ++report.killed;
    return;
  }
  for (size_t index = 0; index < jobs.size(); ++index) {
    const Job &job = jobs[index];
    const float decoded = handheld::decode(packet.get(job.row, job.instruction), job.instruction.format);
    if (index == depthJob)
      report.deviations[index].add(decoded - confine(normalized(block.depth(thread)), 0.0, 1.0));
    else if (job.slot)
      report.deviations[index].add(
          errorOf(decoded, block.input(*job.slot).lanes[job.instruction.lane][thread], job.encoding));
  }
}

void HandheldStage::unpack(const handheld::Packet &packet, unsigned thread) {
  for (const Job &job : jobs)
    if (job.slot)
      block.input(*job.slot).set(thread, defaultLanes);
  for (const Job &job : jobs)
    if (job.slot)
      block.input(*job.slot).lanes[job.instruction.lane][thread] =
          handheld::decode(packet.get(job.row, job.instruction), job.instruction.format);
  for (Fetch &fetch : fetches) {
    fetch.levels[thread] = 0;
    for (const size_t axis : fetch.axes) {
      const Job &job = jobs[axis];
      fetch.levels[thread] += handheld::decodeLevelPart(packet.get(job.row, job.instruction), job.instruction.format);
    }
  }
}

void HandheldStage::addPixel(const PixelJob &job, unsigned thread) {
  const int x = job.x + columnInBlock(block.pixelOf(thread));
  const int y = job.y + rowInBlock(block.pixelOf(thread));
  const handheld::Packet packet = build(x, y, thread);
  // Helper pixels exist only for the pixel program's derivatives, and cost the rasterizer nothing.
  if ((block.covered() >> thread & 1) != 0)
    record(packet, x, y, thread);
  unpack(packet, thread);
  if (packet.rows[0].sideband.kill)
    return block.uncover(thread);
  const double share = handheld::decode(packet.get(jobs[depthJob].row, jobs[depthJob].instruction), Format::Depth);
  const auto depth = static_cast<float>(draw.raster.nearDepth + (draw.raster.farDepth - draw.raster.nearDepth) * share);
  block.setDepth(thread, static_cast<float>(depth + job.surface.depthOffset));
}

void HandheldStage::sample(const TextureRequest &request, BatchVector &texels) const {
  const auto fetch = std::ranges::find(fetches, request.texture.unit, &Fetch::unit);
  if (fetch == fetches.end() || request.kind != TextureRequest::Kind::Implicit)
    return draw.pixel.textures.sample(request, texels);
  TextureRequest atLevel = request;
  atLevel.kind = TextureRequest::Kind::Level;
  atLevel.lod = fetch->levels;
  draw.pixel.textures.sample(atLevel, texels);
}

std::optional<TextureTarget> HandheldStage::boundTarget(const microcode::TextureOperand &operand) const {
  return draw.pixel.textures.boundTarget(operand);
}

} // namespace facet::sim
