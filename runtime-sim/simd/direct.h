// The operations of simd.h, computed at once for a whole batch. The JIT's code gives the same bits for each.
#pragma once

#include "runtime-sim/core/batch_types.h"
#include "runtime-sim/simd/mode.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>
#include <vector>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

FACET_MODE_BEGIN

/// Elements in pieces that fit the host's registers. GCC handles wider ones badly.
template <typename Element> struct Pieces {
  typedef Element Piece __attribute__((vector_size(FACET_VECTOR_BYTES)));
  static constexpr unsigned perPiece = FACET_VECTOR_BYTES / sizeof(Element);
  static constexpr unsigned pieceCount = batchThreads / perPiece;

  Element operator[](unsigned thread) const { return pieces[thread / perPiece][thread % perPiece]; }
  void set(unsigned thread, Element value) { pieces[thread / perPiece][thread % perPiece] = value; }
  void fill(Element value) {
    Piece piece;
#pragma GCC unroll 16
    for (unsigned i = 0; i < perPiece; ++i)
      piece[i] = value;
    for (Piece &each : pieces)
      each = piece;
  }

  Piece pieces[pieceCount] = {};
};

template <typename Result, typename Function, typename... Values>
[[gnu::always_inline]] inline Result eachPiece(Function function, const Values &...values) {
  Result result;
#pragma GCC unroll 8
  for (unsigned i = 0; i < Result::pieceCount; ++i)
    result.pieces[i] = reinterpret_cast<typename Result::Piece>(function(values.pieces[i]...));
  return result;
}

template <typename Result, typename Function> [[gnu::always_inline]] inline Result eachThread(Function function) {
  Result result;
#pragma GCC unroll 16
  for (unsigned thread = 0; thread < batchThreads; ++thread)
    result.set(thread, function(thread));
  return result;
}

/// A set of threads.
struct Mask : Pieces<int32_t> {
  Mask() = default;
  Mask(std::same_as<bool> auto all) { fill(all ? -1 : 0); }
};
/// 32 bits, which wrap. They are signed, unless an operation says otherwise.
struct Int : Pieces<int32_t> {
  Int() = default;
  Int(std::integral auto value) { fill(static_cast<int32_t>(value)); }
};
struct Float : Pieces<float> {
  Float() = default;
  Float(float value) { fill(value); }
};
struct Double : Pieces<double> {
  Double() = default;
  Double(double value) { fill(value); }
};

using Words = Pieces<uint32_t>::Piece;
template <typename Piece> Words words(Piece piece) { return reinterpret_cast<Words>(piece); }

#define FACET_OPERATION(Result, name, Value, expression)                                                               \
  inline Result name(const Value &left, const Value &right) {                                                          \
    return eachPiece<Result>([](auto a, auto b) { return expression; }, left, right);                                  \
  }
#define FACET_ARITHMETIC(Value)                                                                                        \
  FACET_OPERATION(Value, operator+, Value, a + b)                                                                      \
  FACET_OPERATION(Value, operator-, Value, a - b)                                                                      \
  FACET_OPERATION(Value, operator*, Value, (a * b))                                                                    \
  FACET_OPERATION(Value, operator/, Value, a / b)
#define FACET_ORDER(Value)                                                                                             \
  FACET_OPERATION(Value, lesserOf, Value, a < b ? a : b)                                                               \
  FACET_OPERATION(Value, greaterOf, Value, a > b ? a : b)
#define FACET_COMPARISONS(Value)                                                                                       \
  FACET_OPERATION(Mask, operator==, Value, a == b)                                                                     \
  FACET_OPERATION(Mask, operator!=, Value, a != b)                                                                     \
  FACET_OPERATION(Mask, operator<, Value, a < b)                                                                       \
  FACET_OPERATION(Mask, operator<=, Value, a <= b)                                                                     \
  FACET_OPERATION(Mask, operator>, Value, a > b)                                                                       \
  FACET_OPERATION(Mask, operator>=, Value, a >= b)
