#include "runtime-sim/engine/stepped_block.h"

#include "runtime-sim/kernel/pixel_kernel.h"

namespace facet::sim {

struct SteppedBlock::State {
  explicit State(const Plan &plan) : machine(plan) {}

  direct::Machine machine;
  std::optional<direct::Fragments> fragments;
  std::optional<direct::Interpolator> interpolator;
  direct::Mask alive;
};

SteppedBlock::SteppedBlock(const PixelSetup &setup)
    : setup(setup), state(std::make_unique<State>(setup.plan)), inputs(setup.links.size()) {}

SteppedBlock::~SteppedBlock() = default;

void SteppedBlock::interpolate(PixelJob &job) {
  state->interpolator.emplace(setup, state->fragments.emplace(setup, direct::Pointer(&job)));
  for (size_t slot = 0; slot < inputs.size(); ++slot)
    inputs[slot] = std::bit_cast<BatchVector>(state->interpolator->input(slot, microcode::allLanes));
  activeThreads = threadsOf(anyInQuad(state->fragments->covered()));
}

ThreadMask SteppedBlock::covered() const { return threadsOf(state->fragments->covered()); }

float SteppedBlock::corner(size_t slot, unsigned index, unsigned lane) const {
  return state->interpolator->corner(slot, index, lane)[0];
}

std::array<double, 3> SteppedBlock::shares(size_t slot, unsigned thread) const {
  const auto [a, b, c] = state->interpolator->sharesOf(slot);
  return {a[thread], b[thread], c[thread]};
}

float SteppedBlock::depth(unsigned thread) const { return state->fragments->planeDepth[thread]; }

void SteppedBlock::setDepth(unsigned thread, float depth) {
  for (direct::Float &sample : state->fragments->depths)
    sample.set(thread, depth);
}

void SteppedBlock::uncover(unsigned thread) {
  for (direct::Mask &sample : state->fragments->coverage)
    sample.set(thread, 0);
}

Batch SteppedBlock::batch() const {
  return {.active = activeThreads,
          .helpers = activeThreads & ~covered(),
          .inputs = inputs,
          .constants = setup.environment.constants,
          .textures = setup.environment.textures,
          .instructionBudget = setup.environment.instructionBudget};
}

BatchResult SteppedBlock::execute() {
  for (size_t slot = 0; slot < inputs.size(); ++slot)
    state->machine.setInput(0, slot, std::bit_cast<direct::Vec>(inputs[slot]));
  Outcome outcome;
  state->alive = state->machine.run(setup.environment, direct::maskOf(activeThreads), direct::maskOf(batch().helpers),
                                    direct::Pointer(&outcome));
  return outcome.result(setup.plan);
}

std::array<Fate, batchThreads> SteppedBlock::merge() {
  const direct::Int merged =
      mergeFragments(setup, state->machine, *state->fragments, *state->interpolator, state->alive);
  std::array<Fate, batchThreads> fates{};
  for (unsigned thread = 0; thread < batchThreads; ++thread)
    fates[thread] = static_cast<Fate>(merged[thread]);
  return fates;
}

} // namespace facet::sim
