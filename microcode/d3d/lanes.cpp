#include "microcode/d3d/lanes.h"

#include "microcode/d3d/registers.h"
#include "microcode/matrix_products.h"
#include "microcode/text/spelling.h"

#include <bit>

namespace facet::microcode::d3d {
namespace {

using enum Opcode;

constexpr WriteMask x = 0x1, y = 0x2, z = 0x4, w = 0x8;

/// Returns the lanes of the swizzled source that the result depends on.
WriteMask positionsRead(const Profile &profile, const Instruction &instruction, size_t source) {
  const Opcode opcode = instruction.opcode;
  const OpcodeInfo &info = infoOf(opcode);
  const WriteMask written = instruction.destination.mask;
  if (info.isScalarSource(source) || opcode == If || opcode == Brk)
    return x;
  if (info.form == OpcodeInfo::Form::LaneWise)
    return opcode == Sgn && source != 0 ? 0 : written;
  if (info.form == OpcodeInfo::Form::Texture) {
    // The driver does not look at the derivatives that texldd is given.
    if (source != 0)
      return 0;
    const WriteMask coordinate = instruction.texture.target == TextureTarget::Tex2D ? x | y : x | y | z;
    return opcode == Tex || opcode == Txd ? coordinate : coordinate | w;
  }
  const auto product = matrixProductOf(opcode);
  switch (product ? product->dot : opcode) {
  case Dp2a: return x | y;
  case Dp3:
  case Xpd:
  case Nrm: return x | y | z;
  case Dst: return source == 0 ? y | z : y | w;
  case Lit: return (written & z) != 0 ? x | y | w : x;
  case Kil: return isModel3(profile) ? written : x | y | z;
  default: return allLanes;
  }
}

} // namespace

WriteMask swizzled(const Swizzle &swizzle, WriteMask positions) {
  WriteMask lanes = 0;
  for (unsigned lane = 0; lane < 4; ++lane)
    if ((positions & laneBit(lane)) != 0)
      lanes |= laneBit(swizzle[lane]);
  return lanes;
}

WriteMask withoutGaps(WriteMask mask) { return static_cast<WriteMask>(std::bit_ceil(mask + 1U) - 1); }

std::vector<LaneRead> lanesRead(const Profile &profile, const Instruction &instruction) {
  std::vector<LaneRead> reads;
  for (size_t i = 0; i < instruction.sources.size(); ++i) {
    const Source &source = instruction.sources[i];
    reads.push_back({source.reg, swizzled(source.swizzle, positionsRead(profile, instruction, i))});
  }
  const auto product = matrixProductOf(instruction.opcode);
  for (unsigned row = 1; product && row < product->rows; ++row)
    ++reads.emplace_back(LaneRead(reads.back())).reg.index;
  return reads;
}

} // namespace facet::microcode::d3d
