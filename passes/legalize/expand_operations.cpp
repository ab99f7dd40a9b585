#include "passes/legalize/expand_operations.h"

#include "ir/ranges.h"
#include "ir/rewrite.h"
#include "passes/arithmetic.h"

#include <algorithm>
#include <limits>
#include <numbers>

namespace facet::passes {
namespace {

using ir::Op;
using ir::Operand;
using microcode::Capability;
using microcode::Opcode;
using Role = ir::TextureForm::Role;

class Expander {
public:
  Expander(ir::Builder &builder, ir::Ranges &ranges, const Context &context)
      : builder(builder), ranges(ranges), profile(context.profile),
        fastMath(context.options.fastMath && !builder.isExact) {}

  /// Returns nothing for an operation that may stay.
  std::optional<Operand> expand(Op op, llvm::ArrayRef<Operand> operands) {
    if (ir::isInteger(operands[0].scalar()))
      return expandInteger(op, operands.front(), operands.back());
    const Operand &a = operands[0];
    const Operand &b = operands[std::min<size_t>(1, operands.size() - 1)];
    const Operand &c = operands.back();
    switch (op) {
    case Op::Div:
      if (!profile.has(Opcode::DivLanes) && (!profile.has(Opcode::Div) || (fastMath && !b.isLiteral())))
        return builder.mul(a, builder.op(Op::Rcp, {b}));
      break;
    case Op::Sqrt:
      if (!profile.has(Opcode::SqrtLanes))
        return builder.op(Op::Rcp, {builder.op(Op::Rsqrt, {a})});
      break;
    case Op::Pow:
      if (!isOneSlot(profile, Opcode::Pow))
        return builder.op(Op::Exp2, {builder.mul(logarithmOfBase(a, b), b)});
      break;
    case Op::Lerp:
      if (!isOneSlot(profile, Opcode::Lrp) || !fastMath || (a.isLiteral() && b.isLiteral()))
        return builder.add(a, builder.mul(c, builder.sub(b, a)));
      break;
    case Op::Saturate:
      if (!profile.has(Capability::Saturation))
        return builder.op(Op::Min, {builder.op(Op::Max, {a, number(0)}), number(1)});
      break;
    case Op::Sign:
      if (!profile.has(Opcode::Ssg)) {
        Operand isPositive = truth(Op::Lt, number(0), a);
        return builder.sub(isPositive, truth(Op::Lt, a, number(0)));
      }
      break;
    case Op::Sin:
    case Op::Cos:
      if (!profile.has(Opcode::Sin) && !profile.has(Opcode::SinLanes))
        return sineOrCosine(op, a);
      break;
    default: return ir::isLaneWise(op) ? expandRounding(op, a) : expandVector(op, a, b);
    }
    return std::nullopt;
  }

  std::optional<Operand> expandTexture(const ir::Instruction &instruction) {
    const ir::TextureForm &given = instruction.texture;
    ir::TextureForm form = given;
    using Mode = ir::TextureForm::Mode;
    // Without derivatives, the level of detail is zero plus the bias.
    if ((form.mode == Mode::Plain && !profile.has(Opcode::Tex)) ||
        (form.mode == Mode::Bias && !profile.has(Opcode::Txb)))
      form.mode = profile.stage != Stage::Pixel && profile.has(Opcode::Txl) ? Mode::Level : form.mode;
    form.projective &=
        form.mode == Mode::Plain && profile.has(Opcode::Txp) && (!form.shadow || coordinateLanes(form.target) < 3);
    bool isFlat = form.target == TextureTarget::Tex1D || form.target == TextureTarget::Rect;
    if (isFlat && !profile.textureTargets.contains(form.target))
      form.target = TextureTarget::Tex2D;
    if (form == given)
      return std::nullopt;

    llvm::SmallVector<Operand> operands(form.operandCount());
    for (Role role : {Role::Sampler, Role::Coordinate, Role::Reference, Role::Divisor, Role::Level, Role::GradientX,
                      Role::GradientY, Role::Offset})
      if (std::optional<unsigned> index = form.operandIndex(role))
        operands[*index] = textureOperand(instruction, form, role);
    return builder.texture(form, instruction.result()->type.scalar, operands);
  }

private:
  /// Builds an operation that may itself need expanding.
  Operand legal(Op op, llvm::ArrayRef<Operand> operands) {
    std::optional<Operand> expanded = expand(op, operands);
    return expanded ? *expanded : builder.op(op, operands);
  }

  Operand truth(Op comparison, const Operand &a, const Operand &b) {
    return builder.convert(builder.op(comparison, {a, b}), a.isLiteral() ? b.scalar() : a.scalar());
  }

