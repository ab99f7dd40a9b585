// Checks what follows the colons of a declaration, and hands a buffer's place on to its members.
#include "frontend/check/checker.h"
#include "frontend/check/codes.h"
#include "frontend/check/overloads.h"
#include "support/buffer_semantic.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <utility>

namespace facet::frontend {

using namespace ast;

namespace {

bool hasPackOffset(const VarDecl *member) { return member->binding.semantic.text.starts_with("packoffset("); }

/// Returns the bytes before the lane that "packoffset(c2.y)" names.
std::optional<unsigned> packOffsetOf(llvm::StringRef text) {
  constexpr unsigned mostRegisters = 1U << 16;
  if (!text.consume_front_insensitive("packoffset(c") || !text.consume_back(")"))
    return std::nullopt;
  const auto [digits, lane] = text.split('.');
  const std::optional<unsigned> number = parseUnsigned(digits);
  const size_t place = lane.size() == 1 ? std::string_view("xyzwrgba").find(lane[0]) : 0;
  if (!number || *number >= mostRegisters || lane.size() > 1 || place == std::string_view::npos)
    return std::nullopt;
  return *number * 16 + static_cast<unsigned>(place % 4) * 4;
}

} // namespace

/// The register for the most specific profile wins, and one for another profile is left to that.
void Checker::chooseRegister(Binding &binding) {
  unsigned best = 0;
  for (const auto &[profile, name] : binding.profileRegisters) {
    if (!isProfileName(profile.text))
      diagnostics.warning(codes::ignoredBinding, profile.range, "'{}' is no profile, so this register is ignored",
                          profile.text);
    if (unsigned fit = profileFit(profile.text, options); fit > best) {
      best = fit;
      binding.registerName = name;
    }
  }
}

void Checker::checkBinding(VarDecl &variable) {
  Binding &binding = variable.binding;
  chooseRegister(binding);
  if (hasPackOffset(&variable))
    diagnostics.warning(codes::ignoredBinding, binding.semantic.range,
                        "'packoffset' is ignored: it places only the members of a cbuffer");
  else if (!binding.registerName.empty() && (variable.role == Role::Local || variable.qualifiers.isStatic))
    diagnostics.warning(codes::ignoredBinding, binding.registerName.range,
                        "this register is ignored, since '{}' is not a uniform", variable.name.text);
}

/// HLSL's `register(b3)` is Cg's `BUFFER[3]`, and `packoffset(c2)` in it is `BUFFER[3][32]`.
void Checker::placeBuffer(BufferDecl &buffer) {
  Binding &binding = buffer.binding;
  chooseRegister(binding);
  llvm::StringRef name = binding.registerName.text;
  if (const auto unit = name.consume_front_insensitive("b") ? parseUnsigned(name) : std::nullopt;
      unit && binding.semantic.empty()) {
    binding.semantic = {context.intern(nameOf(BufferSemantic{unit})), binding.registerName.range};
    binding.registerName = {};
  }
  if (!buffer.object.empty())
    return;
  if (!binding.registerName.empty())
    diagnostics.warning(codes::ignoredBinding, binding.registerName.range,
                        "this register is ignored: a buffer takes one place, such as register(b1) or BUFFER[1]");
  if (binding.semantic.empty() && llvm::any_of(buffer.members, hasPackOffset))
    binding.semantic = {"BUFFER", buffer.name.range};
  const std::optional<BufferSemantic> place = parseBufferSemantic(binding.semantic.text);
  for (VarDecl *member : buffer.members) {
    Name &own = member->binding.semantic;
    if (const std::optional<unsigned> offset = packOffsetOf(own.text); offset && place)
      own = {context.intern(nameOf(BufferSemantic{place->unit, offset})), binding.semantic.range};
    else if (hasPackOffset(member))
      diagnostics.error(codes::malformedBinding, std::exchange(own, {}).range,
                        "expected a register and perhaps a lane, as in 'packoffset(c2.y)'");
    else if (!binding.semantic.empty())
      own = binding.semantic;
  }
}

} // namespace facet::frontend
