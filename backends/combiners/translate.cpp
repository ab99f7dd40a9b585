#include "backends/combiners/translate.h"

#include "backends/combiners/combiner_codes.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace facet::backends::combiners {
namespace {

using ir::Lane;
using ir::Op;
using ir::Operand;

/// Far more than eight combiners can compute, and far less than the stack holds.
constexpr unsigned maxDepth = 200;
/// Keeps every product of two literals finite.
constexpr float maxMagnitude = 0x1p24F;

struct RegisterLane {
  Register reg;
  unsigned lane;
};

/// Holds when `value` is at least 0.5, or if inverted, when it is not.
struct Condition {
  Affine value;
  bool isInverted = false;
};

Operand definedLanes(const Operand &lanes) {
  Operand defined;
  for (Lane lane : lanes)
    if (!lane.isUndefined())
      defined.append(lane);
  return defined;
}

/// Returns what the lane-wise definitions of `lanes` read as their operand `index`.
Operand operandOf(Operand lanes, unsigned index) {
  for (Lane &lane : lanes)
    if (!lane.isUndefined())
      lane = lane.definition()->operands[index][lane.index()];
  return lanes;
}

bool isComparison(Op op) { return op == Op::Lt || op == Op::Le || op == Op::Eq || op == Op::Ne; }

std::string_view adviceFor(Op op) {
  if (op == Op::Normalize || op == Op::Rsqrt)
    return "normalize in the vertex program, or look the vector up in a cube map";
  if (op == Op::Div || op == Op::Rcp)
    return "multiply by a reciprocal that the application or the vertex program computes";
  return "compute it in the vertex program, or look it up in a texture";
}

class Translator {
public:
  Translator(const TextureShader &shader, const Layout &layout, ExpressionGraph &graph, Diagnostics &diagnostics)
      : shader(shader), layout(layout), graph(graph), diagnostics(diagnostics) {}

  bool failed = false;

  /// Takes one lane for a scalar, or three for a colour. An undefined lane may come out as anything.
  Affine translate(const Operand &lanes) {
    std::vector<uint64_t> key;
    for (Lane lane : lanes)
      key.push_back(lane.key());
    if (auto found = translated.find(key); found != translated.end())
      return found->second;
    if (depth == maxDepth)
      return fail(codes::tooManyCombiners, "this expression is far too long for 8 combiner stages");
    if (failed)
      return {};
    const SourceRange outer = graph.range;
    ++depth;
    Affine value = translateAnew(lanes);
    if (!(std::abs(value.scale) <= maxMagnitude && std::abs(value.offset) <= maxMagnitude))
      value = failOnMagnitude();
    --depth;
    graph.range = outer;
    return translated[key] = value;
  }

private:
  Affine fail(DiagnosticCode code, std::string_view message, std::string_view advice = {}) {
    if (!std::exchange(failed, true)) {
      Diagnostic &error = diagnostics.error(code, graph.range, "{}", message);
      if (!advice.empty())
        error.note({}, "{}", advice);
    }
    return {};
  }

  Affine failOnMagnitude() {
    return fail(codes::notCombinable, "a constant here is too large for register combiners, which hold [-1, 1]");
  }

  std::optional<RegisterLane> sourceOf(Lane lane) const {
    if (std::optional<StageLane> result = shader.find(lane))
      return RegisterLane{microcode::combiners::textureRegister(result->stage), result->lane};
    const ir::Instruction *load = lane.definition();
    if (!load || load->op != Op::Load || load->access.variable->storage != ir::Storage::Input)
      return std::nullopt;
    const Semantic semantic = load->access.variable->rows[load->access.row].semantic;
    if (semantic.kind == Semantic::Kind::Color)
      return RegisterLane{semantic.index == 0 ? Register::Color0 : Register::Color1, lane.index()};
    if (semantic.kind == Semantic::Kind::Fog)
      return RegisterLane{Register::Fog, lane.index()};
    return std::nullopt;
  }

