#include "runtime-sim/engine/texture_units.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/kernel/sampler.h"

namespace facet::sim {

void TextureUnits::bind(unsigned unit, const Texture &texture) {
  units.resize(std::max<size_t>(units.size(), unit + 1));
  units[unit] = &texture;
}

std::optional<TextureTarget> TextureUnits::boundTarget(const microcode::TextureOperand &operand) const {
  const Texture *texture = boundTo(operand.unit);
  if (!texture)
    return std::nullopt;
  return texture->serves(operand.target) ? operand.target : texture->target;
}

void TextureUnits::sample(const TextureRequest &request, BatchVector &texels) const {
  using direct::Float, direct::Vec, std::bit_cast;
  const Texture *texture = boundTo(request.texture.unit);
  const direct::Lookup lookup{request.kind,
                              request.texture,
                              bit_cast<Vec>(request.coordinate),
                              bit_cast<Float>(request.reference),
                              bit_cast<Float>(request.lod),
                              bit_cast<Vec>(request.ddx),
                              bit_cast<Vec>(request.ddy)};
  texels = texture ? bit_cast<BatchVector>(sampleTexture(*texture, lookup)) : broadcast(defaultLanes);
}

} // namespace facet::sim
