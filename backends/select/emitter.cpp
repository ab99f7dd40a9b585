#include "backends/select/emitter.h"

#include "microcode/d3d/registers.h"
#include "microcode/usage.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::backends {

using microcode::DataType;
using microcode::Opcode;
using microcode::RegisterFile;

void Emitter::declare(const microcode::Program &program) {
  for (const microcode::Varying &varying : program.varyings) {
    const auto index = static_cast<int>(varying.index);
    if (varying.direction == Direction::In)
      inputKinds[index] = varying.semantic.kind;
    else if (microcode::d3d::isScalarOutput(program, {RegisterFile::Output, index}))
      code.scalarOutputs.push_back(index);
  }
}

Reads Emitter::fixed(const microcode::Register &reg, unsigned width, Read index) {
  if (!index.isUndefined() && profile.limits.addressRegisters == 0)
    index = conform({index}, DataType::Signed, {.needsTemporary = true, .noModifiers = true})[0];
  FixedRegister wanted{reg, index};
  auto &similar = homes[{reg.index, index.entry}];
  auto *found = llvm::find_if(similar, [&](unsigned home) { return fixedRegisters[home] == wanted; });
  if (found == similar.end()) {
    found = &similar.emplace_back(static_cast<unsigned>(fixedRegisters.size()));
    fixedRegisters.push_back(wanted);
  }
  unsigned home = *found;
  Reads reads;
  for (unsigned lane = 0; lane < width; ++lane)
    reads.push_back({Read::Kind::Fixed, home, lane});
  return reads;
}

Reads Emitter::temporary(unsigned width) {
  unsigned home = code.virtualRegisters++;
  bundles.push_back({home, width});
  Reads reads;
  for (unsigned lane = 0; lane < width; ++lane)
    reads.push_back({Read::Kind::Virtual, home, code.createSlot(home)});
  return reads;
}

/// Returns for each lane the instruction that is to compute it, named by that instruction's first lane.
llvm::SmallVector<unsigned, 4> Emitter::partition(const Head &head, llvm::ArrayRef<Reads> sources) const {
  auto width = static_cast<unsigned>(sources[0].size());
  auto mayShare = [&](unsigned a, unsigned b) {
    return !infoOf(head.opcode).isScalarSource(1) || sources[1][a] == sources[1][b];
  };
  auto group = [&](auto together) {
    llvm::SmallVector<unsigned, 4> parts;
    for (unsigned lane = 0; lane < width; ++lane) {
      unsigned leader = 0;
      while (leader < lane && !(parts[leader] == leader && together(leader, lane)))
        ++leader;
      parts.push_back(leader);
    }
    return parts;
  };
  auto split = group([&](unsigned a, unsigned b) {
    return mayShare(a, b) && llvm::all_of(sources, [&](const Reads &source) { return source[a].joins(source[b]); });
  });
  if (head.opcode == Opcode::Mov && head.clamp == microcode::Clamp::None && !head.setsCondition)
    return split;

  unsigned splitCost = 0;
  for (unsigned lane = 1; lane < width; ++lane)
    splitCost += split[lane] == lane ? 3U : 0U;
  unsigned joinCost = 0;
  for (const Reads &source : sources)
    joinCost += gatherCost(isAllNegated(source) ? negated(source, head.type) : source);
  return splitCost < joinCost || (splitCost == joinCost && splitCost <= 3) ? split : group(mayShare);
}

Reads Emitter::laneWise(const Head &head, llvm::ArrayRef<Reads> sources) {
  Reads result = temporary(static_cast<unsigned>(sources[0].size()));
  laneWiseInto(result, head, sources);
  return result;
}

