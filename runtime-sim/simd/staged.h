// The operations of simd.h, recorded for the JIT. direct.h says what each means.
#pragma once

#include "runtime-sim/simd/recording.h"

#include <bit>
#include <concepts>

namespace facet::sim::staged {

using Op = Node::Op;
using Type = Node::Type;

/// These add to the recording that `record` is making on the calling thread.
NodeId append(const Node &node);
NodeId appendParameter(const void *bytes, size_t size);
NodeId appendHostFunction(Recording::HostFunction function);

/// It is zero until it is given a node.
template <Type Kind> struct Handle {
  static constexpr Type type = Kind;
  NodeId id = static_cast<NodeId>(Kind);

protected:
  void setConstant(uint64_t bits) { id = bits == 0 ? id : append({.type = Kind, .number = bits}); }
};

template <typename Value> Value valueOf(NodeId id) {
  Value value;
  value.id = id;
  return value;
}

template <typename Result> Result emit(Op op, NodeId a = 0, NodeId b = 0, NodeId c = 0, uint64_t number = 0) {
  return valueOf<Result>(append({op, Result::type, a, b, c, number}));
}

struct Mask : Handle<Type::Mask> {
  Mask() = default;
  Mask(std::same_as<bool> auto all) { setConstant(all ? 1 : 0); }
};
struct Int : Handle<Type::Int> {
  Int() = default;
  Int(std::integral auto value) { setConstant(static_cast<uint32_t>(value)); }
};
struct Float : Handle<Type::Float> {
  Float() = default;
  Float(float value) { setConstant(std::bit_cast<uint32_t>(value)); }
};
struct Double : Handle<Type::Double> {
  Double() = default;
  Double(double value) { setConstant(std::bit_cast<uint64_t>(value)); }
};

#define FACET_UNARY(Result, name, Value, op)                                                                           \
  inline Result name(Value a) { return emit<Result>(Op::op, a.id); }
#define FACET_OPERATION(Result, name, Value, op)                                                                       \
  inline Result name(Value a, Value b) { return emit<Result>(Op::op, a.id, b.id); }
#define FACET_NUMBER(Value)                                                                                            \
  FACET_OPERATION(Value, operator+, Value, Add)                                                                        \
  FACET_OPERATION(Value, operator-, Value, Subtract)                                                                   \
  FACET_OPERATION(Value, operator*, Value, Multiply)                                                                   \
  FACET_OPERATION(Value, lesserOf, Value, Lesser)                                                                      \
  FACET_OPERATION(Value, greaterOf, Value, Greater)
#define FACET_COMPARISONS(Value)                                                                                       \
  FACET_OPERATION(Mask, operator==, Value, Equal)                                                                      \
  FACET_OPERATION(Mask, operator!=, Value, NotEqual)                                                                   \
  FACET_OPERATION(Mask, operator<, Value, Less)                                                                        \
  FACET_OPERATION(Mask, operator<=, Value, LessOrEqual)                                                                \
  inline Mask operator>(Value a, Value b) { return b < a; }                                                            \
  inline Mask operator>=(Value a, Value b) { return b <= a; }
#define FACET_LOGIC(Value)                                                                                             \
  FACET_OPERATION(Value, operator&, Value, And)                                                                        \
  FACET_OPERATION(Value, operator|, Value, Or)                                                                         \
  FACET_OPERATION(Value, operator^, Value, Xor)

// clang-format off
FACET_NUMBER(Float) FACET_COMPARISONS(Float)
FACET_NUMBER(Double)
FACET_NUMBER(Int) FACET_COMPARISONS(Int) FACET_LOGIC(Int)
FACET_LOGIC(Mask)
FACET_OPERATION(Float, operator/, Float, Divide)
FACET_OPERATION(Double, operator/, Double, Divide)
FACET_OPERATION(Int, operator<<, Int, ShiftLeft)
FACET_OPERATION(Int, operator>>, Int, ShiftRight)
FACET_OPERATION(Int, shiftRightUnsigned, Int, ShiftRightUnsigned)
FACET_OPERATION(Mask, lessUnsigned, Int, LessUnsigned)
FACET_OPERATION(Int, divideUnsigned, Int, Divide)
FACET_OPERATION(Int, multiplyHigh, Int, MultiplyHigh)
FACET_UNARY(Int, bitsOf, Float, Reinterpret)
FACET_UNARY(Float, fromBits, Int, Reinterpret)
FACET_UNARY(Float, toFloat, Int, Convert)
FACET_UNARY(Int, toInt, Float, Convert)
FACET_UNARY(Double, widen, Float, Convert)
FACET_UNARY(Float, narrow, Double, Convert)
FACET_UNARY(Double, mantissaToExponent, Double, MantissaToExponent)
FACET_UNARY(Float, operator-, Float, Negate)
FACET_UNARY(Float, abs, Float, Abs)
FACET_UNARY(Float, sqrt, Float, Sqrt)
FACET_UNARY(Double, sqrt, Double, Sqrt)
FACET_UNARY(Float, nearest, Float, Nearest)
FACET_UNARY(Float, floor, Float, Floor)
FACET_UNARY(Float, ceil, Float, Ceil)
FACET_UNARY(Float, trunc, Float, Trunc)
FACET_UNARY(Float, canonical, Float, Canonical)
FACET_UNARY(Int, leastOfGroup, Int, LeastOfGroup)
// clang-format on

#undef FACET_UNARY
#undef FACET_OPERATION
#undef FACET_NUMBER
#undef FACET_COMPARISONS
#undef FACET_LOGIC

