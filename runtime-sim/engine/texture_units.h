// The textures that one program can read.
#pragma once

#include "runtime-sim/core/shader.h"
#include "runtime-sim/state/texture.h"

namespace facet::sim {

class TextureUnits final : public TextureSampler {
public:
  /// `texture` must outlive this object.
  void bind(unsigned unit, const Texture &texture);
  /// Returns null for a unit without a texture.
  const Texture *boundTo(unsigned unit) const { return unit < units.size() ? units[unit] : nullptr; }

  /// Any coordinate is safe, NaN and infinities included.
  void sample(const TextureRequest &request, BatchVector &texels) const override;
  std::optional<TextureTarget> boundTarget(const microcode::TextureOperand &operand) const override;
  const Texture *textureOf(unsigned unit) const override { return boundTo(unit); }

private:
  std::vector<const Texture *> units;
};

} // namespace facet::sim
