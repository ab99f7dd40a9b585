#include "backends/source/hlsl/hlsl.h"

#include "backends/source/codes.h"
#include "backends/source/hlsl/writer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace facet::backends::source {
namespace hlsl {
namespace {

using ir::Op;

std::string_view scalarName(ir::Scalar scalar) {
  if (isInteger(scalar))
    return scalar == ir::Scalar::Int ? "int" : "uint";
  return scalar == ir::Scalar::Bool ? "bool" : "float";
}

std::string_view modifierOf(InputPrimitive primitive) {
  switch (primitive) {
  case InputPrimitive::Point: return "point";
  case InputPrimitive::Line: return "line";
  case InputPrimitive::LineAdjacency: return "lineadj";
  case InputPrimitive::Triangle: return "triangle";
  case InputPrimitive::TriangleAdjacency: return "triangleadj";
  }
  return {};
}

std::string_view streamOf(OutputPrimitive primitive) {
  switch (primitive) {
  case OutputPrimitive::Points: return "PointStream";
  case OutputPrimitive::LineStrip: return "LineStream";
  case OutputPrimitive::TriangleStrip: return "TriangleStream";
  }
  return {};
}

} // namespace

void Writer::requireDirect3D10(std::string_view feature) {
  if (!isDirect3D10())
    report(codes::needsVersion,
           fmt::format("HLSL for Direct3D 9 has no {}; that needs Direct3D 10 (-po version=10)", feature));
}

void Writer::refuse(std::string_view feature) {
  report(codes::notInLanguage, fmt::format("HLSL for Direct3D 9 and 10 has no {}", feature));
}

const std::string &Writer::ownName(const std::string &wish) {
  std::string &name = ownNames[wish];
  if (name.empty())
    name = names.claim(wish);
  return name;
}

Expression Writer::callHelper(const std::string &wish, std::string definition, llvm::ArrayRef<Expression> arguments,
                              ir::Type result) {
  const std::string &name = ownName(wish);
  helpers.insert(definition.replace(definition.find('$'), 1, name));
  return call(name, arguments, result);
}

std::string Writer::typeName(ir::Type type) {
  if (type.scalar == ir::Scalar::UInt)
    requireDirect3D10("unsigned integers");
  return fmt::format("{}{}", scalarName(type.scalar), type.lanes > 1 ? std::to_string(type.lanes) : "");
}

std::optional<std::string> Writer::matrixName(unsigned rows, ir::Type row) {
  if (rows == 1 || row.lanes == 1)
    return std::nullopt;
  return fmt::format("{}{}x{}", scalarName(row.scalar), rows, row.lanes);
}

Expression Writer::construct(ir::Type type, llvm::ArrayRef<Expression> parts) {
  // A constructor wants every lane, so only a cast repeats a scalar.
  if (parts.size() == 1 && parts.front().type.lanes != type.lanes)
    return {fmt::format("({}){}", typeName(type), parts.front().within(Precedence::Prefix)), type, Precedence::Prefix};
  return call(typeName(type), parts, type);
}

std::optional<std::string> Writer::aggregate(std::string_view, unsigned, llvm::ArrayRef<std::string> elements) {
  return fmt::format("{{{}}}", fmt::join(elements, ", "));
}

Expression Writer::specialReal(float number) {
  if (isDirect3D10())
    return {fmt::format("asfloat({:#x}u)", std::bit_cast<uint32_t>(number)), {}};
  const Expression infinity{"1.#INF", {}, Precedence::Prefix};
  if (std::isnan(number))
    return binary(infinity, "-", infinity, {});
  return number < 0 ? prefix("-", infinity) : infinity;
}

Expression Writer::operation(Op op, ir::Type result, llvm::ArrayRef<Expression> operands) {
  switch (op) {
  case Op::Not:
  case Op::And:
  case Op::Or:
  case Op::Xor:
  case Op::Shl:
  case Op::Shr:
    if (result.scalar != ir::Scalar::Bool)
      requireDirect3D10("bit operations");
    break;
  case Op::Sign: {
    const Expression sign = call("sign", operands, {ir::Scalar::Int, result.lanes});
    return sign.type == result ? sign : construct(result, sign);
  }
  case Op::Rem:
    if (result.scalar == ir::Scalar::UInt)
      break;
    // HLSL defines % only for operands of the same sign.
    return callHelper("remainder", fmt::format("{0} $({0} a, {0} b) {{ return a - b * (a / b); }}", typeName(result)),
                      operands, result);
  case Op::Round:
    if (isDirect3D10())
      break;
    // Shader model 3 rounds ties up.
    return callHelper("roundEven",
                      fmt::format("{0} $({0} x) {{ return frac(x) == 0.5 ? 2.0 * floor(0.5 * x + 0.5) : round(x); }}",
                                  typeName(result)),
                      operands, result);
  case Op::Lit:
    return callHelper("lighting", "float4 $(float3 terms) { return lit(terms.x, terms.y, terms.z); }",
                      firstLanes(operands[0], 3), result);
  case Op::Bitcast:
    requireDirect3D10("casts that keep the bits");
    return call(fmt::format("as{}", scalarName(result.scalar)), operands, result);
  case Op::Pack2Half:
  case Op::Pack2UShort:
  case Op::Pack4Byte:
  case Op::Pack4UByte:
  case Op::Unpack2Half:
  case Op::Unpack2UShort:
  case Op::Unpack4Byte:
  case Op::Unpack4UByte: refuse("pack and unpack functions"); break;
  default: break;
  }
  return commonOperation(op, result, operands);
}

Expression Writer::dotRows(const std::string &matrix, const Expression &vector, ir::Type result) {
  return call("mul", {{matrix, {}}, vector}, result);
}

Expression Writer::weighRows(const std::string &matrix, const Expression &vector, ir::Type result) {
  return call("mul", {vector, {matrix, {}}}, result);
}

std::string Writer::emitVertex() {
  return fmt::format("{}.Append({});", ownName("stream"), signature(Direction::Out).variable);
}

std::string Writer::restartStrip() { return ownName("stream") + ".RestartStrip();"; }

std::string Writer::earlyReturn() {
  return module.stage == Stage::Primitive || outputs.members.empty() ? "return;" : "return " + outputs.variable + ";";
}

std::string Writer::flowAttribute(const ir::Instruction &instruction) {
  if (instruction.hint != ir::FlowHint::Keep)
    return {};
  return instruction.op == Op::Loop ? "[loop] " : "[branch] ";
}

std::string Writer::declare(const Uniform &uniform) {
  return fmt::format("{}{} {}{}", uniform.matrixRows != 0 ? "row_major " : "", elementTypeName(uniform), uniform.name,
                     uniform.arraySize != 0 ? fmt::format("[{}]", uniform.arraySize) : "");
}

void Writer::defineStructs(const Uniform &uniform, std::set<std::string> &defined, std::string &text) {
  if (uniform.members.empty() || !defined.insert(uniform.structName).second)
    return;
  for (const Uniform &member : uniform.members)
    defineStructs(member, defined, text);
  text += "struct " + uniform.structName + " {\n";
  for (const Uniform &member : uniform.members)
    text += "  " + declare(member) + ";\n";
  text += "};\n\n";
}

std::string Writer::declareUniforms(const Interface &interface) {
  std::set<std::string> defined;
  std::string structs, variables;
  for (const Uniform &uniform : interface.uniforms) {
    place = uniform.parameter->range;
    defineStructs(uniform, defined, structs);
    if (uniform.isSampler()) {
      variables += declareSampler(uniform);
      continue;
    }
    variables += "uniform " + declare(uniform);
    if (const std::optional<unsigned> first = uniform.parameter->requestedRegister)
      variables += fmt::format(" : register(c{})", *first);
    variables += uniform.initializer.empty() ? ";\n" : " = " + uniform.initializer + ";\n";
  }
  return variables.empty() ? "" : structs + variables + "\n";
}

std::string Writer::defineEntry(const std::string &body) {
  const std::string inputType = ownName("Input"), outputType = ownName("Output");
  std::string text = defineSignature(Direction::In, inputType) + defineSignature(Direction::Out, outputType);
  for (const std::string &helper : helpers)
    text += helper + "\n\n";

  const bool returnsOutputs = module.stage != Stage::Primitive && !outputs.members.empty();
  if (module.stage == Stage::Primitive) {
    const ir::PrimitiveLayout &layout = module.primitive;
    text += fmt::format("[maxvertexcount({})]\nvoid main({} {} {}[{}], {}inout {}<{}> {}) {{\n",
                        std::max(layout.verticesOut.value_or(1), 1U), modifierOf(layout.input), inputType,
                        inputs.variable, vertexCount(layout.input), primitiveId ? declare(*primitiveId) + ", " : "",
                        streamOf(layout.output), outputType, ownName("stream"));
  } else {
    text += fmt::format("{} main({}) {{\n", returnsOutputs ? outputType : "void",
                        inputs.members.empty() ? "" : inputType + " " + inputs.variable);
  }
  if (!outputs.members.empty())
    text += fmt::format("  {0} {1} = ({0})0;\n", outputType, outputs.variable);
  return text + body + (returnsOutputs ? "  " + earlyReturn() + "\n" : "") + "}\n";
}

std::string Writer::assemble(const Interface &interface, const std::string &body) {
  placeMembers(Direction::In);
  placeMembers(Direction::Out);
  if (module.stage == Stage::Primitive) {
    place = module.entry->range;
    requireDirect3D10("primitive programs");
    checkEmittedSize();
  }
  if (module.stage == Stage::Pixel && !isDirect3D10())
    checkColorOutputs();
  const std::string uniforms = declareUniforms(interface);
  return uniforms + defineEntry(body);
}

} // namespace hlsl

std::unique_ptr<Language> makeHlsl(const ir::Module &module, const microcode::Profile &profile,
                                   Diagnostics &diagnostics) {
  return std::make_unique<hlsl::Writer>(module, profile, diagnostics);
}

} // namespace facet::backends::source
