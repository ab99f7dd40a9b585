// The functions of the fp20 profile, which compute a coordinate from an earlier lookup. Each is a texture shader
// operation of NV_texture_shader, section 3.8.13.1.
#include "frontend/stdlib/formulas.h"

namespace facet::stdlib::formulas {
namespace {

using ir::Op;

Term lanesOf(const Term &vector, unsigned first, unsigned count) {
  return vector.with(vector.lanes().slice(first, count));
}

Term read(Call &call, const Term &coordinate) {
  ir::TextureForm form{.target = call.overload.function->target.value_or(TextureTarget::Tex2D)};
  return coordinate.with(
      call.builder.texture(form, ir::Scalar::Float, {call.arguments[0].front(), coordinate.lanes()}));
}

Term readAtOffset(Call &call) {
  Term previous = call.argument(2);
  Term matrix = call.argument(3);
  Term moved = mad(lanesOf(matrix, 0, 2), previous[0], call.argument(1));
  return read(call, mad(lanesOf(matrix, 2, 2), previous[1], moved));
}

/// The arguments from `first` on are a matrix's last row, its other rows in order, and the earlier lookup.
/// Returns the matrix times that lookup.
Term transformed(Call &call, unsigned first, unsigned rows) {
  Term previous = lanesOf(call.argument(first + rows), 0, 3);
  ir::Operand lanes;
  for (unsigned row = 1; row <= rows; row++)
    lanes.append(dot(lanesOf(call.argument(first + row % rows), 0, 3), previous).lanes());
  return previous.with(lanes);
}

/// The normal need not have length 1.
Term readReflected(Call &call, const Term &eye) {
  Term normal = transformed(call, 1, 3);
  Term twice = dot(normal, eye) * 2;
  Term scale = twice / dot(normal, normal);
  return read(call, mad(normal, scale, -eye));
}

} // namespace

void offsetRead(Call &call) { call.give(readAtOffset(call)); }

void scaledOffsetRead(Call &call) {
  Term texel = readAtOffset(call);
  Term luminance = Term::apply(Op::Saturate, {mad(call.argument(2)[2], call.argument(4), call.argument(5))});
  ir::Operand lanes = (lanesOf(texel, 0, 3) * luminance).lanes();
  lanes.append(texel[3].lanes());
  call.give(texel.with(lanes));
}

void dotProductRead(Call &call) {
  call.give(read(call, transformed(call, 1, static_cast<unsigned>(call.arguments.size()) - 2)));
}

void reflectedRead(Call &call) {
  ir::Operand eye;
  for (size_t row : {2U, 3U, 1U})
    eye.append(call.argument(row)[3].lanes());
  call.give(readReflected(call, Term(call, eye)));
}

void reflectedEyeRead(Call &call) { call.give(readReflected(call, call.argument(5))); }

void dotProductDepth(Call &call) {
  Term products = transformed(call, 0, 2);
  call.give(products[0] / products[1]);
}

} // namespace facet::stdlib::formulas
