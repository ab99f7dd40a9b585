#include "runtime-sim/kernel/registers.h"

#include "microcode/usage.h"
#include "runtime-sim/core/lanes.h"
#include "runtime-sim/core/packing.h"
#include "runtime-sim/kernel/numbers.h"

#include <algorithm>

FACET_MODE_BEGIN
namespace {

using microcode::Capability;
using microcode::DataType;
using microcode::Precision;
using microcode::Program;
using microcode::Register;
using microcode::RegisterFile;

constexpr size_t nowhere = ~size_t{0};
constexpr size_t conditionCodeCount = 2;

bool isIndexed(const Register &reg) { return reg.relative || reg.relativeVertex; }

bool holdsIntegers(RegisterFile file) {
  return file == RegisterFile::Address || file == RegisterFile::LoopCounter || file == RegisterFile::IntConstant;
}

unsigned registerCount(std::span<const microcode::Varying> slots) {
  unsigned count = 0;
  for (const microcode::Varying &slot : slots)
    count = std::max(count, slot.index + 1);
  return count;
}

Indexing indexingOf(const Program &program, RegisterFile file) {
  bool any = false;
  for (const microcode::Instruction &instruction : program.instructions)
    microcode::forEachRegister(instruction, [&](const Register &reg) { any |= reg.file == file && isIndexed(reg); });
  return any ? Indexing::ByThread : Indexing::Fixed;
}

/// A register that nothing writes needs no room, since it reads as zero.
Table<Float> fileForWrites(const Program &program, RegisterFile file, Precision precision = Precision::Full) {
  size_t count = 0;
  for (const microcode::Instruction &instruction : program.instructions) {
    const Register &reg = instruction.destination.reg;
    if (reg.file != file || (file == RegisterFile::Temporary && reg.precision != precision))
      continue;
    count = std::max(count, static_cast<size_t>(std::max(reg.index, 0)) + 1);
    if (reg.relative && file == RegisterFile::Temporary)
      for (const microcode::RegisterRange &array : program.temporaryArrays)
        count = std::max(count, size_t{array.first} + array.count);
  }
  return {4 * count, indexingOf(program, file)};
}

template <typename Value> void assign(Table<Value> &table, size_t index, const Value &value, Enable enable) {
  if (enable.threads)
    table.set(index, select((*enable.threads)[index % 4], value, table.get(index)));
  else
    table.set(index, value);
}

void merge(Table<Float> &file, size_t place, const Vec &value, Enable enable) {
  forEachBit(enable.lanes, [&](unsigned lane) { assign(file, 4 * place + lane, value[lane], enable); });
}

/// Returns the index of a lane among all those of a file, or a negative number.
Int wordAt(const Int &place, unsigned lane, size_t registers) {
  return select(lessUnsigned(place, registers), (place << 2) + lane, -1);
}

Float modified(const microcode::Source &source, DataType type, Float value) {
  if (type == DataType::Float) {
    value = holdsIntegers(source.reg.file) ? toFloat(bitsOf(value)) : value;
    value = source.absolute ? abs(value) : value;
    return source.negate ? -value : value;
  }
  Int integer = bitsOf(value);
  if (source.absolute && type == DataType::Signed)
    integer = greater(integer, 0 - integer);
  return fromBits(source.negate ? 0 - integer : integer);
}

/// In model 4, SV_IsFrontFace is all ones or zero, and SV_Position holds w and not its reciprocal.
Float toSystemValue(Semantic semantic, unsigned lane, const Float &input) {
  if (semantic.kind == Semantic::Kind::Face)
    return fromBits(select(input > 0.0F, Int(-1), Int()));
  return semantic.kind == Semantic::Kind::Position && lane == 3 ? canonical(1.0F / input) : input;
}

} // namespace

