// The profiles of Direct3D 9.
#include "microcode/binding_tables.h"
#include "microcode/profiles/families.h"

namespace facet::microcode {
namespace {

using enum Opcode;
using enum Capability;
using enum TextureTarget;
using Kind = Semantic::Kind;
using Opcodes = EnumSet<Opcode>;
using Capabilities = EnumSet<Capability>;

// Before model 3, all that passes from a vertex shader to a pixel shader has a register of its own.
constexpr VaryingBinding namedVertexOutputs[] = {
    {{Kind::Position}, 1, "oPos", "HPOS"},  {{Kind::Color}, 2, "oD{}", "COL{}"},
    {{Kind::TexCoord}, 8, "oT{}", "TEX{}"}, {{Kind::Fog}, 1, "oFog", "FOGC"},
    {{Kind::PointSize}, 1, "oPts", "PSIZ"},
};
constexpr VaryingBinding namedPixelInputs[] = {{{Kind::Color}, 2, "v{}", "COL{}"},
                                               {{Kind::TexCoord}, 8, "t{}", "TEX{}"}};
// In model 1 the colour is what r0 holds at the end, and only texture instructions give a depth.
constexpr VaryingBinding stageInputs[] = {namedPixelInputs[0], {{Kind::TexCoord}, 4, "t{}", "TEX{}"}};
constexpr VaryingBinding phaseInputs[] = {namedPixelInputs[0], {{Kind::TexCoord}, 6, "t{}", "TEX{}"}};
constexpr VaryingBinding model1Outputs[] = {{{Kind::Color}, 1, "r0", "COL"}, {{Kind::Depth}, 1, "depth", "DEPR"}};

constexpr Opcodes everywhere{Add,  Dp3, Dp4, Ex2, Frc, Lg2, M3x2, M3x3, M3x4, M4x3,
                             M4x4, Mad, Max, Min, Mov, Mul, Nop,  Rcp,  Rsq,  Sub};
constexpr Opcodes fromModel2{Abs, Lrp, Nrm, Pow, Scs, Xpd};
constexpr Opcodes staticFlow{Cal, Else, EndIf, EndRep, If, Label, Rep, Ret};
constexpr Opcodes countedLoops{Loop, EndLoop};
constexpr Opcodes dynamicFlow{Brk, Setp};
constexpr Opcodes gradients{Ddx, Ddy, Txd};

constexpr Opcodes vertex1 = everywhere | Opcodes{Dst, Lit, Sge, Slt};
constexpr Opcodes vertex2 = vertex1 | fromModel2 | staticFlow | countedLoops | Opcodes{Arr, Sgn};
constexpr Opcodes pixel1{Add, Cnd, Dp3, Kil, Lrp, Mad, Mov, Mul, Nop, Sub};
constexpr Opcodes pixel11 = pixel1 | Opcodes{TexStage,   TexCoord,   TexBem,     TexBemL,    TexReg2Ar,   TexReg2Gb,
                                             TexM3x2Pad, TexM3x2Tex, TexM3x3Pad, TexM3x3Tex, TexM3x3Spec, TexM3x3VSpec};
constexpr Opcodes pixel12 = pixel11 | Opcodes{CmpGe, Dp4, TexReg2Rgb, TexDp3, TexDp3Tex, TexM3x3};
constexpr Opcodes pixel14 = pixel1 | Opcodes{Bem, CmpGe, Dp4, Phase, Tex, TexCrd, TexDepth};
constexpr Opcodes pixel2 = everywhere | fromModel2 | Opcodes{CmpGe, Dp2a, Kil, Tex, Txb, Txp};
constexpr Opcodes pixel2x = pixel2 | gradients | staticFlow | dynamicFlow;

constexpr Capabilities comparisons{CompareAndBranch, Predication};
constexpr Capabilities branching = comparisons | Capabilities{Branches, Loops};
constexpr Capabilities model3 = branching | Capabilities{AbsoluteModifier, ArbitrarySwizzles, IndexedVaryings,
                                                         SamplerSwizzles,  Saturation,        StaticFlow};

constexpr Profile direct3d(Profile row) {
  row.family = Family::Direct3D;
  row.dialect = Dialect::Direct3D9;
  row.header = row.name;
  row.arithmetic = {.zeroAbsorbs = true, .absoluteRoots = true};
  Limits &limits = row.limits;
  limits.constantReads = limits.inputReads = 1;
  if (limits.textureUnits != 0)
    row.textureTargets = {Tex2D, Tex3D, Cube};
  if (limits.loopDepth != 0) {
    limits.intConstants = limits.boolConstants = 16;
    limits.loopCount = 255;
    limits.callDepth = limits.loopDepth;
  }
  return row;
}

constexpr Profile vertexShader(Profile row) {
  row.stage = Stage::Vertex;
  row.capabilities = row.capabilities | Capabilities{ArbitrarySwizzles, IndexedConstants};
  row.limits.addressRegisters = 1;
  row.limits.inputs = 16;
  row.inputBindings = tables::d3dVertexInputs;
  if (row.outputBindings.empty()) {
    row.outputBindings = namedVertexOutputs;
    row.limits.outputs = 13;
  }
  return direct3d(row);
}

constexpr Profile pixelShader(Profile row) {
  row.stage = Stage::Pixel;
  row.capabilities = row.capabilities | Capabilities{CentroidInputs, HalfPrecision, KillOperand, Saturation};
  row.limits.inputs = 10;
  row.limits.outputs = 5;
  row.limits.drawBuffers = 4;
  row.limits.textureUnits = 16;
  row.outputBindings = tables::d3dPixelOutputs;
  return direct3d(row);
}

/// The limits on arithmetic and texture instructions hold for each phase. The range is the least that a device may
/// have.
constexpr Profile pixelShader1(std::string_view name, std::string_view description, Opcodes opcodes) {
  const bool phased = opcodes.contains(Phase);
  const unsigned units = phased ? 6 : 4;
  const size_t outputs = phased || opcodes.contains(TexM3x2Depth) ? 2 : 1;
  Profile row = direct3d({.name = name,
                          .description = description,
                          .stage = Stage::Pixel,
                          .opcodes = opcodes,
                          .capabilities = {phased ? Phases : TextureShaders, KillOperand, Saturation},
                          .limits = {.instructions = (8 + units) * (phased ? 2 : 1),
                                     .temporaries = phased ? 6U : 2U,
                                     .constants = 8,
                                     .inputs = 2 + units,
                                     .outputs = static_cast<unsigned>(outputs),
                                     .textureUnits = units,
                                     .arithmeticInstructions = 8,
                                     .textureInstructions = units,
                                     .valueRange = phased ? 8U : 1U},
                          .inputBindings = std::span(phased ? phaseInputs : stageInputs),
                          .outputBindings = std::span(model1Outputs).first(outputs)});
  row.limits.constantReads = row.limits.inputReads = 2;
  return row;
}

// A device of model 3 has from 512 to 32768 instruction slots.
constexpr Profile profiles[] = {
    vertexShader({.name = "vs_1_1",
                  .description = "Direct3D 8 and 9 vertex shader model 1.1",
                  .opcodes = vertex1 | Opcodes{Arl, Exp, Log},
                  .capabilities = {DefinedLanes},
                  .limits = {.instructions = 128, .temporaries = 12, .constants = 96}}),
    vertexShader({.name = "vs_2_0",
                  .description = "Direct3D 9 vertex shader model 2",
                  .opcodes = vertex2,
                  .capabilities = {SincosConstants, StaticFlow, VectorAddress},
                  .limits = {.instructions = 256,
                             .temporaries = 12,
                             .constants = 256,
                             .branchDepth = 16,
                             .loopDepth = 1,
                             .staticFlowInstructions = 16}}),
    vertexShader({.name = "vs_2_x",
                  .description = "Direct3D 9 vertex shader model 2, extended",
                  .opcodes = vertex2 | dynamicFlow,
                  .capabilities = branching | Capabilities{SincosConstants, StaticFlow, VectorAddress},
                  .limits = {.instructions = 256,
                             .temporaries = 12,
                             .constants = 256,
                             .branchDepth = 24,
                             .loopDepth = 4,
                             .staticFlowInstructions = 16}}),
    vertexShader({.name = "vs_3_0",
                  .description = "Direct3D 9 vertex shader model 3",
                  .opcodes = vertex2 | dynamicFlow | Opcodes{Txl},
                  .capabilities = model3 | Capabilities{VectorAddress},
                  .limits = {.instructions = 32768,
                             .temporaries = 32,
                             .constants = 256,
                             .outputs = 12,
                             .textureUnits = 4,
                             .branchDepth = 24,
                             .loopDepth = 4},
                  .outputBindings = tables::d3dUsages}),
    pixelShader1("ps_1_1", "Direct3D 8 and 9 pixel shader model 1.1", pixel11),
    pixelShader1("ps_1_2", "Direct3D 8 and 9 pixel shader model 1.2", pixel12),
    pixelShader1("ps_1_3", "Direct3D 8 and 9 pixel shader model 1.3", pixel12 | Opcodes{TexM3x2Depth}),
    pixelShader1("ps_1_4", "Direct3D 8 and 9 pixel shader model 1.4", pixel14),
    pixelShader({.name = "ps_2_0",
                 .description = "Direct3D 9 pixel shader model 2",
                 .opcodes = pixel2,
                 .capabilities = {DefinedLanes, OutputsByMove, SincosConstants},
                 .limits = {.instructions = 96,
                            .temporaries = 12,
                            .constants = 32,
                            .arithmeticInstructions = 64,
                            .textureInstructions = 32,
                            .dependentReads = 4},
                 .inputBindings = namedPixelInputs}),
    // Flow control is optional in ps_2_x, and the first devices had none. So a listing may use it, but the compiler
    // does not.
    pixelShader(
        {.name = "ps_2_x",
         .description = "Direct3D 9 pixel shader model 2, extended",
         .opcodes = pixel2x,
         .capabilities = comparisons | Capabilities{ArbitrarySwizzles, ConvergentQuads, OutputsByMove, SincosConstants},
         .limits = {.instructions = 512, .temporaries = 32, .constants = 32, .branchDepth = 24, .loopDepth = 4},
         .inputBindings = namedPixelInputs}),
    pixelShader(
        {.name = "ps_3_0",
         .description = "Direct3D 9 pixel shader model 3",
         .opcodes = pixel2x | countedLoops | Opcodes{Txl},
         .capabilities = model3 | Capabilities{ConvergentQuads},
         .limits = {.instructions = 32768, .temporaries = 32, .constants = 224, .branchDepth = 24, .loopDepth = 4},
         .inputBindings = tables::ps3Inputs}),
};

} // namespace

std::span<const Profile> d3dProfiles() { return profiles; }

} // namespace facet::microcode
