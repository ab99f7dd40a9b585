// A random program must give the values that were computed beside its source, on every profile and at every level.
#include "backends/nv/rsx.h"
#include "microcode/codes.h"
#include "microcode/listing.h"
#include "runtime-sim/core/uniforms.h"
#include "support/print_diagnostics.h"
#include "test/property/trial.h"
#include "test/property/values/program.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace facet::test {
namespace {

using microcode::Capability;
using microcode::Opcode;

Machine machineOf(const microcode::Profile &profile, bool fastMath) {
  return {.hasIntegers = profile.has(Capability::Integers),
          .divides = profile.has(Opcode::Div) || profile.has(Opcode::DivLanes),
          .roundsTiesToEven = profile.has(Opcode::Round),
          .zeroAbsorbs = profile.arithmetic.zeroAbsorbs,
          .ordersNan = profile.arithmetic.orderedNan,
          .lacksNan = profile.dialect == microcode::Dialect::NvPixel,
          .comparesBySubtracting = fastMath && profile.has(Opcode::CmpGe)};
}

std::vector<double> valuesOf(const std::array<Number, 4> &lanes) {
  return {lanes[0].value, lanes[1].value, lanes[2].value, lanes[3].value};
}

class Values : public testing::TestWithParam<unsigned> {
protected:
  void tryProgram(unsigned seed) {
    Random random(seed);
    std::vector<const microcode::Profile *> profiles;
    // The machines with texture stages hold no such numbers.
    for (const microcode::Profile &profile : microcode::allProfiles())
      if (profile.stage != Stage::Primitive && !profile.hasTextureStages())
        profiles.push_back(&profile);
    driver::CompileOptions options{.profile = *random.pick(profiles)};
    options.passes.level = random.pick({0U, 1U, 2U, 3U, 3U, 3U});
    options.passes.fastMath = random.percent(70);
    const Semantic output{options.profile.stage == Stage::Vertex ? Semantic::Kind::Position : Semantic::Kind::Color};
    const ProgramWithResults program = generateWithResults(
        random, machineOf(backends::nv::rsxSubset(options.profile), options.passes.fastMath), nameOf(output));

    SourceManager sources;
    Diagnostics diagnostics;
    const auto compiled =
        driver::compile(sources.addFile("random.cg", program.source), options, sources, *files, diagnostics);
    const auto listing = compiled
                             ? microcode::parseListing(sources, sources.addFile("listing", compiled->text), diagnostics)
                             : std::nullopt;
    auto isHarmless = [](const Diagnostic &diagnostic) {
      return diagnostic.severity != Severity::Error || diagnostic.code == microcode::codes::limit.number;
    };
    std::string fault;
    if (listing)
      fault = findDifference(*listing, program, output, options.passes.fastMath);
    else if (!std::ranges::all_of(diagnostics.all(), isHarmless))
      fault = printDiagnostics(diagnostics, sources);
    ++(listing ? compared : unfit);
    EXPECT_TRUE(fault.empty()) << fmt::format("seed {} on {} at -O{}{}: {}\n{}\n{}", seed, options.profile.name,
                                              options.passes.level, options.passes.fastMath ? "" : " -nofastmath",
                                              fault, program.source, compiled ? compiled->text : "");
  }

  std::string findDifference(const microcode::Program &listing, const ProgramWithResults &program, Semantic output,
                             bool fastMath) {
    for (unsigned run = 0; run < runsOfProgram; ++run) {
      std::vector<std::vector<double>> given;
      for (const Results &input : program.inputs)
        given.push_back(valuesOf(input[run]));
      sim::VaryingValues inputs;
      for (uint8_t i = 0; i < 3; ++i)
        inputs[{Semantic::Kind::TexCoord, i}] = {given[i][0], given[i][1], given[i][2], given[i][3]};
      sim::ConstantBank constants = sim::initialConstants(listing);
      sim::setUniform(listing, "u", given[3], constants);
      sim::setUniform(listing, "k", given[4], constants);
      sim::RunResults results = sim::runProgram(listing, constants, {&inputs, 1});
      if (results.exhaustedAt)
        return "it does not end";
      for (unsigned lane = 0; lane < 4; ++lane) {
        const Number &expected = program.output[run][lane];
        const double actual = (*results.outputs[0])[output][lane].value_or(-0x1p200);
        ++(expected.allows(-0x1p200, fastMath) ? openLanes : checkedLanes);
        if (!expected.allows(actual, fastMath))
          return fmt::format("lane {} is {} and not {}, for a = {}; b = {}; n = {}; u = {}; k = {}", lane, actual,
                             expected.value, fmt::join(given[0], " "), fmt::join(given[1], " "),
                             fmt::join(given[2], " "), fmt::join(given[3], " "), fmt::join(given[4], " "));
      }
    }
    return {};
  }

  std::unique_ptr<FileSystem> files = makeDiskFileSystem();
  unsigned compared = 0, unfit = 0;
  /// The lanes for which a value is promised, and those for which none is.
  unsigned checkedLanes = 0, openLanes = 0;
};

TEST_P(Values, AreThoseComputedApart) {
  for (unsigned seed : seedsOfShard(GetParam(), 4000))
    tryProgram(seed);
  fmt::print("{} programs compared, {} did not fit; {} lanes checked, {} open\n", compared, unfit, checkedLanes,
             openLanes);
  EXPECT_GT(compared, 4 * unfit);
  EXPECT_GT(checkedLanes, 2 * openLanes);
}

INSTANTIATE_TEST_SUITE_P(Shards, Values, testing::Range(0U, shards));

} // namespace
} // namespace facet::test
