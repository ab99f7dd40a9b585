#include "microcode/d3d/registers.h"

#include "microcode/usage.h"

namespace facet::microcode::d3d {

std::optional<Binding> namedBinding(const Program &program, const Register &reg) {
  const Varying *varying = findVarying(program, reg);
  auto binding = varying ? findBinding(program.profile, varying->direction, varying->semantic) : std::nullopt;
  return binding && !binding->isUsage() ? binding : std::nullopt;
}

bool isScalarRegister(const Program &program, const Register &reg) {
  auto binding = namedBinding(program, reg);
  return binding && isScalar(binding->semantic());
}

bool isScalarOutput(const Program &program, const Register &reg) {
  const Varying *output = reg.file == RegisterFile::Output && !reg.relative ? findVarying(program, reg) : nullptr;
  return output && (isScalarRegister(program, reg) || output->semantic == Semantic{Semantic::Kind::PointSize});
}

std::optional<Declaration> declarationOf(const Profile &profile, const Varying &varying) {
  auto binding = findBinding(profile, varying.direction, varying.semantic);
  if (!binding || profile.hasTextureStages() || (!binding->isUsage() && varying.direction == Direction::Out))
    return std::nullopt;
  Destination declared{{fileOf(varying.direction), static_cast<int>(varying.index)}, varying.mask};
  // A vertex is always fetched whole, and vPos has only x and y.
  if (profile.stage == Stage::Vertex && varying.direction == Direction::In)
    declared.mask = allLanes;
  else if (!binding->isUsage() && varying.semantic.kind == Semantic::Kind::Position)
    declared.mask = varying.mask & 0x3 ? varying.mask & 0x3 : 0x3;
  bool centroid = varying.interpolation.centroid && profile.stage == Stage::Pixel;
  return Declaration{*binding, declared, centroid};
}

} // namespace facet::microcode::d3d
