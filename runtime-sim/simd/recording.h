// What a staged run of the executor's definition leaves behind: code for one batch, and the values that it is given.
#pragma once

#include "runtime-sim/core/batch_types.h"

#include <deque>
#include <functional>
#include <memory>
#include <vector>

namespace facet::sim {

/// The place of a node in its recording. A node comes after its operands.
using NodeId = uint32_t;

/// Every recording starts with the zero of each type, at the type's number, and then has this node.
inline constexpr NodeId parametersNode = 6;

/// An operation of direct.h. Its operands are `a`, `b` and `c`, in the order that they have there.
struct Node {
  enum class Type : uint16_t { None, Mask, Int, Float, Double, Pointer };
  enum class Op : uint16_t {
    /// `number` holds the bits.
    Constant,
    /// The work item, and the start of `Recording::parameters`.
    Item,
    Parameters,
    // clang-format off
    Add, Subtract, Multiply, Divide, MultiplyHigh, Lesser, Greater, Negate, Abs, Sqrt, Nearest, Floor, Ceil, Trunc,
    And, Or, Xor, ShiftLeft, ShiftRight, ShiftRightUnsigned,
    Equal, NotEqual, Less, LessOrEqual, LessUnsigned, Select,
    Convert, Reinterpret, MantissaToExponent, Canonical, ThreadIndex, LeastOfGroup,
    Follow, Splat, Load, Store, LoadBytes, StoreBytes, LoadMask, StoreMask, Gather, GatherVectors,
    // clang-format on
    /// Lane `number` of what `a` gathered.
    LaneOfVectors,
    /// `number` has two bits for each thread of a quad.
    ShuffleQuads,
    /// `number` is the bytes, or the stride.
    Offset,
    Advance,
    /// `number` bytes.
    Scratch,
    /// `number` values of the node's type.
    Storage,
    /// On storage `a`, at index `number`.
    Get,
    Set,
    /// On storage `a`, at index `b`. A thread that must not write has an index outside.
    GetByThread,
    SetByThread,
    Clear,
    /// `a` points to a `Recording::HostFunction`, which is called with `b` and the threads of `c`.
    CallHost,
    /// The nodes from here up to `Return`, of `a`, are a subroutine. They stand where it is first called.
    Subroutine,
    Return,
    /// Its operand `number`.
    Argument,
    /// Of subroutine `a`, with `b` and `c`.
    Call,
    /// These pair up and nest. `When` and `EndRepeat` test `a`.
    When,
    EndWhen,
    Repeat,
    EndRepeat,
  };

  Op op = Op::Constant;
  Type type = Type::None;
  NodeId a = 0;
  NodeId b = 0;
  NodeId c = 0;
  uint64_t number = 0;
};

struct Recording {
  using HostFunction = std::function<void(void *, ThreadMask)>;

  /// Two recordings with equal nodes share their compiled code. An operand that is not used is node 0.
  std::vector<Node> nodes;
  /// Uniforms and addresses, each in the first bytes of its word.
  std::vector<uint64_t> parameters;
  /// `parameters` points at these, so a recording is moved and never copied.
  std::unique_ptr<std::deque<HostFunction>> hostFunctions;
};

} // namespace facet::sim
