#include "passes/optimize/share_products.h"

#include "ir/rewrite.h"
#include "ir/uses.h"
#include "passes/arithmetic.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;

struct Factors {
  Operand a;
  Operand b;
  Operand literal;
};

bool isModerateLiteral(ir::Lane lane) {
  return lane.isLiteral() &&
         (lane.is(0) || (std::abs(lane.asNumber()) >= 0x1p-24 && std::abs(lane.asNumber()) <= 0x1p24));
}

std::optional<Factors> factorsOf(const ir::Instruction &product, const ir::Uses &uses) {
  // Without its literal, a product of less precision would overflow too soon.
  if (product.op != Op::Mul || product.isExact || product.result()->type.scalar != ir::Scalar::Float)
    return std::nullopt;
  for (unsigned side : {0U, 1U}) {
    const Operand &inner = product.operands[side];
    if (!inner.singleValue() || opOf(inner[0]) != Op::Mul || uses.onlyReader(*inner[0].definition()) != &product ||
        inner[0].definition()->isExact)
      continue;
    for (unsigned constant : {0U, 1U})
      if (std::ranges::all_of(sourcesOf(inner, constant), isModerateLiteral))
        return Factors{sourcesOf(inner, 1 - constant), product.operands[1 - side], sourcesOf(inner, constant)};
  }
  return std::nullopt;
}

std::vector<uint64_t> keyOf(const Factors &factors) {
  std::vector<uint64_t> key;
  for (const Operand &operand : {factors.a, factors.b})
    for (ir::Lane lane : operand)
      key.push_back(lane.key());
  return key;
}

} // namespace

bool shareProducts(ir::Module &module, Context &context) {
  if (!context.options.fastMath)
    return false;
  ir::Uses uses(module);
  std::map<std::vector<uint64_t>, unsigned> counts;
  ir::walk(module.entry->body, [&](const ir::Instruction &instruction) {
    if (std::optional<Factors> factors = factorsOf(instruction, uses))
      ++counts[keyOf(*factors)];
  });
  auto rewrite = [&](ir::Instruction &instruction, ir::Builder &builder) -> std::optional<Operand> {
    std::optional<Factors> factors = factorsOf(instruction, uses);
    if (!factors || counts[keyOf(*factors)] < 2)
      return std::nullopt;
    ir::Scalar scalar = instruction.result()->type.scalar;
    return builder.op(Op::Mul, scalar, {builder.op(Op::Mul, scalar, {factors->a, factors->b}), factors->literal});
  };
  return !counts.empty() && ir::rewriteInstructions(module, module.entry->body, rewrite);
}

} // namespace facet::passes
