#include "runtime-sim/state/large_allocator.h"

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace facet::sim {
namespace {

constexpr size_t cacheLine = 64;
constexpr size_t hugePage = size_t{2} << 20;

std::align_val_t alignmentFor(size_t bytes) { return std::align_val_t{bytes < hugePage ? cacheLine : hugePage}; }

} // namespace

void *allocateLarge(size_t bytes) {
  void *memory = operator new(bytes, alignmentFor(bytes));
#ifdef MADV_HUGEPAGE
  if (bytes >= hugePage)
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void freeLarge(void *memory, size_t bytes) { operator delete(memory, alignmentFor(bytes)); }

} // namespace facet::sim
