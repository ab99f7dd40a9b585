#include "backends/allocate/read_depth.h"

#include "microcode/d3d/read_levels.h"

#include <llvm/ADT/STLExtras.h>

#include <optional>

namespace facet::backends {

unsigned dependentReadDepth(const VirtualCode &code, llvm::function_ref<unsigned(Slot)> registerOf) {
  microcode::d3d::ReadLevels levels;
  for (const VirtualInstruction &instruction : code.instructions) {
    if (instruction.isPlaceholder())
      continue;
    const auto written = instruction.slotsWritten();
    levels.add(instruction.head.opcode, written.empty() ? std::nullopt : std::optional(registerOf(written.front())),
               llvm::to_vector<12>(llvm::map_range(instruction.slotsRead(), registerOf)));
  }
  return levels.deepest();
}

} // namespace facet::backends
