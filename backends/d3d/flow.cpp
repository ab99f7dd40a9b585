#include "backends/d3d/flow.h"

#include <llvm/ADT/STLExtras.h>

#include <vector>

namespace facet::backends::d3d {
namespace {

using microcode::Comparison;
using microcode::Condition;
using microcode::Opcode;
using microcode::RegisterFile;

class D3dFlowWriter final : public FlowWriter {
public:
  D3dFlowWriter(Emitter &emitter, microcode::Program &program) : emitter(emitter), program(program) {}

  Condition guard(const Test &test) override {
    Reads predicate = emitter.fixed({.file = RegisterFile::Predicate}, static_cast<unsigned>(test.left.size()));
    emitter.laneWiseInto(predicate, {.opcode = Opcode::Setp, .comparison = test.comparison}, {test.left, test.right});
    return {.kind = Condition::Kind::Predicate, .test = Comparison::Ne};
  }

  void branch(Opcode opcode, const Test &test) override {
    emitter.whole({.opcode = opcode, .comparison = test.comparison}, 0, {test.left, test.right});
  }

  void kill(const Test &test) override {
    Reads operand = test.asSignTest(Comparison::Lt).value_or(Reads{Read::real(-1)});
    operand.resize(4, Read(operand.back()));
    // In straight code a second test of one value does nothing, but it would count as a dependent read.
    if (program.profile.limits.dependentReads != 0) {
      if (llvm::is_contained(tested, operand))
        return;
      tested.push_back(operand);
    }
    emitter.whole({.opcode = Opcode::Kil}, 0, {operand});
  }

  void beginLoop(std::optional<unsigned> count) override {
    microcode::Register counter{.file = RegisterFile::IntConstant,
                                .index = integerConstant({count.value_or(program.profile.limits.loopCount), 0, 0, 0})};
    emitter.whole({.opcode = Opcode::Rep}, 0, {emitter.fixed(counter, 4)});
  }

private:
  int integerConstant(microcode::Vector value) {
    unsigned next = 0;
    for (const microcode::Parameter &parameter : program.parameters)
      if (parameter.file == RegisterFile::IntConstant)
        next = std::max(next, parameter.registers.first + parameter.registers.count);
    for (const microcode::Constant &constant : program.constants) {
      if (constant.file != RegisterFile::IntConstant)
        continue;
      if (constant.value == value)
        return static_cast<int>(constant.index);
      next = constant.index + 1;
    }
    program.constants.push_back({RegisterFile::IntConstant, next, value, microcode::DataType::Signed});
    return static_cast<int>(next);
  }

  Emitter &emitter;
  microcode::Program &program;
  std::vector<Reads> tested;
};

} // namespace

std::unique_ptr<FlowWriter> makeFlowWriter(Emitter &emitter, microcode::Program &program) {
  return std::make_unique<D3dFlowWriter>(emitter, program);
}

} // namespace facet::backends::d3d
