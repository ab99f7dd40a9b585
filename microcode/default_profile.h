#pragma once

#include "support/pipeline.h"

#include <string_view>

namespace facet::microcode {

/// Returns the profile for a program whose user has named none: the most capable one of its stage.
constexpr std::string_view defaultProfile(Stage stage) {
  switch (stage) {
  case Stage::Vertex: return "gp4vp";
  case Stage::Primitive: return "gp4gp";
  case Stage::Pixel: break;
  }
  return "gp4fp";
}

} // namespace facet::microcode
