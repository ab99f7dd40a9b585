// Blocks, labels and calls.
#include "microcode/text/spelling.h"
#include "microcode/validate/validator.h"

#include <algorithm>
#include <map>
#include <utility>

namespace facet::microcode::validation {
namespace {

using enum Opcode;

Opcode closerOf(Opcode opener) {
  if (opener == If)
    return EndIf;
  return opener == Rep ? EndRep : EndLoop;
}

bool usesLoopCounter(const Instruction &instruction) {
  bool uses = false;
  forEachRegister(instruction, [&](const Register &reg) {
    uses |= reg.relative && reg.relative->file == RegisterFile::LoopCounter;
  });
  return uses;
}

/// A kind of nesting that has a limit of its own.
struct Nesting {
  std::string_view resource;
  unsigned Limits::*limit;
};
enum NestingKind : uint8_t { Branching, StaticBranching, Looping, Calling };
constexpr Nesting nestings[] = {{"nested branches", &Limits::branchDepth},
                                {"nested static branches", &Limits::branchDepth},
                                {"nested loops", &Limits::loopDepth},
                                {"nested calls", &Limits::callDepth}};
using Depths = std::array<unsigned, std::size(nestings)>;

NestingKind nestingOf(const Instruction &opener) {
  if (opener.opcode != If)
    return Looping;
  return opener.condition.kind == Condition::Kind::BoolConstant ? StaticBranching : Branching;
}

/// The greatest depth of one kind of nesting, and the first place where it is reached.
struct Depth {
  unsigned most = 0;
  SourceRange range;
};

class FlowChecker {
public:
  explicit FlowChecker(Validator &validator) : validator(validator), profile(validator.profile) {}

  void run() {
    const std::vector<Instruction> &instructions = validator.program.instructions;
    for (size_t i = 0; i < instructions.size(); ++i) {
      if (profile.has(instructions[i].opcode))
        visit(instructions[i], i);
      depthsAt.push_back(depths);
    }
    for (const Block &block : blocks)
      validator.error(codes::badFlow, block.opener->range, "this {} has no {}", nameOf(block.opener->opcode),
                      nameOf(closerOf(block.opener->opcode)));
    if (!labels.empty())
      requireReturnBefore(instructions.size());
    for (size_t i = 0; i < instructions.size(); ++i)
      checkTarget(instructions[i], i);
    for (NestingKind kind : {Calling, Branching, StaticBranching, Looping}) {
      Depth depth = deepest(kind);
      validator.checkLimit(nestings[kind].resource, depth.most, validator.limits.*nestings[kind].limit, depth.range);
    }
    if (unsigned available = validator.limits.staticFlowInstructions; staticFlow.size() > available && available != 0)
      validator.checkLimit("static flow instructions", staticFlow.size(), available, staticFlow[available]);
  }

private:
  struct Block {
    const Instruction *opener;
    /// How many returns had been seen when it opened.
    unsigned returnsBefore;
    bool hasElse = false;
    bool hasBreak = false;
  };

  std::string_view nameOf(Opcode opcode) const { return mnemonic(profile, opcode); }

  void visit(const Instruction &instruction, size_t position) {
    Opcode opcode = instruction.opcode;
    if (opcode == If || opcode == Rep || opcode == Loop)
      open(instruction);
    else if (opcode == EndIf || opcode == EndRep || opcode == EndLoop)
      close(instruction);
    else if (opcode == Else)
      visitElse(instruction);
    else if (opcode == Brk || opcode == Cont)
      visitJump(instruction);
    else if (opcode == Label)
      visitLabel(instruction, position);
    else if (opcode == Ret)
      visitReturn(instruction);
    if (isStaticFlow(instruction))
      staticFlow.push_back(instruction.range);
    // A subroutine has the loop counter of its caller.
    if (countedLoops == 0 && labels.empty() && usesLoopCounter(instruction))
      validator.error(codes::badFlow, instruction.range, "the loop counter is used outside a {}", nameOf(Loop));
  }

  bool isStaticFlow(const Instruction &instruction) const {
    Opcode opcode = instruction.opcode;
    if (opcode == If || opcode == Else)
      return !blocks.empty() && nestingOf(*blocks.back().opener) == StaticBranching;
    return opcode == Rep || opcode == Loop ||
           (opcode == Cal && instruction.condition.kind != Condition::Kind::Predicate);
  }

  void open(const Instruction &instruction) {
    if (instruction.opcode != If)
      loops.push_back(blocks.size());
    countedLoops += instruction.opcode == Loop ? 1 : 0;
    blocks.push_back({&instruction, returns});
    ++depths[nestingOf(instruction)];
  }

