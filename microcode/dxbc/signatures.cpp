#include "microcode/dxbc/signatures.h"

#include "microcode/codes.h"
#include "microcode/d3d10/signature.h"

#include <algorithm>

namespace facet::microcode::dxbc {
namespace {

/// An element has a token each for its name, index, system value, component type and register, and one for two masks.
constexpr uint32_t headerBytes = 8, elementBytes = 24;
constexpr uint32_t unsignedComponents = 1, signedComponents = 2, floatComponents = 3, noRegister = ~0U;
/// SV_Target and SV_Depth, from this number on, are known by their names alone.
constexpr unsigned firstPixelResult = 64;

uint32_t componentsOf(const d3d10::SignatureElement &element) {
  if (!element.isInteger)
    return floatComponents;
  return element.isSigned ? signedComponents : unsignedComponents;
}

DataType typeOfComponents(uint32_t components) {
  if (components == signedComponents)
    return DataType::Signed;
  return components == unsignedComponents ? DataType::Unsigned : DataType::Float;
}

} // namespace

std::string writeSignature(const Program &program, Direction direction) {
  const std::vector<Varying> varyings = d3d10::sortedVaryings(program, direction);
  ChunkWriter chunk;
  chunk.add({static_cast<uint32_t>(varyings.size()), headerBytes});
  uint32_t at = chunk.reserve(varyings.size() * elementBytes);
  for (const Varying &varying : varyings) {
    const d3d10::SignatureElement element = d3d10::signatureElement(program.profile, varying);
    const unsigned system = element.system && element.system->number < firstPixelResult ? element.system->number : 0;
    // The second mask has the lanes that are read of an input, but those that are never written of an output.
    const uint32_t mask = element.mask, use = direction == Direction::In ? mask : mask ^ allLanes;
    chunk.set(at, {chunk.addString(element.name), element.index, system, componentsOf(element),
                   element.reg.value_or(noRegister), mask | use << 8});
    at += elementBytes;
  }
  return std::move(chunk.bytes);
}

void readSignature(ChunkReader &chunk, Direction direction, Program &program, Diagnostics &diagnostics) {
  for (const uint32_t at : chunk.records(0, 4, elementBytes)) {
    const std::string_view name = chunk.name(at);
    const uint32_t index = chunk.token(at + 4), reg = chunk.token(at + 16);
    const auto mask = static_cast<WriteMask>(chunk.token(at + 20));
    if (reg >= d3d10::unnumberedRegister && reg != noRegister)
      chunk.fail(at + 16, fmt::format("there is no register {}", reg));
    if (mask == 0 || mask > allLanes)
      chunk.fail(at + 20, fmt::format("{:#x} is no mask of four lanes", mask));
    if (!chunk.ok())
      return;
    const std::optional<Semantic> semantic = d3d10::semanticOf(program.profile, direction, name, index);
    if (!semantic) {
      diagnostics.error(codes::unknownName, chunk.placeOf(at), "profile {} has no {} {} with the index {}",
                        program.profile.name, direction == Direction::In ? "input" : "output", name, index);
      return;
    }
    program.varyings.push_back({direction,
                                *semantic,
                                std::min(reg, d3d10::unnumberedRegister),
                                mask,
                                {},
                                chunk.placeOf(at),
                                typeOfComponents(chunk.token(at + 12))});
  }
}

} // namespace facet::microcode::dxbc
