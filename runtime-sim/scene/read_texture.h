// The textures of a scene.
#pragma once

#include "runtime-sim/scene/assets.h"
#include "runtime-sim/scene/field.h"
#include "runtime-sim/state/texture.h"

namespace facet::sim {

/// For shadow maps and the depth test.
inline constexpr Choice<microcode::Comparison> comparisons[] = {
    {"never", microcode::Comparison::Never},      {"less", microcode::Comparison::Lt},
    {"less_equal", microcode::Comparison::Le},    {"equal", microcode::Comparison::Eq},
    {"not_equal", microcode::Comparison::Ne},     {"greater", microcode::Comparison::Gt},
    {"greater_equal", microcode::Comparison::Ge}, {"always", microcode::Comparison::Always}};

/// After a reported fault, the result must not be sampled.
Texture readTexture(const Field &table, const Assets &assets);

/// Reads the format and sampler of a texture whose images come from elsewhere: see `withImages`. The table may also
/// have `otherKeys`.
Texture readTextureSettings(const Field &table, std::initializer_list<std::string_view> otherKeys);

} // namespace facet::sim