                                                            inline Mask
                                                            operator!(Mask a) {
  return a ^ true;
}
inline Float select(Mask condition, Float a, Float b) { return emit<Float>(Op::Select, condition.id, a.id, b.id); }
inline Int select(Mask condition, Int a, Int b) { return emit<Int>(Op::Select, condition.id, a.id, b.id); }
inline Int threadIndex() { return emit<Int>(Op::ThreadIndex); }

template <unsigned A, unsigned B, unsigned C, unsigned D, typename Value> Value shuffleQuads(Value value) {
  return emit<Value>(Op::ShuffleQuads, value.id, 0, 0, A | B << 2 | C << 4 | D << 6);
}

template <typename Body> void when(Mask threads, Body body) {
  append({.op = Op::When, .a = threads.id});
  body();
  append({Op::EndWhen});
}

template <typename Body> void repeatWhile(Body body) {
  append({Op::Repeat});
  const Mask again = body();
  append({.op = Op::EndRepeat, .a = again.id});
}

using SharedFunction = Float (*)(const Float &, const Float &);
Float callShared(SharedFunction function, Float a, Float b);
Float callOrInline(SharedFunction function, Float a, Float b = {});

struct Pointer : Handle<Type::Pointer> {
  Pointer operator+(size_t bytes) const { return bytes == 0 ? *this : emit<Pointer>(Op::Offset, id, 0, 0, bytes); }
  Pointer follow() const { return emit<Pointer>(Op::Follow, id); }
  Pointer advance(Pointer count, size_t stride) const { return emit<Pointer>(Op::Advance, id, count.id, 0, stride); }
};

template <typename Value> Value splat(Pointer place) { return emit<Value>(Op::Splat, place.id); }
template <typename Value> Value load(Pointer place) { return emit<Value>(Op::Load, place.id); }
inline void store(Pointer place, Float value) { append({Op::Store, Type::None, place.id, value.id}); }
inline void store(Pointer place, Int value) { append({Op::Store, Type::None, place.id, value.id}); }
inline Int loadBytes(Pointer place) { return emit<Int>(Op::LoadBytes, place.id); }
inline void storeBytes(Pointer place, Int value) { append({Op::StoreBytes, Type::None, place.id, value.id}); }
inline Mask loadMask(Pointer place) { return emit<Mask>(Op::LoadMask, place.id); }
inline void storeMask(Pointer place, Mask threads) { append({Op::StoreMask, Type::None, place.id, threads.id}); }
inline Int gather(Pointer array, Int index, Int last) { return emit<Int>(Op::Gather, array.id, index.id, last.id); }
inline std::array<Float, 4> gatherVectors(Pointer array, Int index, Int last) {
  const NodeId vectors = append({Op::GatherVectors, Type::None, array.id, index.id, last.id});
  const auto lane = [&](unsigned number) { return emit<Float>(Op::LaneOfVectors, vectors, 0, 0, number); };
  return {lane(0), lane(1), lane(2), lane(3)};
}

template <typename Data> Pointer parameter(Data data) { return valueOf<Pointer>(appendParameter(&data, sizeof(Data))); }
inline Float uniform(float value) { return splat<Float>(parameter(value)); }
inline Int uniform(int32_t value) { return splat<Int>(parameter(value)); }
Pointer addressOf(const void *data);

inline void callHost(Pointer data, Mask threads, Recording::HostFunction function) {
  append({Op::CallHost, Type::None, appendHostFunction(std::move(function)), data.id, threads.id});
}

template <typename Values> void forget(Values &values) { values = {}; }

template <typename Value> class Variable {
public:
  explicit Variable(Value value = {}) : storage(emit<Value>(Op::Storage, 0, 0, 0, 1).id) { set(value); }
  Variable(const Variable &) = delete;
  Variable &operator=(const Variable &) = delete;

  Value get() const { return emit<Value>(Op::Get, storage); }
  void set(Value value) { append({Op::Set, Type::None, storage, 0, value.id}); }

private:
  NodeId storage;
};

enum class Indexing : uint8_t { Fixed, ByThread };

/// With fixed indices each value has storage of its own, which ends up in the host's registers.
template <typename Value> class Table {
public:
  Table(size_t size, Indexing indexing) : count(size), perStorage(indexing == Indexing::Fixed || size == 0 ? 1 : size) {
    for (size_t index = 0; index < size; index += perStorage)
      storage.push_back(emit<Value>(Op::Storage, 0, 0, 0, perStorage).id);
  }

  size_t size() const { return count; }
  void clear() {
    for (const NodeId each : storage)
      append({Op::Clear, Type::None, each});
  }
  Value get(size_t index) const { return emit<Value>(Op::Get, storage[index / perStorage], 0, 0, index % perStorage); }
  void set(size_t index, Value value) {
    append({Op::Set, Type::None, storage[index / perStorage], 0, value.id, index % perStorage});
  }
  Value get(Int index) const { return count == 0 ? Value() : emit<Value>(Op::GetByThread, storage[0], index.id); }
  void set(Int index, Value value, Mask threads) {
    if (count != 0)
      append({Op::SetByThread, Type::None, storage[0], select(threads, index, -1).id, value.id});
  }

private:
  size_t count;
  size_t perStorage;
  std::vector<NodeId> storage;
};

template <typename Data> class Scratch {
public:
  Pointer pointer() const { return room; }

private:
  Pointer room = emit<Pointer>(Op::Scratch, 0, 0, 0, sizeof(Data));
};

/// Records what `kernel` does with a work item.
Recording record(const std::function<void(Pointer item)> &kernel);

} // namespace facet::sim::staged
