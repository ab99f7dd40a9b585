// The values in which the executor is defined: each has one element for every thread of a batch.
//
// The sources that include this header are compiled twice. In namespace `direct` an operation computes its result at
// once, which makes them the interpreter. In namespace `staged` it is only recorded, and the JIT compiles the record.
// So whatever plain C++ decides (the opcode, the filter, the blend function) is decided before the JIT's code runs.
//
// Both namespaces offer the same things, which direct.h defines. Two rules keep the results the same at any width:
//   - The sign and payload of a NaN that arithmetic makes mean nothing until it has gone through `canonical`.
//   - `when` and `repeatWhile` act for a group of threads whose size is not known. Their bodies must change nothing
//   that
//     counts for a thread that did not ask for them.
#pragma once

#include "runtime-sim/simd/mode.h"

#ifdef FACET_STAGED
#include "runtime-sim/simd/staged.h"
#else
#include "runtime-sim/simd/direct.h"
#endif

#include <limits>

FACET_MODE_BEGIN

/// A register: lanes x, y, z and w.
using Vec = std::array<Float, 4>;

inline constexpr float infinity = std::numeric_limits<float>::infinity();
inline constexpr float notANumber = std::numeric_limits<float>::quiet_NaN();
inline constexpr int32_t signBit = std::numeric_limits<int32_t>::min();

/// Returns `a` if it is less, and else `b`, so also when either is NaN.
template <typename Value> Value lesser(const Value &a, const std::type_identity_t<Value> &b) { return lesserOf(a, b); }
template <typename Value> Value greater(const Value &a, const std::type_identity_t<Value> &b) {
  return greaterOf(a, b);
}
/// Clamps, and turns NaN into `low`.
template <typename Value>
Value confine(const Value &a, const std::type_identity_t<Value> &low, const std::type_identity_t<Value> &high) {
  return lesser(greater(a, low), high);
}

inline Mask isNan(const Float &a) { return a != a; } // NOLINT(misc-redundant-expression)
inline Mask isFinite(const Float &a) { return abs(a) < infinity; }
inline Float withSignOf(const Float &magnitude, const Float &sign) {
  return fromBits(bitsOf(abs(magnitude)) | (bitsOf(sign) & signBit));
}

inline Vec vecOf(const std::array<float, 4> &value) { return {value[0], value[1], value[2], value[3]}; }
inline Vec uniform(const std::array<float, 4> &value) {
  return {uniform(value[0]), uniform(value[1]), uniform(value[2]), uniform(value[3])};
}

/// Makes a register of a function of each lane's number.
template <typename Function> Vec eachLane(Function function) {
  return {function(0U), function(1U), function(2U), function(3U)};
}

inline Vec select(const Mask &condition, const Vec &a, const Vec &b) {
  return eachLane([&](unsigned lane) { return select(condition, a[lane], b[lane]); });
}

/// Reads and writes a `BatchVector`.
inline Vec loadVec(Pointer place) {
  return eachLane([&](unsigned lane) { return load<Float>(place + lane * sizeof(BatchScalar)); });
}
inline void store(Pointer place, const Vec &value) {
  for (unsigned lane = 0; lane < 4; ++lane)
    store(place + lane * sizeof(BatchScalar), value[lane]);
}

/// Gives every thread of a quad the value of its thread `Member`.
template <unsigned Member> Float ofQuad(const Float &value) {
  return shuffleQuads<Member, Member, Member, Member>(value);
}

inline Mask anyInQuad(const Mask &threads) {
  const Mask row = threads | shuffleQuads<1, 0, 3, 2>(threads);
  return row | shuffleQuads<2, 3, 0, 1>(row);
}

/// A register that may be assigned inside `when` and `repeatWhile`, and read after them.
class VecVariable {
public:
  explicit VecVariable(const Vec &value) { set(value); }
  Vec get() const {
    return eachLane([&](unsigned lane) { return lanes[lane].get(); });
  }
  void set(const Vec &value) {
    for (unsigned lane = 0; lane < 4; ++lane)
      lanes[lane].set(value[lane]);
  }

private:
  std::array<Variable<Float>, 4> lanes;
};

FACET_MODE_END
