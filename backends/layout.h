// Where a program's uniforms, samplers, inputs, outputs and arrays live.
#pragma once

#include "ir/module.h"
#include "microcode/program.h"
#include "support/diagnostics.h"

#include <optional>
#include <vector>

namespace facet::backends {

class Layout {
public:
  /// Binds every variable of `module`, and records the bindings in `program`, whose profile must be set.
  Layout(const ir::Module &module, microcode::Program &program, Diagnostics &diagnostics);

  /// Returns the register of a row that the program reads or writes. For a sampler, the index is its unit.
  const microcode::Register &registerOf(const ir::Variable &variable, unsigned row) const {
    return registers[variable.id][row];
  }
  /// Returns the lane of its register in which a row of a uniform starts.
  uint8_t laneOf(const ir::Variable &variable, unsigned row) const { return firstLanes[variable.id][row]; }
  microcode::Register outputOf(Semantic semantic) const;
  /// Returns the first temporary that no array takes.
  unsigned firstFreeTemporary() const { return temporaries; }

private:
  void findUses();
  bool usesAnyRow(const ir::Parameter &parameter) const;
  void bindUniforms();
  std::vector<std::optional<unsigned>> bindPackedUniforms();
  void bindState();
  void bindVaryings();
  void bindArrays();
  Semantic chooseAttribute(const ir::Variable &variable);
  unsigned bindVarying(Direction direction, const ir::Row &row, SourceRange range);
  void describeParameters();

  const ir::Module &module;
  microcode::Program &program;
  Diagnostics &diagnostics;
  /// These four are by variable and row.
  std::vector<std::vector<microcode::Register>> registers;
  std::vector<std::vector<uint8_t>> firstLanes;
  std::vector<std::vector<bool>> used;
  std::vector<std::vector<Semantic>> semantics;
  /// By parameter.
  std::vector<std::optional<unsigned>> environment;
  unsigned temporaries = 0;
};

/// Returns the lane of its register in which a varying starts.
unsigned firstLaneOf(const microcode::Profile &profile, Semantic semantic);

} // namespace facet::backends
