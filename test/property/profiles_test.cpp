// A random program of any stage must give the evaluator's results on every profile that it fits, at every level, with
// and without fast math.
#include "test/property/generator/primitive_program.h"
#include "test/property/generator/shader.h"
#include "test/property/trial.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace facet::test {
namespace {

constexpr unsigned runsPerProgram = 4;
constexpr unsigned maxLevel = 3;

struct Target {
  const microcode::Profile *profile = nullptr;
  unsigned level = 0;
  bool fastMath = true;
};

struct Tally {
  unsigned compared = 0;
  unsigned unfit = 0;
};

class ProfileTrial : Trial {
public:
  ProfileTrial(unsigned seed, Size size, Tally &tally) : Trial(seed), seed(seed), tally(tally) {
    using enum Stage;
    Stage stage = random.pick({Vertex, Vertex, Vertex, Pixel, Pixel, Pixel, Primitive});
    setSource(stage == Primitive ? generatePrimitiveProgram(random, size) : generateShader(random, stage, size));
    // These programs leave the range of the machines with texture stages.
    for (const microcode::Profile &profile : microcode::allProfiles())
      if (profile.stage == stage && !profile.hasTextureStages())
        profiles.push_back(&profile);
    options.profile = *microcode::findProfile(stage == Vertex ? "gp4vp" : stage == Pixel ? "gp4fp" : "gp4gp");
  }

  void tryEveryTarget() {
    if (!passes(evaluateSource(runsPerProgram)))
      return;
    for (const microcode::Profile *profile : profiles)
      for (unsigned level = 0; level <= maxLevel; ++level)
        if (!agreesOn({profile, level, true}) || !agreesOn({profile, level, false}))
          return;
  }

  void tryOneTarget() {
    if (passes(evaluateSource(runsPerProgram)))
      agreesOn({random.pick(profiles), random.pick({0U, 1U, 2U, maxLevel, maxLevel, maxLevel}), random.percent(70)});
  }

private:
  bool agreesOn(Target target) {
    options.profile = *target.profile;
    options.passes.level = target.level;
    options.passes.fastMath = target.fastMath;
    std::string fault = checkListing();
    bool fits = fault.empty() || !doesNotFit();
    ++(fits ? tally.compared : tally.unfit);
    return !fits || passes(fault);
  }

  bool passes(const std::string &fault) const {
    if (!fault.empty())
      ADD_FAILURE() << "seed " << seed << " " << describe(fault);
    return fault.empty();
  }

  unsigned seed;
  Tally &tally;
  std::vector<const microcode::Profile *> profiles;
};

class Profiles : public testing::TestWithParam<unsigned> {
protected:
  void TearDown() override {
    fmt::print("{} listings compared, {} did not fit\n", tally.compared, tally.unfit);
    EXPECT_GT(tally.compared, tally.unfit) << "too few programs fit for the test to say much";
  }

  Tally tally;
};

TEST_P(Profiles, SmallProgramsOnEveryTarget) {
  for (unsigned seed : seedsOfShard(GetParam(), 8))
    ProfileTrial(seed, Size::Small, tally).tryEveryTarget();
}

TEST_P(Profiles, SmallProgramsOnOneTarget) {
  for (unsigned seed : seedsOfShard(GetParam(), 600))
    ProfileTrial(seed, Size::Small, tally).tryOneTarget();
}

TEST_P(Profiles, LargeProgramsOnOneTarget) {
  for (unsigned seed : seedsOfShard(GetParam(), 60))
    ProfileTrial(seed, Size::Large, tally).tryOneTarget();
}

INSTANTIATE_TEST_SUITE_P(Shards, Profiles, testing::Range(0U, shards));

} // namespace
} // namespace facet::test
