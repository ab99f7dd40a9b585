#include "runtime-sim/pipeline/processor.h"

#include "runtime-sim/simd/direct.h"

#include <utility>

namespace facet::sim {
namespace {

using direct::Quad;

Quad quadAt(const void *place) { return direct::Pointer(place).read<Quad>(); }

} // namespace

Processor::Processor(GeometryProgram &program, const DrawContext &context, unsigned worker)
    : program(program), context(context), worker(worker),
      inputs(program.plan.inputSlots.size() * program.plan.vertices), outputs(program.plan.outputSlots.size()) {}

void Processor::begin(TaskReport &taskReport) {
  report = &taskReport;
  call = program.kernel.prepare(worker);
  samplesLeft = context.wantsSample(program.plan.program.profile.stage) ? TaskReport::maxSamples : 0;
  isFirstBatch = true;
}

void Processor::load(size_t slot, size_t vertex, const std::array<const Float4 *, batchThreads> &sources) {
  BatchVector &input = inputs[vertex * program.plan.inputSlots.size() + slot];
  for (unsigned first = 0; first < batchThreads; first += 4) {
    const auto at = [&](unsigned member) { return quadAt(sources[first + member]); };
    const std::array<Quad, 4> lanes = direct::transpose(at(0), at(1), at(2), at(3));
    for (unsigned lane = 0; lane < 4; ++lane)
      direct::Pointer(&input.lanes[lane][first]).write(lanes[lane]);
  }
}

void Processor::store(Float4 *vertices) const {
  const size_t slots = outputs.size();
  for (size_t slot = 0; slot < slots; ++slot)
    for (unsigned first = 0; first < batchThreads; first += 4) {
      const auto at = [&](unsigned lane) { return quadAt(&outputs[slot].value.lanes[lane][first]); };
      const std::array<Quad, 4> members = direct::transpose(at(0), at(1), at(2), at(3));
      for (unsigned member = 0; member < 4; ++member)
        direct::Pointer(&vertices[(first + member) * slots + slot]).write(members[member]);
    }
}

bool Processor::run(unsigned threads, llvm::function_ref<ThreadSubject(unsigned thread)> subjectOf, VertexSink *sink) {
  BatchJob job{.active = firstThreads(threads), .inputs = inputs.data(), .outputs = outputs.data(), .sink = sink};
  call(&job);
  const BatchResult result = job.outcome.result(program.plan);
  const bool isSample = (std::exchange(isFirstBatch, false) || result.givingNaN != 0) && samplesLeft != 0;
  if (isSample || context.watcher) {
    Subjects subjects;
    for (unsigned thread = 0; thread < threads; ++thread)
      subjects[thread] = subjectOf(thread);
    const Environment &given = program.environment;
    const Batch batch{.active = job.active,
                      .inputs = inputs,
                      .constants = given.constants,
                      .textures = given.textures,
                      .instructionBudget = given.instructionBudget};
    if (context.watcher) {
      context.watcher->batchRan(program.plan.program, batch, subjects, result.givingNaN);
    } else {
      report->batches.push_back({&program.plan.program, batch, inputs, subjects, result.givingNaN});
      --samplesLeft;
    }
  }
  if (result.exhaustedAt)
    report->overrun = {&program.bound, *result.exhaustedAt};
  return !result.exhaustedAt;
}

} // namespace facet::sim