#define FACET_LOGIC(Value)                                                                                             \
  FACET_OPERATION(Value, operator&, Value, (a & b))                                                                    \
  FACET_OPERATION(Value, operator|, Value, a | b)                                                                      \
  FACET_OPERATION(Value, operator^, Value, a ^ b)

// clang-format off
FACET_ARITHMETIC(Float) FACET_ORDER(Float) FACET_COMPARISONS(Float)
FACET_ARITHMETIC(Double) FACET_ORDER(Double)
FACET_LOGIC(Int) FACET_ORDER(Int) FACET_COMPARISONS(Int)
FACET_LOGIC(Mask)
FACET_OPERATION(Int, operator+, Int, words(a) + words(b))
FACET_OPERATION(Int, operator-, Int, words(a) - words(b))
FACET_OPERATION(Int, operator*, Int, words(a) * words(b))
// A shift is by 0 to 31.
FACET_OPERATION(Int, operator<<, Int, words(a) << words(b))
FACET_OPERATION(Int, operator>>, Int, a >> b)
FACET_OPERATION(Int, shiftRightUnsigned, Int, words(a) >> words(b))
FACET_OPERATION(Mask, lessUnsigned, Int, words(a) < words(b))
// The divisor is not zero.
FACET_OPERATION(Int, divideUnsigned, Int, words(a) / words(b))
// clang-format on

#undef FACET_OPERATION
#undef FACET_ARITHMETIC
#undef FACET_ORDER
#undef FACET_COMPARISONS
#undef FACET_LOGIC

        inline Mask
        operator!(const Mask &a) {
  return a ^ true;
}
/// Returns the upper half of the unsigned product.
inline Int multiplyHigh(const Int &a, const Int &b) {
  return eachThread<Int>([&](unsigned thread) {
    return static_cast<int32_t>(uint64_t{static_cast<uint32_t>(a[thread])} * static_cast<uint32_t>(b[thread]) >> 32);
  });
}

template <typename Value> Value selectBits(const Mask &condition, const Value &chosen, const Value &otherwise) {
  return eachPiece<Value>([](auto m, auto a, auto b) { return (words(m) & words(a)) | (~words(m) & words(b)); },
                          condition, chosen, otherwise);
}
inline Float select(const Mask &condition, const Float &a, const Float &b) { return selectBits(condition, a, b); }
inline Int select(const Mask &condition, const Int &a, const Int &b) { return selectBits(condition, a, b); }

inline Int bitsOf(const Float &a) {
  return eachPiece<Int>([](auto piece) { return piece; }, a);
}
inline Float fromBits(const Int &a) {
  return eachPiece<Float>([](auto piece) { return piece; }, a);
}
inline Float toFloat(const Int &a) {
  return eachPiece<Float>([](auto piece) { return __builtin_convertvector(piece, Float::Piece); }, a);
}
/// Rounds toward zero. The result must fit.
inline Int toInt(const Float &a) {
  return eachPiece<Int>([](auto piece) { return __builtin_convertvector(piece, Int::Piece); }, a);
}
inline Double widen(const Float &a) {
  return eachThread<Double>([&](unsigned thread) { return double{a[thread]}; });
}
/// Each piece is put together in a register, since reading one back from two stores is slow.
inline Float narrow(const Double &a) {
  typedef float Half __attribute__((vector_size(FACET_VECTOR_BYTES / 2)));
  return [&]<unsigned... Place>(std::integer_sequence<unsigned, Place...>) {
    Float result;
    for (unsigned i = 0; i < Float::pieceCount; ++i)
      result.pieces[i] = __builtin_shufflevector(__builtin_convertvector(a.pieces[2 * i], Half),
                                                 __builtin_convertvector(a.pieces[2 * i + 1], Half), Place...);
    return result;
  }(std::make_integer_sequence<unsigned, Float::perPiece>());
}
/// Shifts the lowest bits of the mantissa into the exponent.
inline Double mantissaToExponent(const Double &a) {
  return eachPiece<Double>([](auto piece) { return reinterpret_cast<Pieces<uint64_t>::Piece>(piece) << 52; }, a);
}

