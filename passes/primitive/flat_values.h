// The code that works out each primitive's flat values while a primitive program runs.
#pragma once

#include "ir/builder.h"
#include "passes/primitive/strip_analysis.h"
#include "support/flat_rule.h"

#include <optional>
#include <string>
#include <vector>

namespace facet::passes {

/// Some attributes of one vertex.
struct EmittedVertex {
  std::vector<Semantic> semantics;
  llvm::SmallVector<ir::Operand, 4> values;

  void add(Semantic semantic, const ir::Operand &value) {
    semantics.push_back(semantic);
    values.push_back(value);
  }
};

/// Returns what `instruction` gives for the attribute, in the attribute's type, or nothing.
std::optional<ir::Operand> valueGiven(const ir::Instruction &instruction, const ir::EmittedAttribute &attribute,
                                      ir::Builder &builder);

ir::Variable *createLocal(ir::Module &module, std::string name, ir::Type type);

/// When the vertex that carries a primitive's flat values leaves the program.
enum class FlatTiming : uint8_t {
  /// At the emit that leads the primitive. Nothing later in the strip may bear on its values.
  AtLeadingEmit,
  AtCompletingEmit,
};

/// Keeps the flat values in local variables.
class FlatValues {
public:
  FlatValues(llvm::ArrayRef<ir::EmittedAttribute> attributes, const StripFacts &facts, FlatRule rule, FlatTiming timing,
             ir::Builder &start);

  /// Takes the flat attributes of a `flat` or an `emit`.
  void update(const ir::Instruction &instruction, ir::Builder &builder) const;
  void endStrip(ir::Builder &builder) const;

  /// Emits `vertex`, with the flat values of the latest emit if it provokes. Every vertex gets the layer, since
  /// EXT_geometry_shader4 lets the hardware take it from any of them.
  void emit(EmittedVertex vertex, bool provokes, ir::Builder &builder) const;

  /// Returns the attributes of an `emit` that stay with its vertex.
  EmittedVertex ownAttributes(const ir::Instruction &emit, bool provokes) const;

private:
  /// A value, and whether it comes from a `flat`. The flag is null where nothing depends on it.
  struct Setting {
    ir::Variable *value = nullptr;
    ir::Variable *isSetByFlat = nullptr;
  };
  struct Entry {
    ir::EmittedAttribute attribute;
    Setting inForce;
    /// A shift register of what was in force at the strip's latest emits. Its last slot is that of the leading vertex.
    std::vector<Setting> delayed;
    /// The value of the primitive that the latest emit completes. It may be the variable of `inForce`.
    ir::Variable *result = nullptr;
  };

  static void set(const Entry &entry, ir::Op op, ir::Operand value, ir::Builder &builder);
  static ir::Operand valueAtLeadingEmit(const Entry &entry, ir::Builder &builder);
  static void shift(const Entry &entry, ir::Builder &builder);

  std::vector<Entry> entries;
};

} // namespace facet::passes
