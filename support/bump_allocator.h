// Memory that is handed out in small pieces, and freed all at once.
#pragma once

#include <llvm/Support/Allocator.h>

namespace facet {

/// Its slabs differ in size from LLVM's own, which makes it another type. Otherwise the linker would mix our copy of
/// its code with LLVM's, and only ours tells AddressSanitizer what is in use.
using BumpAllocator = llvm::BumpPtrAllocatorImpl<llvm::MallocAllocator, 8192>;

} // namespace facet
