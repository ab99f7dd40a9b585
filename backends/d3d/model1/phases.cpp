// ps_1_4. The first phase computes the coordinates of dependent lookups, and what decides a discard or the depth. The
// second computes the colour. Each reads for itself the textures that it needs, so only coordinates cross the `phase`.
#include "backends/codes.h"
#include "backends/combiners/polynomial.h"
#include "backends/combiners/range_warnings.h"
#include "backends/combiners/texture_codes.h"
#include "backends/d3d/model1/arithmetic.h"
#include "backends/d3d/model1/generate.h"
#include "ir/shadow_maps.h"
#include "microcode/d3d/model1.h"

#include <llvm/ADT/STLExtras.h>

#include <map>
#include <set>

namespace facet::backends::model1 {
namespace {

using ir::Lane;
using ir::Op;
using microcode::Opcode;
using microcode::RegisterFile;
using microcode::SourceModifier;
using Role = ir::TextureForm::Role;

/// texdepth reads this temporary, and leaves it unusable.
constexpr unsigned depthRegister = 5;
constexpr size_t maxLanes = 512;

microcode::Register temporary(unsigned index) {
  return {.file = RegisterFile::Temporary, .index = static_cast<int>(index)};
}

microcode::Source coordinates(unsigned set) {
  return {{.file = RegisterFile::Texture, .index = static_cast<int>(set)}};
}

/// Returns the coordinate set of which `lanes` are the first lanes, in order.
std::optional<unsigned> wholeSet(const ir::Operand &lanes) {
  for (unsigned i = 0; i < lanes.size(); ++i)
    if (lanes[i].index() != i || coordinateSetOf(lanes[i]) != coordinateSetOf(lanes[0]))
      return std::nullopt;
  return coordinateSetOf(lanes[0]);
}

struct Phase {
  Task task;
  std::vector<microcode::Instruction> reads;
  /// The temporaries that the reads write or read.
  std::set<unsigned> taken;
};

class PhaseWriter {
public:
  explicit PhaseWriter(Generation &generation)
      : generation(generation), program(generation.program), code(generation.module.entry->body.instructions) {
    first.task.temporaries = second.task.temporaries = program.profile.limits.temporaries;
  }

  bool run() {
    const ir::Instruction *color = nullptr;
    for (const ir::Instruction *store : code)
      if (store->op == Op::Store && store->access.variable->storage == ir::Storage::Output) {
        if (store->access.variable->rows[store->access.row].semantic.kind == Semantic::Kind::Depth)
          addDepth(*store);
        else
          color = store;
      }
    second.task.addColorGoals(color ? color->operands[0] : ir::Operand(), color ? color->range : program.range);
    findReads(second);
    for (const ir::Instruction *discard : code)
      if (discard->op == Op::Discard)
        addDiscard(*discard);
    findReads(first);
    for (Phase *phase : {&first, &second})
      readCoordinates(*phase);
    if (generation.diagnostics.hasErrors())
      return false;
    if (!first.task.goals.empty()) {
      if (!write(first))
        return false;
      program.instructions.push_back({.opcode = Opcode::Phase, .range = program.range});
    }
    return write(second);
  }

private:
  void refuse(SourceRange range, std::string_view what) {
    if (!generation.diagnostics.hasErrors())
      generation.diagnostics.error(codes::noTextureOperation, range, "profile {} {}", program.profile.name, what);
  }

  /// All reads of a coordinate set must agree on xyz or xyw.
  bool skipsZ(unsigned set) const {
    unsigned read = 0;
    for (const ir::Instruction *instruction : code)
      for (const ir::Operand &operand : instruction->operands)
        for (Lane lane : operand)
          read |= coordinateSetOf(lane) == set ? 1U << lane.index() : 0;
    return read >> 2 == 2;
  }

  /// Takes the highest free temporary, since samplers take theirs from the lowest.
  unsigned take(Phase &phase, SourceRange range) {
    for (unsigned index = second.task.temporaries; index-- > 0;)
      if (phase.taken.insert(index).second)
        return index;
    refuse(range, "has no register left for this: a phase reads at most six textures and coordinate sets");
    return 0;
  }

  void addGoal(ir::Operand lanes, unsigned index, SourceRange range) {
    while (lanes.size() < 3)
      lanes.append(Lane());
    first.task.goals.push_back({lanes, index, range});
  }

