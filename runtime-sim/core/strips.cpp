#include "runtime-sim/core/strips.h"

namespace facet::sim {

EmittedPrimitive stripPrimitive(OutputPrimitive kind, ProvokingVertex convention, unsigned n) {
  const bool last = convention == ProvokingVertex::Last;
  switch (kind) {
  case OutputPrimitive::Points: return {{n}, 0};
  case OutputPrimitive::LineStrip: return {{n, n + 1}, last ? 1U : 0U};
  case OutputPrimitive::TriangleStrip: break;
  }
  if (n % 2 == 0)
    return {{n, n + 1, n + 2}, last ? 2U : 0U};
  return {{n + 1, n, n + 2}, last ? 2U : 1U};
}

StripAssembler::StripAssembler(const microcode::PrimitiveHeader &header, size_t slotCount)
    : header(header), slotCount(slotCount) {
  for (Thread &thread : threads) {
    thread.values.resize(header.verticesOut * slotCount);
    thread.written.resize(header.verticesOut * slotCount);
  }
}

void StripAssembler::clear() {
  for (Thread &thread : threads) {
    thread.primitives.clear();
    thread.emitCount = 0;
    thread.stripLength = 0;
  }
}

void StripAssembler::emit(ThreadMask mask, std::span<const BatchOutput> outputs) {
  for (unsigned index = 0; index < batchThreads; ++index)
    if ((mask >> index & 1) != 0 && ++threads[index].emitCount <= header.verticesOut)
      append(index, outputs);
}

void StripAssembler::append(unsigned index, std::span<const BatchOutput> outputs) {
  Thread &thread = threads[index];
  size_t place = (thread.emitCount - 1) * slotCount;
  for (const BatchOutput &output : outputs) {
    unsigned written = 0;
    for (unsigned lane = 0; lane < 4; ++lane)
      written |= (output.written[lane] >> index & 1) << lane;
    thread.values[place] = output.value.get(index);
    thread.written[place++] = static_cast<microcode::WriteMask>(written);
  }
  const unsigned corners = vertexCount(header.output);
  if (++thread.stripLength < corners)
    return;
  EmittedPrimitive primitive = stripPrimitive(header.output, header.provoking, thread.stripLength - corners);
  for (unsigned corner = 0; corner < corners; ++corner)
    primitive.vertices[corner] += static_cast<unsigned>(thread.emitCount) - thread.stripLength;
  thread.primitives.push_back(primitive);
}

void StripAssembler::restartStrip(ThreadMask mask) {
  for (unsigned index = 0; index < batchThreads; ++index)
    if ((mask >> index & 1) != 0)
      threads[index].stripLength = 0;
}

std::span<const Float4> StripAssembler::values(unsigned thread, unsigned vertex) const {
  return std::span(threads[thread].values).subspan(vertex * slotCount, slotCount);
}

std::span<const microcode::WriteMask> StripAssembler::written(unsigned thread, unsigned vertex) const {
  return std::span(threads[thread].written).subspan(vertex * slotCount, slotCount);
}

} // namespace facet::sim
