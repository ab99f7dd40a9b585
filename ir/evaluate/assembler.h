// Turns a run's emits into primitives.
#pragma once

#include "ir/evaluate.h"

#include <optional>
#include <set>
#include <vector>

namespace facet::ir {

class PrimitiveAssembler {
public:
  PrimitiveAssembler(const Module &module, FlatRule rule);

  void setFlat(const Attributes &attributes);
  /// Returns the primitive that the vertex completes, if any.
  std::optional<AssembledPrimitive> emit(const Attributes &attributes);
  void restart();

private:
  struct Vertex {
    Attributes smooth;
    /// The flat attributes that its own emit gives.
    Attributes fromEmit;
    /// What `flat` had set by then.
    Attributes fromFlat;
  };

  Attributes flatValuesOfWindow() const;

  const PrimitiveLayout &layout;
  FlatRule rule;
  /// Whether each vertex carries its own flat values, as on a machine.
  bool isPlaced;
  std::set<Semantic> flatSemantics;
  /// The latest value that each kind of instruction has given for each flat semantic.
  Attributes fromFlat;
  Attributes fromEmit;
  /// The strip's latest vertices, as many as make one primitive.
  std::vector<Vertex> window;
  bool isOdd = false;
};

} // namespace facet::ir
