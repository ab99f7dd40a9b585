// Lowers emitVertex, flatAttrib and restartStrip (US 8,006,236), and finds the semantic of each value that they pass.
#include "frontend/lower/codes.h"
#include "frontend/lower/function_lowering.h"
#include "frontend/lower/leaves.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lower {
namespace {

using Kind = Semantic::Kind;

bool isEmittable(Kind kind) {
  constexpr Kind kinds[] = {Kind::Position,    Kind::Color,         Kind::BackColor,    Kind::TexCoord,
                            Kind::Fog,         Kind::PointSize,     Kind::Attribute,    Kind::Layer,
                            Kind::PrimitiveId, Kind::ViewportIndex, Kind::ClipDistance, Kind::BufferIndex};
  return llvm::is_contained(kinds, kind);
}

/// Returns how many values an attribute can have, when it picks one of a few.
std::optional<unsigned> choicesOf(Kind kind) {
  if (kind == Kind::ViewportIndex)
    return 16;
  return kind == Kind::BufferIndex ? std::optional(8U) : std::nullopt;
}

/// Collects the attributes of one call.
class Attributes {
public:
  Attributes(Program &program, ir::Op op) : program(program), diagnostics(program.diagnostics), op(op) {}

  void add(const Value &value, const Origin &origin, SourceRange range) {
    Leaf whole{.type = value.type, .binding = {.semantic = origin.semantic}, .rowsBefore = origin.rows};
    std::vector<Leaf> leaves = leavesOf(whole, program.layout);
    if (llvm::any_of(leaves, [](const Leaf &leaf) { return leaf.vertex || leaf.type->isSampler(); })) {
      diagnostics.error(codes::notAnAttribute, range, "'{}' is not an attribute of one vertex",
                        ast::nameOf(value.type));
      return;
    }
    for (const Leaf &leaf : leaves) {
      std::optional<Semantic> first = declaredSemantic(leaf, origin, range);
      unsigned row = 0;
      for (const ir::Operand &lanes : leaf.registersIn(value.rows)) {
        entries.push_back({lanes, {}, range});
        if (first)
          bind(entries.back(), advance(*first, row++));
      }
    }
  }

  void finish() {
    llvm::SmallVector<ir::Operand> operands;
    std::vector<Semantic> semantics;
    for (Entry &entry : entries) {
      if (entry.semantic.kind == Kind::None)
        bind(entry, nextInOrder());
      operands.push_back(isInteger(entry.semantic) ? wholeNumber(entry) : entry.value);
      semantics.push_back(entry.semantic);
    }
    program.builder.append(op, operands).semantics = std::move(semantics);
  }

private:
  struct Entry {
    ir::Operand value;
    Semantic semantic;
    SourceRange range;
  };

  std::optional<Semantic> declaredSemantic(const Leaf &leaf, const Origin &origin, SourceRange range) {
    const ast::Name &name = leaf.binding.semantic;
    if (name.empty())
      return std::nullopt;
    std::optional<VaryingSemantic> parsed = parseVarying(name.text);
    if (!parsed || !isEmittable(parsed->semantic.kind)) {
      diagnostics.warning(codes::boundInOrder, range,
                          "a primitive program has no output '{}', so this value is bound by its order; "
                          "name its semantic, as in 'value : TEXCOORD0'",
                          name.text);
      return std::nullopt;
    }
    // A vertex has one position, so each element of an array of positions is the whole of it.
    if (parsed->semantic.kind == Kind::Position)
      return parsed->semantic;
    if (origin.varies && name.range == origin.semantic.range)
      diagnostics.error(codes::varyingSemantic, range,
                        "each element of this array has another semantic; name one, as in 'value : {}'", name.text);
    std::optional<Semantic> semantic = advance(parsed->semantic, leaf.rowsBefore);
    if (!semantic)
      reportNoSemantic(range);
    return semantic;
  }

