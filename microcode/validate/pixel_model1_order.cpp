// How the instructions of pixel shader model 1 may follow each other: phases, stages, co-issue, and what is defined.
#include "microcode/d3d/model1.h"
#include "microcode/d3d/words.h"
#include "microcode/validate/validator.h"

#include <algorithm>
#include <map>

namespace facet::microcode::validation {
namespace {

using d3d::alphaLane;
using d3d::colorLanes;
using d3d::isAddressing;
using enum Opcode;
using File = RegisterFile;
using Instructions = std::span<const Instruction>;

/// What texbem reads of its source.
constexpr WriteMask offsetLanes = 0x3;

std::string nameOf(const Register &reg) {
  return fmt::format("{}{}", wordFor(d3d::registerFiles, reg.file), reg.index);
}
std::string_view nameOf(Opcode opcode) { return infoOf(opcode).d3dName; }
bool isBump(Opcode opcode) { return opcode == TexBem || opcode == TexBemL; }
bool isPad(Opcode opcode) { return opcode == TexM3x2Pad || opcode == TexM3x3Pad; }

/// Checks the sum of `cost`, and reports it where it first exceeds what is available.
template <typename Cost>
void checkTotal(Validator &validator, Instructions instructions, std::string_view resource, unsigned available,
                Cost cost) {
  unsigned total = 0;
  SourceRange excess;
  for (const Instruction &instruction : instructions) {
    excess = total <= available ? instruction.range : excess;
    total += static_cast<unsigned>(cost(instruction));
  }
  validator.checkLimit(resource, total, available, excess);
}

void checkCounts(Validator &validator) {
  const Instructions all = validator.program.instructions;
  const auto atMost = [&](Opcode opcode, unsigned available) {
    checkTotal(validator, all, fmt::format("{} instructions", nameOf(opcode)), available,
               [opcode](const Instruction &instruction) { return instruction.opcode == opcode; });
  };
  atMost(Phase, 1);
  atMost(Bem, 1);
  atMost(TexDepth, 1);
  if (!validator.profile.has(Capability::Phases))
    atMost(CmpGe, 3);
  checkTotal(validator, all, "reads with _dz", 2, [](const Instruction &instruction) {
    return !instruction.sources.empty() && instruction.sources[0].modifier == SourceModifier::DivideByZ;
  });
  validator.checkLimit("constant registers", registerCount(validator.program, File::Constant),
                       validator.limits.constants, {});
}

void checkPair(Validator &validator, const Instruction *first, const Instruction &second) {
  const auto canPair = [](const Instruction &half) {
    const Opcode opcode = half.opcode;
    return !isAddressing(opcode) && hasDestination(opcode) && opcode != Dp4 && opcode != Bem &&
           (opcode != Dp3 || (half.destination.mask & alphaLane) == 0);
  };
  const auto splits = [](const Instruction &color, const Instruction &alpha) {
    return (color.destination.mask & alphaLane) == 0 && alpha.destination.mask == alphaLane;
  };
  if (!first || first->coissued || !canPair(*first) || !canPair(second))
    validator.error(codes::badOrder, second.range,
                    "'+' must join two arithmetic instructions, of which none is dp4, bem or a dp3 that writes alpha");
  else if (!splits(*first, second) && !splits(second, *first))
    validator.error(codes::badOrder, second.range,
                    "of two co-issued instructions, one must write only color and the other only alpha");
}

void checkPhase(Validator &validator, Instructions phase) {
  const bool phased = validator.profile.has(Capability::Phases);
  const Instruction *previous = nullptr;
  bool inArithmetic = false;
  for (const Instruction &instruction : phase) {
    if (isAddressing(instruction.opcode) && inArithmetic)
      validator.error(codes::badOrder, instruction.range, "{} must come before the arithmetic instructions{}",
                      nameOf(instruction.opcode), phased ? " of its phase" : "");
    inArithmetic |= !isAddressing(instruction.opcode) && instruction.opcode != Nop;
    if (instruction.coissued)
      checkPair(validator, previous, instruction);
    previous = &instruction;
  }
  checkTotal(validator, phase, phased ? "texture instructions in a phase" : "texture instructions",
             validator.limits.textureInstructions, [](const Instruction &each) { return isAddressing(each.opcode); });
  checkTotal(validator, phase, phased ? "arithmetic instruction slots in a phase" : "arithmetic instruction slots",
             validator.limits.arithmeticInstructions, [&](const Instruction &each) {
               return slotCost(validator.profile, each) - (isAddressing(each.opcode) ? 1 : 0);
             });
}

/// Without a marker, the whole program is the second phase.
void checkPlaces(Validator &validator, Instructions first, Instructions second) {
  for (const Instruction &instruction : first)
    if (std::ranges::any_of(instruction.sources, [](const Source &source) { return source.reg.file == File::Input; }))
      validator.error(codes::badOrder, instruction.range, "v0 and v1 cannot be read before 'phase'");
  for (const Instruction &instruction : second)
    if (instruction.opcode == Bem)
      validator.error(codes::badOrder, instruction.range, "bem must come before 'phase'");
}

/// Returns the rows of a matrix product that must stand just before its last.
std::pair<Opcode, unsigned> padsOf(Opcode opcode) {
  constexpr EnumSet<Opcode> thirdRows{TexM3x3, TexM3x3Tex, TexM3x3Spec, TexM3x3VSpec};
  if (opcode == TexM3x2Tex || opcode == TexM3x2Depth)
    return {TexM3x2Pad, 1};
  return {TexM3x3Pad, thirdRows.contains(opcode) ? 2 : 0};
}

void checkStages(Validator &validator) {
  std::optional<unsigned> lastStage;
  std::vector<const Instruction *> pads;
  for (const Instruction &instruction : validator.program.instructions) {
    if (!isAddressing(instruction.opcode))
      continue;
    const unsigned stage = d3d::stageOf(instruction);
    if (lastStage >= stage)
      return validator.error(codes::badOrder, instruction.range, "texture stages must be used once each, in order");
    lastStage = stage;
    if (isPad(instruction.opcode)) {
      pads.push_back(&instruction);
      continue;
    }
    const std::pair<Opcode, unsigned> wanted = padsOf(instruction.opcode);
    if (wanted.second == 0 && !pads.empty())
      break;
    const auto fits = [&](const Instruction *pad) {
      return pad->opcode == wanted.first && d3d::stageOf(*pad) + wanted.second >= stage &&
             pad->sources[0].reg == instruction.sources[0].reg;
    };
    if (pads.size() != wanted.second || !std::ranges::all_of(pads, fits))
      return validator.error(codes::badOrder, instruction.range,
                             "{} needs {} {} of the same source in the stages just before it",
                             nameOf(instruction.opcode), wanted.second, nameOf(wanted.first));
    pads.clear();
  }
  if (!pads.empty())
    validator.error(codes::badOrder, pads.back()->range, "the last row of the matrix must follow this {}",
                    nameOf(pads.back()->opcode));
}

/// A set of coordinates is interpolated once, as xyz or as xyw.
void checkSelectors(Validator &validator) {
  std::map<int, Swizzle> selectors;
  for (const Instruction &instruction : validator.program.instructions) {
    if (instruction.opcode != Tex && instruction.opcode != TexCrd)
      continue;
    const Source &source = instruction.sources[0];
    if (source.reg.file == File::Texture &&
        selectors.emplace(source.reg.index, source.swizzle).first->second != source.swizzle)
      validator.error(codes::badSwizzle, instruction.range, "{} cannot be read both as .xyz and as .xyw",
                      nameOf(source.reg));
  }
}

/// Direct3D refuses a program that reads a lane with no value.
class Definitions {
public:
  explicit Definitions(Validator &validator)
      : validator(validator), phased(validator.profile.has(Capability::Phases)) {}