void Emitter::laneWiseInto(const Reads &target, const Head &head, llvm::ArrayRef<Reads> sources) {
  auto parts = partition(head, sources);
  for (unsigned leader = 0; leader < parts.size(); ++leader) {
    unsigned mask = 0;
    for (unsigned lane = 0; lane < parts.size(); ++lane)
      mask |= parts[lane] == leader && !target[lane].isUndefined() ? 1U << lane : 0;
    if (mask == 0)
      continue;
    Sources part(llvm::map_range(sources, [&](const Reads &source) { return masked(source, mask); }));
    if (profile.has(microcode::Capability::ArbitrarySwizzles))
      emit({.head = head}, masked(target, mask), std::move(part));
    else
      emitWithBasicSwizzles(head, masked(target, mask), std::move(part));
  }
}

Reads Emitter::whole(const Head &head, unsigned width, llvm::ArrayRef<Reads> sources) {
  VirtualInstruction instruction{.head = head};
  microcode::ResultRules rules = driverRules(profile, head.opcode).result;
  Reads result = temporary(width != 0 && rules.writesAllLanes ? 4 : width);
  if (instruction.hasFixedLanes())
    for (size_t lane = 0; lane < result.size(); ++lane)
      code.slots[result[lane].entry].pin = static_cast<uint8_t>(lane);
  emit(instruction, result, Sources(sources));
  if (!rules.writesAllLanes)
    last().destination.mask &= static_cast<microcode::WriteMask>((1U << width) - 1);
  if (last().endsBlock())
    addresses.clear();
  result.truncate(width);
  return result;
}

void Emitter::emit(VirtualInstruction instruction, const Reads &target, Sources sources) {
  // A copy of the face is 1 or -1, by its sign. It has no swizzle, which a source of a scalar output needs.
  if (instruction.head.opcode == Opcode::Mov && isFace(firstDefined(sources[0])) && firstDefined(target).isVirtual()) {
    const Read face = firstDefined(sources[0]);
    const float front = face.negate ? -1 : 1;
    for (const float number : {front, face.absolute ? front : -front}) {
      Reads arm = sources[0];
      std::ranges::replace(arm, face, Read::real(number));
      sources.push_back(arm);
    }
    std::ranges::replace(sources[0], face, Read{face.kind, face.home, face.entry});
    instruction.head.opcode = Opcode::CmpGe;
  }
  microcode::OperandRules rules = driverRules(profile, instruction.head.opcode);
  rules.sources[0].noModifiers |=
      profile.has(microcode::Capability::OutputsByMove) && fileOf(firstDefined(target)) == RegisterFile::Output;
  DataType type = sourceType(instruction.head, 0);
  bool isMove = instruction.head.opcode == Opcode::Mov && !instruction.head.setsCondition;
  for (size_t i = 0; i < sources.size(); ++i) {
    // Only a move can do without its source. Any number will do for the others.
    if (!isMove && firstDefined(sources[i]).isUndefined())
      sources[i].assign(std::max<size_t>(sources[i].size(), 1), Read::literal(0));
    sources[i] = conform(sources[i], type, rules.sources[i]);
  }
  respectReadPorts(sources, type, rules);
  instruction.head.range = range;
  instruction.rules = rules.result;
  instruction.rules.canBeScalar &=
      llvm::none_of(sources, [&](const Reads &source) { return isFace(firstDefined(source)); });
  for (const Reads &source : sources)
    instruction.sources.push_back(operandOf(source));
  instruction.destination = operandOf(target);
  code.instructions.push_back(std::move(instruction));
}

void Emitter::copy(const Reads &target, const Reads &source, DataType type) {
  laneWiseInto(target, {.opcode = Opcode::Mov, .type = type}, {source});
}

