#pragma once

#include "backends/virtual_code.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace facet::backends {

/// Returns the levels of dependent texture reads that Direct3D would count in `code`, if each slot lay in the register
/// that `registerOf` gives.
///
/// The count goes by whole registers, so two values that share one, at the same time or one after the other, can make a
/// read depend on another whose result it never sees.
unsigned dependentReadDepth(const VirtualCode &code, llvm::function_ref<unsigned(Slot)> registerOf);

} // namespace facet::backends