  void run() {
    d3d::forEachStep(
        validator.program.instructions, [this](const Instruction &instruction) { read(instruction); },
        [this](const Instruction &instruction) { write(instruction); });
    if (const WriteMask missing = allLanes & ~stateOf({File::Temporary}).lanes; missing != 0 && validator.passed())
      validator.error(codes::undefinedRead, {}, "r0 is the output color, but r0{} has no value at the end",
                      d3d::inColors(maskSuffix(missing)));
  }

private:
  struct State {
    WriteMask lanes = 0;
    /// By a texture instruction of this phase.
    bool isLoaded = false;
    /// Nothing has used its red or green since texbem or texbeml has read them.
    bool isConsumed = false;
    bool holdsDepth = false;
  };

  State &stateOf(const Register &reg) { return states[{reg.file, reg.index}]; }

  void read(const Instruction &instruction) {
    if (instruction.opcode == TexDepth)
      read(instruction, instruction.destination.reg, 0x3);
    for (const Source &source : instruction.sources)
      if (source.reg.file == File::Temporary ||
          (source.reg.file == File::Texture && !phased && instruction.opcode != Kil))
        read(instruction, source.reg, d3d::model1Lanes(instruction, source));
  }

  void read(const Instruction &instruction, const Register &reg, WriteMask lanes) {
    State &state = stateOf(reg);
    if (const WriteMask missing = lanes & ~state.lanes)
      validator.error(codes::undefinedRead, instruction.range, "{}{} has no value here{}", nameOf(reg),
                      d3d::inColors(maskSuffix(missing)),
                      missing == alphaLane && inSecondPhase ? "; alpha does not outlast 'phase'" : "");
    else if (state.isLoaded && isAddressing(instruction.opcode))
      validator.error(codes::badOrder, instruction.range, "{} can read {} only if it was written before 'phase'",
                      nameOf(instruction.opcode), nameOf(reg));
    else if (state.isConsumed && !isBump(instruction.opcode) && (lanes == allLanes || isAddressing(instruction.opcode)))
      validator.driverError(codes::badOrder, instruction.range,
                            "once texbem has read {}, only texbem and texbeml can read all of it", nameOf(reg));
    state.isConsumed = isBump(instruction.opcode) || (state.isConsumed && (lanes & offsetLanes) == 0);
  }