  /// Zero to the power zero is one, as with POW, only if the logarithm stays finite.
  Operand logarithmOfBase(const Operand &base, const Operand &exponent) {
    Operand logarithm = builder.op(Op::Log2, {base});
    if (!profile.has(Opcode::Lg2Lanes) || exponent.isLiteral())
      return logarithm;
    return builder.op(Op::Max, {logarithm, number(std::numeric_limits<float>::lowest())});
  }

  /// Divides the magnitudes, on a machine that divides only unsigned numbers.
  Operand signedQuotient(const Operand &a, const Operand &b) {
    auto magnitude = [&](const Operand &x) { return builder.convert(builder.op(Op::Abs, {x}), ir::Scalar::UInt); };
    Operand dividend = magnitude(a);
    Operand quotient = builder.convert(builder.div(dividend, magnitude(b)), ir::Scalar::Int);
    bool isPositive = std::ranges::all_of(b, [](ir::Lane lane) { return lane.isLiteral() && lane.asNumber() > 0; });
    Operand signsDiffer = builder.op(Op::Lt, {isPositive ? a : builder.op(Op::Xor, {a, b}), ir::Lane::integer(0)});
    return builder.select(signsDiffer, builder.neg(quotient), quotient);
  }

  std::optional<Operand> expandInteger(Op op, const Operand &a, const Operand &b) {
    ir::Scalar scalar = a.scalar();
    // MOD is undefined for negative numbers.
    if (op == Op::Rem && scalar == ir::Scalar::Int)
      return builder.sub(a, builder.mul(b, legal(Op::Div, {a, b})));
    if (op == Op::Div && scalar == ir::Scalar::Int && profile.has(Opcode::DivLanes))
      return signedQuotient(a, b);
    if (op != Op::Sign)
      return std::nullopt;
    Operand atMostOne = builder.op(Op::Min, {a, ir::Lane::number(scalar, 1)});
    return scalar == ir::Scalar::UInt ? atMostOne : builder.op(Op::Max, {atMostOne, ir::Lane::integer(-1)});
  }

  /// The fraction of a tiny negative number cannot be 1, so taking it away leaves -0.99999994. Where that last bit
  /// counts, a second step makes it whole.
  Operand floorByFraction(const Operand &a) {
    const bool mayBeTiny = std::ranges::any_of(a, [&](ir::Lane lane) {
      // A sum with a half or more, as in a rounding, has no bits that small.
      const bool isCoarse =
          opOf(lane) == Op::Add && sourcesOf(lane, 1)[0].isLiteral() && sourcesOf(lane, 1)[0].asNumber() >= 0.5;
      return !isCoarse && ranges.of(lane).low < 0 && ranges.of(lane).high > -1;
    });
    builder.isExact = true;
    Operand below = builder.sub(a, builder.op(Op::Frac, {a}));
    return fastMath || !mayBeTiny ? below : builder.sub(below, builder.op(Op::Frac, {below}));
  }

  std::optional<Operand> expandRounding(Op op, const Operand &a) {
    if (op == Op::Floor && !profile.has(Opcode::Flr))
      return floorByFraction(a);
    if (op == Op::Ceil && !profile.has(Opcode::Ceil))
      return builder.neg(legal(Op::Floor, {builder.neg(a)}));
    if (op == Op::Round && !profile.has(Opcode::Round))
      return legal(Op::Floor, {builder.add(a, number(0.5F))});
    if (op != Op::Trunc || profile.has(Opcode::Trunc))
      return std::nullopt;
    Operand magnitude = legal(Op::Floor, {builder.op(Op::Abs, {a})});
    return builder.op(Op::Select, {builder.op(Op::Lt, {a, number(0)}), builder.neg(magnitude), magnitude});
  }

  std::optional<Operand> expandVector(Op op, const Operand &a, const Operand &b) {
    if (op == Op::Dot && a.size() <= 2 &&
        (a.size() == 1 || (!profile.has(Opcode::Dp2) && !profile.has(Opcode::Dp2a)))) {
      Operand products = builder.mul(a, b);
      return a.size() == 1 ? products : builder.add(products[0], products[1]);
    }
    if (op == Op::Cross && !isOneSlot(profile, Opcode::Xpd)) {
      Operand forward = builder.mul(a.swizzle({1, 2, 0}), b.swizzle({2, 0, 1}));
      return builder.sub(forward, builder.mul(a.swizzle({2, 0, 1}), b.swizzle({1, 2, 0})));
    }
    if (op == Op::Normalize && !profile.has(Opcode::Nrm))
      return builder.mul(a, builder.op(Op::Rsqrt, {builder.dot(a, a)}));
    if (op != Op::Lit || profile.has(Opcode::Lit))
      return std::nullopt;
    Operand clamped = builder.op(Op::Max, {a.slice(0, 2), number(0)});
    Operand isLit = builder.op(Op::Lt, {number(0), a[0]});
    Operand specular = builder.select(isLit, legal(Op::Pow, {clamped[1], a[2]}), number(0));
    return Operand{ir::Lane::real(1), clamped[0], specular[0], ir::Lane::real(1)};
  }

