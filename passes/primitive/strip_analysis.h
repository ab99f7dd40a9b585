// Where in its strip each emit of a primitive program can stand.
#pragma once

#include "ir/attributes.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>

#include <vector>

namespace facet::passes {

/// The numbers of vertices that the open strip may have. Those from which on each emit completes a primitive (2 for
/// triangles, 1 for lines) count as the first of them.
class StripLengths {
public:
  void add(unsigned length) { bits |= 1U << length; }
  bool mayReach(unsigned length) const { return bits >> length != 0; }
  bool surelyReaches(unsigned length) const { return (bits & ((1U << length) - 1)) == 0; }

private:
  unsigned bits = 0;
};

/// What may happen to a flat attribute between two vertices of one strip.
struct FlatHistory {
  bool changes = false;
  /// The first `flat` that sets it runs there.
  bool startsLate = false;

  /// Returns whether that added anything.
  bool include(FlatHistory other) {
    const bool grows = (other.changes && !changes) || (other.startsLate && !startsLate);
    changes |= other.changes;
    startsLate |= other.startsLate;
    return grows;
  }
};

struct StripFacts {
  /// As they are just before each `emit`, `restart` and `return`.
  llvm::DenseMap<const ir::Instruction *, StripLengths> lengths;
  /// The emits whose vertex may be the first of a primitive.
  llvm::DenseSet<const ir::Instruction *> leading;
  /// One for each flat attribute.
  std::vector<FlatHistory> attributes;
};

/// `flat` lists the attributes to watch for changes. Calls must have been inlined.
StripFacts analyzeStrips(const ir::Module &module, llvm::ArrayRef<ir::EmittedAttribute> flat);

} // namespace facet::passes