  /// Returns the register that holds each defined lane of a colour in its own place.
  std::optional<Register> registerOf(const Operand &lanes) const {
    std::optional<Register> reg;
    for (unsigned i = 0; i < lanes.size(); ++i) {
      if (lanes[i].isUndefined())
        continue;
      const std::optional<RegisterLane> source = sourceOf(lanes[i]);
      if (!source || source->lane != i || source->reg != reg.value_or(source->reg))
        return std::nullopt;
      reg = source->reg;
    }
    return reg;
  }

  /// Says whether one operation of an RGB portion can make all these lanes. A combiner has only one condition.
  bool isOneOperation(const Operand &defined) const {
    const ir::Instruction *first = defined[0].definition();
    if (!first || !ir::isLaneWise(first->op) || isComparison(first->op))
      return false;
    auto isAlike = [&](Lane lane) {
      return lane.definition() && lane.definition()->op == first->op && !shader.find(lane);
    };
    return llvm::all_of(defined, isAlike) && (first->op != Op::Select || operandOf(defined, 0).isSplat());
  }

  Affine translateAnew(const Operand &lanes) {
    const Operand defined = definedLanes(lanes);
    if (defined.empty())
      return {};
    if (std::optional<Affine> value = translateConstant(lanes, defined[0]))
      return *value;
    if (lanes.size() == 1)
      return translateScalar(lanes[0]);
    if (std::optional<Register> reg = registerOf(lanes))
      return graph.source(*reg, Channel::Rgb);
    if (defined.isSplat() && (defined.size() > 1 || !isOneOperation(defined)))
      return translate(defined[0]);
    return isOneOperation(defined) ? translateOperation(lanes, *defined[0].definition()) : gather(lanes);
  }

  std::optional<Affine> translateConstant(const Operand &lanes, Lane filler) {
    Operand filled = Operand::splat(filler, 3);
    for (unsigned i = 0; i < lanes.size(); ++i)
      if (!lanes[i].isUndefined())
        filled[i] = lanes[i];
    const std::optional<Setting> setting = settingOf(filled, layout);
    if (!setting)
      return std::nullopt;
    const std::array<float, 4> &numbers = setting->literal;
    if (!llvm::all_of(numbers, [](float number) { return std::abs(number) <= maxMagnitude; }))
      return failOnMagnitude();
    if (filled.isLiteral())
      return graph.literal({numbers[0], numbers[1], numbers[2]});
    if (llvm::all_of(numbers, [](float number) { return number >= 0 && number <= 1; }))
      return graph.constant(*setting);
    return std::nullopt;
  }

  Affine translateScalar(Lane lane) {
    const std::optional<RegisterLane> source = sourceOf(lane);
    if (!source)
      return translateOperation(lane, *lane.definition());
    if (source->lane >= 2)
      return graph.source(source->reg, source->lane == 2 ? Channel::Blue : Channel::Alpha);
    std::array<float, 3> mask{};
    mask[source->lane] = 1;
    const Affine color = graph.source(source->reg, Channel::Rgb);
    return graph.dot(color, graph.literal(mask));
  }

  /// Sums the parts of a colour, each times a mask of its lanes.
  Affine gather(const Operand &lanes) {
    const bool isOneValue = definedLanes(lanes).singleValue() != nullptr;
    std::array<float, 3> literals{};
    std::array<bool, 3> done{};
    Affine total;
    for (unsigned first = 0; first < 3; ++first) {
      if (lanes[first].isLiteral())
        literals[first] = static_cast<float>(lanes[first].asNumber());
      if (done[first] || !lanes[first].isValue())
        continue;
      Operand part = Operand::undefined({ir::Scalar::Float, 3});
      std::array<float, 3> mask{};
      for (unsigned i = first; i < 3; ++i)
        if (isOneValue ? lanes[i] == lanes[first] : lanes[i].value() == lanes[first].value()) {
          part[i] = lanes[i];
          mask[i] = 1;
          done[i] = true;
        }
      const Affine value = translate(part);
      total = graph.add(total, graph.multiply(value, graph.literal(mask)));
    }
    if (!llvm::all_of(literals, [](float number) { return std::abs(number) <= maxMagnitude; }))
      return failOnMagnitude();
    return graph.add(total, graph.literal(literals));
  }

