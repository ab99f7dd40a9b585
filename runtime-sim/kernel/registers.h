// The registers of a batch of threads.
#pragma once

#include "runtime-sim/core/plan.h"
#include "runtime-sim/simd/simd.h"

FACET_MODE_BEGIN

/// For each lane, a set of threads.
using LaneMasks = std::array<Mask, 4>;

/// Which parts of a register a write changes.
struct Enable {
  microcode::WriteMask lanes = microcode::allLanes;
  /// Null for all threads.
  const LaneMasks *threads = nullptr;

  Mask threadsOf(unsigned lane) const {
    if ((lanes >> lane & 1) == 0)
      return false;
    return threads ? (*threads)[lane] : Mask(true);
  }
};

struct Output {
  /// A lane that was not written holds its part of (0, 0, 0, 1).
  Vec value;
  LaneMasks written;
};

/// No index reaches outside its array: such a read gives zero, and such a write is dropped.
class Registers {
public:
  explicit Registers(const Plan &plan);

  /// Clears every register but the inputs. `bank` must outlive the run.
  void start(const ConstantBank &bank);
  void setInput(unsigned vertex, size_t slot, const Vec &value);

  /// Fills `lanes` of `value`. Applies the source's swizzle and modifiers, the latter as `type` has them.
  void read(const microcode::Source &source, microcode::DataType type, microcode::WriteMask lanes, Vec &value) const;
  void write(const microcode::Register &target, const Vec &value, Enable enable);
  /// Returns where in its file each thread finds a register. That may lie past the end, or be -1 for nowhere.
  Int locate(const microcode::Register &reg) const;

  /// Returns where a condition holds.
  LaneMasks test(const microcode::Condition &condition) const;
  void setConditionCode(unsigned index, const Vec &value, Enable enable);
  Int loopCounter() const { return bitsOf(counter.get(size_t{0})); }
  void setLoopCounter(const Int &value, const Mask &threads);

  Output output(size_t slot) const;
  /// Makes the threads' output registers unwritten again.
  void clearOutputs(const Mask &threads);

private:
  /// Four values for each register.
  using File = Table<Float>;

  /// Returns the registers that belong to each thread alone, or null for a file that all share.
  template <typename Self> static auto threadFile(Self &self, const microcode::Register &reg) -> decltype(&self.inputs);
  std::span<const microcode::Vector> sharedFile(microcode::RegisterFile file) const;

  Int offsetOf(const std::optional<microcode::IndexRegister> &index) const;
  size_t fixedPlace(const microcode::Register &reg) const;
  void loadFixed(const microcode::Register &reg, const microcode::Swizzle &swizzle, microcode::WriteMask lanes,
                 Vec &value) const;
  Int bitsAt(microcode::RegisterFile file, unsigned index, uint8_t lane) const;
  Float loadIndexed(const microcode::Register &reg, const Int &place, unsigned lane) const;
  void writeIndexed(const microcode::Register &target, File &file, const Vec &value, Enable enable);
  void claimChunk(const microcode::Register &target, Enable enable);
  Output resultInTemporaries(Semantic semantic) const;

  const Plan &plan;
  const microcode::Program &program;
  const ConstantBank *constants = nullptr;
  unsigned inputsPerVertex;

  /// By precision, since R0 and H0 are different registers.
  std::array<File, 3> temporaries;
  /// Where results are taken from temporaries: by precision, the threads in which R1.x, H1.x or I1.x holds a value.
  std::array<Variable<Mask>, 3> holdsDepth;
  File inputs;
  File outputs;
  /// Nonzero where a lane of `outputs` has been written.
  Table<Int> outputsWritten;
  File addresses;
  File counter;
  File predicates;
  /// Each lane holds a number that compares with zero as the code does.
  File conditionCodes;
};

FACET_MODE_END