  /// Says whether `angle` is what `sineOrCosine` makes for SCS, which a second run of the pass must leave alone.
  static bool isReduced(const Operand &angle) {
    return std::ranges::all_of(angle, [](ir::Lane lane) {
      return opOf(lane) == Op::Mad && opOf(sourcesOf(lane, 0)[0]) == Op::Frac && sourcesOf(lane, 1)[0].is(2 * pi) &&
             sourcesOf(lane, 2)[0].is(-pi);
    });
  }

  std::optional<Operand> sineOrCosine(Op op, const Operand &angle) {
    // Model 2's sincos is a macro that is longer than the polynomial.
    bool hasInstruction = profile.has(Opcode::Scs) && !profile.has(Capability::SincosConstants);
    if (hasInstruction && isReduced(angle))
      return std::nullopt;
    // A sine is a cosine a quarter of a turn later.
    float phase = hasInstruction || op == Op::Cos ? 0.5F : 0.25F;
    Operand turn = builder.op(
        Op::Frac, {builder.add(builder.op(Op::Mul, ir::Scalar::Float, {angle, number(0.5F / pi)}), number(phase))});
    if (hasInstruction)
      return builder.op(op, {builder.op(Op::Mad, {turn, number(2 * pi), number(-pi)})});

    // Chebyshev's polynomial in t * t for cos(2 pi t) on [-1/2, 1/2], with an error below 2e-6.
    static constexpr float coefficients[] = {-21.0654294F, 58.7869408F,  -85.2708436F,
                                             64.9285878F,  -19.7389782F, 0.9999992F};
    Operand t = builder.add(turn, number(-0.5F));
    Operand square = builder.mul(t, t);
    Operand sum = number(coefficients[0]);
    for (float coefficient : llvm::ArrayRef(coefficients).drop_front())
      sum = builder.add(builder.mul(sum, square), number(coefficient));
    return sum;
  }

  Operand sizeOf(const Operand &sampler) {
    Operand size =
        builder.texture({.mode = ir::TextureForm::Mode::Size}, ir::Scalar::Int, {sampler, ir::Lane::integer(0)});
    return builder.convert(size.slice(0, 2), ir::Scalar::Float);
  }

  Operand textureOperand(const ir::Instruction &instruction, const ir::TextureForm &form, Role role) {
    const ir::TextureForm &given = instruction.texture;
    std::optional<unsigned> index = given.operandIndex(role);
    if (!index)
      return form.mode == ir::TextureForm::Mode::Fetch || form.mode == ir::TextureForm::Mode::Size
                 ? Operand(ir::Lane::integer(0))
                 : number(0);
    Operand operand = instruction.operands[*index];
    std::optional<unsigned> divisor = given.operandIndex(Role::Divisor);
    if (divisor && !form.projective && (role == Role::Coordinate || role == Role::Reference))
      operand = legal(Op::Div, {operand, instruction.operands[*divisor]});
    // A one-dimensional texture is a picture of one row, in which any second coordinate will do.
    bool isSpatial = role == Role::Coordinate || role == Role::GradientX || role == Role::GradientY;
    // A rectangle's coordinates count texels. A machine that cannot ask for the size leaves that to the application.
    if (isSpatial && given.target == TextureTarget::Rect && form.target != given.target && profile.has(Opcode::Txq) &&
        form.mode != ir::TextureForm::Mode::Fetch)
      return legal(Op::Div, {operand, sizeOf(instruction.operands[0])});
    return isSpatial && operand.size() == 1 && form.target != given.target ? Operand::splat(operand[0], 2) : operand;
  }

  static constexpr float pi = std::numbers::pi_v<float>;

  ir::Builder &builder;
  ir::Ranges &ranges;
  const microcode::Profile &profile;
  bool fastMath;
};

} // namespace

bool expandOperations(ir::Module &module, Context &context) {
  ir::Ranges ranges(module);
  auto rewrite = [&](ir::Instruction &instruction, ir::Builder &builder) -> std::optional<Operand> {
    if (instruction.op == Op::Texture)
      return Expander(builder, ranges, context).expandTexture(instruction);
    if (ir::infoOf(instruction.op).shape == ir::OpInfo::Shape::Special)
      return std::nullopt;
    return Expander(builder, ranges, context).expand(instruction.op, instruction.operands);
  };
  return ir::rewriteInstructions(module, module.entry->body, rewrite);
}

} // namespace facet::passes