inline Float operator-(const Float &a) {
  return eachPiece<Float>([](auto piece) { return -piece; }, a);
}
inline Float abs(const Float &a) { return fromBits(bitsOf(a) & 0x7fffffff); }

/// `std::sqrt` must set errno, which keeps it from being vectorized.
template <typename Value> Value rootOf(const Value &a) {
#if __has_builtin(__builtin_elementwise_sqrt)
  return eachPiece<Value>([](auto piece) { return __builtin_elementwise_sqrt(piece); }, a);
#else
  return eachThread<Value>([&](unsigned thread) { return std::sqrt(a[thread]); });
#endif
}
inline Float sqrt(const Float &a) { return rootOf(a); }
inline Double sqrt(const Double &a) { return rootOf(a); }

/// The plainest x86-64 has no instruction that rounds.
inline constexpr bool hostRounds = FACET_VECTOR_BYTES > 16;

/// Ties go to the even number.
inline Float nearest(const Float &a) {
  if (hostRounds)
    return eachThread<Float>([&](unsigned thread) { return std::nearbyint(a[thread]); });
  // From 2^23 on, floats have no fraction.
  const Float magic = select(abs(a) < 0x1p23F, Float(0x1p23F), Float());
  return fromBits(bitsOf(abs(a) + magic - magic) | (bitsOf(a) & 0x80000000));
}
inline Float floor(const Float &a) {
  if (hostRounds)
    return eachThread<Float>([&](unsigned thread) { return std::floor(a[thread]); });
  const Float whole = nearest(a);
  return whole - select(whole > a, Float(1), Float());
}
inline Float ceil(const Float &a) { return -floor(-a); }
inline Float trunc(const Float &a) { return fromBits(bitsOf(floor(abs(a))) | (bitsOf(a) & 0x80000000)); }

/// Turns every NaN into the positive quiet one.
inline Float canonical(const Float &a) {
  return select(a != a, std::numeric_limits<float>::quiet_NaN(), a); // NOLINT(misc-redundant-expression)
}

// Across threads.

inline Int threadIndex() {
  return eachThread<Int>([](unsigned thread) { return static_cast<int32_t>(thread); });
}
/// The threads of each quad take the values of its threads A, B, C and D.
template <unsigned A, unsigned B, unsigned C, unsigned D, typename Value> Value shuffleQuads(const Value &value) {
  return [&]<unsigned... Place>(std::integer_sequence<unsigned, Place...>) {
    return eachPiece<Value>(
        [](auto piece) {
          return __builtin_shufflevector(piece, piece, (Place / 4 * 4 + std::array{A, B, C, D}[Place % 4])...);
        },
        value);
  }(std::make_integer_sequence<unsigned, Value::perPiece>());
}
/// Gives each thread the least value of its group.
inline Int leastOfGroup(const Int &a) {
  int32_t least = a[0];
  for (unsigned thread = 1; thread < batchThreads; ++thread)
    least = std::min(least, a[thread]);
  return least;
}

/// A `Float4` in a register.
typedef float Quad __attribute__((vector_size(sizeof(Float4))));

/// Turns four vectors into their four lanes, and back.
inline std::array<Quad, 4> transpose(Quad a, Quad b, Quad c, Quad d) {
  const auto low = [](Quad p, Quad q) { return __builtin_shufflevector(p, q, 0, 4, 1, 5); };
  const auto high = [](Quad p, Quad q) { return __builtin_shufflevector(p, q, 2, 6, 3, 7); };
  return {low(low(a, c), low(b, d)), high(low(a, c), low(b, d)), low(high(a, c), high(b, d)),
          high(high(a, c), high(b, d))};
}