template <typename Self> auto Registers::threadFile(Self &self, const Register &reg) -> decltype(&self.inputs) {
  switch (reg.file) {
  case RegisterFile::Temporary: return &self.temporaries[static_cast<size_t>(reg.precision)];
  case RegisterFile::Input: return &self.inputs;
  case RegisterFile::Output: return &self.outputs;
  case RegisterFile::Address: return &self.addresses;
  case RegisterFile::LoopCounter: return &self.counter;
  case RegisterFile::Predicate: return &self.predicates;
  default: return nullptr;
  }
}

std::span<const microcode::Vector> Registers::sharedFile(RegisterFile file) const {
  switch (file) {
  case RegisterFile::Constant: return constants->floats;
  case RegisterFile::IntConstant: return constants->ints;
  case RegisterFile::BoolConstant: return constants->bools;
  case RegisterFile::Buffer: return constants->buffers;
  case RegisterFile::Immediate: return program.immediates;
  default: return {};
  }
}

Registers::Registers(const Plan &plan)
    : plan(plan), program(plan.program), inputsPerVertex(registerCount(plan.inputSlots)),
      temporaries{fileForWrites(program, RegisterFile::Temporary),
                  fileForWrites(program, RegisterFile::Temporary, Precision::Half),
                  fileForWrites(program, RegisterFile::Temporary, Precision::Fixed)},
      inputs(size_t{4} * plan.vertices * inputsPerVertex, indexingOf(program, RegisterFile::Input)),
      outputs(size_t{4} * registerCount(plan.outputSlots), indexingOf(program, RegisterFile::Output)),
      outputsWritten(outputs.size(), indexingOf(program, RegisterFile::Output)),
      addresses(fileForWrites(program, RegisterFile::Address)), counter(4, Indexing::Fixed),
      predicates(4, Indexing::Fixed), conditionCodes(4 * conditionCodeCount, Indexing::Fixed) {
  for (size_t index = 0; index < inputs.size(); ++index)
    inputs.set(index, defaultLanes[index % 4]);
}

void Registers::start(const ConstantBank &bank) {
  constants = &bank;
  for (File *file :
       {&temporaries[0], &temporaries[1], &temporaries[2], &addresses, &counter, &predicates, &conditionCodes})
    file->clear();
  for (Variable<Mask> &threads : holdsDepth)
    threads.set(false);
  for (size_t index = 0; index < outputs.size(); ++index)
    outputs.set(index, defaultLanes[index % 4]);
  outputsWritten.clear();
}

void Registers::setInput(unsigned vertex, size_t slot, const Vec &value) {
  const microcode::Varying &varying = plan.inputSlots[slot];
  const bool hasSystemValues =
      program.profile.dialect == microcode::Dialect::Direct3D10 && program.profile.stage == Stage::Pixel;
  const size_t first =
      size_t{4} * (vertex * inputsPerVertex + varying.index) + firstLaneInRegister(program.profile, varying);
  forEachBit(lanesInSlot(program.profile, varying), [&](unsigned lane) {
    inputs.set(first + lane, hasSystemValues ? toSystemValue(varying.semantic, lane, value[lane]) : value[lane]);
  });
}

Int Registers::offsetOf(const std::optional<microcode::IndexRegister> &index) const {
  return index ? bitsAt(index->file, index->index, index->lane) : Int();
}

/// A sum that wraps comes out negative or vast, and so is still outside.
Int Registers::locate(const Register &reg) const {
  const Int index = offsetOf(reg.relative) + reg.index;
  if (reg.file == RegisterFile::Input) {
    const Int vertex = offsetOf(reg.relativeVertex) + reg.vertex;
    return select(lessUnsigned(index, inputsPerVertex) & lessUnsigned(vertex, plan.vertices),
                  vertex * inputsPerVertex + index, -1);
  }
  if (reg.file == RegisterFile::Temporary && reg.relative)
    if (const microcode::RegisterRange *array = microcode::findTemporaryArray(program, reg.index))
      return select(lessUnsigned(index - array->first, array->count), index, -1);
  return greater(index, -1);
}

/// The same for a register without an index.
size_t Registers::fixedPlace(const Register &reg) const {
  const auto index = static_cast<size_t>(reg.index);
  if (reg.file != RegisterFile::Input)
    return index;
  return reg.vertex < 0 || index >= inputsPerVertex ? nowhere
                                                    : static_cast<size_t>(reg.vertex) * inputsPerVertex + index;
}

