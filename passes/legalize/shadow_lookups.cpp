#include "passes/legalize/shadow_lookups.h"

#include "ir/rewrite.h"
#include "ir/shadow_maps.h"
#include "passes/legalize/codes.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

namespace facet::passes {
namespace {

using microcode::Capability;
using microcode::Dialect;
using Samplers = llvm::SmallVector<const ir::Parameter *, 1>;

constexpr unsigned direct3D9 = 9, firstGlslWithShadowCubes = 130, firstEmbeddedWithShadows = 300;

/// Says whether the output tells a lookup that compares from one that does not.
bool namesComparisons(const microcode::Profile &profile, TextureTarget target) {
  const bool isCube = target == TextureTarget::Cube;
  if (profile.dialect == Dialect::Hlsl)
    return profile.languageVersion != direct3D9;
  if (profile.dialect == Dialect::Glsl)
    return profile.embedded ? profile.languageVersion >= firstEmbeddedWithShadows
                            : !isCube || profile.languageVersion >= firstGlslWithShadowCubes;
  return profile.has(Capability::ShadowTargets) && (!isCube || profile.has(Capability::Integers));
}

/// Returns the samplers that a lookup may read, which a select or a computed index can choose among.
Samplers samplersOf(const ir::Module &module, const ir::Instruction &lookup) {
  Samplers samplers;
  llvm::SmallDenseSet<uint64_t> seen;
  for (llvm::SmallVector<ir::Lane> waiting{lookup.operands[0][0]}; !waiting.empty();) {
    const ir::Lane lane = waiting.pop_back_val();
    const ir::Instruction *source = lane.definition();
    if (!source || !seen.insert(lane.key()).second)
      continue;
    if (source->op == ir::Op::Select)
      waiting.append({source->operands[1][lane.index()], source->operands[2][lane.index()]});
    const ir::Access &access = source->access;
    const unsigned stride = access.dimensions.empty() ? 1 : std::max(access.dimensions.back().stride, 1U);
    for (const ir::Parameter &parameter : module.parameters)
      if (parameter.variable == access.variable && parameter.firstRow >= access.row &&
          parameter.firstRow < access.endRow() && (parameter.firstRow - access.row) % stride == 0)
        samplers.push_back(&parameter);
  }
  return samplers;
}

class ShadowResolver {
public:
  ShadowResolver(ir::Module &module, Context &context)
      : module(module), profile(context.profile), diagnostics(context.diagnostics) {}

  bool run() {
    std::vector<ir::Instruction *> lookups;
    ir::walk(module.entry->body, [&](ir::Instruction &instruction) {
      if (instruction.op == ir::Op::Texture && instruction.texture.mode != ir::TextureForm::Mode::Size)
        lookups.push_back(&instruction);
    });
    if (llvm::none_of(lookups, [](const ir::Instruction *lookup) { return lookup->texture.shadow; }))
      return false;
    for (ir::Instruction *lookup : lookups)
      if (!lookup->texture.shadow)
        noteColorRead(*lookup);
    for (ir::Instruction *lookup : lookups)
      if (lookup->texture.shadow && !isMeantToCompare(*lookup))
        resolve(*lookup);
    for (const ir::Instruction *lookup : lookups)
      if (isComparison(*lookup))
        checkOneTarget(*lookup);
    return changed;
  }

private:
  bool isMeantToCompare(const ir::Instruction &lookup) const {
    const Samplers samplers = samplersOf(module, lookup);
    return samplers.empty() || ir::isNamedComparison(lookup.texture) ||
           llvm::any_of(samplers, [](const ir::Parameter *sampler) { return ir::isDeclaredShadowMap(*sampler); });
  }

  bool isComparison(const ir::Instruction &lookup) const {
    return lookup.texture.shadow && namesComparisons(profile, lookup.texture.target) &&
           (isMeantToCompare(lookup) || !profile.has(Capability::ColorLookups));
  }

  void noteColorRead(const ir::Instruction &lookup) {
    for (const ir::Parameter *sampler : samplersOf(module, lookup))
      colorReads.try_emplace(sampler, &lookup);
  }

  /// `tex2Dproj(s, float4)` is also the idiom for a projected colour, but NV_gpu_program4 has always taken it for a
  /// comparison.
  bool mayYield(const ir::TextureForm &form) const {
    return form.projective && !(profile.dialect == Dialect::Arb && profile.has(Capability::Integers));
  }

  void dropReference(ir::Instruction &lookup) {
    lookup.operands.erase(lookup.operands.begin() + *lookup.texture.operandIndex(ir::TextureForm::Role::Reference));
    lookup.texture.shadow = false;
    changed = true;
  }

  void resolve(ir::Instruction &lookup) {
    const ir::TextureForm form = lookup.texture;
    const ir::Parameter &sampler = *samplersOf(module, lookup).front();
    // On a register machine the reference is a lane of the coordinate, which a texture that is set to compare may use.
    const bool isLane = profile.languageVersion == 0 && profile.dialect != Dialect::Direct3D10;
    if (profile.has(Capability::ColorLookups)) {
      noteColorRead(lookup);
      if (!isLane)
        dropReference(lookup);
    } else if (!namesComparisons(profile, form.target)) {
      const bool hasOthers = namesComparisons(profile, TextureTarget::Tex2D);
      if (hasOthers || (!isLane && form.projective))
        dropReference(lookup);
      if (hasOthers)
        diagnostics.warning(
            codes::readsColor, lookup.range,
            "profile {} cannot compare depths in a cube map, so this lookup reads a colour and ignores w",
            profile.name);
    } else if (const auto other = colorReads.find(&sampler); other != colorReads.end() && mayYield(form)) {
      dropReference(lookup);
      diagnostics
          .warning(codes::readsColor, lookup.range,
                   "this lookup has the form of a depth comparison, but reads a colour, as another of '{}' does",
                   sampler.name)
          .note(other->second->range, "that one is here");
    } else if (other == colorReads.end()) {
      warnOfComparison(lookup, sampler);
    }
  }

  void warnOfComparison(const ir::Instruction &lookup, const ir::Parameter &sampler) {
    diagnostics
        .warning(codes::comparesDepths, lookup.range,
                 "this lookup compares depths and reads no colour, since its coordinate has a component to spare")
        .note({},
              "if '{}' is a shadow map, declare it as one, such as sampler2DSHADOW; -po ColorLookups reads colours, "
              "as cgc 1.x did",
              sampler.name);
  }

  void checkOneTarget(const ir::Instruction &comparison) {
    for (const ir::Parameter *sampler : samplersOf(module, comparison))
      if (const auto other = colorReads.find(sampler); other != colorReads.end())
        diagnostics
            .error(codes::comparedAndRead, comparison.range,
                   "profile {} cannot read '{}' both with and without a depth comparison", profile.name, sampler->name)
            .note(other->second->range, "this lookup has none; declare a sampler for each");
  }

  ir::Module &module;
  const microcode::Profile &profile;
  Diagnostics &diagnostics;
  /// The first lookup of each sampler that reads a colour.
  std::map<const ir::Parameter *, const ir::Instruction *> colorReads;
  bool changed = false;
};

} // namespace

bool resolveShadowLookups(ir::Module &module, Context &context) { return ShadowResolver(module, context).run(); }

} // namespace facet::passes
