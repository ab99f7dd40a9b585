// What the parser, validator, executor and code generators all know of pixel shader model 1.
#pragma once

#include "microcode/program.h"

#include <cstddef>
#include <span>

namespace facet::microcode::d3d {

/// The write masks of the two pipelines.
inline constexpr WriteMask colorLanes = 0x7, alphaLane = 0x8;
/// The other choice of three coordinates that ps_1_4 has.
inline constexpr Swizzle xywSwizzle{0, 1, 3, 3};

inline bool isPixelModel1(const Profile &profile) {
  return profile.family == Family::Direct3D && profile.hasTextureStages();
}

/// Says whether it is one of the tex* instructions, which come before the arithmetic of their phase.
bool isAddressing(Opcode opcode);
/// Returns the number of an instruction's stage, which is that of its first operand.
unsigned stageOf(const Instruction &instruction);
/// Returns the lanes of its register that a source needs.
WriteMask model1Lanes(const Instruction &instruction, const Source &source);
/// Says whether a source can negate what an instruction with _sat has written, which ps_1_1 cannot.
inline bool negatesSaturated(const Profile &profile) { return profile.has(Opcode::CmpGe); }

/// Calls `read` and `write` with each instruction, in the order in which they happen: both of a co-issued pair read
/// before either writes.
template <typename Read, typename Write> void forEachStep(std::span<const Instruction> all, Read read, Write write) {
  for (size_t i = 0; i < all.size(); ++i) {
    if (!all[i].coissued)
      read(all[i]);
    if (i + 1 < all.size() && all[i + 1].coissued)
      read(all[i + 1]);
    write(all[i]);
  }
}

/// Returns the Input register that stands for a set of texture coordinates. They follow v0 and v1.
constexpr unsigned coordinateInput(unsigned set) { return 2 + set; }

/// Before ps_1_4, whether `tex` divides by q is state that the application sets (D3DTTFF_PROJECTED). A program says
/// that it counts on this in a `//projected` line.
void markProjected(Program &program, unsigned stage);
bool isProjected(const Program &program, unsigned stage);

/// Model 1 declares nothing. This makes the varyings, samplers and count of constants that the instructions imply, and
/// gives each lookup its texture. A sampler's target comes from its parameter, or else from the instruction.
void declareImplied(Program &program);

} // namespace facet::microcode::d3d
