// An allocator for buffers of megabytes.
#pragma once

#include <cstddef>
#include <new>

namespace facet::sim {

void *allocateLarge(size_t bytes);
void freeLarge(void *memory, size_t bytes);

/// Asks for huge pages where the system has them: touching a frame's small pages for the first time takes longer than
/// drawing it. Elements that are made without a value are left as they are.
template <typename Element> struct LargeAllocator {
  using value_type = Element;

  LargeAllocator() = default;
  template <typename Other> LargeAllocator(LargeAllocator<Other>) {}

  Element *allocate(size_t count) { return static_cast<Element *>(allocateLarge(count * sizeof(Element))); }
  void deallocate(Element *memory, size_t count) { freeLarge(memory, count * sizeof(Element)); }
  void construct(Element *place) { new (place) Element; }
  friend bool operator==(LargeAllocator, LargeAllocator) = default;
};

} // namespace facet::sim
