// A vertex or primitive program with its input and output registers, for one host thread.
#pragma once

#include "runtime-sim/pipeline/context.h"

namespace facet::sim {

class Processor {
public:
  Processor(GeometryProgram &program, const DrawContext &context, unsigned worker);

  /// Precedes the batches of a task.
  void begin(TaskReport &taskReport);
  /// Gives each thread of an input the vector that `sources` points at.
  void load(size_t slot, size_t vertex, const std::array<const Float4 *, batchThreads> &sources);
  /// Runs the first `threads` threads. Returns false if a budget ran out.
  bool run(unsigned threads, llvm::function_ref<ThreadSubject(unsigned thread)> subjectOf, VertexSink *sink = nullptr);
  /// Writes the outputs of all threads, each with its slots in a row.
  void store(Float4 *vertices) const;

private:
  GeometryProgram &program;
  const DrawContext &context;
  unsigned worker;
  std::vector<BatchVector> inputs;
  std::vector<BatchOutput> outputs;

  TaskReport *report = nullptr;
  KernelCall call;
  size_t samplesLeft = 0;
  bool isFirstBatch = false;
};

} // namespace facet::sim
