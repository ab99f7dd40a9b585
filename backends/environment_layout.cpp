#include "backends/environment_layout.h"

#include "backends/interface_codes.h"
#include "backends/uniform_layout.h"
#include "microcode/arb/path.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <cstdint>
#include <limits>

namespace facet::backends {
namespace {

/// "ENV", "ENV4" or "ENV[4]".
struct NumberedSemantic {
  std::optional<unsigned> number;
};

std::optional<NumberedSemantic> parseNumbered(llvm::StringRef text, llvm::StringRef stem) {
  if (!text.consume_front_insensitive(stem))
    return std::nullopt;
  if (text.empty())
    return NumberedSemantic{};
  if (text.starts_with("[") && text.ends_with("]"))
    text = text.drop_front().drop_back();
  if (text.empty() || !llvm::all_of(text, llvm::isDigit))
    return std::nullopt;
  uint16_t number = 0;
  return NumberedSemantic{text.getAsInteger(10, number) ? std::numeric_limits<uint16_t>::max() : number};
}

bool hasEnvironment(const microcode::Profile &profile) { return profile.dialect == microcode::Dialect::Arb; }

/// The neighbouring leaves of one object that have one semantic.
struct Block {
  std::optional<unsigned> first;
  std::vector<size_t> parameters;
  unsigned rows = 0;
};

std::vector<Block> findBlocks(const ir::Module &module) {
  std::vector<Block> blocks;
  for (const auto &[index, parameter] : llvm::enumerate(module.parameters)) {
    const std::optional<NumberedSemantic> semantic = parseNumbered(parameter.semanticText, "env");
    if (!semantic || !isOfKind(parameter, UniformKind::Number))
      continue;
    if (blocks.empty() || blocks.back().first != semantic->number ||
        module.parameters[blocks.back().parameters.back()].variable != parameter.variable)
      blocks.push_back({.first = semantic->number});
    blocks.back().parameters.push_back(index);
    blocks.back().rows += parameter.rowCount;
  }
  std::ranges::stable_partition(blocks, [](const Block &block) { return block.first.has_value(); });
  return blocks;
}

} // namespace

std::vector<std::optional<unsigned>> layOutEnvironment(const ir::Module &module, const microcode::Profile &profile,
                                                       Diagnostics &diagnostics) {
  constexpr unsigned available = microcode::arb::environmentParameters;
  std::vector<std::optional<unsigned>> placement(module.parameters.size());
  if (!hasEnvironment(profile))
    return placement;
  RegisterRanges taken;
  for (const Block &block : findBlocks(module)) {
    unsigned next = block.first ? *block.first : takeFirstGap(taken, block.rows);
    taken[next] = std::max(taken[next], next + block.rows);
    if (next + block.rows > available) {
      const ir::Parameter &head = module.parameters[block.parameters.front()];
      diagnostics.error(codes::badEnvironmentPlace, head.range,
                        "'{}' ends beyond ENV{}, the last environment parameter", head.variable->name, available - 1);
      continue;
    }
    for (const size_t index : block.parameters) {
      placement[index] = next;
      next += module.parameters[index].rowCount;
    }
  }
  return placement;
}

void warnOfIgnoredParameters(const ir::Module &module, const microcode::Profile &profile, Diagnostics &diagnostics) {
  const ir::Variable *reported = nullptr;
  for (const ir::Parameter &parameter : module.parameters) {
    if (parameter.variable == reported || !isOfKind(parameter, UniformKind::Number))
      continue;
    const llvm::StringRef semantic = parameter.semanticText;
    if (parseNumbered(semantic, "env") && !hasEnvironment(profile))
      diagnostics.warning(codes::ignoredParameterSemantic, parameter.range,
                          "profile {} has no environment parameters, so '{}' is an ordinary uniform", profile.name,
                          parameter.variable->name);
    else if (parseNumbered(semantic, "program.env") || parseNumbered(semantic, "program.local") ||
             parseNumbered(semantic, "local").value_or(NumberedSemantic()).number)
      diagnostics
          .warning(codes::ignoredParameterSemantic, parameter.range, "the semantic '{}' does not place '{}'",
                   parameter.semanticText, parameter.variable->name)
          .note({}, "ENV4 stands for program.env[4], and C4 for program.local[4]");
    else
      continue;
    reported = parameter.variable;
  }
}

} // namespace facet::backends
