#include "runtime-sim/kernel/number_formats.h"

#include "runtime-sim/core/lanes.h"
#include "runtime-sim/kernel/numbers.h"

FACET_MODE_BEGIN
namespace {

using microcode::Instruction;
using microcode::Opcode;
using microcode::Precision;
using microcode::Profile;
using microcode::WriteMask;
using Form = microcode::OpcodeInfo::Form;

/// The machine of WO 02/103633 has no NaN, and no denormals in fp16 either.
bool hasOnlyNormalNumbers(const Profile &profile) { return profile.dialect == microcode::Dialect::NvPixel; }

Float flushBelow(const Float &value, float smallest) {
  return select(abs(value) < smallest, withSignOf(0.0F, value), value);
}

/// Says whether the source may be a packed word, which must not be taken for a denormal or a NaN.
bool readsBits(const Instruction &instruction) {
  using enum Opcode;
  constexpr microcode::EnumSet<Opcode> unpacks{Up2h, Up2us, Up4b, Up4ub};
  return unpacks.contains(instruction.opcode) ||
         (instruction.opcode == Mov && instruction.precision == Precision::Full &&
          instruction.sources[0].reg.file == microcode::RegisterFile::Temporary);
}

/// Says whether a result is always a copy, which may be an integer or a packed word that looks like a NaN.
bool passesBitsOn(const Step &step) {
  using enum Opcode;
  static constexpr microcode::EnumSet<Opcode> copies{Mov, Abs, Min, Max, Cmp, CmpGe, Movc, Swz, Up2h};
  return step.form == Form::Texture || copies.contains(step.instruction.opcode);
}

bool changesNumbers(Precision precision, const Profile &profile) {
  return precision != Precision::Full || profile.arithmetic.flushesDenormals;
}

[[gnu::noinline]] void convert(Vec &value, WriteMask lanes, Precision precision, const Profile &profile) {
  forEachBit(lanes, [&](unsigned lane) { value[lane] = representable(value[lane], precision, profile); });
}

} // namespace

Float representable(Float value, Precision precision, const Profile &profile) {
  if (hasOnlyNormalNumbers(profile))
    value = select(isNan(value), withSignOf(infinity, value), value);
  switch (precision) {
  case Precision::Full: break;
  case Precision::Half:
    return hasOnlyNormalNumbers(profile) ? flushBelow(roundToHalf(value), 0x1p-14F) : roundToHalf(value);
  case Precision::Fixed: return roundToFixed(value);
  }
  return profile.arithmetic.flushesDenormals ? flushBelow(value, std::numeric_limits<float>::min()) : value;
}

void convertSource(const Step &step, const Profile &profile, WriteMask lanes, Vec &value) {
  // The precision of a lookup is that of its texel, and not of its coordinates.
  if (changesNumbers(step.instruction.precision, profile) && !readsBits(step.instruction))
    convert(value, lanes, step.form == Form::Texture ? Precision::Full : step.instruction.precision, profile);
}

void convertResult(const Step &step, const Profile &profile, Vec &value) {
  const Instruction &instruction = step.instruction;
  const WriteMask lanes = instruction.destination.mask;
  if (instruction.opcode != Opcode::Mov) {
    if (!passesBitsOn(step) || profile.arithmetic.orderedNan || hasOnlyNormalNumbers(profile))
      forEachBit(lanes, [&](unsigned lane) { value[lane] = canonical(value[lane]); });
    if (changesNumbers(instruction.precision, profile))
      convert(value, lanes, instruction.precision, profile);
  }
  if (instruction.clamp != microcode::Clamp::None) {
    const float low = instruction.clamp == microcode::Clamp::ZeroToOne ? 0 : -1;
    forEachBit(lanes, [&](unsigned lane) { value[lane] = confine(value[lane], low, 1.0F); });
  }
  if (instruction.destination.reg.precision != Precision::Full)
    convert(value, lanes, instruction.destination.reg.precision, profile);
}

FACET_MODE_END
