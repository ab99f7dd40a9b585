#include "backends/literal_pool.h"

#include "microcode/operand_rules.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

namespace facet::backends {
namespace {

using microcode::RegisterFile;

/// How many of the newest registers are tried, which keeps a program with thousands of literals linear.
constexpr size_t searchWindow = 256;

/// The lanes of a register so far, and how each use of one request reads them.
struct Fit {
  LiteralLanes contents;
  llvm::SmallVector<microcode::Source, 2> sources;
};

/// Uses that read one register.
using Request = llvm::SmallVector<const LiteralUse *, 2>;

long filled(const LiteralLanes &lanes) { return 4 - llvm::count(lanes, std::nullopt); }

class Pool {
public:
  explicit Pool(microcode::Program &program) : program(program) {}

  std::vector<Request> groupUses(const std::vector<LiteralUse> &uses) const {
    std::vector<Request> requests;
    for (const LiteralUse &use : uses) {
      auto sameInstruction = [&](const Request &request) { return request[0]->instruction == use.instruction; };
      auto open = std::find_if_not(requests.rbegin(), requests.rend(), sameInstruction).base();
      auto found = std::find_if(open, requests.end(), [&](Request request) {
        request.push_back(&use);
        return fit({}, request).has_value();
      });
      (found == requests.end() ? requests.emplace_back() : *found).push_back(&use);
    }
    return requests;
  }

  long sizeOf(const Request &request) const { return filled(fit({}, request)->contents); }

  void placeInline(const Request &request) {
    // A vector that is alone in its instruction is written as the source has it.
    bool isVector = request.size() == 1 && sizeOf(request) > 1;
    Fit chosen = *fit(isVector ? request[0]->lanes : LiteralLanes{}, request);
    if (filled(chosen.contents) == 1)
      chosen.contents.fill(chosen.contents[0]);
    bind(request, chosen, {.file = RegisterFile::Immediate, .index = static_cast<int>(program.immediates.size())});
    program.immediates.push_back(valueOf(chosen.contents));
  }

  void placeInConstant(const Request &request) {
    size_t best = registers.size();
    Fit chosen = *fit({}, request);
    long leastGrowth = 5;
    for (size_t i = registers.size() - std::min(registers.size(), searchWindow);
         i < registers.size() && leastGrowth > 0; ++i) {
      std::optional<Fit> candidate = fit(registers[i], request);
      if (candidate && filled(candidate->contents) - filled(registers[i]) < leastGrowth) {
        leastGrowth = filled(candidate->contents) - filled(registers[i]);
        best = i;
        chosen = std::move(*candidate);
      }
    }
    registers.resize(std::max(registers.size(), best + 1));
    registers[best] = chosen.contents;
    bind(request, chosen, {.file = RegisterFile::Constant, .index = static_cast<int>(program.constantCount + best)});
  }

  void declareConstants() {
    for (const LiteralLanes &contents : registers)
      program.constants.push_back({.index = program.constantCount++, .value = valueOf(contents)});
  }

private:
  static microcode::Vector valueOf(const LiteralLanes &contents) {
    return {contents[0].value_or(0), contents[1].value_or(0), contents[2].value_or(0), contents[3].value_or(0)};
  }

  /// Adds the use's numbers to `contents`, through `swizzle` if one is given, and returns the swizzle that reads them.
  static std::optional<microcode::Swizzle> add(LiteralLanes &contents, const LiteralUse &use, bool negate,
                                               const microcode::Swizzle *swizzle) {
    microcode::PartialSwizzle read;
    auto largest = *llvm::max_element(use.lanes);
    bool isSplat = llvm::all_of(use.lanes, [&](auto bits) { return !bits || bits == largest; });
    for (uint8_t lane = 0; lane < 4; ++lane) {
      if (!use.lanes[lane])
        continue;
      uint32_t bits = negate && *use.lanes[lane] != 0 ? *use.lanes[lane] ^ 0x80000000 : *use.lanes[lane];
      auto *place = contents[lane] == bits && !isSplat ? &contents[lane] : llvm::find(contents, bits);
      if (swizzle)
        place = &contents[(*swizzle)[lane]];
      else if (place == contents.end())
        place = llvm::find(contents, std::nullopt);
      if (place == contents.end() || place->value_or(bits) != bits)
        return std::nullopt;
      *place = bits;
      read[lane] = static_cast<uint8_t>(place - contents.begin());
    }
    return swizzle ? *swizzle : completeSwizzle(read);
  }

