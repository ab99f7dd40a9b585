#pragma once

#include "backends/d3d/model1/arithmetic.h"

namespace facet::backends::model1 {

/// Works back from the goals. Its `lanes` are three for the rgb pipe, of which some may be undefined, or one for alpha.
class Selector {
public:
  Selector(const Task &task, const microcode::Profile &profile, Choices &choices, Diagnostics &diagnostics);
  std::optional<std::vector<HalfOperation>> run();

private:
  /// Each lane is base * scale + offset. A literal has an undefined base.
  struct Affine {
    ir::Operand base, scale, offset;
  };

  // Operands, in select_operands.cpp.
  HalfSource read(const ir::Operand &lanes);
  HalfSource readUnmodified(const ir::Operand &lanes);
  HalfSource readScalar(ir::Lane lane, Half reader);
  std::optional<HalfSource> readModified(const Affine &affine);
  std::optional<HalfSource> findInPlace(const ir::Operand &lanes) const;
  HalfSource emit(HalfOperation operation, Half half);
  bool canNegate(const HalfSource &source) const;
  void placeNegations(HalfOperation &operation, Half half);
  HalfSource compute(const ir::Operand &lanes);
  HalfSource negated(HalfSource source, Half reader);
  void reach(const Goal &goal);
  Affine affineOf(const ir::Operand &lanes) const;

  // Operations, in select_operations.cpp. Each returns the last operation, which is not yet emitted.
  HalfOperation build(const ir::Operand &lanes);
  HalfOperation buildAffine(const Affine &affine);
  HalfOperation buildOperation(ir::Op op, const ir::Operand &lanes);
  HalfOperation buildGathered(const ir::Operand &lanes);
  HalfOperation buildSum(const ir::Operand &a, const ir::Operand &b);
  HalfOperation buildSaturated(const ir::Operand &lanes);
  HalfOperation buildLerp(const ir::Operand &lanes);
  HalfOperation buildDot(const ir::Instruction &dot);
  HalfOperation buildExtreme(ir::Op op, const ir::Operand &lanes);
  HalfOperation buildSelect(const ir::Operand &test, const ir::Operand &ifTrue, const ir::Operand &ifFalse);
  HalfOperation make(microcode::Opcode opcode, std::vector<HalfSource> sources) const;
  HalfOperation refuse(std::string_view what);
  bool goTogether(ir::Lane a, ir::Lane b) const;
  /// Says whether computing the lanes as part of their reader repeats no work.
  bool canAbsorb(const ir::Operand &lanes) const;
  bool isWithin(const ir::Operand &lanes, double low, double high);
  bool hasPhases() const { return profile.has(microcode::Capability::Phases); }
  int maxShift() const { return hasPhases() ? 3 : 2; }
  int minShift() const { return hasPhases() ? -3 : -1; }

  const Task &task;
  const microcode::Profile &profile;
  Choices &choices;
  Diagnostics &diagnostics;
  ir::Ranges ranges;
  std::vector<HalfOperation> operations;
  std::vector<std::pair<ir::Operand, size_t>> computed;
  /// Of the expression at hand.
  SourceRange range;
  bool failed = false;
};

inline Half halfOf(const ir::Operand &lanes) { return lanes.size() == 1 ? Half::Alpha : Half::Rgb; }
/// Returns the first lane that is defined, if any is.
ir::Lane firstDefined(const ir::Operand &lanes);
/// Says whether every lane that is defined is `lane`.
bool isAll(const ir::Operand &lanes, ir::Lane lane);
inline bool isAll(const ir::Operand &lanes, float number) { return isAll(lanes, ir::Lane::real(number)); }
/// Returns operand `index` of the lane-wise operation of each lane.
ir::Operand operandOf(const ir::Operand &lanes, unsigned index);

} // namespace facet::backends::model1
