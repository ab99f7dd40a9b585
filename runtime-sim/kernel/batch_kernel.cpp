#include "runtime-sim/kernel/batch_kernel.h"

#include <cstddef>

FACET_MODE_BEGIN

void runBatch(const Plan &plan, const Environment &environment, Machine &machine, Pointer job) {
  const size_t slots = plan.outputSlots.size();
  const auto storeOutputs = [&] {
    for (size_t slot = 0; slot < slots; ++slot) {
      const Pointer place = (job + offsetof(BatchJob, outputs)).follow() + slot * sizeof(BatchOutput);
      const Output output = machine.output(slot);
      store(place + offsetof(BatchOutput, value), output.value);
      for (unsigned lane = 0; lane < 4; ++lane)
        storeMask(place + (offsetof(BatchOutput, written) + lane * sizeof(ThreadMask)), output.written[lane]);
    }
  };
  const auto emit = [&](microcode::Opcode opcode, const Mask &threads) {
    const bool isVertex = opcode == microcode::Opcode::Emit;
    if (isVertex)
      storeOutputs();
    callHost(job, threads, [isVertex, slots](void *data, ThreadMask emitting) {
      const BatchJob &batch = *static_cast<const BatchJob *>(data);
      isVertex ? batch.sink->emit(emitting, {batch.outputs, slots}) : batch.sink->restartStrip(emitting);
    });
  };

  const Pointer inputs = (job + offsetof(BatchJob, inputs)).follow();
  for (unsigned vertex = 0; vertex < plan.vertices; ++vertex)
    for (size_t slot = 0; slot < plan.inputSlots.size(); ++slot)
      machine.setInput(vertex, slot, loadVec(inputs + (vertex * plan.inputSlots.size() + slot) * sizeof(BatchVector)));
  machine.run(environment, loadMask(job + offsetof(BatchJob, active)), loadMask(job + offsetof(BatchJob, helpers)),
              job + offsetof(BatchJob, outcome), emit);
  storeOutputs();
}

FACET_MODE_END