  Affine translateOperation(const Operand &lanes, const ir::Instruction &instruction) {
    graph.range = instruction.range;
    const Op op = instruction.op;
    if (op == Op::Dot)
      return translateDot(instruction.operands[0], instruction.operands[1]);
    if (op == Op::Lt || op == Op::Le)
      return choose(conditionOf(lanes[0]), Affine::literal(1), {});
    if (op == Op::Select) {
      const Condition condition = conditionOf(operandOf(definedLanes(lanes), 0)[0]);
      const Affine whenTrue = translate(operandOf(lanes, 1));
      return choose(condition, whenTrue, translate(operandOf(lanes, 2)));
    }
    std::array<Affine, 3> operands;
    for (unsigned i = 0; ir::isLaneWise(op) && i < instruction.operands.size(); ++i)
      operands[i] = translate(operandOf(lanes, i));
    if (std::optional<Affine> value = compute(instruction, operands[0], operands[1], operands[2]))
      return *value;
    if (op == Op::Load)
      return fail(codes::notCombinable,
                  fmt::format("register combiners cannot read '{}'", instruction.access.variable->name));
    return fail(
        codes::notCombinable,
        fmt::format("register combiners cannot compute '{}': they only add, multiply, take dot products and choose",
                    ir::infoOf(op).name),
        adviceFor(op));
  }

  /// Bools are 0 and 1.
  std::optional<Affine> compute(const ir::Instruction &instruction, Affine a, Affine b, Affine c) {
    switch (instruction.op) {
    case Op::Neg: return a.negated();
    case Op::Saturate: return graph.saturate(a);
    case Op::Add: return graph.add(a, b);
    case Op::And:
    case Op::Mul: return graph.multiply(a, b);
    case Op::Mad: return graph.add(graph.multiply(a, b), c);
    case Op::Div: return divide(a, b);
    case Op::Lerp: return lerp(a, b, c);
    case Op::Max: return maximum(a, b);
    case Op::Min: return minimum(a, b);
    case Op::Abs: return a.interval().low >= 0 ? a : sum({graph.saturate(a), graph.saturate(a.negated())});
    case Op::Sign:
      return sum({choose(atLeast(a, {}), Affine::literal(1), {}), choose(atLeast({}, a), Affine::literal(-1), {})});
    case Op::Not: return a.inverted();
    case Op::Or: return graph.multiply(a.inverted(), b.inverted()).inverted();
    case Op::Xor: return sum({graph.multiply(a, b.inverted()), graph.multiply(a.inverted(), b)});
    case Op::Eq: return equal(a, b);
    case Op::Ne: return equal(a, b).inverted();
    case Op::Convert: return convert(instruction, a);
    default: return std::nullopt;
    }
  }

  std::optional<Affine> convert(const ir::Instruction &instruction, Affine a) {
    const ir::Scalar from = instruction.operands[0].scalar(), to = instruction.result()->type.scalar;
    if (to == ir::Scalar::Bool)
      return a.isScalar() ? std::optional(equal(a, {}).inverted()) : std::nullopt;
    return ir::isReal(from) && !ir::isReal(to) ? std::nullopt : std::optional(a);
  }

  std::optional<Affine> divide(Affine a, Affine b) {
    std::optional<std::array<float, 3>> divisors = literalLanes(b);
    if (!divisors || llvm::any_of(*divisors, [](float divisor) { return std::abs(divisor) < 1 / maxMagnitude; }))
      return std::nullopt;
    for (float &divisor : *divisors)
      divisor = 1 / divisor;
    return graph.multiply(a, graph.literal(*divisors));
  }

  /// The inverting input mapping clamps, so it serves only a weight that is not negative.
  Affine lerp(Affine a, Affine b, Affine weight) {
    const Affine target = graph.multiply(weight, b);
    if (weight.interval().low >= 0)
      return graph.add(graph.multiply(weight.inverted(), a), target);
    const Affine halfWay = graph.add(b.times(0.5F), a.times(-0.5F));
    return graph.add(a, graph.multiply(weight, halfWay).times(2));
  }

  /// Returns max(a - b, 0). The difference of two values in range may reach 2.
  Affine excess(Affine a, Affine b) {
    const Affine difference = graph.add(a, b.negated());
    if (difference.interval().high <= 0)
      return {};
    if (difference.interval().high <= 1 || b.interval().low >= 0)
      return graph.saturate(difference);
    return graph.saturate(difference.times(0.5F)).times(2);
  }

