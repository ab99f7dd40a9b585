#include "passes/optimize/fuse_operations.h"

#include "ir/rewrite.h"
#include "ir/uses.h"
#include "passes/optimize/homes.h"

#include <llvm/ADT/DenseSet.h>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;
using microcode::Opcode;

/// Returns the `op` that gives all of `operand`.
const ir::Instruction *producer(const Operand &operand, Op op) {
  const ir::Instruction *definition = operand.singleValue() ? operand[0].definition() : nullptr;
  return definition && definition->op == op ? definition : nullptr;
}

/// Returns the minuend and the subtrahend.
std::optional<std::pair<Operand, Operand>> asDifference(const Operand &operand) {
  for (unsigned side = 0; side < 2 && producer(operand, Op::Add); ++side)
    if (Operand negated = sourcesOf(operand, side); producer(negated, Op::Neg))
      return std::pair(sourcesOf(operand, 1 - side), sourcesOf(negated, 0));
  return std::nullopt;
}

class Fuser {
public:
  Fuser(const ir::Module &module, const Context &context)
      : profile(context.profile), allowsFastMath(context.options.fastMath), uses(module) {
    ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
      if (instruction.op != Op::Neg)
        noteProductsThatStay(instruction);
    });
  }

  std::optional<Operand> rewrite(const ir::Instruction &instruction, ir::Builder &builder) {
    if (instruction.op != Op::Add && instruction.op != Op::Mul)
      return std::nullopt;
    fastMath = allowsFastMath && !instruction.isExact;
    using Way = std::optional<Operand> (Fuser::*)(ir::Scalar, const Operand &, const Operand &, ir::Builder &);
    static constexpr Way forSums[] = {&Fuser::interpolate, &Fuser::takeProduct, &Fuser::shareProduct};
    static constexpr Way forProducts[] = {&Fuser::divide, &Fuser::normalize, &Fuser::mask};
    for (Way way : instruction.op == Op::Add ? forSums : forProducts)
      for (unsigned side : {0U, 1U})
        if (auto fused = (this->*way)(instruction.result()->type.scalar, instruction.operands[side],
                                      instruction.operands[1 - side], builder))
          return fused;
    return std::nullopt;
  }