[[gnu::always_inline]] inline void Registers::loadFixed(const Register &reg, const microcode::Swizzle &swizzle,
                                                        microcode::WriteMask lanes, Vec &value) const {
  const auto fill = [&](auto laneAt) {
    forEachBit(lanes, [&](unsigned lane) { value[lane] = laneAt(swizzle[lane]); });
  };
  const size_t place = fixedPlace(reg);
  if (const File *file = threadFile(*this, reg); file && place < file->size() / 4)
    return fill([&](unsigned lane) -> decltype(auto) { return file->get(4 * place + lane); });
  const std::span<const microcode::Vector> file = sharedFile(reg.file);
  if (place >= file.size())
    return fill([](unsigned) { return Float(); });
  if (reg.file == RegisterFile::Immediate)
    return fill([&](unsigned lane) { return fromBits(file[place][lane]); });
  const Pointer vector = addressOf(file.data()) + place * sizeof(microcode::Vector);
  fill([&](unsigned lane) { return splat<Float>(vector + lane * sizeof(float)); });
}

Int Registers::bitsAt(RegisterFile file, unsigned index, uint8_t lane) const {
  Vec value;
  loadFixed({.file = file, .index = static_cast<int>(index)}, {lane}, 1, value);
  return bitsOf(value[0]);
}

Float Registers::loadIndexed(const Register &reg, const Int &place, unsigned lane) const {
  if (const File *file = threadFile(*this, reg))
    return file->get(wordAt(place, lane, file->size() / 4));
  const std::span<const microcode::Vector> file = sharedFile(reg.file);
  if (file.empty())
    return {};
  const Int word = wordAt(place, lane, file.size());
  return fromBits(select(word < 0, 0, gather(addressOf(file.data()), word, 4 * file.size() - 1)));
}

void Registers::read(const microcode::Source &source, DataType type, microcode::WriteMask lanes, Vec &value) const {
  if (isIndexed(source.reg)) {
    const Int place = locate(source.reg);
    forEachBit(lanes, [&](unsigned lane) { value[lane] = loadIndexed(source.reg, place, source.swizzle[lane]); });
  } else {
    loadFixed(source.reg, source.swizzle, lanes, value);
  }
  if (source.absolute || source.negate || holdsIntegers(source.reg.file))
    forEachBit(lanes, [&](unsigned lane) { value[lane] = modified(source, type, value[lane]); });
}

/// WO 02/103633: Rn, H2n and H2n+1, and I2n and I2n+1 are one chunk, which reads as zero in any format but the one in
/// which it was last written. So a write clears the registers of the other formats.
[[gnu::noinline]] void Registers::claimChunk(const Register &target, Enable enable) {
  const Mask threads = enable.threadsOf(0) | enable.threadsOf(1) | enable.threadsOf(2) | enable.threadsOf(3);
  const LaneMasks everyLane{threads, threads, threads, threads};
  const auto perChunk = [](Precision precision) { return precision == Precision::Full ? size_t{1} : size_t{2}; };
  const size_t chunk = static_cast<size_t>(target.index) / perChunk(target.precision);
  for (const Precision other : {Precision::Full, Precision::Half, Precision::Fixed}) {
    File &file = temporaries[static_cast<size_t>(other)];
    Variable<Mask> &holds = holdsDepth[static_cast<size_t>(other)];
    if (other == target.precision) {
      if (target.index == 1)
        holds.set(holds.get() | enable.threadsOf(0));
      continue;
    }
    const size_t first = chunk * perChunk(other);
    for (size_t index = first; index < std::min(first + perChunk(other), file.size() / 4); ++index) {
      merge(file, index, {}, {.threads = &everyLane});
      if (index == 1)
        holds.set(holds.get() & !threads);
    }
  }
}

