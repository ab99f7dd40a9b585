// What has been computed already where a forward walk stands.
#pragma once

#include "ir/module.h"
#include "support/bump_allocator.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/ScopedHashTable.h>
#include <llvm/Support/Allocator.h>
#include <llvm/Support/RecyclingAllocator.h>

namespace facet::passes {

/// Lane-wise operations are numbered lane by lane, and all others as whole instructions.
class ValueNumbering {
  using Key = std::tuple<uint64_t, uint64_t, uint64_t, uint64_t>;
  struct SameComputation : llvm::DenseMapInfo<const ir::Instruction *> {
    static unsigned getHashValue(const ir::Instruction *instruction);
    static bool isEqual(const ir::Instruction *a, const ir::Instruction *b);
  };
  struct SameKey : llvm::DenseMapInfo<Key> {
    static unsigned getHashValue(const Key &key);
  };
  // A long program has tens of thousands of entries, which should lie side by side.
  using LaneAllocator = llvm::RecyclingAllocator<BumpAllocator, llvm::ScopedHashTableVal<Key, ir::Lane>>;
  using LaneTable = llvm::ScopedHashTable<Key, ir::Lane, SameKey, LaneAllocator>;
  using WholeTable = llvm::ScopedHashTable<const ir::Instruction *, ir::Value *, SameComputation>;

public:
  /// What is recorded while it lives is forgotten when it dies. Each region has one.
  class Scope {
  public:
    explicit Scope(ValueNumbering &numbering) : lanes(numbering.lanes), wholes(numbering.wholes) {}

  private:
    LaneTable::ScopeTy lanes;
    WholeTable::ScopeTy wholes;
  };

  /// Returns an undefined lane when nothing has computed it.
  ir::Lane find(ir::Op op, ir::Scalar result, llvm::ArrayRef<ir::Lane> operands) const;
  void record(ir::Op op, ir::Scalar result, llvm::ArrayRef<ir::Lane> operands, ir::Lane lane);
  /// Returns the result of an equal instruction, or records this one and returns its own.
  ir::Value *findOrRecord(const ir::Instruction &instruction);

  /// Records the way that a branch on `condition` went.
  void assume(ir::Lane condition, bool value);
  /// Returns a literal for a condition that has been assumed, and else the condition itself.
  ir::Lane decide(ir::Lane condition) const;

private:
  static Key keyOf(ir::Op op, ir::Scalar result, llvm::ArrayRef<ir::Lane> operands);

  LaneTable lanes;
  WholeTable wholes;
};

} // namespace facet::passes