  void close(const Instruction &instruction) {
    if (blocks.empty())
      return validator.error(codes::badFlow, instruction.range, "this {} closes nothing", nameOf(instruction.opcode));
    Block block = blocks.back();
    Opcode opener = block.opener->opcode;
    blocks.pop_back();
    --depths[nestingOf(*block.opener)];
    if (opener != If)
      loops.pop_back();
    countedLoops -= opener == Loop ? 1 : 0;
    if (instruction.opcode != closerOf(opener))
      validator.error(codes::badFlow, instruction.range, "expected {} to close {}, found {}", nameOf(closerOf(opener)),
                      nameOf(opener), nameOf(instruction.opcode));
    else if (opener == Rep && block.opener->sources.empty() && !block.hasBreak && returns == block.returnsBefore)
      validator.error(codes::badFlow, block.opener->range, "this loop never ends: it has no count, no {} and no {}",
                      nameOf(Brk), nameOf(Ret));
  }

  void visitElse(const Instruction &instruction) {
    if (blocks.empty() || blocks.back().opener->opcode != If || std::exchange(blocks.back().hasElse, true))
      validator.error(codes::badFlow, instruction.range, "this {} has no {} of its own", nameOf(Else), nameOf(If));
  }

  void visitJump(const Instruction &instruction) {
    if (loops.empty())
      validator.error(codes::badFlow, instruction.range, "{} is outside a loop", nameOf(instruction.opcode));
    else if (instruction.opcode == Brk)
      blocks[loops.back()].hasBreak = true;
  }

  void visitLabel(const Instruction &instruction, size_t position) {
    if (!blocks.empty())
      validator.error(codes::badFlow, instruction.range, "a label cannot stand inside a branch or a loop");
    if (!labels.emplace(instruction.label, position).second)
      validator.error(codes::redefinition, instruction.range, "label {} is defined twice", instruction.label);
    requireReturnBefore(position);
  }

  void visitReturn(const Instruction &instruction) {
    ++returns;
    if (profile.dialect == Dialect::Direct3D9 && !blocks.empty())
      validator.error(codes::badFlow, instruction.range, "{} cannot stand inside a branch or a loop", nameOf(Ret));
  }

  /// In Direct3D, a program with subroutines ends each of them, and its main part, with ret.
  void requireReturnBefore(size_t position) {
    const std::vector<Instruction> &instructions = validator.program.instructions;
    if (profile.family == Family::Direct3D && (position == 0 || instructions[position - 1].opcode != Ret))
      validator.error(codes::badFlow, instructions[position == 0 ? 0 : position - 1].range,
                      "in a program with subroutines, each part must end with {}", nameOf(Ret));
  }

  void checkTarget(const Instruction &instruction, size_t position) {
    if (instruction.opcode != Cal && instruction.opcode != Bra)
      return;
    auto target = labels.find(instruction.label);
    if (target == labels.end())
      validator.error(codes::unknownName, instruction.range, "label {} is not defined", instruction.label);
    else if (instruction.opcode == Cal && !profile.has(Capability::Recursion) && target->second < position)
      validator.error(codes::badFlow, instruction.range, "in profile {} a subroutine must come after its callers",
                      profile.name);
  }

  /// A subroutine goes on from the depth of its caller. Without recursion calls go forward, so one pass from the end
  /// finds how deep each subroutine goes. With it, each is measured by itself.
  Depth deepest(NestingKind kind) const {
    const std::vector<Instruction> &instructions = validator.program.instructions;
    bool followsCalls = !profile.has(Capability::Recursion);
    std::map<unsigned, unsigned> depthBelow;
    Depth ofRoutine;
    Depth ofProgram;
    for (size_t i = instructions.size(); i-- > 0;) {
      const Instruction &instruction = instructions[i];
      unsigned depth = depthsAt[i][kind];
      if (instruction.opcode == Cal && followsCalls && profile.has(Cal)) {
        bool nests = kind == Calling || (kind == Branching && instruction.condition.kind == Condition::Kind::Predicate);
        depth += depthBelow[instruction.label] + (nests ? 1 : 0);
      }
      for (Depth *record : {&ofRoutine, &ofProgram})
        if (depth >= record->most)
          *record = {depth, instruction.range};
      if (instruction.opcode == Label)
        depthBelow[instruction.label] = std::exchange(ofRoutine, {}).most;
    }
    return ofProgram;
  }

  Validator &validator;
  const Profile &profile;
  std::vector<Block> blocks;
  /// Which of the open blocks are loops.
  std::vector<size_t> loops;
  /// The open blocks that have a loop counter.
  unsigned countedLoops = 0;
  unsigned returns = 0;
  /// The position of each label.
  std::map<unsigned, size_t> labels;
  Depths depths{};
  /// The depths after each instruction, within its own routine.
  std::vector<Depths> depthsAt;
  std::vector<SourceRange> staticFlow;
};

} // namespace

void checkFlow(Validator &validator) { FlowChecker(validator).run(); }

} // namespace facet::microcode::validation
