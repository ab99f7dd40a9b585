#include "backends/nv/flow.h"

namespace facet::backends::nv {
namespace {

using microcode::Comparison;
using microcode::Condition;
using microcode::DataType;
using microcode::Opcode;

class NvFlowWriter final : public FlowWriter {
public:
  explicit NvFlowWriter(Emitter &emitter) : emitter(emitter) {}

  Condition guard(const Test &test) override { return guard(test, /*willBeInverted=*/false); }

  Condition guard(const Test &given, bool willBeInverted) {
    Test test = isZero(given.left) ? given.mirrored() : given;
    // A NaN fails both an ordering and its opposite, so the ordering must first be made 0 or 1.
    const bool needsTruth = willBeInverted && test.comparison != Comparison::Eq && test.comparison != Comparison::Ne;
    auto width = static_cast<unsigned>(test.left.size());
    Reads codes = emitter.fixed({}, width);
    Condition condition{.kind = Condition::Kind::ConditionCode, .test = Comparison::Ne};
    for (unsigned lane = width; lane < 4; ++lane)
      condition.swizzle[lane] = condition.swizzle[width - 1];

    // The codes are a comparison with zero already, but a signed one.
    if (isZero(test.right) && test.type != DataType::Unsigned && !needsTruth) {
      emitter.laneWiseInto(codes, {.opcode = Opcode::Mov, .type = test.type, .setsCondition = 0}, {test.left});
      condition.test = test.comparison;
    } else if (!emitter.profile.has(test.setOpcode()) && !emitter.profile.has(test.mirrored().setOpcode())) {
      emitter.laneWiseInto(codes, {.opcode = Opcode::Add, .setsCondition = 0}, {test.left, negated(test.right)});
      condition.test = test.comparison;
    } else {
      test = emitter.profile.has(test.setOpcode()) ? test : test.mirrored();
      emitter.laneWiseInto(codes, {.opcode = test.setOpcode(), .type = test.type, .setsCondition = 0},
                           {test.left, test.right});
    }
    return condition;
  }

  void branch(Opcode opcode, const Test &test) override {
    // A machine with jumps takes the opposite test to jump past the arm.
    const bool willBeInverted = opcode == Opcode::If && emitter.profile.has(Opcode::Bra);
    emitter.whole({.opcode = opcode, .condition = guard(test, willBeInverted)}, 0);
  }

  void kill(const Test &test) override {
    std::optional<Reads> operand = test.asSignTest(Comparison::Lt);
    if (!operand || !emitter.profile.has(microcode::Capability::KillOperand))
      return branch(Opcode::Kil, test);
    operand->resize(4, Read(operand->back()));
    emitter.whole({.opcode = Opcode::Kil}, 0, {*operand});
  }

  void beginLoop(std::optional<unsigned> count) override {
    if (!count)
      emitter.whole({.opcode = Opcode::Rep}, 0);
    else if (emitter.profile.has(microcode::Capability::Integers))
      emitter.whole({.opcode = Opcode::Rep, .type = DataType::Signed}, 0, {{Read::literal(*count)}});
    else
      emitter.whole({.opcode = Opcode::Rep}, 0, {{Read::real(static_cast<float>(*count))}});
  }

private:
  Emitter &emitter;
};

} // namespace

std::unique_ptr<FlowWriter> makeFlowWriter(Emitter &emitter) { return std::make_unique<NvFlowWriter>(emitter); }

} // namespace facet::backends::nv