  void addDepth(const ir::Instruction &store) {
    const Lane depth = store.operands[0][0];
    ir::Operand quotient{depth, Lane::real(1)};
    if (depth.definition() && depth.definition()->op == Op::Div)
      quotient = {lanesReadBy(depth)[0], lanesReadBy(depth)[1]};
    addGoal(quotient, depthRegister, store.range);
    second.taken.insert(depthRegister);
    second.task.temporaries = depthRegister;
    second.reads.push_back(
        {.opcode = Opcode::TexDepth, .destination = {temporary(depthRegister)}, .range = store.range});
  }

  void addDiscard(const ir::Instruction &discard) {
    std::vector<Lane> tests(discard.operands[0].begin(), discard.operands[0].end()), values;
    for (size_t i = 0; i < tests.size(); ++i) {
      const Op op = tests[i].definition() ? tests[i].definition()->op : Op::Not;
      if (op == Op::Or && tests.size() < maxLanes)
        llvm::append_range(tests, lanesReadBy(tests[i]));
      else if (op == Op::Lt && lanesReadBy(tests[i])[1].is(0))
        values.push_back(lanesReadBy(tests[i])[0]);
      else if (!tests[i].is(0))
        refuse(discard.range, "can discard a pixel only where a value is < 0, as clip() does");
    }
    llvm::sort(values, [](Lane a, Lane b) { return a.key() < b.key(); });
    for (size_t i = 0; i < values.size(); i += 3) {
      const ir::Operand three{values[i], values[std::min(i + 1, values.size() - 1)],
                              values[std::min(i + 2, values.size() - 1)]};
      const std::optional<unsigned> set = wholeSet(three);
      const unsigned index = set ? 0 : take(second, discard.range);
      if (!set)
        addGoal(three, index, discard.range);
      second.reads.push_back({.opcode = Opcode::Kil,
                              .sources = {set ? coordinates(*set) : microcode::Source{temporary(index)}},
                              .range = discard.range});
    }
  }

  /// Returns the unit, and so the temporary, of a lookup. A sampler that a phase reads twice needs a second unit.
  unsigned takeUnit(Phase &phase, const ir::Instruction &texture, const ir::Parameter &sampler) {
    auto described = llvm::find_if(program.parameters, [&](const auto &other) { return other.name == sampler.name; });
    unsigned unit = described->registers.first;
    if (!phase.taken.insert(unit).second) {
      microcode::Parameter copy = *described;
      const std::set<unsigned> before = phase.taken;
      for (const microcode::Parameter &other : program.parameters)
        if (other.kind == microcode::Parameter::Kind::Sampler && other.registers.count != 0)
          phase.taken.insert(other.registers.first);
      unit = copy.registers.first = take(phase, texture.range);
      (phase.taken = before).insert(unit);
      generation.diagnostics.warning(
          codes::samplerOnTwoUnits, texture.range,
          "each unit is read into its own register, so bind the texture of '{}' to unit {} too", sampler.name, unit);
      program.parameters.insert(described + 1, copy);
    }
    if (llvm::none_of(program.samplers, [&](const auto &other) { return other.unit == unit; }))
      program.samplers.push_back({unit, texture.texture.target, texture.range});
    return unit;
  }

  void addLookup(Phase &phase, const ir::Instruction &texture) {
    const ir::TextureForm &form = texture.texture;
    const ir::Parameter *sampler = samplerOf(texture, generation.module);
    ir::Operand lanes = form.mode == ir::TextureForm::Mode::Plain ? texture.operands[1] : ir::Operand();
    // With a sampler that is no shadow map, the reference of tex2Dproj(sampler2D, float4) means nothing.
    if (!sampler || lanes.empty() || form.hasOffset || ir::isDeclaredShadowMap(*sampler) ||
        (form.projective && lanes.size() > 2))
      return refuse(texture.range, "has only plain lookups with a known sampler, and projective ones in 1D and 2D");
    const unsigned unit = takeUnit(phase, texture, *sampler);
    const Lane divisor = form.projective ? texture.operands[*form.operandIndex(Role::Divisor)][0] : Lane();
    microcode::Source source{temporary(unit)};
    if (std::optional<unsigned> set = wholeSet(lanes);
        set && (!form.projective || (coordinateSetOf(divisor) == set && divisor.index() == 3))) {
      source = coordinates(*set);
      if (skipsZ(*set))
        source.swizzle = microcode::d3d::xywSwizzle;
      if (form.projective)
        source = {.reg = source.reg, .swizzle = microcode::d3d::xywSwizzle, .modifier = SourceModifier::DivideByW};
    } else if (&phase == &first) {
      return refuse(texture.range, "has two phases, so a lookup at a computed coordinate can feed only the colour");
    } else {
      if (form.projective) {
        lanes = {lanes[0], lanes.size() > 1 ? lanes[1] : Lane(), divisor};
        source.modifier = SourceModifier::DivideByZ;
      }
      addGoal(lanes, unit, texture.range);
    }
    phase.reads.push_back(
        {.opcode = Opcode::Tex, .destination = {temporary(unit)}, .sources = {source}, .range = texture.range});
    for (unsigned lane = 0; lane < ir::maxLanes; ++lane)
      phase.task.leaves.push_back({{texture.result(), lane}, temporary(unit), lane});
  }