  /// Returns the way of reading the request from a register that fills the fewest of its lanes.
  std::optional<Fit> fit(const LiteralLanes &contents, const Request &request) const {
    Fit result{contents};
    for (const LiteralUse *use : request) {
      const microcode::Instruction &reader = program.instructions[use->instruction];
      microcode::SourceRules rules = driverRules(program.profile, reader.opcode).sources[use->source];
      if (program.profile.has(microcode::Capability::OutputsByMove) &&
          reader.destination.reg.file == RegisterFile::Output)
        rules = {.noSwizzle = reader.destination.mask == microcode::allLanes, .noModifiers = true};
      bool mayNegate = !program.profile.has(microcode::Capability::Immediates) && !rules.noModifiers;
      std::optional<std::pair<LiteralLanes, microcode::Source>> best;
      auto consider = [&](bool negate, const microcode::Swizzle *swizzle) {
        LiteralLanes grown = result.contents;
        std::optional<microcode::Swizzle> read = add(grown, *use, negate, swizzle);
        if (read && (!best || filled(grown) < filled(best->first)))
          best = {grown, {.swizzle = *read, .negate = negate}};
      };
      for (int negate = 0; negate <= int{mayNegate}; ++negate) {
        if (rules.noSwizzle)
          consider(negate != 0, &microcode::identitySwizzle);
        else if (program.profile.has(microcode::Capability::ArbitrarySwizzles))
          consider(negate != 0, nullptr);
        else
          for (const microcode::Swizzle &swizzle : microcode::basicSwizzles)
            consider(negate != 0, &swizzle);
      }
      if (!best)
        return std::nullopt;
      result.contents = best->first;
      result.sources.push_back(best->second);
    }
    return result;
  }

  void bind(const Request &request, const Fit &chosen, const microcode::Register &reg) {
    for (auto [use, source] : llvm::zip(request, chosen.sources))
      (program.instructions[use->instruction].sources[use->source] = source).reg = reg;
  }

  microcode::Program &program;
  std::vector<LiteralLanes> registers;
};

} // namespace

microcode::Swizzle completeSwizzle(const microcode::PartialSwizzle &lanes) {
  if (std::optional<microcode::Swizzle> basic = microcode::findBasicSwizzle(lanes))
    return *basic;
  microcode::Swizzle swizzle;
  uint8_t last = **llvm::find_if(lanes, [](auto lane) { return lane.has_value(); });
  for (uint8_t lane = 0; lane < 4; ++lane)
    swizzle[lane] = last = lanes[lane].value_or(last);
  return swizzle;
}

void placeLiterals(microcode::Program &program, const std::vector<LiteralUse> &uses) {
  Pool pool(program);
  std::vector<Request> requests = pool.groupUses(uses);
  if (program.profile.has(microcode::Capability::Immediates)) {
    for (const Request &request : requests)
      pool.placeInline(request);
    return;
  }
  // The largest go first, and the scalars then fill the gaps.
  std::array<std::vector<const Request *>, 5> bySize;
  for (const Request &request : requests)
    bySize[static_cast<size_t>(pool.sizeOf(request))].push_back(&request);
  for (const auto &ofSize : llvm::reverse(bySize))
    for (const Request *request : ofSize)
      pool.placeInConstant(*request);
  pool.declareConstants();
}

} // namespace facet::backends
