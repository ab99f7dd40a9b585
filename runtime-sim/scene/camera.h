// The camera and transform of a draw, and the values that uniforms can take from them by name.
#pragma once

#include "runtime-sim/scene/field.h"
#include "runtime-sim/scene/matrix.h"
#include "runtime-sim/state/raster_state.h"

namespace facet::sim {

struct View {
  Matrix model;
  Matrix view;
  Matrix projection;
  Vector3 eye;
  Rectangle viewport;
};

/// Without a camera, view and projection are the identity.
View readView(const Field &camera, const Field &transform, const Rectangle &viewport, ClipDepth clipDepth);

struct NamedValue {
  /// What a scene calls it, such as "model_view.inverse".
  std::string name;
  /// What ARB_vertex_program calls it, such as "state.matrix.modelview.inverse", or empty.
  std::string stateName;
  /// A matrix is 16 numbers, row by row. The inverse of a singular one is none.
  std::vector<double> values;
};

std::vector<NamedValue> namedValues(const View &view);

} // namespace facet::sim
