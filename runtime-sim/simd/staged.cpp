#include "runtime-sim/simd/staged.h"

#include <llvm/Support/SaveAndRestore.h>

#include <cstring>
#include <map>

namespace facet::sim::staged {
namespace {

struct Recorder {
  Recording recording{.hostFunctions = std::make_unique<std::deque<Recording::HostFunction>>()};
  /// Where among the parameters each address stands.
  std::map<const void *, size_t> addresses;
  std::map<SharedFunction, NodeId> subroutines;
  unsigned inlined = 0;
};

/// Operators and conversions from literals can take no further argument. It is set only while `record` runs.
thread_local Recorder *current = nullptr;

size_t nextParameter() { return current->recording.parameters.size() * sizeof(uint64_t); }

} // namespace

NodeId append(const Node &node) {
  current->recording.nodes.push_back(node);
  return static_cast<NodeId>(current->recording.nodes.size() - 1);
}

NodeId appendParameter(const void *bytes, size_t size) {
  const size_t offset = nextParameter();
  std::memcpy(&current->recording.parameters.emplace_back(), bytes, size);
  return (valueOf<Pointer>(parametersNode) + offset).id;
}

/// An address that comes again is loaded from the same parameter, which lets LLVM see that it is the same.
Pointer addressOf(const void *data) {
  const auto [entry, isNew] = current->addresses.try_emplace(data, nextParameter());
  return (isNew ? parameter(data) : valueOf<Pointer>(parametersNode) + entry->second).follow();
}

NodeId appendHostFunction(Recording::HostFunction function) {
  return addressOf(&current->recording.hostFunctions->emplace_back(std::move(function))).id;
}

Float callOrInline(SharedFunction function, Float a, Float b) {
  // Each costs a millisecond or two of compiling.
  constexpr unsigned mostInlined = 16;
  return current->inlined++ < mostInlined ? function(a, b) : callShared(function, a, b);
}

Float callShared(SharedFunction function, Float a, Float b) {
  const auto [entry, isNew] = current->subroutines.try_emplace(function);
  if (isNew) {
    entry->second = append({Op::Subroutine});
    const Float first = emit<Float>(Op::Argument, 0, 0, 0, 0), second = emit<Float>(Op::Argument, 0, 0, 0, 1);
    append({Op::Return, Type::None, function(first, second).id});
  }
  return emit<Float>(Op::Call, entry->second, a.id, b.id);
}

Recording record(const std::function<void(Pointer item)> &kernel) {
  Recorder recorder;
  const llvm::SaveAndRestore scope(current, &recorder);
  for (NodeId type = 0; type < parametersNode; ++type)
    append({.type = static_cast<Type>(type)});
  emit<Pointer>(Op::Parameters);
  kernel(emit<Pointer>(Op::Item));
  return std::move(recorder.recording);
}

} // namespace facet::sim::staged
