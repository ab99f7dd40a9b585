#include "microcode/operand_rules.h"

#include <algorithm>

namespace facet::microcode {
namespace {

using enum Opcode;

struct Row {
  Family family;
  EnumSet<Opcode> opcodes;
  OperandRules rules;
  /// If set, the row is only for the profiles that it accepts.
  bool (*applies)(const Profile &) = nullptr;
};

constexpr SourceRules unswizzled{.noSwizzle = true};
constexpr SourceRules scratch{.needsTemporary = true};
constexpr SourceRules plain{.noSwizzle = true, .noModifiers = true};
constexpr SourceRules plainCoordinate{.noConstant = true, .noSwizzle = true, .noModifiers = true, .noColorInput = true};
constexpr SourceRules coordinate{.noConstant = true, .noModifiers = true, .noColorInput = true};
constexpr ResultRules wholeTexel{.needsTemporary = true, .writesAllLanes = true, .canClamp = false};

constexpr OperandRules matrixProduct(WriteMask lanes) {
  return {{.avoidsSources = 0b01, .lanes = lanes}, {{{}, plain}}};
}

bool isVertex1(const Profile &profile) { return profile.has(Arl); }
bool isPixel2(const Profile &profile) { return profile.has(Capability::OutputsByMove); }

/// Returns the narrowest suffix that an opcode can have (NV_fragment_program2, table X.5).
Precision lowestSuffix(Opcode opcode) {
  constexpr EnumSet<Opcode> noSuffix{Cmp, Pk2h, Pk2us, Pk4b, Pk4ub, Tex, Txb, Txd, Txl, Txp, Up2h, Up2us, Up4b, Up4ub};
  constexpr EnumSet<Opcode> floatsOnly{Cos, Ddx, Ddy, Div, Dst, Ex2, Lg2, Lit, Nrm,
                                       Pow, Rcp, Rfl, Rsq, Scs, Sin, Swz, X2d, Xpd};
  if (noSuffix.contains(opcode) || infoOf(opcode).form == OpcodeInfo::Form::Flow)
    return Precision::Full;
  return floatsOnly.contains(opcode) ? Precision::Half : Precision::Fixed;
}

// The first row that fits decides.
//
// A Direct3D driver may expand nrm, crs, sincos and pow into several instructions, which use the destination as
// scratch.
constexpr Row rows[] = {
    {Family::Nv, {I2f, Pk2h, Pk2us, Pk4b, Pk4ub, Txq}, {.result = {.canClamp = false}}},
    {Family::Nv, {Swz}, {.sources = {{{.noModifiers = true}}}}},
    {Family::Direct3D, {Frc}, {.result = {.canClamp = false, .lanes = 0x3}}, isVertex1},
    {Family::Direct3D, {Tex, Txp, Txb}, {wholeTexel, {plainCoordinate}}, isPixel2},
    {Family::Direct3D, {Txd}, {wholeTexel, {coordinate}}, isPixel2},
    {Family::Direct3D, {Kil}, {.sources = {plainCoordinate}}, isPixel2},
    {Family::Direct3D, {M3x2}, matrixProduct(0x3)},
    {Family::Direct3D, {M3x3, M4x3}, matrixProduct(0x7)},
    {Family::Direct3D, {M3x4, M4x4}, matrixProduct(0xf)},
    {Family::Direct3D, {Nrm}, {.result = {.avoidsSources = 0b01}}},
    {Family::Direct3D, {Xpd}, {{.avoidsSources = 0b11, .lanes = 0x7}, {unswizzled, unswizzled}}},
    {Family::Direct3D, {Scs}, {.result = {.needsTemporary = true, .canClamp = false, .lanes = 0x3}}},
    {Family::Direct3D, {Pow}, {.result = {.avoidsSources = 0b10}}},
    {Family::Direct3D, {Sgn}, {.sources = {{{}, scratch, scratch}}}},
    {Family::Direct3D, {Frc, Tex, Txp, Txb, Txl, Txd}, {.result = {.canClamp = false}}},
    {Family::Direct3D, {Kil}, {.sources = {{{.noConstant = true, .noSwizzle = true, .noModifiers = true}}}}},
    {Family::Direct3D, {Rep, Loop}, {.sources = {{{.noModifiers = true}}}}},
};

/// A rule of Direct3D 9's validator. All that fit an opcode and a profile hold together.
struct DriverRow {
  EnumSet<Opcode> opcodes;
  void (*tighten)(OperandRules &);
  bool (*applies)(const Profile &) = nullptr;
};

bool isVertex(const Profile &profile) { return profile.stage == Stage::Vertex; }
bool isPixel3(const Profile &profile) { return profile.stage == Stage::Pixel && !isPixel2(profile); }

void forAllSources(OperandRules &rules, bool SourceRules::*rule) {
  for (SourceRules &source : rules.sources)
    source.*rule = true;
}

constexpr EnumSet<Opcode> lookups{Tex, Txp, Txb, Txl, Txd};
constexpr EnumSet<Opcode> matrixProducts{M3x2, M3x3, M3x4, M4x3, M4x4};

constexpr DriverRow driverRows[] = {
    {{Scs}, [](OperandRules &r) { r.result.avoidsSources = 0b001; }},
    {{Lrp}, [](OperandRules &r) { r.result.avoidsSources = 0b101; }},
    {{Lrp, Pow}, [](OperandRules &r) { r.result.needsTemporary = true; }, isVertex},
    {{Nrm, Xpd},
     [](OperandRules &r) { r.result.needsTemporary = true; },
     [](const Profile &p) { return !isPixel3(p); }},
    {{Nrm}, [](OperandRules &r) { r.result.neededLanes = 0x7; }},
    {{Frc}, [](OperandRules &r) { r.result.neededLanes = 0x2; }, isVertex1},
    {matrixProducts, [](OperandRules &r) { r.result.neededLanes = r.result.lanes; }},
    {lookups | matrixProducts | EnumSet{Dst, Lit, Nrm, Sgn, Xpd},
     [](OperandRules &r) { r.result.canBeScalar = false; }},
    {{Frc}, [](OperandRules &r) { r.result.canBeScalar = false; }, isVertex1},
    {{Rsq}, [](OperandRules &r) { r.result.canBeScalar = false; }, isPixel3},
    {{Arr}, [](OperandRules &r) { r.result.canClamp = false; }},
    {{Tex, Txp, Txb, Ddx, Ddy}, [](OperandRules &r) { r.result.canPredicate = false; }},
    {lookups, [](OperandRules &r) { forAllSources(r, &SourceRules::noModifiers); }},
    {{Ddx, Ddy}, [](OperandRules &r) { forAllSources(r, &SourceRules::noModifiers); }, isPixel3},
    {{Txd}, [](OperandRules &r) { forAllSources(r, &SourceRules::noSwizzle); }, isPixel2},
    {lookups | EnumSet{Kil}, [](OperandRules &r) { forAllSources(r, &SourceRules::noWindowPosition); }, isPixel3},
    {{Rep, Loop}, [](OperandRules &r) { r.sources[0].noSwizzle = true; }},
    {{Scs, Sgn}, [](OperandRules &r) { r.sources[1] = r.sources[2] = plain; }},
    {{If, Brk, Setp}, [](OperandRules &r) { forAllSources(r, &SourceRules::takesFace); }},
    {{CmpGe}, [](OperandRules &r) { r.sources[0].takesFace = true; }},
};

} // namespace

OperandRules operandRules(const Profile &profile, Opcode opcode) {
  if (profile.dialect == Dialect::Direct3D10)
    return {.result = {.canClamp = opcode != I2f && infoOf(opcode).form != OpcodeInfo::Form::Texture}};
  const Row *row = std::ranges::find_if(rows, [&](const Row &candidate) {
    return candidate.family == profile.family && candidate.opcodes.contains(opcode) &&
           (!candidate.applies || candidate.applies(profile));
  });
  OperandRules rules = row == std::end(rows) ? OperandRules{} : row->rules;
  // The register tables of model 2 allow two reads of a constant in an instruction.
  if (profile.has(Capability::SincosConstants))
    rules.constantSources = 2;
  if (profile.has(Capability::FixedPrecision) && !profile.has(Capability::ResultsInTemporaries))
    rules.lowestPrecision = lowestSuffix(opcode);
  return rules;
}

OperandRules driverRules(const Profile &profile, Opcode opcode) {
  OperandRules rules = operandRules(profile, opcode);
  if (profile.dialect != Dialect::Direct3D9)
    return rules;
  rules.constantsShareAbsolute = true;
  for (const DriverRow &row : driverRows)
    if (row.opcodes.contains(opcode) && (!row.applies || row.applies(profile)))
      row.tighten(rules);
  return rules;
}

unsigned sourceCount(const Profile &profile, Opcode opcode) {
  return opcode == Scs && profile.has(Capability::SincosConstants) ? 3 : infoOf(opcode).sources;
}

} // namespace facet::microcode