  Affine maximum(Affine a, Affine b) {
    if (!a.node)
      std::swap(a, b);
    if (a.interval().low >= b.interval().high && b != Affine{})
      return a;
    return b == Affine::literal(-1) ? graph.stored(a) : graph.add(b, excess(a, b));
  }

  Affine minimum(Affine a, Affine b) {
    if (!a.node)
      std::swap(a, b);
    if (a.interval().high <= b.interval().low)
      return a;
    return b == Affine::literal(1) ? graph.stored(a) : graph.add(b, excess(b, a).negated());
  }

  /// Nodes are numbered as they are made, and only braces fix the order in which C++ computes two arguments.
  Affine sum(std::array<Affine, 2> terms) { return graph.add(terms[0], terms[1]); }

  Affine translateDot(Operand a, Operand b) {
    if (a.size() == 1) {
      const Affine left = translate(a);
      return graph.multiply(left, translate(b));
    }
    if (a.size() == 2) {
      if (settingOf(a, layout))
        std::swap(a, b);
      a.append(Lane());
      b.append(Lane::real(0));
    }
    const Affine left = translate(a.slice(0, 3));
    const Affine three = graph.dot(left, translate(b.slice(0, 3)));
    return a.size() == 4 ? graph.add(three, translateDot(a[3], b[3])) : three;
  }

  Condition atLeast(Affine a, Affine b) {
    if (b.interval().isWithin(0, 1))
      return {graph.add(a, b.negated().plus(0.5F))};
    return {graph.add(a, b.negated()).plus(0.5F)};
  }

  Condition conditionOf(Lane lane) {
    const ir::Instruction *comparison = lane.definition();
    if (!comparison || (comparison->op != Op::Lt && comparison->op != Op::Le))
      return {translate(lane)};
    const Affine a = translate(operandOf(lane, 0));
    const Affine b = translate(operandOf(lane, 1));
    return comparison->op == Op::Le ? atLeast(b, a) : Condition{atLeast(a, b).value, true};
  }

  Affine choose(Condition condition, Affine whenTrue, Affine whenFalse) {
    if (condition.isInverted)
      std::swap(whenTrue, whenFalse);
    return graph.mux(condition.value, whenFalse, whenTrue);
  }

  Affine equal(Affine a, Affine b) {
    const Affine isAtMost = choose(atLeast(b, a), Affine::literal(1), {});
    return choose(atLeast(a, b), isAtMost, {});
  }

  const TextureShader &shader;
  const Layout &layout;
  ExpressionGraph &graph;
  Diagnostics &diagnostics;
  std::map<std::vector<uint64_t>, Affine> translated;
  unsigned depth = 0;
};

} // namespace

std::optional<Setting> settingOf(const Operand &lanes, const Layout &layout) {
  Setting setting;
  for (unsigned i = 0; i < lanes.size(); ++i) {
    if (lanes[i].isLiteral())
      setting.literal[i] = static_cast<float>(lanes[i].asNumber());
    if (!lanes[i].isValue())
      continue;
    const ir::Instruction *load = lanes[i].definition();
    if (!load || load->op != Op::Load || load->access.variable->storage != ir::Storage::Uniform)
      return std::nullopt;
    setting.uniform[i] = {static_cast<unsigned>(layout.registerOf(*load->access.variable, load->access.row).index),
                          static_cast<uint8_t>(lanes[i].index())};
  }
  return setting;
}

std::optional<Color> translateColor(const TextureShader &shader, const Layout &layout, ExpressionGraph &graph,
                                    Diagnostics &diagnostics) {
  Operand lanes = shader.color;
  while (lanes.size() < ir::maxLanes)
    lanes.append(Lane());
  graph.range = shader.colorRange;
  Translator translator(shader, layout, graph, diagnostics);
  const Color color{translator.translate(lanes.slice(0, 3)), translator.translate(lanes[3])};
  return translator.failed ? std::nullopt : std::optional(color);
}

} // namespace facet::backends::combiners
