// Random primitive programs must give the same primitives from their unoptimized IR, from their optimized IR and from
// their listings, under both provoking conventions.
#include "test/property/generator/primitive_program.h"
#include "test/property/trial.h"

#include <gtest/gtest.h>

namespace facet::test {
namespace {

constexpr unsigned programs = 60;
constexpr unsigned runsPerProgram = 8;

class PrimitiveTrial : Trial {
public:
  explicit PrimitiveTrial(unsigned seed) : Trial(seed) {
    setSource(generatePrimitiveProgram(random, Size::Large));
    options.profile = *microcode::findProfile("gp4gp");
    options.passes.level = random.pick({0U, 1U, 3U, 3U});
    options.passes.fastMath = random.percent(70);
    options.passes.flatRule = random.percent(30) ? FlatRule::Completing : FlatRule::Leading;
  }

  std::string findFault() { return describe(runAll()); }

private:
  std::string runAll() {
    if (std::string fault = evaluateSource(runsPerProgram); !fault.empty())
      return fault;
    for (const char *api : {"opengl", "d3d"}) {
      options.passes.provoking = driver::parseApi(api);
      if (std::string fault = checkOptimizedIr(); !fault.empty())
        return fmt::format("the optimized IR for {}: {}", api, fault);
      if (std::string fault = checkListing(); !fault.empty())
        return fmt::format("the listing for {}: {}", api, fault);
    }
    return {};
  }
};

using PrimitivePrograms = testing::TestWithParam<unsigned>;

TEST_P(PrimitivePrograms, AgreeUnderBothConventions) {
  for (unsigned seed : seedsOfShard(GetParam(), programs))
    if (std::string fault = PrimitiveTrial(seed).findFault(); !fault.empty())
      ADD_FAILURE() << "seed " << seed << " " << fault;
}

INSTANTIATE_TEST_SUITE_P(Shards, PrimitivePrograms, testing::Range(0U, shards));

} // namespace
} // namespace facet::test