/// The colour is in the one of R0, H0 and I0 that is not cleared. The depth is in H1.x or I1.x if that holds a value,
/// and else in R1.x.
Output Registers::resultInTemporaries(Semantic semantic) const {
  const bool isDepth = semantic.kind == Semantic::Kind::Depth;
  Output result{vecOf(isDepth ? defaultLanes : Float4{}), {true, !isDepth, !isDepth, !isDepth}};
  for (size_t format = 0; format < temporaries.size(); ++format) {
    const File &file = temporaries[format];
    if (isDepth && file.size() > 4)
      result.value[0] = select(holdsDepth[format].get(), file.get(size_t{4}), result.value[0]);
    for (size_t lane = 0; !isDepth && lane < std::min<size_t>(4, file.size()); ++lane)
      result.value[lane] = select(bitsOf(file.get(lane)) != 0, file.get(lane), result.value[lane]);
  }
  return result;
}

void Registers::write(const Register &target, const Vec &value, Enable enable) {
  if (target.file == RegisterFile::Temporary && program.profile.has(Capability::ResultsInTemporaries))
    claimChunk(target, enable);
  File *file = threadFile(*this, target);
  if (!file)
    return;
  if (isIndexed(target))
    return writeIndexed(target, *file, value, enable);
  const size_t place = fixedPlace(target);
  if (place >= file->size() / 4)
    return;
  merge(*file, place, value, enable);
  if (target.file == RegisterFile::Output)
    forEachBit(enable.lanes, [&](unsigned lane) { assign(outputsWritten, 4 * place + lane, Int(1), enable); });
}

[[gnu::noinline]] void Registers::writeIndexed(const Register &target, File &file, const Vec &value, Enable enable) {
  const Int place = locate(target);
  forEachBit(enable.lanes, [&](unsigned lane) {
    const Int word = wordAt(place, lane, file.size() / 4);
    file.set(word, value[lane], enable.threadsOf(lane));
    if (target.file == RegisterFile::Output)
      outputsWritten.set(word, 1, enable.threadsOf(lane));
  });
}

LaneMasks Registers::test(const microcode::Condition &condition) const {
  using Kind = microcode::Condition::Kind;
  const auto holds = [&](unsigned lane) -> Mask {
    const size_t read = condition.swizzle[lane];
    switch (condition.kind) {
    case Kind::None: return true;
    case Kind::ConditionCode:
      return compare(condition.test, conditionCodes.get(4 * (condition.index % conditionCodeCount) + read), Float());
    case Kind::Predicate: return compare(condition.test, predicates.get(read), Float());
    case Kind::BoolConstant: break;
    }
    return compare(condition.test, oneWhere(bitsAt(RegisterFile::BoolConstant, condition.index, 0) != 0), Float());
  };
  return {holds(0), holds(1), holds(2), holds(3)};
}

void Registers::setConditionCode(unsigned index, const Vec &value, Enable enable) {
  merge(conditionCodes, index % conditionCodeCount, value, enable);
}

void Registers::setLoopCounter(const Int &value, const Mask &threads) {
  const Float lanes = fromBits(select(threads, value, loopCounter()));
  merge(counter, 0, {lanes, lanes, lanes, lanes}, {});
}

Output Registers::output(size_t slot) const {
  const microcode::Varying &varying = plan.outputSlots[slot];
  if (program.profile.has(Capability::ResultsInTemporaries))
    return resultInTemporaries(varying.semantic);
  Output result{vecOf(defaultLanes), {}};
  const size_t first = size_t{4} * varying.index + firstLaneInRegister(program.profile, varying);
  forEachBit(lanesInSlot(program.profile, varying), [&](unsigned lane) {
    result.value[lane] = outputs.get(first + lane);
    result.written[lane] = outputsWritten.get(first + lane) != 0;
  });
  return result;
}

void Registers::clearOutputs(const Mask &threads) {
  for (size_t index = 0; index < outputs.size(); ++index) {
    outputs.set(index, select(threads, defaultLanes[index % 4], outputs.get(index)));
    outputsWritten.set(index, select(threads, 0, outputsWritten.get(index)));
  }
}

FACET_MODE_END