inline ThreadMask threadsOf(const Mask &a) {
#if FACET_VECTOR_BYTES > 16
  typedef bool Bits __attribute__((ext_vector_type(Mask::perPiece)));
  ThreadMask threads = 0;
  for (unsigned i = 0; i < Mask::pieceCount; ++i) {
    const Bits bits = __builtin_convertvector(a.pieces[i] < 0, Bits);
    threads |= ThreadMask{__builtin_bit_cast(std::conditional_t < sizeof(Bits) == 1, uint8_t, uint16_t >, bits)}
               << i * Mask::perPiece;
  }
  return threads;
#elif defined(__SSE2__)
  const auto piece = [&](unsigned i) { return reinterpret_cast<__m128i>(a.pieces[i]); };
  return static_cast<ThreadMask>(
      _mm_movemask_epi8(_mm_packs_epi16(_mm_packs_epi32(piece(0), piece(1)), _mm_packs_epi32(piece(2), piece(3)))));
#else
  Words bits{};
  for (unsigned i = 0; i < Mask::pieceCount; ++i)
    bits |= words(a.pieces[i]) & (Words{1, 2, 4, 8} << 4 * i);
  return bits[0] | bits[1] | bits[2] | bits[3];
#endif
}
inline Mask maskOf(ThreadMask threads) {
  const Int bits = eachThread<Int>([](unsigned thread) { return 1 << thread; });
  return (bits & threads) == bits;
}

// Control.

template <typename Body> void when(const Mask &threads, Body body) {
  if (threadsOf(threads) != 0)
    body();
}
/// Runs `body` once, and then for as long as it returns any thread.
template <typename Body> void repeatWhile(Body body) {
  while (threadsOf(body()) != 0) {
  }
}

using SharedFunction = Float (*)(const Float &, const Float &);
/// Applies a long function that depends on nothing but its operands. The JIT compiles it once for all its uses.
inline Float callShared(SharedFunction function, const Float &a, const Float &b) { return function(a, b); }
/// The same, but the JIT copies the first few such functions of a kernel into place, where they run sooner.
inline Float callOrInline(SharedFunction function, const Float &a, const Float &b = {}) { return function(a, b); }

// Memory.

class Pointer {
public:
  Pointer() = default;
  explicit Pointer(const void *address) : address(static_cast<char *>(const_cast<void *>(address))) {}

  Pointer operator+(size_t bytes) const { return Pointer(address + bytes); }
  /// Returns the pointer that is stored here.
  Pointer follow() const { return Pointer(read<void *>()); }
  /// Moves on by `stride` bytes times the uint32_t at `count`.
  Pointer advance(Pointer count, size_t stride) const { return *this + count.read<uint32_t>() * stride; }

  template <typename Value> Value read() const {
    Value value;
    std::memcpy(static_cast<void *>(&value), address, sizeof(Value));
    return value;
  }
  template <typename Value> void write(const Value &value) const { std::memcpy(address, &value, sizeof(Value)); }
  void *get() const { return address; }

private:
  char *address = nullptr;
};

/// These give every thread a value that may change from one draw to the next, without new code from the JIT.
inline Float uniform(float value) { return value; }
inline Int uniform(int32_t value) { return value; }
inline Pointer addressOf(const void *data) { return Pointer(data); }

