#include "tools/facet-opt/job.h"

#include "ir/codes.h"
#include "ir/rewrite.h"
#include "ir/text.h"
#include "ir/verify.h"
#include "microcode/default_profile.h"
#include "tools/facet-opt/inputs.h"

namespace facet::tools {
namespace {

constexpr unsigned randomRuns = 24;
/// Room for the rewrites that may change rounding.
constexpr float fastMathTolerance = 1e-4F;

/// The results of a module before any pass, to hold against those after each.
class Baseline {
public:
  Baseline(const ir::Module &module, std::vector<ir::Environment> given, FlatRule flatRule)
      : original(ir::clone(module)), environments(std::move(given)) {
    for (unsigned seed = 0; seed < randomRuns; ++seed)
      environments.push_back(randomInputs(seed));
    for (ir::Environment &environment : environments) {
      environment.flatRule = flatRule;
      expected.push_back(ir::evaluate(original, environment));
      // A pass may make a run that finishes somewhat longer.
      environment.budget *= 16;
    }
  }

  std::string findDifference(const ir::Module &module, float tolerance) const {
    for (size_t run = 0; run < expected.size(); ++run) {
      if (expected[run].status == ir::Evaluation::Status::OutOfBudget)
        continue;
      std::string difference = ir::findDifference(expected[run], ir::evaluate(module, environments[run]), tolerance);
      if (!difference.empty())
        return fmt::format("in run {}, {}", run, difference);
    }
    return {};
  }

private:
  ir::Module original;
  std::vector<ir::Environment> environments;
  std::vector<ir::Evaluation> expected;
};

void runPass(const passes::Pass &pass, ir::Module &module, passes::Context &context,
             const std::optional<Baseline> &baseline) {
  Diagnostics &diagnostics = context.diagnostics;
  pass.run(module, context);
  if (diagnostics.hasErrors())
    return;
  if (std::string faults = ir::describeFaults(module); !faults.empty()) {
    diagnostics.error(ir::codes::invalidModule, module.entry->range, "-{} left the module invalid", pass.name)
        .note({}, "it is now:\n{}", faults);
    return;
  }
  float tolerance = context.options.fastMath ? fastMathTolerance : 0;
  if (std::string difference = baseline ? baseline->findDifference(module, tolerance) : ""; !difference.empty())
    diagnostics
        .error(ir::codes::resultsDiffer, module.entry->range, "-{} changed the results: {}", pass.name, difference)
        .note({}, "the module is now:\n{}", ir::print(module));
}

std::optional<std::string> printRuns(const ir::Module &module, std::vector<ir::Environment> environments,
                                     FlatRule flatRule, Diagnostics &diagnostics) {
  if (environments.empty())
    environments.emplace_back();
  std::string text;
  for (size_t run = 0; run < environments.size(); ++run) {
    environments[run].flatRule = flatRule;
    ir::Evaluation evaluation = ir::evaluate(module, environments[run]);
    if (evaluation.status == ir::Evaluation::Status::OutOfBudget)
      diagnostics.error(ir::codes::evaluationFailed, evaluation.stoppedAt->range,
                        "run {} has not finished after {} instructions", run, environments[run].budget);
    if (evaluation.status == ir::Evaluation::Status::Undefined)
      diagnostics.error(ir::codes::evaluationFailed, evaluation.stoppedAt->range,
                        "in run {} this depends on an undefined lane, or on an index that is out of range", run);
    text += fmt::format("run {} of @{}\n{}", run, module.entry->name, ir::print(evaluation));
  }
  return diagnostics.hasErrors() ? std::nullopt : std::optional(text);
}

} // namespace

std::optional<std::string> runJob(const Job &job, const SourceManager &sources, SourceRange range,
                                  Diagnostics &diagnostics) {
  std::optional<ir::Module> module = ir::parse(sources, range, diagnostics);
  if (!module || !ir::verify(*module, diagnostics))
    return std::nullopt;
  std::vector<ir::Environment> environments;
  if (job.evaluate || job.compare)
    environments = readInputs(*module, sources, range, diagnostics);
  std::optional<Baseline> baseline;
  if (job.compare)
    baseline.emplace(*module, environments, job.options.flatRule);

  const microcode::Profile *profile =
      job.profile ? job.profile : microcode::findProfile(microcode::defaultProfile(module->stage));
  passes::Context context{*profile, job.options, diagnostics};
  for (const passes::Pass *pass : job.passes)
    if (!diagnostics.hasErrors())
      runPass(*pass, *module, context, baseline);
  if (diagnostics.hasErrors())
    return std::nullopt;
  return job.evaluate ? printRuns(*module, std::move(environments), job.options.flatRule, diagnostics)
                      : ir::print(*module);
}

} // namespace facet::tools
