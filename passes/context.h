// What a pass may know beyond its module.
#pragma once

#include "ir/module.h"
#include "microcode/profile.h"
#include "support/diagnostics.h"
#include "support/flat_rule.h"

#include <optional>

namespace facet {
class StepObserver;
} // namespace facet

namespace facet::passes {

struct Options {
  /// 0 runs only what the profile needs.
  unsigned level = 3;
  /// Allows rewrites that may change rounding, or the result for infinities and NaN.
  bool fastMath = true;
  /// The default follows the profile's family.
  std::optional<ProvokingVertex> provoking;
  FlatRule flatRule = FlatRule::Leading;
  /// `-po Vertices=N`.
  std::optional<unsigned> vertices;
  /// These replace the cost models: a loop is unrolled, or a branch flattened, when that takes fewer instructions than
  /// the limit. Hints in the source and the needs of the profile still come first.
  std::optional<unsigned> unrollLimit;
  std::optional<unsigned> flattenLimit;
  /// A loop with more passes is unrolled only if it has to be.
  std::optional<unsigned> maxUnrollCount;
};

/// A pass is `bool name(ir::Module &, Context &)`, and returns whether it changed anything.
struct Context {
  const microcode::Profile &profile;
  Options options;
  Diagnostics &diagnostics;
  /// Is told of each pass that `runPass` runs. It may be null.
  StepObserver *observer = nullptr;

  /// Whether the output is GLSL or HLSL, for which another compiler chooses the machine.
  bool writesSource() const { return profile.languageVersion != 0; }
};

} // namespace facet::passes