private:
  /// A product that several sums read goes away if all of them can take it in.
  void noteProductsThatStay(const ir::Instruction &reader) {
    bool canFuse = reader.op == Op::Add;
    for (const Operand &given : reader.operands) {
      Operand operand = producer(given, Op::Neg) ? sourcesOf(given, 0) : given;
      if (canFuse && producer(operand, Op::Mul)) {
        canFuse = false;
        continue;
      }
      for (ir::Lane lane : operand)
        if (const ir::Value *value = homeOf(lane).value)
          stays.insert(value);
    }
  }

  /// Returns the `op` that gives all of `operand`, if only one instruction reads it.
  const ir::Instruction *absorbable(const Operand &operand, Op op) const {
    const ir::Instruction *definition = producer(operand, op);
    return definition && uses.onlyReader(*definition) ? definition : nullptr;
  }

  static Operand multiplyAdd(ir::Scalar scalar, const Operand &term, const Operand &addend, ir::Builder &builder) {
    bool isNegated = producer(term, Op::Neg);
    Operand product = isNegated ? sourcesOf(term, 0) : term;
    Operand a = sourcesOf(product, 0);
    Operand b = sourcesOf(product, 1);
    if (b.isLiteral())
      std::swap(a, b);
    return builder.op(Op::Mad, std::max(scalar, product.scalar()), {isNegated ? builder.neg(a) : a, b, addend});
  }

  std::optional<Operand> takeProduct(ir::Scalar scalar, const Operand &term, const Operand &addend,
                                     ir::Builder &builder) {
    if (!absorbable(absorbable(term, Op::Neg) ? sourcesOf(term, 0) : term, Op::Mul) || homeOf(addend) == homeOf(term))
      return std::nullopt;
    return multiplyAdd(scalar, term, addend, builder);
  }

  std::optional<Operand> shareProduct(ir::Scalar scalar, const Operand &term, const Operand &addend,
                                      ir::Builder &builder) {
    Operand product = producer(term, Op::Neg) ? sourcesOf(term, 0) : term;
    if (!producer(product, Op::Mul) || stays.contains(product.singleValue()) || homeOf(addend) == homeOf(term))
      return std::nullopt;
    // Each sum would need the moves that the product needs once.
    std::optional<Home> a = homeOf(sourcesOf(product, 0));
    std::optional<Home> b = homeOf(sourcesOf(product, 1));
    if (!a || !b)
      return std::nullopt;
    unsigned constants = 0;
    for (Home home : {*a, *b, homeOf(addend[0])})
      constants += isConstantRegister(home) ? 1U : 0U;
    if (constants > profile.limits.constantReads)
      return std::nullopt;
    return multiplyAdd(scalar, term, addend, builder);
  }

  /// Finds `a + t * (b - a)` and `a * (1 - t) + b * t`.
  std::optional<Operand> interpolate(ir::Scalar scalar, const Operand &term, const Operand &other,
                                     ir::Builder &builder) {
    if (!fastMath || !ir::isReal(scalar) || !isOneSlot(profile, Opcode::Lrp) || !absorbable(term, Op::Mul) ||
        producer(term, Op::Mul)->isExact)
      return std::nullopt;
    for (unsigned side : {0U, 1U}) {
      Operand factor = sourcesOf(term, 1 - side);
      auto difference = asDifference(sourcesOf(term, side));
      if (!difference)
        continue;
      auto [minuend, subtrahend] = *difference;
      ir::Scalar widest = std::max({scalar, term.scalar(), sourcesOf(term, side).scalar()});
      if (subtrahend == other)
        return builder.op(Op::Lerp, widest, {other, minuend, factor});
      for (unsigned weight = 0; weight < 2 && isAll(minuend, 1) && absorbable(other, Op::Mul); ++weight)
        if (sourcesOf(other, weight) == subtrahend)
          return builder.op(Op::Lerp, std::max(widest, other.scalar()),
                            {factor, sourcesOf(other, 1 - weight), subtrahend});
    }
    return std::nullopt;
  }

  std::optional<Operand> divide(ir::Scalar scalar, const Operand &factor, const Operand &vector, ir::Builder &builder) {
    // Two lanes with divisors of their own are two DIVs, in place of two RCPs and a MUL.
    if ((!profile.has(Opcode::Div) && !profile.has(Opcode::DivLanes)) || !fastMath || !absorbable(factor, Op::Rcp))
      return std::nullopt;
    return builder.op(Op::Div, std::max(scalar, factor.scalar()), {vector, sourcesOf(factor, 0)});
  }

  std::optional<Operand> normalize(ir::Scalar scalar, const Operand &factor, const Operand &vector,
                                   ir::Builder &builder) {
    const ir::Instruction *root = factor.isSplat() ? absorbable(factor, Op::Rsqrt) : nullptr;
    const ir::Instruction *dot = root ? producer(root->operands[0], Op::Dot) : nullptr;
    if (!isOneSlot(profile, Opcode::Nrm) || !dot || vector.size() != 3 || dot->operands[0] != vector ||
        dot->operands[1] != vector)
      return std::nullopt;
    return builder.op(Op::Normalize, std::max(scalar, dot->result()->type.scalar), {vector});
  }

  /// A product with a bool that had to be selected from 1 and 0 is a select of the other factor.
  std::optional<Operand> mask(ir::Scalar scalar, const Operand &factor, const Operand &other, ir::Builder &builder) {
    if (!(fastMath || (allowsFastMath && profile.arithmetic.zeroAbsorbs)) || !producer(factor, Op::Select) ||
        profile.has(Opcode::Slt))
      return std::nullopt;
    Operand ifTrue = sourcesOf(factor, 1);
    Operand ifFalse = sourcesOf(factor, 2);
    if (!(isAll(ifTrue, 1) && isAll(ifFalse, 0)) && !(isAll(ifTrue, 0) && isAll(ifFalse, 1)))
      return std::nullopt;
    return builder.op(Op::Select, scalar,
                      {sourcesOf(factor, 0), isAll(ifTrue, 1) ? other : ifTrue, isAll(ifTrue, 1) ? ifFalse : other});
  }

  const microcode::Profile &profile;
  bool allowsFastMath;
  /// Whether the instruction at hand may change its value.
  bool fastMath = false;
  ir::Uses uses;
  llvm::DenseSet<const ir::Value *> stays;
};

} // namespace

bool fuseOperations(ir::Module &module, Context &context) {
  Fuser fuser(module, context);
  return ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &instruction, ir::Builder &builder) {
    return fuser.rewrite(instruction, builder);
  });
}

} // namespace facet::passes