  void write(const Instruction &instruction) {
    const Opcode opcode = instruction.opcode;
    if (opcode == Phase) {
      inSecondPhase = true;
      for (auto &[place, state] : states)
        state = {static_cast<WriteMask>(state.lanes & colorLanes)};
    }
    if (!hasDestination(opcode))
      return;
    const Register &reg = instruction.destination.reg;
    State &state = stateOf(reg);
    if (state.holdsDepth)
      validator.error(codes::badOrder, instruction.range, "{} cannot be used once it has given the depth", nameOf(reg));
    else if (state.isLoaded && (opcode == Tex || opcode == TexCrd))
      validator.error(codes::badOrder, instruction.range, "{} is loaded twice in one phase", nameOf(reg));
    if (isPad(opcode) || opcode == TexDepth || opcode == TexM3x2Depth)
      state = {.holdsDepth = !isPad(opcode)};
    else if (isAddressing(opcode))
      state = {instruction.destination.mask, phased};
    else
      state = {.lanes = static_cast<WriteMask>(state.lanes | instruction.destination.mask),
               .isConsumed = state.isConsumed && (instruction.destination.mask & offsetLanes) == 0};
  }

  Validator &validator;
  bool phased;
  bool inSecondPhase = false;
  std::map<std::pair<File, int>, State> states;
};

} // namespace

void checkModel1Order(Validator &validator) {
  const Instructions all = validator.program.instructions;
  const auto marker = std::ranges::find(all, Phase, &Instruction::opcode);
  const Instructions first = marker == all.end() ? Instructions() : Instructions(all.begin(), marker);
  const Instructions second = marker == all.end() ? all : Instructions(marker + 1, all.end());
  checkCounts(validator);
  checkPhase(validator, first);
  checkPhase(validator, second);
  if (marker != all.end() && marker->coissued)
    checkPair(validator, nullptr, *marker);
  if (validator.profile.has(Capability::Phases)) {
    checkPlaces(validator, first, second);
    checkSelectors(validator);
  } else {
    checkStages(validator);
  }
  if (validator.passed())
    Definitions(validator).run();
}

} // namespace facet::microcode::validation
