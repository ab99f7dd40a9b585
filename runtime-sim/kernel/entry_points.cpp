#include "runtime-sim/kernel/entry_points.h"

#include "runtime-sim/kernel/batch_kernel.h"
#include "runtime-sim/kernel/pixel_kernel.h"

FACET_MODE_BEGIN
namespace {

#ifdef FACET_STAGED
using Made = Recording;

template <typename Run> Recording makeKernel(const Plan &plan, Run run) {
  return record([&](Pointer job) {
    Machine machine(plan);
    run(machine, job);
  });
}
#else
using Made = Interpreted;

template <typename Run> Interpreted makeKernel(const Plan &plan, Run run) {
  return [run, machine = std::make_shared<Machine>(plan)](void *job) { run(*machine, Pointer(job)); };
}
#endif

Made makeBatchKernel(const Plan &plan, const Environment &environment) {
  return makeKernel(plan,
                    [&plan, environment](Machine &machine, Pointer job) { runBatch(plan, environment, machine, job); });
}

Made makePixelKernel(const PixelSetup &setup) {
  return makeKernel(setup.plan, [&setup](Machine &machine, Pointer job) { shadeBlock(setup, machine, job); });
}

} // namespace

const EntryPoints<Made> entryPoints{makeBatchKernel, makePixelKernel};

FACET_MODE_END
