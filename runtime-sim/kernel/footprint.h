// Where a pixel falls on a texture, and how much of it the pixel covers.
#pragma once

#include "runtime-sim/core/shader.h"
#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

/// A `TextureRequest`, which says what each member means.
struct Lookup {
  TextureRequest::Kind kind = TextureRequest::Kind::Implicit;
  microcode::TextureOperand texture;
  Vec coordinate;
  Float reference{};
  Float lod{};
  Vec ddx{};
  Vec ddy{};
};

using Float3 = std::array<Float, 3>;

struct Footprint {
  /// The face or the layer of an array.
  Int layer;
  /// From 0 to 1, but in texels for a rectangle lookup.
  Float3 at;
  /// The change of `at` from one pixel to the next.
  Float3 ddx;
  Float3 ddy;
};

enum class Derivatives : uint8_t { Skipped, Wanted };

/// `layers` counts each face of a cube.
Footprint footprintOf(const Lookup &lookup, int layers, Derivatives derivatives);

/// How to cover a footprint: with `samples` lookups, which are spread along `axis`.
struct Coverage {
  /// Before any bias or limit. It may be infinite or NaN.
  Float levelOfDetail;
  Float samples = 1.0F;
  Float3 axis{};
};

/// Follows equations 2 of US 6,532,013, and EXT_texture_filter_anisotropic. `scale` turns coordinates into texels.
Coverage coverageOf(const Footprint &footprint, const Float3 &scale, unsigned axes, int anisotropy);

FACET_MODE_END
