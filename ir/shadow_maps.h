// Which samplers the source declares as shadow maps, such as `sampler2DSHADOW`.
#pragma once

#include "ir/module.h"

#include <algorithm>
#include <string>

namespace facet::ir {

inline bool isDeclaredShadowMap(const Parameter &sampler) {
  return sampler.typeName.find("SHADOW") != std::string::npos;
}

/// The same for the sampler that `load` reads.
inline bool isDeclaredShadowMap(const Module &module, const Instruction &load) {
  return std::ranges::any_of(module.parameters, [&](const Parameter &parameter) {
    return parameter.variable == load.access.variable && parameter.firstRow == load.access.row &&
           isDeclaredShadowMap(parameter);
  });
}

/// Says whether a lookup that compares depths can only be meant to, as `tex2Dcmplod` is. The others differ from a
/// lookup of a colour just by one more component in the coordinate.
inline bool isNamedComparison(const TextureForm &form) {
  return form.mode == TextureForm::Mode::Bias || form.mode == TextureForm::Mode::Level;
}

} // namespace facet::ir