void Emitter::copy(llvm::ArrayRef<Read> targets, llvm::ArrayRef<Read> sources, llvm::ArrayRef<DataType> types) {
  struct Move {
    Reads target, source;
    DataType type;
  };
  llvm::SmallVector<Move> moves;
  for (size_t i = 0; i < targets.size(); ++i) {
    if (targets[i] == sources[i])
      continue;
    if (moves.empty() || moves.back().target[0].home != targets[i].home || moves.back().type != types[i])
      moves.push_back({.type = types[i]});
    moves.back().target.push_back(targets[i]);
    moves.back().source.push_back(sources[i]);
  }

  // A value that another move overwrites is saved first. One move alone reads before it writes.
  auto isOverwritten = [&](const Move &reader, Read read) {
    if (read.kind == Read::Kind::Fixed)
      read = fixedRegisters[read.home].index;
    read.negate = read.absolute = false;
    return llvm::any_of(moves, [&](const Move &writer) {
      return llvm::is_contained(writer.target, read) && (&writer != &reader || !isOnePiece(reader.source));
    });
  };
  for (Move &move : moves)
    if (llvm::any_of(move.source, [&](const Read &read) { return isOverwritten(move, read); }))
      move.source = laneWise({.opcode = Opcode::Mov, .type = move.type}, {move.source});
  for (const Move &move : moves)
    copy(move.target, move.source, move.type);
}

Reads Emitter::withoutModifiers(const Reads &reads, DataType type) {
  return llvm::all_of(reads, std::mem_fn(&Read::isPlain)) ? reads : gather(reads, type, {.noModifiers = true});
}

Reads Emitter::inOrder(const Reads &reads, bool needsTemporary) {
  return conform(reads, DataType::Float, {.needsTemporary = needsTemporary, .noSwizzle = true, .noModifiers = true});
}

void Emitter::keepAsResult(const Reads &reads) {
  code.results.push_back(firstDefined(reads).entry);
  whole({.opcode = Opcode::Ret}, 0, {reads});
}

RegisterFile Emitter::fileOf(const Read &read) const {
  switch (read.kind) {
  case Read::Kind::Undefined: return RegisterFile::None;
  case Read::Kind::Virtual: return RegisterFile::Temporary;
  case Read::Kind::Literal: return RegisterFile::Constant;
  case Read::Kind::Fixed: break;
  }
  return fixedRegisters[read.home].reg.file;
}

bool Emitter::isInput(const Read &read, Semantic::Kind kind) const {
  return fileOf(read) == RegisterFile::Input && inputKinds.lookup(fixedRegisters[read.home].reg.index) == kind;
}

bool Emitter::isFace(const Read &read) const {
  return profile.dialect == microcode::Dialect::Direct3D9 && isInput(read, Semantic::Kind::Face);
}

Reads Emitter::conform(const Reads &reads, DataType type, SourceRules rules) {
  Read first = firstDefined(reads);
  bool fits = isOnePiece(reads) && (first.isPlain() || !rules.noModifiers) &&
              (first.isVirtual() || !rules.needsTemporary) &&
              (fileOf(first) != RegisterFile::Constant || !rules.noConstant);
  fits &= !(rules.noColorInput && isInput(first, Semantic::Kind::Color)) &&
          !(rules.noWindowPosition && isInput(first, Semantic::Kind::Position)) &&
          !(isFace(first) && (!rules.takesFace || first.absolute));
  for (size_t lane = 0; rules.noSwizzle && lane < reads.size(); ++lane) {
    const Read &read = reads[lane];
    if (!read.isUndefined())
      fits &= read.isVirtual() ? code.slots[read.entry].pin == lane : read.isLiteral() || read.entry == lane;
  }
  if (!profile.has(microcode::Capability::ArbitrarySwizzles))
    fits = fits && hasSwizzle(reads, microcode::allLanes);
  return fits ? reads : gather(reads, type, rules);
}

