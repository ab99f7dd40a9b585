// The dotted names of bindings, such as vertex[1].texcoord[0..3] and state.matrix.mvp.row[2].
#pragma once

#include "microcode/profile.h"
#include "microcode/text/tokens.h"

namespace facet::microcode::arb {

struct Path {
  /// Without the vertex and the default words "front" and "primary". Of a range it has the first element.
  std::string text;
  SourceRange range;
  std::optional<unsigned> vertex;
  /// The last subscript, which may be a range.
  RegisterRange elements{0, 1};
  bool isRange = false;
  /// If it had a default word, its text with the opposite word there: "back" or "secondary". The default word may stand
  /// only where that one may.
  std::string opposite;
  /// Whether a computed subscript follows, which is left unread.
  bool isIndexed = false;

  /// Returns the text of one element of a range.
  std::string element(unsigned offset) const;
};

/// How many `program.env` parameters NV_gpu_program4 promises. The older extensions promise fewer, but drivers have as
/// many there.
inline constexpr unsigned environmentParameters = 256;
std::string environmentState(unsigned number);

/// Returns the one spelling that the parser gives to all the names of one vector of state.
std::string canonicalState(std::string_view name);
/// Says whether a listing of this profile can bind the vector of state, or the environment parameter.
bool canBind(const Profile &profile, std::string_view name);

bool startsPath(const Token &token);

/// Stops before a swizzle or write mask.
Path parsePath(TokenStream &tokens);

/// Returns the rows of OpenGL state that a path names, each with one spelling, or none if there is no such state.
/// Before gp4, some state belongs to one stage.
std::vector<std::string> stateRows(const Path &path, std::optional<Stage> stage);

} // namespace facet::microcode::arb
