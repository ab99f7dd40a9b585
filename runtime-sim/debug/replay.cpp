#include "runtime-sim/debug/replay.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/engine/shaders.h"

namespace facet::sim {
namespace {

class Watcher final : public Tracer, public VertexSink {
public:
  Watcher(const microcode::Program &program, std::span<Transcript> transcripts)
      : program(program), transcripts(transcripts), finder(program) {}

  Replay run(Batch batch) {
    std::vector<BatchOutput> outputs(slotsOf(program, Direction::Out).size());
    batch.outputs = outputs;
    batch.sink = this;
    const BatchResult result = makeTracingInterpreter(program, *this)->run(batch);
    seen.givingNaN |= result.givingNaN;
    seen.faults = finder.faults();
    for (Transcript &transcript : transcripts)
      seen.texts.push_back(transcript.finish(outputs, result));
    return std::move(seen);
  }

  void step(const TraceStep &executed) override {
    TraceStep step = executed;
    step.threads &= ~killed;
    const microcode::Opcode opcode = step.instruction.opcode;
    if (opcode == microcode::Opcode::Kil)
      killed |= step.enabled[0];
    const bool isLookup = microcode::infoOf(opcode).form == microcode::OpcodeInfo::Form::Texture;
    forEachBit(opcode == microcode::Opcode::Label ? 0 : step.threads, [&](unsigned thread) {
      ++seen.instructions[thread];
      seen.lookups[thread] += isLookup ? 1 : 0;
    });
    finder.step(step);
    for (Transcript &transcript : transcripts)
      transcript.step(step);
  }

  void emit(ThreadMask threads, std::span<const BatchOutput> outputs) override {
    seen.emittedVertices += static_cast<unsigned>(std::popcount(threads));
    seen.givingNaN |= threadsWithNaN(program, outputs) & threads;
    for (Transcript &transcript : transcripts)
      transcript.emit(threads, outputs);
  }

  void restartStrip(ThreadMask) override {}

private:
  const microcode::Program &program;
  std::span<Transcript> transcripts;
  FaultFinder finder;
  /// These run on as helpers, but nothing that they do counts.
  ThreadMask killed = 0;
  Replay seen;
};

} // namespace

Replay replay(const microcode::Program &program, Batch batch, std::span<Transcript> transcripts) {
  return Watcher(program, transcripts).run(batch);
}

} // namespace facet::sim