  /// An emitted vertex needs its position first, and what is flat is most often a colour.
  std::optional<Semantic> nextInOrder() const {
    if (Semantic position{Kind::Position}; op == ir::Op::Emit && taken.isFree(position))
      return position;
    for (Semantic color : {Semantic{Kind::Color, 0}, Semantic{Kind::Color, 1}})
      if (op == ir::Op::Flat && taken.isFree(color))
        return color;
    return taken.firstFree(Kind::TexCoord, 1);
  }

  void bind(Entry &entry, std::optional<Semantic> semantic) {
    if (!semantic) {
      reportNoSemantic(entry.range);
      throw Abandoned();
    }
    entry.semantic = *semantic;
    if (std::optional<SourceRange> earlier = taken.claim(*semantic, entry.range))
      diagnostics.error(codes::duplicateOutput, entry.range, "this call already has a value for {}", nameOf(*semantic))
          .note(*earlier, "it is this one; give one of them another semantic with 'value : SEMANTIC'");
  }

  void reportNoSemantic(SourceRange range) {
    diagnostics.error(codes::semanticOutOfRange, range, "this value needs more semantics than there are of its kind");
  }

  ir::Operand wholeNumber(const Entry &entry) {
    ir::Operand number = program.builder.convert(entry.value[0], ir::Scalar::Int);
    std::optional<unsigned> choices = choicesOf(entry.semantic.kind);
    if (choices && number.isLiteral() && number[0].bits() >= *choices)
      diagnostics.error(codes::attributeOutOfRange, entry.range, "{} must be from 0 to {}, and this is {}",
                        nameOf(entry.semantic), *choices - 1, number[0].asInt());
    return number;
  }

  Program &program;
  Diagnostics &diagnostics;
  ir::Op op;
  llvm::SmallVector<Entry, 8> entries;
  SemanticSet taken;
};

} // namespace

void FunctionLowering::callPrimitive(const ast::CallExpr &expr) {
  if (expr.primitive == ast::PrimitiveCall::RestartStrip) {
    if (program.module.primitive.output != OutputPrimitive::Points)
      builder.append(ir::Op::Restart);
    return;
  }
  Attributes attributes(program, expr.primitive == ast::PrimitiveCall::EmitVertex ? ir::Op::Emit : ir::Op::Flat);
  for (const ast::Expr *argument : expr.arguments)
    attributes.add(value(*argument), originOf(*argument), argument->range);
  attributes.finish();
}

Origin FunctionLowering::originOfElement(const ast::IndexExpr &expr) {
  Origin origin = originOf(*expr.base);
  if (!expr.base->type->isArray() && !expr.base->type->isMatrix())
    return origin;
  if (expr.index->isConstant())
    origin.rows +=
        static_cast<unsigned>(std::max(expr.index->constant[0], 0.0)) * layout.traitsOf(expr.type).unboundRows;
  else
    origin.varies = true;
  return origin;
}

Origin FunctionLowering::originOf(const ast::Expr &expr) {
  if (const auto *bound = expr.as<ast::BoundExpr>())
    return {bound->semantic};
  if (const auto *name = expr.as<ast::NameExpr>())
    return name->decl->binding.semantic.empty() ? inherited.lookup(name->decl) : Origin{name->decl->binding.semantic};
  if (const auto *index = expr.as<ast::IndexExpr>())
    return originOfElement(*index);
  if (const auto *swizzle = expr.as<ast::SwizzleExpr>())
    return originOf(*swizzle->base);
  if (const auto *convert = expr.as<ast::ConvertExpr>())
    return originOf(*convert->operand);
  if (const auto *call = expr.as<ast::CallExpr>(); call && call->callee && call->callee->definition)
    return {call->callee->definition->binding.semantic};

  const auto *member = expr.as<ast::MemberExpr>();
  if (!member)
    return {};
  if (!member->field->binding.semantic.empty())
    return {member->field->binding.semantic};
  Origin origin = originOf(*member->base);
  for (const ast::VarDecl *field : llvm::ArrayRef(member->base->type->decl->fields).take_front(member->field->index))
    origin.rows += field->binding.semantic.empty() ? layout.traitsOf(field->type).unboundRows : 0;
  return origin;
}

} // namespace facet::lower
