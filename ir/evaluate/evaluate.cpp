#include "ir/evaluate.h"

#include "ir/evaluate/assembler.h"
#include "ir/fold.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::ir {
namespace {

using Operands = llvm::SmallVector<Operand, 4>;
using Status = Evaluation::Status;

/// Returns the lanes of `value` as a literal of `type`. Those that it lacks are undefined.
Operand coerce(const Operand &value, Type type) {
  Operand result = Operand::undefined(type);
  for (unsigned i = 0; i < std::min(value.size(), type.lanes); ++i)
    if (value[i].isLiteral())
      result[i] = value[i].scalar() == type.scalar ? value[i] : foldLane(Op::Convert, type.scalar, {value[i]});
  return result;
}

/// Returns nothing when an index is undefined or out of range.
std::optional<unsigned> rowReached(const Access &access, llvm::ArrayRef<Operand> indices) {
  unsigned row = access.row;
  for (auto [dimension, index] : llvm::zip_equal(access.dimensions, indices)) {
    double number = index[0].isLiteral() ? index[0].asNumber() : -1;
    if (std::isnan(number) || number < 0 || number >= dimension.count)
      return std::nullopt;
    row += dimension.stride * static_cast<unsigned>(number);
  }
  return row;
}

Attributes attributesOf(const Instruction &instruction, llvm::ArrayRef<Operand> operands) {
  Attributes attributes;
  for (auto [semantic, value] : llvm::zip_equal(instruction.semantics, operands))
    attributes[semantic] = value;
  return attributes;
}

/// Keeps its own stack, since a chain of calls may be longer than the host's stack allows.
class Evaluator {
public:
  Evaluator(const Module &module, const Environment &environment)
      : module(module), environment(environment), assembler(module, environment.flatRule), values(module.valueCount()),
        memory(module.variableCount()) {}

  Evaluation run() {
    frames.push_back({&module.entry->body, nullptr});
    for (uint64_t steps = 0; !frames.empty(); ++steps) {
      const Instruction &instruction = *frames.back().region->instructions[frames.back().next++];
      result.status = steps < environment.budget ? execute(instruction) : Status::OutOfBudget;
      if (result.status != Status::Finished) {
        result.stoppedAt = &instruction;
        break;
      }
    }
    for (const Variable *variable : module.variables)
      for (unsigned row = 0; variable->storage == Storage::Output && row < variable->rows.size(); ++row)
        result.outputs.push_back({variable, row, loadRow(*variable, row)});
    return std::move(result);
  }

private:
  struct Frame {
    const Region *region;
    /// The `if`, `loop` or `call` that entered the region. Null for the entry.
    const Instruction *owner;
    size_t next = 0;
  };

  Status execute(const Instruction &instruction) {
    Operands operands = readOperands(instruction);
    switch (instruction.op) {
    case Op::Store: return store(instruction, operands);
    case Op::If: return branch(instruction, operands[0][0]);
    case Op::Discard: return discard(operands[0]);
    case Op::Load: define(instruction, load(instruction.access, operands)); break;
    case Op::Texture: define(instruction, sample(instruction.texture, operands)); break;
    case Op::Call: call(instruction, operands); break;
    case Op::Emit: emit(attributesOf(instruction, operands)); break;
    case Op::Flat: assembler.setFlat(attributesOf(instruction, operands)); break;
    case Op::Restart: assembler.restart(); break;
    case Op::Loop: enter(instruction.body(), instruction, operands); break;
    case Op::Yield: leave(Op::If, operands); break;
    case Op::Break: leave(Op::Loop, operands); break;
    case Op::Return: leave(Op::Call, operands); break;
    case Op::Continue: repeat(operands); break;
    default: define(instruction, foldKnownLanes(instruction.op, instruction.result()->type.scalar, operands)); break;
    }
    return Status::Finished;
  }

  Operands readOperands(const Instruction &instruction) const {
    Operands operands(instruction.operands.begin(), instruction.operands.end());
    for (Operand &operand : operands)
      for (Lane &lane : operand)
        if (lane.isValue())
          lane = values[lane.value()->id][lane.index()];
    return operands;
  }

  void define(const Instruction &instruction, const Operand &value) {
    values[instruction.result()->id] = coerce(value, instruction.result()->type);
  }

  void bind(llvm::ArrayRef<Value *> targets, llvm::ArrayRef<Operand> operands) {
    for (auto [target, value] : llvm::zip_equal(targets, operands))
      values[target->id] = value;
  }

