#include "microcode/profile.h"
#include "support/text.h"

#include <fmt/core.h>

#include <array>

#include <algorithm>

namespace facet::microcode {
namespace {

struct LimitOption {
  std::string_view name;
  unsigned Limits::*limit;
  unsigned most;
};

constexpr LimitOption limitOptions[] = {
    {"NumInstructionSlots", &Limits::instructions, 1U << 24},
    {"MaxInstructions", &Limits::instructions, 1U << 24},
    {"NumTemps", &Limits::temporaries, 1U << 16},
    {"MaxLocalParams", &Limits::constants, 1U << 16},
    {"MaxAddressRegs", &Limits::addressRegisters, 1U << 8},
    {"MaxDrawBuffers", &Limits::drawBuffers, 8},
    {"MaxTexIndirections", &Limits::textureIndirections, 1U << 24},
    {"NumMathInstructionSlots", &Limits::arithmeticInstructions, 1U << 24},
    {"NumTexInstructionSlots", &Limits::textureInstructions, 1U << 24},
    {"MaxPixelShaderValue", &Limits::valueRange, 1U << 16},
    {"MaxOutputVertices", &Limits::verticesOut, 1U << 16},
    {"MaxOutputComponents", &Limits::componentsOut, 1U << 20},
};

template <Capability... capabilities> void setCapabilities(Profile &profile, unsigned on) {
  EnumSet<Capability> changed{capabilities...};
  profile.capabilities = on ? profile.capabilities | changed : profile.capabilities - changed;
}

template <Opcode... opcodes> void setOpcodes(Profile &profile, unsigned on) {
  EnumSet<Opcode> changed{opcodes...};
  profile.opcodes = on ? profile.opcodes | changed : profile.opcodes - changed;
}

template <auto feature> unsigned has(const Profile &profile) { return profile.has(feature) ? 1 : 0; }
template <unsigned Limits::*limit> unsigned isLifted(const Profile &profile) {
  return profile.limits.*limit == 0 ? 1 : 0;
}
template <unsigned Limits::*limit, unsigned otherwise> void lift(Profile &profile, unsigned on) {
  profile.limits.*limit = on ? 0 : otherwise;
}

void setPredication(Profile &profile, unsigned on) {
  setCapabilities<Capability::Predication>(profile, on);
  setOpcodes<Opcode::Setp>(profile, on);
}

unsigned dynamicFlowDepth(const Profile &profile) {
  return profile.has(Capability::Branches) ? profile.limits.branchDepth : 0;
}

void setDynamicFlowDepth(Profile &profile, unsigned depth) {
  setCapabilities<Capability::Branches, Capability::Loops, Capability::CompareAndBranch>(profile, depth);
  setOpcodes<Opcode::Brk>(profile, depth);
  if (depth != 0)
    profile.limits.branchDepth = depth;
}

/// Turns a feature on or off, such as one that a device of Direct3D's extended model 2 may lack. Without a value, the
/// option asks for the most.
struct FeatureOption {
  std::string_view name;
  /// With none, it is for all.
  std::array<std::string_view, 4> profiles;
  unsigned (*get)(const Profile &);
  void (*set)(Profile &, unsigned);
  unsigned most = 1;

  bool isFor(const Profile &profile) const {
    return profiles.front().empty() || std::ranges::find(profiles, profile.name) != profiles.end();
  }
};

constexpr FeatureOption featureOptions[] = {
    {"ColorLookups", {}, has<Capability::ColorLookups>, setCapabilities<Capability::ColorLookups>},
    {"DynamicFlowControlDepth", {"ps_2_x", "vs_2_x"}, dynamicFlowDepth, setDynamicFlowDepth, 24},
    {"Predication", {"ps_2_x", "vs_2_x", "ps_3_0", "vs_3_0"}, has<Capability::Predication>, setPredication},
    {"ArbitrarySwizzle",
     {"ps_2_x"},
     has<Capability::ArbitrarySwizzles>,
     setCapabilities<Capability::ArbitrarySwizzles>},
    {"GradientInstructions", {"ps_2_x"}, has<Opcode::Ddx>, setOpcodes<Opcode::Ddx, Opcode::Ddy, Opcode::Txd>},
    {"NoDependentReadLimit", {"ps_2_x"}, isLifted<&Limits::dependentReads>, lift<&Limits::dependentReads, 4>},
    {"NoTexInstructionLimit",
     {"ps_2_x"},
     isLifted<&Limits::textureInstructions>,
     lift<&Limits::textureInstructions, 32>},
};

void setLimit(Profile &profile, const LimitOption &row, unsigned value) {
  Limits &limits = profile.limits;
  // Direct3D divides the slots between arithmetic and textures, and cgc has one option for both.
  if (row.limit == &Limits::instructions && profile.family == Family::Direct3D && limits.arithmeticInstructions != 0 &&
      value > limits.instructions)
    limits.arithmeticInstructions += value - limits.instructions;
  limits.*row.limit = value;
}

/// cgc's options that only permit something, or choose between two spellings of it.
constexpr std::string_view hints[] = {"fastimul", "ARB_draw_buffers", "ATI_draw_buffers"};

} // namespace

OptionResult applyProfileOption(Profile &profile, std::string_view option) {
  size_t equals = option.find('=');
  std::string_view name = option.substr(0, equals);
  for (std::string_view hint : hints)
    if (equalsIgnoringCase(name, hint) && profile.family == Family::Nv)
      return equals == std::string_view::npos ? OptionResult::Applied : OptionResult::BadValue;

  for (const FeatureOption &row : featureOptions) {
    if (!equalsIgnoringCase(name, row.name) || !row.isFor(profile))
      continue;
    auto value = equals == std::string_view::npos ? row.most : parseUnsigned(option.substr(equals + 1));
    if (!value || *value > row.most)
      return OptionResult::BadValue;
    row.set(profile, *value);
    return OptionResult::Applied;
  }

  for (const LimitOption &row : limitOptions) {
    if (!equalsIgnoringCase(name, row.name) || profile.limits.*row.limit == 0)
      continue;
    auto value = equals == std::string_view::npos ? std::nullopt : parseUnsigned(option.substr(equals + 1));
    if (!value || *value == 0 || *value > row.most)
      return OptionResult::BadValue;
    setLimit(profile, row, *value);
    return OptionResult::Applied;
  }
  return OptionResult::Unknown;
}

std::vector<std::string> changedOptions(const Profile &profile) {
  const Profile *original = findProfile(profile.name);
  Profile reached = original ? *original : profile;
  std::vector<std::string> options;
  auto change = [&](std::string_view name, unsigned from, unsigned to) {
    if (from == to)
      return;
    options.push_back(fmt::format("{}={}", name, to));
    applyProfileOption(reached, options.back());
  };
  for (const FeatureOption &row : featureOptions)
    if (row.isFor(profile))
      change(row.name, row.get(reached), row.get(profile));
  for (const LimitOption &row : limitOptions)
    change(row.name, reached.limits.*row.limit, profile.limits.*row.limit);
  return options;
}

} // namespace facet::microcode
