#include "runtime-sim/kernel/texture_lookup.h"

#include "microcode/d3d/model1.h"
#include "runtime-sim/kernel/numbers.h"
#include "runtime-sim/kernel/sampler.h"

#include <cstddef>

FACET_MODE_BEGIN
namespace {

using microcode::DataType;
using microcode::Opcode;
using Kind = TextureRequest::Kind;

/// The operands are laid out as in NV_gpu_program4, tables X.17 and X.18.
Lookup makeLookup(const Step &step, Stage stage, const Operands &sources) {
  const microcode::Instruction &instruction = step.instruction;
  // Only pixels have neighbours, so other stages read the base level.
  Lookup lookup{.kind = stage == Stage::Pixel ? Kind::Implicit : Kind::Level,
                .texture = instruction.texture,
                .coordinate = sources[0]};
  if (step.operands[0].type != DataType::Float)
    for (Float &lane : lookup.coordinate)
      lane = toFloat(bitsOf(lane));

  const auto useLevel = [&lookup](Kind kind, unsigned lane) {
    lookup.kind = kind;
    lookup.lod = lookup.coordinate[lane];
  };
  switch (instruction.opcode) {
  case Opcode::Txp:
    for (unsigned lane = 0; lane < 3; ++lane)
      lookup.coordinate[lane] = lookup.coordinate[lane] / lookup.coordinate[3];
    break;
  case Opcode::Txb: useLevel(lookup.kind, 3); break;
  case Opcode::Txl: useLevel(Kind::Level, 3); break;
  case Opcode::Txf: useLevel(Kind::Fetch, 3); break;
  case Opcode::Txq: useLevel(Kind::Size, 0); break;
  case Opcode::Txd:
    lookup.kind = Kind::Gradient;
    lookup.ddx = sources[1];
    lookup.ddy = sources[2];
    break;
  default: break;
  }
  lookup.reference = lookup.coordinate[coordinateLanes(instruction.texture.target) < 3 ? 2 : 3];

  // Model 4 gives the level, the bias or the depth to compare with as a source of its own.
  if (step.operandCount == 2) {
    lookup.lod = instruction.texture.shadow ? Float() : sources[1][0];
    lookup.reference = instruction.texture.shadow ? sources[1][0] : lookup.reference;
  }
  return lookup;
}

} // namespace

Vec TextureUnit::askSampler(const Lookup &lookup, const Mask &threads, const TextureSampler &sampler) const {
  const Pointer request = exchange.pointer() + offsetof(Exchange, request);
  const auto send = [&](size_t offset, const Vec &value) {
    store(request + offset, eachLane([&](unsigned lane) { return canonical(value[lane]); }));
  };
  send(offsetof(TextureRequest, coordinate), lookup.coordinate);
  send(offsetof(TextureRequest, ddx), lookup.ddx);
  send(offsetof(TextureRequest, ddy), lookup.ddy);
  store(request + offsetof(TextureRequest, reference), canonical(lookup.reference));
  store(request + offsetof(TextureRequest, lod), canonical(lookup.lod));
  callHost(exchange.pointer(), threads,
           [&sampler, kind = lookup.kind, texture = lookup.texture](void *data, ThreadMask active) {
             auto &[asked, texels] = *static_cast<Exchange *>(data);
             asked.kind = kind;
             asked.texture = texture;
             asked.active = active;
             sampler.sample(asked, texels);
           });
  return select(threads, loadVec(exchange.pointer() + offsetof(Exchange, texels)), Vec{});
}

Vec TextureUnit::execute(const Step &step, const microcode::Profile &profile, const Operands &sources,
                         const Mask &threads, const TextureSampler *sampler) const {
  const microcode::Instruction &instruction = step.instruction;
  Vec texels = vecOf(unboundTexel(profile));
  if (const std::optional<TextureTarget> bound = sampler ? sampler->boundTarget(instruction.texture) : std::nullopt) {
    Lookup lookup = makeLookup(step, profile.stage, sources);
    // On the machine of WO 02/103633 and in pixel shader model 1, the bound texture decides the target.
    if (profile.dialect == microcode::Dialect::NvPixel || microcode::d3d::isPixelModel1(profile))
      lookup.texture.target = *bound;
    const Texture *texture = sampler->textureOf(instruction.texture.unit);
    texels = texture ? sampleTexture(*texture, lookup) : askSampler(lookup, threads, *sampler);
  }

  // Only model 4 can ask for a size in floats.
  const DataType type = profile.dialect == microcode::Dialect::Direct3D10 ? instruction.type : step.stored;
  return eachLane([&](unsigned lane) {
    const Float &texel = texels[instruction.texture.swizzle[lane]];
    if (type == DataType::Float)
      return texel;
    return fromBits(type == DataType::Signed ? saturatingInt(texel) : saturatingUnsigned(texel));
  });
}

FACET_MODE_END
