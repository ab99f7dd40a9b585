// Every engine must give the same bits: for each opcode on awkward numbers, and for random programs of every profile.
#include "microcode/listing.h"
#include "runtime-sim/core/executable.h"
#include "test/property/engines/same_results.h"
#include "test/property/generator/primitive_program.h"
#include "test/property/generator/shader.h"
#include "test/property/trial.h"

#include <gtest/gtest.h>

namespace facet::test {
namespace {

using microcode::Capability;
using microcode::DataType;
using microcode::Opcode;
using microcode::Precision;
using microcode::RegisterFile;
using Form = microcode::OpcodeInfo::Form;
using Types = microcode::OpcodeInfo::Types;

std::vector<DataType> typesOf(Opcode opcode, const microcode::Profile &profile) {
  const Types types = microcode::infoOf(opcode).types;
  if (!profile.has(Capability::Integers) ||
      (types != Types::Any && types != Types::Integer && types != Types::FromFloat))
    return {DataType::Float};
  if (types == Types::Integer)
    return {DataType::Signed, DataType::Unsigned};
  return {DataType::Float, DataType::Signed, DataType::Unsigned};
}

/// Each opcode that computes reads the three inputs, and writes an output of its own.
microcode::Program everyOpcode(const microcode::Profile &profile, Random &random) {
  microcode::Program program{.profile = profile};
  for (unsigned index = 0; index < 3; ++index)
    program.varyings.push_back({Direction::In, {Semantic::Kind::TexCoord}, index});
  for (unsigned number = 0; number <= static_cast<unsigned>(Opcode::CosLanes); ++number) {
    const auto opcode = static_cast<Opcode>(number);
    const microcode::OpcodeInfo &info = microcode::infoOf(opcode);
    if (!profile.has(opcode) || info.form == Form::Flow || info.form == Form::Texture || opcode == Opcode::Popa)
      continue;
    for (const DataType type : typesOf(opcode, profile)) {
      const auto output = static_cast<unsigned>(program.instructions.size());
      microcode::Instruction &instruction = program.instructions.emplace_back(microcode::Instruction{
          .opcode = opcode, .type = type, .destination = {{RegisterFile::Output, static_cast<int>(output)}}});
      if (info.form == Form::LaneWise)
        instruction.destination.mask = 1;
      if (profile.has(Capability::FixedPrecision))
        instruction.precision = random.pick({Precision::Full, Precision::Full, Precision::Half, Precision::Fixed});
      for (int source = 0; source < static_cast<int>(info.sources); ++source)
        instruction.sources.push_back(
            {.reg = {RegisterFile::Input, source}, .absolute = random.percent(10), .negate = random.percent(20)});
      program.varyings.push_back({Direction::Out, {Semantic::Kind::TexCoord}, output});
    }
  }
  return program;
}

using EveryOpcode = testing::TestWithParam<const char *>;

TEST_P(EveryOpcode, GivesTheSameBits) {
  Random random(1);
  const microcode::Program program = everyOpcode(*microcode::findProfile(GetParam()), random);
  ASSERT_GT(program.instructions.size(), 15U);
  EXPECT_EQ(findEngineThatDiffers(program, enginesWith({4, 8, 16}), 60, sim::defaultInstructionBudget, random), "");
}

INSTANTIATE_TEST_SUITE_P(Machines, EveryOpcode, testing::Values("gp4fp", "ps_4_0", "ps_3_0", "fp30", "vp20", "vp40"));

/// Returns nothing for a program that does not fit the profile that was chosen for it.
std::optional<microcode::Program> randomProgram(Random &random, SourceManager &sources) {
  const Stage stage = random.pick({Stage::Vertex, Stage::Pixel, Stage::Pixel, Stage::Primitive});
  const Size size = random.percent(20) ? Size::Large : Size::Small;
  std::vector<microcode::Profile> profiles;
  for (const microcode::Profile &profile : microcode::allProfiles())
    if (profile.stage == stage && !profile.hasTextureStages())
      profiles.push_back(profile);
  const FileId source = sources.addFile("random.cg", stage == Stage::Primitive ? generatePrimitiveProgram(random, size)
                                                                               : generateShader(random, stage, size));
  driver::CompileOptions options{.profile = random.pick(profiles)};
  options.passes.level = random.pick({0U, 3U});
  Diagnostics diagnostics;
  const std::optional<driver::CompileResult> result =
      driver::compile(source, options, sources, *makeDiskFileSystem(), diagnostics);
  return result ? sim::loadExecutable(sources, sources.addFile("listing", result->text), diagnostics) : std::nullopt;
}

using Engines = testing::TestWithParam<unsigned>;

TEST_P(Engines, RandomProgramsGiveTheSameBits) {
  unsigned compared = 0;
  for (const unsigned seed : seedsOfShard(GetParam(), 160)) {
    Random random(seed);
    SourceManager sources;
    const std::optional<microcode::Program> program = randomProgram(random, sources);
    if (!program)
      continue;
    ++compared;
    const uint64_t budget = random.pick<uint64_t>({20, 100, 20'000, 20'000, 20'000});
    EXPECT_EQ(findEngineThatDiffers(*program, enginesWith({random.pick({4U, 8U, 16U})}), 8, budget, random), "")
        << "seed " << seed << "\n"
        << microcode::printListing(*program);
  }
  EXPECT_GT(compared, 0U);
}

INSTANTIATE_TEST_SUITE_P(Shards, Engines, testing::Range(0U, shards));

} // namespace
} // namespace facet::test
