#include "passes/legalize/projected_colors.h"

#include "ir/rewrite.h"
#include "ir/shadow_maps.h"

namespace facet::passes {

bool keepProjectedColors(ir::Module &module, Context &context) {
  if (context.profile.languageVersion == 0 && context.profile.dialect != microcode::Dialect::Direct3D10)
    return false;
  bool changed = false;
  ir::walk(module.entry->body, [&](ir::Instruction &lookup) {
    if (lookup.op != ir::Op::Texture || !lookup.texture.projective || !lookup.texture.shadow)
      return;
    const ir::Instruction *load = lookup.operands[0][0].definition();
    if (!load || ir::isDeclaredShadowMap(module, *load))
      return;
    lookup.operands.erase(lookup.operands.begin() + *lookup.texture.operandIndex(ir::TextureForm::Role::Reference));
    lookup.texture.shadow = false;
    changed = true;
  });
  return changed;
}

} // namespace facet::passes