/// Gives every thread the one element at `place`, which nothing changes during the run.
template <typename Value> Value splat(Pointer place) { return place.read<decltype(Value()[0])>(); }
/// These have an element for each thread of the batch.
template <typename Value> Value load(Pointer place) { return place.read<Value>(); }
inline void store(Pointer place, const Float &value) { place.write(value); }
inline void store(Pointer place, const Int &value) { place.write(value); }
inline Int loadBytes(Pointer place) {
  return eachThread<Int>([&](unsigned thread) { return (place + thread).read<uint8_t>(); });
}
inline void storeBytes(Pointer place, const Int &value) {
  for (unsigned thread = 0; thread < batchThreads; ++thread)
    (place + thread).write(static_cast<uint8_t>(value[thread]));
}
/// A `ThreadMask`.
inline Mask loadMask(Pointer place) { return maskOf(place.read<ThreadMask>()); }
inline void storeMask(Pointer place, const Mask &threads) { place.write(threadsOf(threads)); }

/// Reads from an array of 32-bit words. An index that is negative or beyond `last` reads that one.
inline Int gather(Pointer array, const Int &index, const Int &last) {
  const Int safe = select(lessUnsigned(index, last), index, last);
  return eachThread<Int>(
      [&](unsigned thread) { return (array + 4 * size_t{static_cast<uint32_t>(safe[thread])}).read<int32_t>(); });
}

/// The same for an array of `Float4`.
inline std::array<Float, 4> gatherVectors(Pointer array, const Int &index, const Int &last) {
  const Int safe = select(lessUnsigned(index, last), index, last);
  std::array<Float, 4> lanes;
#pragma GCC unroll 4
  for (unsigned first = 0; first < batchThreads; first += 4) {
    const auto at = [&](unsigned member) {
      return (array + sizeof(Float4) * static_cast<uint32_t>(safe[first + member])).read<Quad>();
    };
    const std::array<Quad, 4> columns = transpose(at(0), at(1), at(2), at(3));
    for (unsigned lane = 0; lane < 4; ++lane)
      (Pointer(&lanes[lane]) + first * sizeof(float)).write(columns[lane]);
  }
  return lanes;
}

/// Calls `function(void *, ThreadMask)` with `data` and those of `threads` that are in the group.
template <typename Function> void callHost(Pointer data, const Mask &threads, Function function) {
  function(data.get(), threadsOf(threads));
}

// Storage. Only what is kept here outlives the `when` or the pass of `repeatWhile` that made it.

/// Says that plain values have not outlived it. They may still be passed on, where nothing depends on them.
template <typename Values> void forget(Values &) {}

template <typename Value> class Variable {
public:
  explicit Variable(const Value &value = {}) : value(value) {}
  const Value &get() const { return value; }
  void set(const Value &newValue) { value = newValue; }

private:
  Value value;
};

enum class Indexing : uint8_t { Fixed, ByThread };

/// An array of `Float` or `Int` for each thread. It must be cleared or set before it is read.
template <typename Value> class Table {
public:
  Table(size_t size, Indexing) : values(size) {}

  size_t size() const { return values.size(); }
  void clear() {
    for (Value &value : values) {
      value = {};
      // Keeps this from becoming a call of memset, which is slower for a few values that are read at once.
      asm volatile("");
    }
  }
  const Value &get(size_t index) const { return values[index]; }
  void set(size_t index, const Value &value) { values[index] = value; }

  /// These need `Indexing::ByThread`. Outside the array, a read gives zero and a write is dropped.
  Value get(const Int &index) const {
    return eachThread<Value>(
        [&](unsigned thread) { return holds(index[thread]) ? values[static_cast<size_t>(index[thread])][thread] : 0; });
  }
  void set(const Int &index, const Value &value, const Mask &threads) {
    for (unsigned thread = 0; thread < batchThreads; ++thread)
      if (threads[thread] != 0 && holds(index[thread]))
        values[static_cast<size_t>(index[thread])].set(thread, value[thread]);
  }

private:
  bool holds(int32_t index) const { return static_cast<uint32_t>(index) < values.size(); }

  std::vector<Value> values;
};

/// Room for a `Data`, through which to talk to the host.
template <typename Data> class Scratch {
public:
  Pointer pointer() const { return Pointer(&data); }

private:
  mutable Data data;
};

FACET_MODE_END
