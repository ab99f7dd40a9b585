#include "passes/optimize/merge_producers.h"

#include "ir/rewrite.h"
#include "ir/uses.h"
#include "passes/optimize/homes.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;

constexpr unsigned maxDepth = 8;

class Merger {
public:
  explicit Merger(const ir::Module &module) : uses(module) {}

  void rewrite(ir::Instruction &reader, ir::Builder &builder) {
    merged.apply(reader);
    for (Operand &operand : reader.operands)
      operand = merge(merged.lookup(operand), &reader, builder, 0);
  }

  bool changed = false;

private:
  /// A producer can move down to `reader` if no instruction before that reads it. Further up, where there is no one
  /// reader, it must have had no other than the one that moved.
  bool canMove(ir::Lane lane, const Operand &operand, const ir::Instruction *reader) const {
    const ir::Instruction *definition = lane.definition();
    if (!definition || !ir::isLaneWise(definition->op) ||
        ir::infoOf(definition->op).property == ir::OpInfo::Property::ReadsQuad)
      return false;
    return std::ranges::all_of(Operand(definition->result()), [&](ir::Lane own) {
      return llvm::is_contained(operand, own) &&
             (reader ? uses.firstReader(own) == reader : uses.onlyReader(own) != nullptr);
    });
  }

  Operand merge(const Operand &operand, const ir::Instruction *reader, ir::Builder &builder, unsigned depth) {
    if (operand.isLiteral() || operand.singleValue() || depth == maxDepth)
      return operand;
    auto kindOf = [&](ir::Lane lane) -> std::tuple<std::optional<Op>, ir::Scalar, ir::Scalar> {
      if (!canMove(lane, operand, reader))
        return {};
      return {opOf(lane), lane.scalar(), lane.definition()->operands[0].scalar()};
    };
    return byGroup(operand, kindOf, [&](auto kind, unsigned mask) {
      Operand lanes = operand.masked(mask);
      return !std::get<0>(kind) || lanes.singleValue() ? lanes : mergeGroup(lanes, reader != nullptr, builder, depth);
    });
  }

  Operand mergeGroup(const Operand &lanes, bool hasOtherReaders, ir::Builder &builder, unsigned depth) {
    Operand distinct;
    for (ir::Lane lane : lanes)
      if (!llvm::is_contained(distinct, lane))
        distinct.append(lane);
    const ir::Instruction &model = *distinct[0].definition();
    llvm::SmallVector<Operand, 3> columns;
    for (unsigned index = 0; index < model.operands.size(); ++index)
      columns.push_back(merged.lookup(sourcesOf(distinct, index)));
    for (unsigned lane = 1; ir::isCommutative(model.op) && lane < distinct.size(); ++lane) {
      auto likeness = [&](unsigned mine, unsigned theirs) {
        ir::Lane a = columns[mine][lane];
        ir::Lane b = columns[theirs][0];
        return homeOf(a) == homeOf(b) ? 2 : int{opOf(a) == opOf(b)};
      };
      if (likeness(0, 1) + likeness(1, 0) > likeness(0, 0) + likeness(1, 1))
        std::swap(columns[0][lane], columns[1][lane]);
    }
    for (Operand &column : columns)
      column = merge(column, nullptr, builder, depth + 1);

    builder.range = model.range;
    builder.isExact = llvm::any_of(distinct, [](ir::Lane lane) { return lane.definition()->isExact; });
    Operand result = builder.op(model.op, distinct.scalar(), columns);
    for (unsigned lane = 0; hasOtherReaders && lane < distinct.size(); ++lane)
      merged.set(distinct[lane], result[lane]);
    changed = true;
    return eachLane(lanes.size(), [&](unsigned lane) {
      return result[static_cast<unsigned>(llvm::find(distinct, lanes[lane]) - distinct.begin())];
    });
  }

  ir::Uses uses;
  ir::LaneMap merged;
};

} // namespace

bool mergeProducers(ir::Module &module, Context &) {
  Merger merger(module);
  ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &instruction, ir::Builder &builder) {
    merger.rewrite(instruction, builder);
    return std::optional<Operand>();
  });
  return merger.changed;
}

} // namespace facet::passes
