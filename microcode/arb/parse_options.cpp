// OPTION statements, and the instructions that some of them stand for.
#include "microcode/arb/arb.h"
#include "microcode/arb/parser.h"
#include "microcode/arb/words.h"
#include "microcode/binding_tables.h"
#include "microcode/codes.h"
#include "microcode/usage.h"

#include <algorithm>
#include <bit>
#include <numbers>
#include <utility>

namespace facet::microcode::arb {
namespace {

using enum Opcode;
using enum Capability;

constexpr std::string_view positionInvariant = "ARB_position_invariant";
constexpr std::string_view precisionPrefix = "ARB_precision_hint_";
constexpr std::string_view fogPrefix = "ARB_fog_";
constexpr std::string_view pixelOptions[] = {"ARB_precision_hint_fastest", "ARB_precision_hint_nicest",
                                             "ARB_fog_linear", "ARB_fog_exp", "ARB_fog_exp2"};

/// An option that gives a part of what a profile's own option gives.
struct LesserOption {
  std::string_view name;
  std::string_view greater;
  EnumSet<Opcode> missingOpcodes;
  EnumSet<Capability> missingCapabilities;
};

constexpr LesserOption lesserOptions[] = {
    {"NV_vertex_program2", "NV_vertex_program3", {Popa, Pusha, Tex, Txb, Txl, Txp}, {IndexedVaryings, Saturation}},
    {"NV_fragment_program",
     "NV_fragment_program2",
     {Brk, Cal, Div, Dp2, Dp2a, Else, EndIf, EndLoop, EndRep, If, Label, Loop, Nrm, Rep, Ret, Txl},
     {Branches, IndexedVaryings, Loops, SignedSaturation}},
};

bool hasOption(const Profile &profile, std::string_view option) {
  if (option == positionInvariant)
    return profile.stage == Stage::Vertex;
  if (option == shadowOption)
    return profile.has(ShadowTargets);
  auto lesser = std::ranges::find(lesserOptions, option, &LesserOption::name);
  return profile.headerOption == (lesser == std::end(lesserOptions) ? option : lesser->greater) ||
         std::ranges::count(profile.outputBindings, option, &VaryingBinding::option) != 0 ||
         (profile.stage == Stage::Pixel && std::ranges::count(pixelOptions, option) != 0);
}

/// Returns the option that begins with `prefix`, or nothing.
std::string_view optionOfGroup(const std::set<std::string_view> &options, std::string_view prefix) {
  auto option = options.lower_bound(prefix);
  return option != options.end() && option->starts_with(prefix) ? *option : "";
}

} // namespace

Profile extendedProfile(const Profile &base, std::span<const Token> tokens) {
  std::set<std::string_view> named;
  for (size_t i = 0; i + 1 < tokens.size() && tokens[i].text == "OPTION"; i += 3)
    named.insert(tokens[i + 1].text);
  for (Profile profile : allProfiles()) {
    if (profile.header != base.header || profile.headerOption.empty())
      continue;
    if (named.contains(profile.headerOption))
      return profile;
    auto lesser = std::ranges::find(lesserOptions, profile.headerOption, &LesserOption::greater);
    if (lesser == std::end(lesserOptions) || !named.contains(lesser->name))
      continue;
    profile.opcodes = profile.opcodes - lesser->missingOpcodes;
    profile.capabilities = profile.capabilities - lesser->missingCapabilities;
    profile.limits.conditionCodes = 1;
    profile.inputBindings = base.inputBindings;
    return profile;
  }
  return base;
}

void Parser::parseOption() {
  tokens.take();
  const Token &name = tokens.word("the name of an option");
  tokens.expect(";");
  std::string_view option = name.text == "ATI_draw_buffers" ? tables::drawBuffersOption : name.text;
  if (!hasOption(program.profile, option))
    tokens.fail(codes::unsupported, name.range, "option '{}' is not supported in profile {}", name.text,
                program.profile.name);
  for (std::string_view group : {precisionPrefix, fogPrefix})
    if (auto earlier = optionOfGroup(options, group);
        option.starts_with(group) && !earlier.empty() && earlier != option)
      tokens.fail(codes::badDeclaration, name.range, "option '{}' contradicts '{}'", option, earlier);
  if (!tokens.ok() || !options.insert(option).second)
    return;
  if (option.starts_with(precisionPrefix))
    program.options.emplace_back(option);
  // A limit of one stands for a driver without the extension, and this listing is for a driver with it.
  if (unsigned &buffers = program.profile.limits.drawBuffers; option == tables::drawBuffersOption && buffers == 1)
    buffers = 8;
}

void Parser::applyOptions() {
  if (options.contains(positionInvariant))
    addPositionInvariance();
  if (std::string_view fog = optionOfGroup(options, fogPrefix); !fog.empty())
    addFog(fog.substr(fogPrefix.size()));
}

Register Parser::useVarying(Direction direction, std::string name) {
  Register reg = bindVarying(direction, {std::move(name), program.range}, 0).reg;
  varyings[{reg.file, reg.index}].used = true;
  return reg;
}

Register Parser::bindState(std::string name) {
  return bindParameter({.constant = {.state = std::move(name), .range = program.range}});
}

/// The option leaves the position to the fixed transformation, which is spelled out here.
void Parser::addPositionInvariance() {
  for (const auto &[key, bound] : varyings)
    if (key.first == RegisterFile::Output && bound.varying.semantic.kind == Semantic::Kind::Position)
      tokens.fail(codes::badOperand, bound.varying.range, "a position-invariant program cannot write result.position");
  // A program may read the position under one of its two names only.
  bool isGeneric = std::ranges::any_of(varyings, [](const auto &entry) {
    const Varying &varying = entry.second.varying;
    return varying.direction == Direction::In && varying.semantic == Semantic{Semantic::Kind::Attribute};
  });
  Register position = useVarying(Direction::In, isGeneric ? "vertex.attrib[0]" : "vertex.position");
  Register result = useVarying(Direction::Out, "result.position");

  auto start = program.instructions.begin();
  if (const Labels::Label *entry = labels.entry())
    start = 1 + std::ranges::find_if(program.instructions, [&](const Instruction &instruction) {
              return instruction.opcode == Opcode::Label && instruction.label == entry->number;
            });
  for (unsigned lane = 0; lane < 4; ++lane) {
    Register row = bindState(fmt::format("state.matrix.mvp.row[{}]", lane));
    start = 1 + program.instructions.insert(start, {.opcode = Dp4,
                                                    .destination = {result, laneBit(lane)},
                                                    .sources = {{row}, {position}},
                                                    .range = program.range});
  }
}

/// Sends the colour to a temporary, and blends it with the fog at the end (ARB_fragment_program, section 3.11.4.5.1).
void Parser::addFog(std::string_view mode) {
  std::optional<Register> result;
  Register color = newTemporary(Precision::Full);
  bool isSimple = labels.empty();
  for (Instruction &instruction : program.instructions) {
    isSimple &= instruction.opcode != Ret;
    Register &reg = instruction.destination.reg;
    if (reg.file != RegisterFile::Output ||
        varyings[{reg.file, reg.index}].varying.semantic.kind != Semantic::Kind::Color)
      continue;
    isSimple &= result.value_or(reg) == reg;
    result = std::exchange(reg, color);
  }
  if (result && !isSimple)
    tokens.fail(codes::unsupported, program.range,
                "fog options are not supported beside RET, labels or several colours");
  if (!result || !tokens.ok())
    return;

  auto add = [&](Opcode opcode, Destination destination, std::vector<Source> sources, Clamp clamp = Clamp::None) {
    program.instructions.push_back({.opcode = opcode,
                                    .clamp = clamp,
                                    .destination = destination,
                                    .sources = std::move(sources),
                                    .range = program.range});
  };
  // Its lanes are the density, the start, the end, and 1 / (end - start).
  Register parameters = bindState("state.fog.params");
  Source distance{useVarying(Direction::In, "fragment.fogcoord"), replicate(0)};
  Source factor{newTemporary(Precision::Full), replicate(0)};
  Destination toFactor{factor.reg, laneBit(0)};
  if (mode == "linear") {
    add(Sub, toFactor, {{parameters, replicate(2)}, distance});
    add(Mul, toFactor, {factor, {parameters, replicate(3)}}, Clamp::ZeroToOne);
  } else {
    add(Mul, toFactor, {{parameters, replicate(0)}, distance});
    if (mode == "exp2")
      add(Mul, toFactor, {factor, factor});
    Vector scale{std::bit_cast<uint32_t>(-std::numbers::log2e_v<float>)};
    add(Mul, toFactor, {factor, {bindParameter({.constant = {.value = scale, .range = program.range}}), replicate(0)}});
    add(Ex2, toFactor, {factor}, Clamp::ZeroToOne);
  }
  add(Lrp, {*result, 0x7}, {factor, {color}, {bindState("state.fog.color")}});
  add(Mov, {*result, laneBit(3)}, {{color}});
}

} // namespace facet::microcode::arb
