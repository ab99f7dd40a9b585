// What texture instructions ask of a sampler, by tables X.17 and X.18 of NV_gpu_program4.
#include "runtime-sim/core/lanes.h"
#include "runtime-sim/kernel/texture_lookup.h"

#include <gtest/gtest.h>

namespace facet::sim {
namespace {

using microcode::Opcode;

class TextureLookup : public testing::Test, public TextureSampler {
protected:
  void sample(const TextureRequest &asked, BatchVector &texels) const override {
    request = asked;
    texels = broadcast({64, 32, 1, 0});
  }

  Float4 lookUp(Opcode opcode, microcode::TextureOperand texture, Float4 operand, Stage stage = Stage::Pixel) {
    const microcode::Instruction instruction{.opcode = opcode, .sources = {{}}, .texture = texture};
    const direct::Vec result = direct::TextureUnit().execute(
        Step(instruction), *microcode::findProfile(stage == Stage::Pixel ? "gp4fp" : "gp4vp"), {direct::vecOf(operand)},
        true, this);
    return std::bit_cast<BatchVector>(result).get(0);
  }

  mutable TextureRequest request;
};

TEST_F(TextureLookup, ProjectsTheShadowReferenceToo) {
  lookUp(Opcode::Txp, {.shadow = true}, {2, 4, 1, 4});
  EXPECT_EQ(request.kind, TextureRequest::Kind::Implicit);
  EXPECT_EQ(request.coordinate.get(0)[0], 0.5F);
  EXPECT_EQ(request.reference[0], 0.25F);
}

TEST_F(TextureLookup, CubeReferenceIsInW) {
  lookUp(Opcode::Tex, {.target = TextureTarget::Cube, .shadow = true}, {1, 2, 3, 4});
  EXPECT_EQ(request.reference[0], 4);
  EXPECT_EQ(request.lod[0], 0);
}

TEST_F(TextureLookup, BiasOutsidePixelProgramsIsTheLevel) {
  lookUp(Opcode::Txb, {}, {0, 0, 0, 3}, Stage::Vertex);
  EXPECT_EQ(request.kind, TextureRequest::Kind::Level);
  EXPECT_EQ(request.lod[0], 3);
}

TEST_F(TextureLookup, FetchAndSizeUseIntegers) {
  lookUp(Opcode::Txf, {}, {laneOf(5), laneOf(-6), 0, laneOf(2)});
  EXPECT_EQ(request.coordinate.get(0), (Float4{5, -6, 0, 2}));
  EXPECT_EQ(request.lod[0], 2);
  EXPECT_EQ(signedOf(lookUp(Opcode::Txq, {}, {laneOf(1)})[1]), 32);
  EXPECT_EQ(request.lod[0], 1);
}

TEST_F(TextureLookup, SwizzlesTheTexel) {
  EXPECT_EQ(lookUp(Opcode::Tex, {.swizzle = {2, 2, 1, 0}}, {}), (Float4{1, 1, 32, 64}));
}

} // namespace
} // namespace facet::sim
