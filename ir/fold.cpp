#include "ir/fold.h"

#include "support/numbers.h"

#include <algorithm>
#include <cmath>

namespace facet::ir {
namespace {

/// NaN becomes `low`.
float clampTo(float value, float low, float high) { return value > low ? std::min(value, high) : low; }

float roundToEven(float value) {
  return std::isinf(value) ? value : std::copysign(value - std::remainder(value, 1.0F), value);
}

/// Transcendental functions go through double, so that the result does not depend on the host's library.
float narrow(double value) { return static_cast<float>(value); }

/// A small constant power is a product, and is rounded as one.
float power(float a, float b) {
  if (b == 2 || b == 3 || b == 4)
    return a * a * (b == 2 ? 1 : b == 3 ? a : a * a);
  return narrow(std::pow(double{a}, double{b}));
}

float foldReal(Op op, float a, float b, float c) {
  switch (op) {
  case Op::Neg: return -a;
  case Op::Abs: return std::fabs(a);
  case Op::Sign: return static_cast<float>((a > 0 ? 1 : 0) - (a < 0 ? 1 : 0));
  case Op::Saturate: return clampTo(a, 0, 1);
  case Op::Add: return a + b;
  case Op::Mul: return a * b;
  case Op::Mad: return a * b + c;
  case Op::Div: return a / b;
  case Op::Min: return a < b || std::isnan(b) ? a : b;
  case Op::Max: return a > b || std::isnan(b) ? a : b;
  case Op::Lerp: return a + c * (b - a);
  case Op::Floor: return std::floor(a);
  case Op::Ceil: return std::ceil(a);
  case Op::Trunc: return std::trunc(a);
  case Op::Round: return roundToEven(a);
  case Op::Frac: return std::min(a - std::floor(a), 0x1.fffffep-1F);
  case Op::Rcp: return 1 / a;
  case Op::Rsqrt: return narrow(1 / std::sqrt(double{a}));
  case Op::Sqrt: return std::sqrt(a);
  case Op::Exp2: return narrow(std::exp2(double{a}));
  case Op::Log2: return narrow(std::log2(double{a}));
  case Op::Pow: return power(a, b);
  case Op::Sin: return narrow(std::sin(double{a}));
  case Op::Cos: return narrow(std::cos(double{a}));
  default: assert(op == Op::Ddx || op == Op::Ddy); return 0;
  }
}

/// The operands are extended to 64 bits as their kind says, and the caller keeps the low 32 bits of the result.
int64_t foldInteger(Op op, int64_t a, int64_t b, int64_t c) {
  auto product = [&] { return static_cast<int64_t>(static_cast<uint32_t>(a) * static_cast<uint32_t>(b)); };
  switch (op) {
  case Op::Neg: return -a;
  case Op::Abs: return std::abs(a);
  case Op::Sign: return (a > 0 ? 1 : 0) - (a < 0 ? 1 : 0);
  case Op::Add: return a + b;
  case Op::Mul: return product();
  case Op::Mad: return product() + c;
  case Op::Div: return b == 0 ? 0 : a / b;
  case Op::Rem: return b == 0 ? 0 : a % b;
  case Op::Min: return std::min(a, b);
  case Op::Max: return std::max(a, b);
  case Op::Not: return ~a;
  case Op::And: return a & b;
  case Op::Or: return a | b;
  case Op::Xor: return a ^ b;
  case Op::Shl: return a << (b & 31);
  default: assert(op == Op::Shr); return a >> (b & 31);
  }
}

Lane convert(Lane lane, Scalar to) {
  if (isReal(lane.scalar()) && isReal(to))
    return Lane::fromBits(to, lane.bits());
  if (isReal(lane.scalar()) && to == Scalar::Int)
    return Lane::integer(saturatingInt(lane.asFloat()));
  if (isReal(lane.scalar()) && to == Scalar::UInt)
    return Lane::fromBits(to, saturatingUnsigned(lane.asFloat()));
  return Lane::number(to, lane.asNumber());
}

Lane foldArithmetic(Op op, Scalar result, llvm::ArrayRef<Lane> operands) {
  Lane a = operands.front();
  Lane b = operands[operands.size() > 1 ? 1 : 0];
  Lane c = operands.back();
  if (isReal(result))
    return Lane::real(foldReal(op, a.asFloat(), b.asFloat(), c.asFloat()), result);
  auto extend = [](Lane lane) { return static_cast<int64_t>(lane.asNumber()); };
  auto bits = static_cast<uint32_t>(foldInteger(op, extend(a), extend(b), extend(c)));
  return Lane::fromBits(result, result == Scalar::Bool ? bits & 1 : bits);
}

float dot(const Operand &a, const Operand &b) {
  float sum = a[0].asFloat() * b[0].asFloat();
  for (unsigned i = 1; i < a.size(); ++i)
    sum += a[i].asFloat() * b[i].asFloat();
  return sum;
}

float crossLane(const Operand &a, const Operand &b, unsigned lane) {
  unsigned next = (lane + 1) % 3;
  unsigned last = (lane + 2) % 3;
  return a[next].asFloat() * b[last].asFloat() - a[last].asFloat() * b[next].asFloat();
}

float litLane(const Operand &a, unsigned lane) {
  float diffuse = foldReal(Op::Max, a[0].asFloat(), 0, 0);
  if (lane == 1)
    return diffuse;
  if (lane == 2)
    return diffuse > 0 ? foldReal(Op::Pow, foldReal(Op::Max, a[1].asFloat(), 0, 0), a[2].asFloat(), 0) : 0;
  return 1;
}

/// The encodings are those of PK2H, PK2US, PK4B and PK4UB in NV_fragment_program, section 3.11.5.
uint32_t packField(Op op, float value) {
  auto whole = [](float number) { return static_cast<uint32_t>(roundToEven(number)); };
  switch (op) {
  case Op::Pack2Half: return toHalfBits(value);
  case Op::Pack2UShort: return whole(65535 * clampTo(value, 0, 1));
  case Op::Pack4Byte: return whole(127 * clampTo(value, -128.0F / 127, 1) + 128);
  default: assert(op == Op::Pack4UByte); return whole(255 * clampTo(value, 0, 1));
  }
}

float pack(Op op, const Operand &a) {
  uint32_t bits = 0;
  for (unsigned i = 0; i < a.size(); ++i)
    bits |= packField(op, a[i].asFloat()) << (i * 32 / a.size());
  return std::bit_cast<float>(bits);
}

float foldVectorLane(Op op, llvm::ArrayRef<Operand> operands, unsigned lane) {
  const Operand &a = operands.front();
  auto word = [&] { return static_cast<uint16_t>(a[0].bits() >> (16 * lane)); };
  auto byte = [&] { return static_cast<float>(a[0].bits() >> (8 * lane) & 0xFF); };
  switch (op) {
  case Op::Dot: return dot(a, operands[1]);
  case Op::Cross: return crossLane(a, operands[1], lane);
  case Op::Normalize: return a[lane].asFloat() * foldReal(Op::Rsqrt, dot(a, a), 0, 0);
  case Op::Lit: return litLane(a, lane);
  case Op::Unpack2Half: return fromHalfBits(word());
  case Op::Unpack2UShort: return static_cast<float>(word()) / 65535;
  case Op::Unpack4Byte: return (byte() - 128) / 127;
  case Op::Unpack4UByte: return byte() / 255;
  default: return pack(op, a);
  }
}

Operand columnOf(llvm::ArrayRef<Operand> operands, unsigned lane) {
  Operand column;
  for (const Operand &operand : operands)
    column.append(operand[lane]);
  return column;
}

Lane foldKnownLane(Op op, Scalar result, const Operand &column) {
  if (column.isLiteral())
    return foldLane(op, result, {column.begin(), column.end()});
  if (op == Op::Select && (column[0].isLiteral() || column[1] == column[2]))
    if (Lane chosen = column[column[0].is(0) ? 2 : 1]; chosen.isLiteral())
      return Lane::fromBits(result, chosen.bits());
  if (Lane absorbing = Lane::boolean(op == Op::Or); op == Op::And || op == Op::Or)
    if (column[0] == absorbing || column[1] == absorbing)
      return absorbing;
  return Lane::undefined(result);
}

} // namespace

Lane foldLane(Op op, Scalar result, llvm::ArrayRef<Lane> operands) {
  switch (op) {
  case Op::Lt: return Lane::boolean(operands[0].asNumber() < operands[1].asNumber());
  case Op::Le: return Lane::boolean(operands[0].asNumber() <= operands[1].asNumber());
  case Op::Eq: return Lane::boolean(operands[0].asNumber() == operands[1].asNumber());
  case Op::Ne: return Lane::boolean(operands[0].asNumber() != operands[1].asNumber());
  case Op::Select: return Lane::fromBits(result, operands[operands[0].bits() != 0 ? 1 : 2].bits());
  case Op::Convert: return convert(operands[0], result);
  case Op::Bitcast: return Lane::fromBits(result, operands[0].bits());
  default: return foldArithmetic(op, result, operands);
  }
}

Operand fold(Op op, Scalar result, llvm::ArrayRef<Operand> operands) {
  Operand folded;
  for (unsigned lane = 0; lane < resultLanes(op, operands.front().size()); ++lane) {
    if (!isLaneWise(op)) {
      folded.append(Lane::real(foldVectorLane(op, operands, lane), result));
      continue;
    }
    Operand column = columnOf(operands, lane);
    folded.append(foldLane(op, result, {column.begin(), column.end()}));
  }
  return folded;
}

bool dependsOnMachine(Op op, Scalar result, llvm::ArrayRef<Operand> operands) {
  const Operand &a = operands.front();
  if (!isReal(result))
    return (op == Op::Div || op == Op::Rem) && std::ranges::any_of(operands[1], [](Lane lane) { return lane.is(0); });
  if (op == Op::Round)
    return std::ranges::any_of(a, [](Lane x) { return roundToEven(x.asFloat()) != std::floor(x.asFloat() + 0.5F); });
  // LIT limits its exponent, and the families differ on a base of zero.
  if (op == Op::Lit)
    return a[0].asFloat() > 0 && (a[1].asFloat() > 0 ? std::abs(a[2].asFloat()) >= 128 : a[2].asFloat() <= 0);
  // These only move bits about, so their NaN is the same everywhere.
  if (op == Op::Select || op == Op::Convert || op == Op::Bitcast || op == Op::Neg || op >= Op::Pack2Half)
    return false;
  return std::ranges::any_of(fold(op, result, operands), [](Lane lane) { return std::isnan(lane.asFloat()); });
}

Operand foldKnownLanes(Op op, Scalar result, llvm::ArrayRef<Operand> operands) {
  unsigned lanes = resultLanes(op, operands.front().size());
  if (!isLaneWise(op))
    return std::ranges::all_of(operands, &Operand::isLiteral) ? fold(op, result, operands)
                                                              : Operand::undefined({result, lanes});
  Operand folded;
  for (unsigned lane = 0; lane < lanes; ++lane)
    folded.append(foldKnownLane(op, result, columnOf(operands, lane)));
  return folded;
}

} // namespace facet::ir