void Emitter::respectReadPorts(Sources &sources, DataType type, const microcode::OperandRules &rules) {
  // Literals share a port for as long as they fit in one register.
  Reads literals;
  Reads ports;
  bool hasVector = false;
  unsigned constants = 0;
  std::optional<Read> address;
  for (Reads &source : sources) {
    Read first = firstDefined(source);
    RegisterFile file = fileOf(first);
    if (file != RegisterFile::Constant && file != RegisterFile::Input)
      continue;
    // Loading a second address could overwrite the first.
    Read index = first.kind == Read::Kind::Fixed && profile.limits.addressRegisters != 0
                     ? fixedRegisters[first.home].index
                     : Read{};
    if (!index.isUndefined() && address.value_or(index) != index) {
      source = gather(source, type, {});
      continue;
    }
    address = index.isUndefined() ? address : index;
    if (file == RegisterFile::Constant && ++constants > rules.constantSources) {
      source = gather(source, type, {});
      continue;
    }
    Reads allLiterals = literals;
    if (first.isLiteral())
      allLiterals.append(source);
    allLiterals = distinct(allLiterals);
    const bool mayDiffer = file != RegisterFile::Constant || !rules.constantsShareAbsolute;
    bool isOpen = llvm::any_of(ports, [&](const Read &port) {
      return port.kind == first.kind && port.home == first.home && (mayDiffer || port.absolute == first.absolute);
    });
    auto inUse = static_cast<unsigned>(llvm::count_if(ports, [&](const Read &port) { return fileOf(port) == file; }));
    unsigned limit = file == RegisterFile::Constant ? profile.limits.constantReads : profile.limits.inputReads;
    bool mayShare = profile.has(microcode::Capability::ArbitrarySwizzles) || !first.isLiteral() ||
                    (!hasVector && distinct(source).size() == 1);
    hasVector |= first.isLiteral() && distinct(source).size() > 1;
    if (isOpen && mayShare && (!first.isLiteral() || allLiterals.size() <= 4)) {
      literals = allLiterals;
    } else if (inUse < limit) {
      ports.push_back(first);
      literals = allLiterals;
    } else {
      constants -= file == RegisterFile::Constant ? 1 : 0;
      source = gather(source, type, {});
    }
  }
}

microcode::IndexRegister Emitter::loadAddress(Read index, int bias) {
  unsigned lanes = profile.has(microcode::Capability::VectorAddress) ? 4 : 1;
  auto place = static_cast<unsigned>(llvm::find(addresses, std::pair(index, bias)) - addresses.begin());
  if (place == addresses.size()) {
    if (addresses.size() == lanes)
      place = nextAddress++ % lanes;
    else
      addresses.emplace_back();
    Reads target{fixed({.file = RegisterFile::Address}, lanes)[place]};
    Reads sum =
        bias == 0 ? Reads{index} : laneWise({.opcode = Opcode::Add}, {{index}, {Read::real(static_cast<float>(bias))}});
    // The index is a whole number, so it does not matter how the load rounds.
    emit({.head = {.opcode = profile.has(Opcode::Arl) ? Opcode::Arl : Opcode::Arr}}, target, {sum});
    addresses[place] = {index, bias};
  }
  return {RegisterFile::Address, 0, static_cast<uint8_t>(place)};
}

VirtualOperand Emitter::operandOf(const Reads &reads) {
  Read first = firstDefined(reads);
  VirtualOperand operand{.kind = first.kind, .negate = first.negate, .absolute = first.absolute};
  for (unsigned entry = 0; entry < reads.size(); ++entry)
    if (!reads[entry].isUndefined())
      operand.set(entry, reads[entry].entry);
  if (first.kind != Read::Kind::Fixed)
    return operand;

  auto [reg, index] = fixedRegisters[first.home];
  operand.reg = reg;
  if (index.isUndefined())
    return operand;
  if (profile.limits.addressRegisters == 0) {
    operand.index = index.entry;
    return operand;
  }
  // The ARB grammar counts the offset from the start of an array, and NV's from c[0].
  auto reach = static_cast<int>(profile.dialect == microcode::Dialect::Nv ? profile.limits.relativeOffset : 0);
  int bias = reach == 0 ? 0 : reg.index / reach * reach;
  operand.reg.index -= bias;
  operand.reg.relative = loadAddress(index, bias);
  return operand;
}

} // namespace facet::backends
