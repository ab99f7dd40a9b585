#include "backends/d3d10/packed_layout.h"

#include "backends/codes.h"
#include "backends/uniform_layout.h"
#include "microcode/buffers.h"
#include "support/buffer_semantic.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/MathExtras.h>

#include <set>

namespace facet::backends::d3d10 {
namespace {

using microcode::bufferElementBytes;
using microcode::bufferElements;

/// Says whether a leaf is the first of a struct or of an array's element, given the name of the leaf before it.
bool opensAggregate(std::string_view name, std::string_view before) {
  size_t end = name.find_last_of(".]");
  return end != std::string_view::npos && !before.starts_with(name.substr(0, end + 1));
}

/// The neighbouring leaves of one object that have one buffer semantic, or a leaf that asks for a register.
struct Block {
  std::optional<BufferSemantic> semantic;
  std::optional<unsigned> requestedRegister;
  std::vector<size_t> parameters;

  bool isPinned() const { return requestedRegister || (semantic && semantic->offset); }
};

class Packer {
public:
  Packer(const ir::Module &module, const microcode::Profile &profile, Diagnostics &diagnostics)
      : module(module), profile(profile), diagnostics(diagnostics), places(module.parameters.size()) {}

  std::vector<std::optional<PackedPlace>> run() {
    std::vector<Block> blocks = findBlocks();
    std::set<unsigned> named;
    for (const Block &block : blocks)
      if (block.semantic)
        named.insert(block.semantic->unit.value_or(0));
    unsigned globals = 0;
    while (named.contains(globals))
      ++globals;
    std::ranges::stable_partition(blocks, &Block::isPinned);
    for (const Block &block : blocks)
      place(block, block.semantic ? block.semantic->unit.value_or(0) : globals);
    return std::move(places);
  }

private:
  std::vector<Block> findBlocks() const {
    std::vector<Block> blocks;
    for (auto [index, parameter] : llvm::enumerate(module.parameters)) {
      if (!isOfKind(parameter, UniformKind::Number))
        continue;
      std::optional<BufferSemantic> semantic = parseBufferSemantic(parameter.semanticText);
      if (blocks.empty() || blocks.back().semantic != semantic || parameter.requestedRegister ||
          blocks.back().requestedRegister ||
          module.parameters[blocks.back().parameters.back()].variable != parameter.variable)
        blocks.push_back({semantic, parameter.requestedRegister, {}});
      blocks.back().parameters.push_back(index);
    }
    return blocks;
  }

  void place(const Block &block, unsigned unit) {
    const ir::Parameter &head = module.parameters[block.parameters.front()];
    std::optional<unsigned> offset = block.semantic ? block.semantic->offset : std::nullopt;
    if (unit >= profile.limits.buffers) {
      diagnostics.error(codes::badBufferPlace, head.range, "'{}' is in buffer {}, and the last of profile {} is {}",
                        head.variable->name, unit, profile.name, profile.limits.buffers - 1);
      return;
    }
    uint64_t next = offset ? *offset / sizeof(float) : ends[unit];
    if (block.requestedRegister)
      next = uint64_t{*block.requestedRegister} * 4;
    std::string_view before;
    for (size_t index : block.parameters) {
      const ir::Parameter &leaf = module.parameters[index];
      unsigned lanes = leaf.variable->rows[leaf.firstRow].type.lanes;
      if (leaf.rowCount > 1 || next % 4 + lanes > 4 || opensAggregate(leaf.name, before))
        next = llvm::alignTo(next, 4);
      if (offset && before.empty() && next * sizeof(float) != *offset)
        diagnostics.error(codes::badBufferPlace, head.range,
                          "'{}' cannot start at byte {} by the packing rules of HLSL; use a multiple of {}",
                          head.variable->name, *offset, bufferElementBytes);
      if (next / 4 + leaf.rowCount > bufferElements) {
        diagnostics.error(codes::badBufferPlace, head.range, "'{}' ends beyond the {} bytes that a buffer has",
                          head.variable->name, bufferElements * bufferElementBytes);
        return;
      }
      places[index] = {microcode::bufferRegister(unit, static_cast<unsigned>(next / 4)),
                       static_cast<uint8_t>(next % 4)};
      const uint64_t end = next + (leaf.rowCount - 1) * 4 + lanes;
      if (block.isPinned())
        notePinned(leaf, unit, next, end);
      next = end;
      before = leaf.name;
    }
    ends[unit] = std::max(ends[unit], block.requestedRegister ? llvm::alignTo(next, 4) : next);
  }

  void notePinned(const ir::Parameter &leaf, unsigned unit, uint64_t begin, uint64_t end) {
    const ir::Parameter *other = nullptr;
    for (uint64_t lane = begin; lane < end; ++lane)
      if (auto [found, isNew] = pinned.try_emplace({unit, lane}, &leaf); !isNew)
        other = found->second;
    if (other)
      diagnostics
          .warning(codes::registerClash, leaf.range, "'{}' shares its place in buffer {} with '{}'", leaf.name, unit,
                   other->name)
          .note(other->range, "'{}' is declared here", other->name);
  }

  const ir::Module &module;
  const microcode::Profile &profile;
  Diagnostics &diagnostics;
  std::vector<std::optional<PackedPlace>> places;
  /// By buffer: the first lane after all that it holds.
  std::map<unsigned, uint64_t> ends;
  /// By buffer and lane: the uniform that asked for it.
  std::map<std::pair<unsigned, uint64_t>, const ir::Parameter *> pinned;
};

} // namespace

std::vector<std::optional<PackedPlace>> packUniforms(const ir::Module &module, const microcode::Profile &profile,
                                                     Diagnostics &diagnostics) {
  return Packer(module, profile, diagnostics).run();
}

} // namespace facet::backends::d3d10
