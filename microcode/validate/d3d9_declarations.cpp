// What Direct3D 9 demands of dcl and defi.
#include "microcode/d3d/lanes.h"
#include "microcode/d3d/registers.h"
#include "microcode/validate/d3d9_rules.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace facet::microcode::validation {
namespace {

using Kind = Semantic::Kind;

/// Colours are always sampled at the centroid.
bool isAtCentroid(const Varying &varying) {
  return varying.interpolation.centroid || varying.semantic.kind == Kind::Color;
}

void checkVarying(Validator &validator, const Varying &varying) {
  const Profile &profile = validator.profile;
  const auto demand = [&](bool holds, std::string_view rule) {
    if (!holds)
      validator.driverError(codes::badDeclaration, varying.range, "in profile {} the {} {} {}", profile.name,
                            varying.direction == Direction::In ? "input" : "output", nameOf(varying.semantic), rule);
  };
  const auto sharesRegister = [&](auto with) {
    return std::ranges::any_of(validator.program.varyings, [&](const Varying &other) {
      return other.direction == varying.direction && other.index == varying.index && with(other);
    });
  };
  const Kind kind = varying.semantic.kind;
  if (varying.direction == Direction::Out) {
    if (kind == Kind::TessFactor)
      demand(varying.semantic.index == 0 && varying.mask == 0x1, "must have the number 0 and the mask .x");
    if (varying.semantic == Semantic{Kind::PointSize} && d3d::isModel3(profile))
      demand(varying.mask == allLanes, "takes a whole register, and is declared with no mask");
    return;
  }
  demand(kind != Kind::TessFactor, "cannot be read");
  if (profile.stage != Stage::Pixel)
    return;
  demand(varying.semantic != Semantic{Kind::PointSize}, "cannot be read");
  const bool isNamed =
      d3d::namedBinding(validator.program, {RegisterFile::Input, static_cast<int>(varying.index)}).has_value();
  if (isNamed && kind != Kind::TexCoord)
    demand(!varying.interpolation.centroid, "cannot be declared _centroid");
  else if (isNamed)
    demand(varying.mask == d3d::withoutGaps(varying.mask), "must have the mask .x, .xy, .xyz or .xyzw");
  else if (!isAtCentroid(varying))
    demand(!sharesRegister(isAtCentroid),
           "must be _centroid, since it shares a register with a colour or such an input");
}

void checkIntegerConstant(Validator &validator, const Constant &constant) {
  struct Field {
    std::string_view meaning;
    int32_t least = 0;
    int32_t most = 0;
  };
  std::array<Field, 4> fields{{{"count", 0, 255}, {"second number"}, {"third number"}, {"fourth number"}}};
  if (validator.profile.has(Opcode::Loop)) {
    fields[1] = {"first value", 0, 255};
    fields[2] = {"step", -128, 127};
  }
  for (unsigned lane = 0; lane < 4; ++lane) {
    const auto [meaning, least, most] = fields[lane];
    if (const auto value = static_cast<int32_t>(constant.value[lane]); value < least || value > most)
      validator.driverError(codes::badNumber, constant.range, "in profile {} the {} of i{} must be {}",
                            validator.profile.name, meaning, constant.index,
                            least == most ? "0" : fmt::format("from {} to {}", least, most));
  }
}

} // namespace

void checkD3d9Declarations(Validator &validator) {
  for (const Varying &varying : validator.program.varyings)
    checkVarying(validator, varying);
  for (const Constant &constant : validator.program.constants)
    if (constant.file == RegisterFile::IntConstant)
      checkIntegerConstant(validator, constant);
}

} // namespace facet::microcode::validation
