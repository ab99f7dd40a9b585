#include "passes/legalize/convert_interface.h"

#include "ir/builder.h"
#include "ir/rewrite.h"

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;
using ir::Scalar;

class Converter {
public:
  explicit Converter(const microcode::Profile &profile) : profile(profile) {}

  bool run(ir::Module &module) {
    for (ir::Variable *variable : module.variables)
      for (ir::Row &row : variable->rows) {
        row.isFinite |= variable->storage == ir::Storage::Uniform && !ir::isReal(row.type.scalar) &&
                        row.type.scalar != Scalar::Sampler && !profile.has(microcode::Capability::Integers);
        if (variable->storage == ir::Storage::Output)
          row.type = outputType(row.semantic, row.type);
        else if (variable->storage == ir::Storage::Uniform && profile.has(microcode::Capability::PackedUniforms))
          row.type.scalar = row.type.scalar == Scalar::Bool ? Scalar::Int : row.type.scalar;
        else if (variable->storage == ir::Storage::Input ||
                 (variable->storage == ir::Storage::Uniform && !isTakenAsWhole(row.type.scalar)))
          row.type.scalar = registerKind(row.semantic, row.type.scalar);
      }
    ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &instruction, ir::Builder &builder) {
      return rewrite(instruction, builder);
    });
    return changed;
  }

private:
  /// Where floats hold the integers, the application is trusted to give an integer uniform a whole number, as with cgc.
  bool isTakenAsWhole(Scalar scalar) const {
    return ir::isInteger(scalar) && !profile.has(microcode::Capability::Integers);
  }

  /// Says whether it is the face as all ones for the front and zero for the back, and not as a sign.
  bool isFaceMask(Semantic semantic) const {
    return semantic.kind == Semantic::Kind::Face && profile.has(microcode::Capability::MaskConditions);
  }

  /// The last lane of WPOS is 1 / w, where SV_Position has w itself.
  bool holdsClipW(const ir::Row &row) const {
    return profile.dialect == microcode::Dialect::Direct3D10 && profile.stage == Stage::Pixel &&
           row.semantic.kind == Semantic::Kind::Position && row.type.lanes == 4;
  }

  Scalar registerKind(Semantic semantic, Scalar scalar) const {
    if (isFaceMask(semantic))
      return scalar == Scalar::UInt ? Scalar::Int : Scalar::UInt; // Another kind, so that its loads are rewritten.
    if (isInteger(semantic) && profile.has(microcode::Capability::Integers))
      return ir::isInteger(scalar) ? scalar : Scalar::Int;
    return ir::isReal(scalar) || scalar == Scalar::Sampler ? scalar : Scalar::Float;
  }

  /// Direct3D also demands all four lanes of a pixel's colour.
  bool mustBeWhole(Semantic semantic) const {
    return semantic == Semantic{Semantic::Kind::Position} ||
           (semantic.kind == Semantic::Kind::Color && profile.stage == Stage::Pixel &&
            profile.family == microcode::Family::Direct3D);
  }

  ir::Type outputType(Semantic semantic, ir::Type type) const {
    return {registerKind(semantic, type.scalar), mustBeWhole(semantic) ? 4 : type.lanes};
  }

  Operand toOutput(ir::Builder &builder, Semantic semantic, const Operand &value, unsigned writeMask) {
    Operand result = builder.convert(value, registerKind(semantic, value.scalar()));
    for (unsigned lane = 0; mustBeWhole(semantic) && lane < 4; ++lane) {
      if (lane == result.size())
        result.append(ir::Lane());
      if (result[lane].isUndefined() || (writeMask >> lane & 1) == 0)
        result[lane] = ir::Lane::real(lane == 3 ? 1 : 0);
    }
    changed |= result != value;
    return result;
  }

  std::optional<Operand> rewrite(ir::Instruction &instruction, ir::Builder &builder) {
    for (size_t i = 0; i < instruction.semantics.size(); ++i)
      instruction.operands[i] = toOutput(builder, instruction.semantics[i], instruction.operands[i], ~0U);
    const ir::Access &access = instruction.access;
    if (!access.variable)
      return std::nullopt;
    const ir::Row &row = access.variable->rows[access.row];
    if (access.variable->storage == ir::Storage::Output) {
      instruction.operands[0] = toOutput(builder, row.semantic, instruction.operands[0], instruction.writeMask);
      instruction.writeMask = mustBeWhole(row.semantic) ? 0xf : instruction.writeMask;
    }
    if (instruction.op == Op::Load && holdsClipW(row)) {
      changed = true;
      Operand position = builder.load(access, instruction.operands);
      position[3] = builder.op(Op::Rcp, {position[3]})[0];
      return builder.convert(position, instruction.result()->type.scalar);
    }
    if (instruction.op != Op::Load || instruction.result()->type == row.type)
      return std::nullopt;

    changed = true;
    Operand loaded = builder.load(access, instruction.operands);
    Scalar wanted = instruction.result()->type.scalar;
    if (isFaceMask(row.semantic)) {
      Operand isFront = builder.convert(loaded, Scalar::Bool);
      if (wanted == Scalar::Bool)
        return isFront;
      return builder.convert(builder.select(isFront, ir::Lane::real(1), ir::Lane::real(-1)), wanted);
    }
    if (wanted == Scalar::Bool && row.semantic.kind == Semantic::Kind::Face)
      return builder.op(Op::Lt, {ir::Lane::real(0), loaded});
    return builder.convert(loaded, wanted);
  }

  const microcode::Profile &profile;
  bool changed = false;
};

} // namespace

bool convertInterface(ir::Module &module, Context &context) { return Converter(context.profile).run(module); }

} // namespace facet::passes