  /// Walks back from the goals of a phase to its lookups and loads.
  void findReads(Phase &phase) {
    std::set<uint64_t> needed;
    for (const Goal &goal : phase.task.goals)
      for (Lane lane : goal.lanes)
        needed.insert(lane.key());
    std::vector<const ir::Instruction *> lookups;
    for (const ir::Instruction *instruction : llvm::reverse(code))
      for (unsigned i = 0; !instruction->results.empty() && i < instruction->result()->type.lanes; ++i) {
        const Lane lane(instruction->result(), i);
        if (!needed.contains(lane.key()))
          continue;
        if (instruction->op == Op::Texture) {
          lookups.push_back(instruction);
          break;
        }
        if (coordinateSetOf(lane)) {
          coordinateReads.emplace_back(&phase, lane);
        } else if (instruction->op != Op::Load) {
          phase.task.lanes.push_back(lane);
          for (Lane read : lanesReadBy(lane))
            needed.insert(read.key());
        } else if (&phase == &first && loadedRow(lane, ir::Storage::Input)) {
          refuse(first.task.goals[0].range, "cannot read a colour input for a coordinate, a discard or the depth");
        }
      }
    std::ranges::reverse(phase.task.lanes);
    if (phase.task.lanes.size() > maxLanes)
      refuse(program.range, "holds far less arithmetic than this program has");
    for (const ir::Instruction *texture : llvm::reverse(lookups))
      addLookup(phase, *texture);
  }

  /// texcrd copies xyz, or xyw, into the rgb of a temporary.
  void readCoordinates(Phase &phase) {
    const double limit = program.profile.limits.valueRange;
    std::map<std::pair<unsigned, bool>, unsigned> copies;
    for (const auto &[reader, lane] : coordinateReads) {
      if (reader != &phase)
        continue;
      const std::pair key(*coordinateSetOf(lane), lane.index() == 3 || skipsZ(*coordinateSetOf(lane)));
      if (!copies.contains(key)) {
        microcode::Source source = coordinates(key.first);
        source.swizzle = key.second ? microcode::d3d::xywSwizzle : microcode::identitySwizzle;
        copies[key] = take(phase, lane.definition()->range);
        phase.reads.push_back({.opcode = Opcode::TexCrd,
                               .destination = {temporary(copies[key]), microcode::d3d::colorLanes},
                               .sources = {source},
                               .range = lane.definition()->range});
      }
      phase.task.leaves.push_back({lane, temporary(copies[key]), std::min(lane.index(), 2U), {-limit, limit}});
    }
  }

  bool write(Phase &phase) {
    const microcode::Profile &profile = program.profile;
    warnOfRanges({.arithmetic = phase.task.lanes}, profile.limits.valueRange, profile.name, generation.diagnostics);
    phase.task.addLoads(generation.layout);
    llvm::append_range(program.instructions, phase.reads);
    return appendArithmetic(phase.task, program, generation.literals, generation.diagnostics);
  }

  Generation &generation;
  microcode::Program &program;
  const std::vector<ir::Instruction *> &code;
  Phase first, second;
  std::vector<std::pair<const Phase *, Lane>> coordinateReads;
};

} // namespace

bool generatePhases(Generation &generation) { return PhaseWriter(generation).run(); }

} // namespace facet::backends::model1
