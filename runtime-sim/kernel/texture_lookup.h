// Turns texture instructions into lookups.
#pragma once

#include "runtime-sim/kernel/arithmetic.h"
#include "runtime-sim/kernel/footprint.h"

FACET_MODE_BEGIN

class TextureUnit {
public:
  /// Executes a texture instruction for `threads`. Without a sampler, no unit has a texture.
  Vec execute(const Step &step, const microcode::Profile &profile, const Operands &sources, const Mask &threads,
              const TextureSampler *sampler) const;

private:
  /// How a lookup reaches a sampler that has no `Texture` to show.
  struct Exchange {
    TextureRequest request;
    BatchVector texels;
  };

  Vec askSampler(const Lookup &lookup, const Mask &threads, const TextureSampler &sampler) const;

  Scratch<Exchange> exchange;
};

FACET_MODE_END
