#include "microcode/validate/interpolation.h"

#include <fmt/core.h>

namespace facet::microcode {

std::string interpolationFault(const Profile &profile, const Varying &input, std::span<const Varying> varyings) {
  using Kind = Semantic::Kind;
  constexpr EnumSet<Kind> fixedMode{Kind::Position, Kind::Face, Kind::Fog, Kind::ClipDistance};
  const Interpolation &mode = input.interpolation;
  if (!profile.has(Capability::InterpolationModes) || input.direction != Direction::In)
    return {};
  if (mode.flat && (mode.centroid || mode.noPerspective))
    return "a flat input can have no other interpolation mode";
  if (profile.family != Family::Nv)
    return {};
  if (mode != Interpolation{} && fixedMode.contains(input.semantic.kind))
    return fmt::format("{} can have no interpolation mode", nameOf(input.semantic));
  if (input.semantic == Semantic{Kind::Color, 1})
    for (const Varying &other : varyings)
      if (other.direction == Direction::In && other.semantic == Semantic{Kind::Color, 0} && other.interpolation != mode)
        return "COLOR0 and COLOR1 must have the same interpolation mode";
  return {};
}

} // namespace facet::microcode