  void enter(const Region &region, const Instruction &owner, llvm::ArrayRef<Operand> arguments) {
    bind(region.parameters, arguments);
    frames.push_back({&region, &owner});
  }

  /// Leaves regions up to the innermost that an instruction of this kind entered, and returns that instruction.
  const Instruction *unwindTo(Op op) {
    const Instruction *owner = nullptr;
    do {
      owner = frames.back().owner;
      frames.pop_back();
    } while (owner && owner->op != op);
    return owner;
  }

  void leave(Op op, llvm::ArrayRef<Operand> operands) {
    if (const Instruction *owner = unwindTo(op))
      bind(owner->results, operands);
  }

  void repeat(llvm::ArrayRef<Operand> operands) {
    const Instruction &loop = *unwindTo(Op::Loop);
    enter(loop.body(), loop, operands);
  }

  Status branch(const Instruction &instruction, Lane condition) {
    if (condition.isUndefined())
      return Status::Undefined;
    enter(condition.bits() != 0 ? instruction.thenRegion() : instruction.elseRegion(), instruction, {});
    return Status::Finished;
  }

  static Status discard(const Operand &conditions) {
    if (llvm::is_contained(conditions, Lane::boolean(true)))
      return Status::Discarded;
    return conditions.isLiteral() ? Status::Finished : Status::Undefined;
  }

  void call(const Instruction &instruction, llvm::ArrayRef<Operand> arguments) {
    for (const Variable *local : std::exchange(writtenLocals[instruction.callee], {}))
      memory[local->id].clear();
    enter(instruction.callee->body, instruction, arguments);
  }

  const Function *currentFunction() const {
    for (const Frame &frame : llvm::reverse(frames))
      if (frame.owner && frame.owner->op == Op::Call)
        return frame.owner->callee;
    return module.entry;
  }

  Operand loadRow(const Variable &variable, unsigned row) const {
    Type type = variable.rows[row].type;
    if (variable.storage == Storage::Constant)
      return variable.contents[row];
    if (variable.isReadOnly())
      return coerce(environment.read ? environment.read(variable, row) : Operand(), type);
    return coerce(memory[variable.id].empty() ? Operand() : memory[variable.id][row], type);
  }

  Operand load(const Access &access, llvm::ArrayRef<Operand> indices) const {
    std::optional<unsigned> row = rowReached(access, indices);
    return row ? loadRow(*access.variable, *row) : Operand();
  }

  Status store(const Instruction &instruction, llvm::ArrayRef<Operand> operands) {
    std::optional<unsigned> row = rowReached(instruction.access, operands.drop_front());
    if (!row)
      return Status::Undefined;
    const Variable &variable = *instruction.access.variable;
    std::vector<Operand> &rows = memory[variable.id];
    if (rows.empty()) {
      rows.assign(variable.rows.size(), Operand::splat(Lane(), maxLanes));
      if (variable.storage == Storage::Local)
        writtenLocals[currentFunction()].push_back(&variable);
    }
    for (unsigned lane = 0; lane < operands[0].size(); ++lane)
      if (instruction.writeMask >> lane & 1)
        rows[*row][lane] = operands[0][lane];
    return Status::Finished;
  }

  Operand sample(const TextureForm &form, llvm::ArrayRef<Operand> operands) const {
    bool isDefined =
        environment.texture && llvm::all_of(operands, [](const Operand &each) { return each.isLiteral(); });
    return isDefined ? environment.texture(form, operands) : Operand();
  }

  void emit(const Attributes &attributes) {
    ++result.emittedVertices;
    if (std::optional<AssembledPrimitive> primitive = assembler.emit(attributes))
      result.primitives.push_back(std::move(*primitive));
  }

  const Module &module;
  const Environment &environment;
  PrimitiveAssembler assembler;
  std::vector<Frame> frames;
  /// There is no recursion, so one place for each value and variable is enough.
  std::vector<Operand> values;
  /// Empty for a variable that is wholly undefined.
  std::vector<std::vector<Operand>> memory;
  llvm::DenseMap<const Function *, std::vector<const Variable *>> writtenLocals;
  Evaluation result;
};

} // namespace

Evaluation evaluate(const Module &module, const Environment &environment) {
  return Evaluator(module, environment).run();
}

} // namespace facet::ir
