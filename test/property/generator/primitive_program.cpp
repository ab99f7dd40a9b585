#include "test/property/generator/primitive_program.h"

#include "support/pipeline.h"

#include <fmt/core.h>

namespace facet::test {
namespace {

using Kind = CgType::Kind;

/// With every attribute in use a vertex has 15 components, and gp4gp takes 1024.
constexpr unsigned maxVertices = 64;
constexpr unsigned maxHelperVertices = 6;
constexpr CgType float4{Kind::Float, 4};

class Effects {
public:
  explicit Effects(Random &random) : random(random), flatChance(random.pick({0U, 8U, 25U, 25U})) {
    usesLayer = random.percent(25);
    emitsColor = random.percent(20);
  }

  void addHelper(const std::string &name, unsigned vertices) { helpers.push_back({name, vertices}); }

  Effect operator()(ExpressionGenerator &expressions) {
    if (random.percent(flatChance))
      return {flatAttrib(expressions)};
    if (random.percent(12))
      return {"restartStrip();"};
    if (!helpers.empty() && random.percent(20)) {
      const Effect &helper = random.pick(helpers);
      return {fmt::format("{}(p, {}, carried);", helper.statement, expressions.value(float4)), helper.cost};
    }
    return {emitVertex(expressions), 1};
  }

private:
  static std::string layer(ExpressionGenerator &expressions) {
    return fmt::format("abs({}) % 6 : LAYER", expressions.value({Kind::Int}, 1));
  }

  std::string flatAttrib(ExpressionGenerator &expressions) {
    if (usesLayer && random.percent(25))
      return fmt::format("flatAttrib({});", layer(expressions));
    if (random.percent(25))
      return fmt::format("flatAttrib({} : TEXCOORD1);", expressions.value({Kind::Float, 2}));
    return fmt::format("flatAttrib({} : COLOR0);", expressions.value(float4));
  }

  std::string emitVertex(ExpressionGenerator &expressions) {
    std::string arguments = expressions.value(float4) + " : POSITION";
    if (random.percent(40)) {
      CgType type = random.percent(70) ? float4 : expressions.anyType();
      arguments += fmt::format(", {} : TEXCOORD0", expressions.value(type, 1));
    }
    if (emitsColor && random.percent(30))
      arguments += fmt::format(", {} : COLOR0", expressions.value(float4, 1));
    if (usesLayer && random.percent(50))
      arguments += ", " + layer(expressions);
    return fmt::format("emitVertex({});", arguments);
  }

  Random &random;
  unsigned flatChance;
  bool usesLayer = false;
  /// Emits give the attribute that `flatAttrib` sets most often.
  bool emitsColor = false;
  /// Each has a helper's name in place of a statement.
  std::vector<Effect> helpers;
};

} // namespace

std::string generatePrimitiveProgram(Random &random, Size size) {
  using enum InputPrimitive;
  InputPrimitive input = random.pick({Point, Line, LineAdjacency, Triangle, Triangle, TriangleAdjacency});
  const char *output = random.pick({"", "POINT_OUT ", "LINE_OUT ", "TRIANGLE_OUT ", "TRIANGLE_OUT "});
  CgVariable positions{"p", float4, false, vertexCount(input), maxInput};
  CgVariable carried{"carried", float4, true};
  Effects effects(random);

  StatementGenerator program(random, commonUniforms(), size);
  for (unsigned count = size == Size::Small ? random.percent(20) : random.below(3); count > 0; --count) {
    std::string name = fmt::format("helper{}", count);
    std::string head = fmt::format("void {}(AttribArray<float4> p, float4 a, inout float4 carried)", name);
    effects.addHelper(name, program.addProcedure(head, {positions, {"a", float4, true}, carried}, maxHelperVertices,
                                                 std::ref(effects)));
  }
  program.addProcedure("void run(AttribArray<float4> p, AttribArray<float4> t, float4 carried)",
                       {positions, {"t", float4, false, vertexCount(input), maxInput}, carried}, maxVertices,
                       std::ref(effects));

  program.addLine(fmt::format("{} {}void main(AttribArray<float4> p : POSITION, AttribArray<float4> t : TEXCOORD0) {{",
                              nameOf(input), output));
  if (random.percent(50))
    program.addLine("  flatAttrib(tint : COLOR0);");
  program.addLine("  run(p, t, t[0]);\n}");
  return program.source();
}

} // namespace facet::test
