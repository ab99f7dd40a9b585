#include "ir/builder.h"

#include "ir/fold.h"

#include <algorithm>

namespace facet::ir {
namespace {

/// Returns the highest precision among the lanes of values, or among all lanes when none is of a value.
Scalar precisionOf(llvm::ArrayRef<Operand> operands) {
  std::optional<Scalar> ofValues;
  Scalar ofAll = Scalar::Fixed;
  for (const Operand &operand : operands)
    for (const Lane &lane : operand) {
      ofAll = std::max(ofAll, lane.scalar());
      if (lane.isValue())
        ofValues = std::max(ofValues.value_or(Scalar::Fixed), lane.scalar());
    }
  return ofValues.value_or(ofAll);
}

bool isPack(Op op) { return op >= Op::Pack2Half && op <= Op::Pack4UByte; }

} // namespace

Scalar inferScalar(Op op, llvm::ArrayRef<Operand> operands) {
  if (infoOf(op).result == OpInfo::Result::Bool)
    return Scalar::Bool;
  if (isPack(op))
    return Scalar::Float;
  if (op == Op::Select)
    operands = operands.drop_front();
  Scalar first = operands.front().scalar();
  return isReal(first) ? precisionOf(operands) : first;
}

void Builder::standInFor(const Instruction &instruction) {
  range = instruction.range;
  isExact = instruction.isExact;
  // A lookup's precision is that of its texel, and not of its coordinates.
  if (infoOf(instruction.op).shape != OpInfo::Shape::Special && isReal(instruction.result()->type.scalar))
    precision = instruction.result()->type.scalar;
}

Operand Builder::op(Op op, llvm::ArrayRef<Operand> operands) {
  Scalar result = inferScalar(op, operands);
  return this->op(op, isReal(result) ? std::max(result, precision) : result, operands);
}

Operand Builder::op(Op op, Scalar result, llvm::ArrayRef<Operand> operands) {
  unsigned width = 0;
  for (const Operand &operand : operands)
    width = std::max(width, operand.size());

  llvm::SmallVector<Operand, 3> widened(operands);
  if (isLaneWise(op))
    for (Operand &operand : widened)
      if (operand.size() == 1)
        operand = Operand::splat(operand[0], width);

  if (std::ranges::all_of(widened, &Operand::isLiteral) && (foldsAll || !dependsOnMachine(op, result, widened)))
    return fold(op, result, widened);
  Instruction &instruction = append(op, widened);
  instruction.isExact = isExact && isReal(result);
  return module.createResult(instruction, {result, resultLanes(op, width)});
}

Operand Builder::dot(const Operand &a, const Operand &b) {
  if (a.size() > 1 && a.size() == b.size() && isReal(a.scalar()))
    return op(Op::Dot, {a, b});
  Operand products = mul(a, b);
  Operand sum = products[0];
  for (unsigned i = 1; i < products.size(); ++i)
    sum = add(sum, products[i]);
  return sum;
}

Operand Builder::convert(const Operand &a, Scalar to) {
  return isCompatible(a.scalar(), to) ? a : op(Op::Convert, to, {a});
}

Operand Builder::load(const Access &access, llvm::ArrayRef<Operand> indices) {
  Instruction &instruction = append(Op::Load, indices);
  instruction.access = access;
  return module.createResult(instruction, access.variable->rows[access.row].type);
}

Operand Builder::load(Variable *variable, unsigned row) { return load(Access{.variable = variable, .row = row}); }

void Builder::store(const Access &access, const Operand &row, unsigned writeMask, llvm::ArrayRef<Operand> indices) {
  Instruction &instruction = append(Op::Store, {row});
  instruction.operands.append(indices.begin(), indices.end());
  instruction.access = access;
  instruction.writeMask = writeMask;
}

void Builder::store(Variable *variable, unsigned row, const Operand &value) {
  store(Access{.variable = variable, .row = row}, value, (1U << value.size()) - 1);
}

Operand Builder::texture(const TextureForm &form, Scalar result, llvm::ArrayRef<Operand> operands) {
  Instruction &instruction = append(Op::Texture, operands);
  instruction.texture = form;
  return module.createResult(instruction, {result, maxLanes});
}

Instruction &Builder::call(Function &callee, llvm::ArrayRef<Operand> arguments) {
  Instruction &instruction = append(Op::Call, arguments);
  instruction.callee = &callee;
  for (Type type : callee.resultTypes)
    module.createResult(instruction, type);
  return instruction;
}

Instruction &Builder::createIf(Lane condition) {
  Instruction &instruction = append(Op::If, {Operand(condition)});
  instruction.regions.resize(2);
  return instruction;
}

Instruction &Builder::createLoop(llvm::ArrayRef<Operand> initialValues) {
  Instruction &loop = append(Op::Loop, initialValues);
  loop.regions.resize(1);
  for (const Operand &initial : initialValues)
    module.createParameter(loop.body(), &loop, initial.type());
  return loop;
}

Instruction &Builder::append(Op op, llvm::ArrayRef<Operand> operands) {
  Instruction *instruction = module.createInstruction(op, range);
  instruction->operands.assign(operands.begin(), operands.end());
  region->instructions.push_back(instruction);
  return *instruction;
}

} // namespace facet::ir
