#include "backends/select/select.h"

#include "backends/codes.h"
#include "backends/d3d/driver_forms.h"
#include "backends/d3d/flow.h"
#include "backends/d3d10/flow.h"
#include "backends/nv/flow.h"
#include "backends/select/schedule.h"
#include "backends/select/selector.h"

#include <algorithm>
#include <cmath>

namespace facet::backends {

using microcode::DataType;
using microcode::Opcode;
using microcode::Precision;

namespace {

std::unique_ptr<FlowWriter> flowWriterFor(Emitter &emitter, microcode::Program &program) {
  if (program.profile.has(microcode::Capability::MaskConditions))
    return d3d10::makeFlowWriter(emitter);
  return program.profile.family == microcode::Family::Nv ? nv::makeFlowWriter(emitter)
                                                         : d3d::makeFlowWriter(emitter, program);
}

} // namespace

DataType dataTypeOf(ir::Scalar scalar) {
  if (!ir::isInteger(scalar))
    return DataType::Float;
  return scalar == ir::Scalar::Int ? DataType::Signed : DataType::Unsigned;
}

Selector::Selector(const ir::Module &module, const Layout &layout, Strategy strategy, microcode::Program &program,
                   VirtualCode &code, Diagnostics &diagnostics)
    : module(module), layout(layout), program(program), profile(program.profile), diagnostics(diagnostics),
      uses(module), emitter(profile, strategy, code), flow(flowWriterFor(emitter, program)), bound(module.valueCount()),
      isFixedPoint(module.valueCount()) {}

void Selector::run() {
  if (profile.has(microcode::Capability::OutputsByMove))
    d3d::requireColors(program, diagnostics);
  emitter.declare(program);
  selectBody(module.entry->body);
  if (profile.has(microcode::Capability::ResultsInTemporaries))
    keepResults();
}

/// Fixed-point arithmetic clamps its operands too. The passes may have made a literal or a reciprocal that lies outside
/// its range, so an instruction gets it only when all that it reads is known to lie within.
Precision Selector::precisionOf(const ir::Instruction &instruction) const {
  using microcode::Capability;
  ir::Scalar scalar = instruction.results.size() == 1 ? instruction.result()->type.scalar : ir::Scalar::Float;
  // Machines with integers are no faster in half precision.
  if ((scalar != ir::Scalar::Half && scalar != ir::Scalar::Fixed) || !profile.has(Capability::HalfPrecision) ||
      profile.has(Capability::Integers))
    return Precision::Full;
  auto fitsHalf = [](ir::Lane lane) { return !lane.isLiteral() || std::abs(lane.asNumber()) <= 65504; };
  auto fitsFixed = [&](ir::Lane lane) {
    return lane.isValue() ? isFixedPoint[lane.value()->id] : !lane.isLiteral() || std::abs(lane.asNumber()) < 2;
  };
  auto allLanes = [&](auto fits) {
    return std::ranges::all_of(instruction.operands,
                               [&](const ir::Operand &operand) { return std::ranges::all_of(operand, fits); });
  };
  // A select by the sign of a float must not round that to a half, which may be zero.
  auto testsFloat = [](ir::Lane condition) {
    return condition.definition() &&
           std::ranges::any_of(condition.definition()->operands, [&](const ir::Operand &side) {
             return side[condition.index()].isValue() && side[condition.index()].scalar() == ir::Scalar::Float;
           });
  };
  if (!allLanes(fitsHalf) || (instruction.op == ir::Op::Select && profile.has(microcode::Opcode::CmpGe) &&
                              std::ranges::any_of(instruction.operands[0], testsFloat)))
    return Precision::Full;
  using enum ir::Op;
  static constexpr microcode::EnumSet<ir::Op> fixedPointOps{Neg, Abs,  Saturate, Add,  Mul, Mad, Min,
                                                            Max, Lerp, Floor,    Frac, Dot, Load};
  bool isFixed = scalar == ir::Scalar::Fixed && profile.has(Capability::FixedPrecision) &&
                 fixedPointOps.contains(instruction.op) && allLanes(fitsFixed);
  return isFixed ? Precision::Fixed : Precision::Half;
}

/// Selects all of a region but its terminator.
void Selector::selectBody(const ir::Region &region) {
  angles.clear();
  for (const ir::Instruction *instruction : schedule(region, emitter.strategy.order))
    select(*instruction);
  angles.clear();
}

void Selector::select(const ir::Instruction &instruction) {
  emitter.range = instruction.range;
  precision = precisionOf(instruction);
  for (const ir::Value *result : instruction.results)
    isFixedPoint[result->id] = precision == Precision::Fixed ||
                               (instruction.op == ir::Op::Texture && result->type.scalar == ir::Scalar::Fixed);
  if (ir::infoOf(instruction.op).shape != ir::OpInfo::Shape::Special) {
    if (instruction.result()->type.scalar != ir::Scalar::Bool)
      bind(instruction.result(), compute(instruction));
    return;
  }
  switch (instruction.op) {
  case ir::Op::Load: return bind(instruction.result(), load(instruction));
  case ir::Op::Store: return store(instruction);
  case ir::Op::Texture: return bind(instruction.result(), texture(instruction));
  case ir::Op::If: return selectIf(instruction);
  case ir::Op::Loop: return selectLoop(instruction);
  case ir::Op::Discard:
    byTest(instruction.operands[0], [&](const Test &test, unsigned) {
      flow->kill(test);
      return test.left;
    });
    return;
  case ir::Op::Emit:
    for (size_t i = 0; i < instruction.semantics.size(); ++i)
      writeOutput(instruction.semantics[i], instruction.operands[i]);
    emitter.whole({.opcode = Opcode::Emit}, 0);
    return;
  case ir::Op::Restart: emitter.whole({.opcode = Opcode::EndPrim}, 0); return;
  default:
    if (!ir::isTerminator(instruction.op))
      unsupported(instruction);
  }
}

Read Selector::read(ir::Lane lane) const {
  if (lane.isValue())
    return bound[lane.value()->id][lane.index()];
  return lane.isLiteral() ? Read::literal(lane.bits()) : Read{};
}

Reads Selector::read(const ir::Operand &operand) const {
  Reads reads;
  for (ir::Lane lane : operand)
    reads.push_back(read(lane));
  return reads;
}

Selector::Lanes Selector::read(llvm::ArrayRef<ir::Operand> operands) const {
  Lanes lanes;
  for (const ir::Operand &operand : operands)
    lanes.append(read(operand));
  return lanes;
}

void Selector::bind(const ir::Value *value, const Reads &reads) { std::ranges::copy(reads, bound[value->id].begin()); }

void Selector::bind(llvm::ArrayRef<ir::Value *> values, llvm::ArrayRef<Read> lanes) {
  for (const ir::Value *value : values) {
    bind(value, Reads(lanes.take_front(value->type.lanes)));
    lanes = lanes.drop_front(value->type.lanes);
  }
}

Selector::Head Selector::headOf(Opcode opcode, ir::Scalar scalar) const {
  Precision lowest = operandRules(profile, opcode).lowestPrecision;
  return {.opcode = opcode, .type = dataTypeOf(scalar), .precision = std::min(precision, lowest)};
}

Reads Selector::unsupported(const ir::Instruction &instruction) {
  diagnostics.error(codes::unsupportedOperation, instruction.range, "profile {} has no instruction for '{}'",
                    profile.name, ir::infoOf(instruction.op).name);
  return {};
}

VirtualCode selectInstructions(const ir::Module &module, const Layout &layout, Strategy strategy,
                               microcode::Program &program, Diagnostics &diagnostics) {
  VirtualCode code;
  Selector(module, layout, strategy, program, code, diagnostics).run();
  return code;
}

} // namespace facet::backends
