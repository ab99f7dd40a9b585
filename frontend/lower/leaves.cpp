#include "frontend/lower/leaves.h"

#include "support/buffer_semantic.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <limits>

namespace facet::lower {
namespace {

struct Counts {
  unsigned rows = 0;
  unsigned constants = 0;
  unsigned samplers = 0;
};

class Flattener {
public:
  explicit Flattener(Layout &layout) : layout(layout) {}

  std::vector<Leaf> leaves;

  /// `counts` is what has been taken so far under the binding of `part`.
  void visit(Leaf part, Counts &counts) {
    if (part.buffer.empty() && parseBufferSemantic(part.binding.semantic.text))
      part.buffer = part.binding.semantic;
    if (layout.rowCount(part.type) == 0)
      return;
    if (part.type->element)
      visitElements(part, counts);
    else if (part.type->isStruct())
      visitFields(part, counts);
    else
      add(part, counts);
  }

private:
  void visitElements(const Leaf &array, Counts &counts) {
    const Counts start = counts;
    Leaf element = array;
    element.type = array.type->element;
    for (unsigned i = 0; i < layout.lengthOf(array.type); i++) {
      element.name = array.name + "[" + std::to_string(i) + "]";
      size_t before = leaves.size();
      if (array.type->isAttribArray() && !array.isUniform) {
        // Every vertex has the same semantics.
        counts = start;
        element.vertex = static_cast<uint8_t>(i);
      }
      visit(element, counts);
      if (element.vertex != array.vertex)
        element.leavesPerVertex = static_cast<unsigned>(leaves.size() - before);
    }
  }

  void visitFields(const Leaf &parent, Counts &counts) {
    for (const ast::VarDecl *field : parent.type->decl->fields) {
      Leaf member = parent;
      member.name.append(parent.name.empty() ? "" : ".").append(field->name.text);
      member.type = field->type;
      member.isMember = true;
      member.range = field->name.range;
      member.inherit(field->qualifiers);
      bool hasOwnBinding = !field->binding.semantic.empty() || !field->binding.registerName.empty();
      if (hasOwnBinding)
        member.binding = field->binding;
      Counts own;
      visit(member, hasOwnBinding ? own : counts);
    }
  }

  void add(Leaf leaf, Counts &counts) {
    leaf.row = nextRow;
    leaf.rowsBefore = counts.rows;
    leaf.constantsBefore = counts.constants;
    leaf.samplersBefore = counts.samplers;
    leaf.isUniform |= leaf.type->isSampler();
    nextRow += leaf.type->rows;
    counts.rows += leaf.isUniform ? 0 : leaf.registerCount();
    if (leaf.isUniform)
      (leaf.type->isSampler() ? counts.samplers : counts.constants) += leaf.registerCount();
    leaves.push_back(std::move(leaf));
  }

  Layout &layout;
  unsigned nextRow = 0;
};

} // namespace

void Leaf::inherit(const ast::Qualifiers &qualifiers) {
  isUniform = qualifiers.uniform || (isUniform && !qualifiers.varying);
  if (qualifiers.order != ast::MatrixOrder::Default)
    order = qualifiers.order;
  interpolation.flat |= qualifiers.interpolation.flat;
  interpolation.centroid |= qualifiers.interpolation.centroid;
  interpolation.noPerspective |= qualifiers.interpolation.noPerspective;
}

llvm::SmallVector<ir::Operand, 4> Leaf::registersIn(llvm::ArrayRef<ir::Operand> object) const {
  const llvm::ArrayRef<ir::Operand> rows = object.slice(row, type->rows);
  if (!isColumnMajor())
    return llvm::SmallVector<ir::Operand, 4>(rows);
  llvm::SmallVector<ir::Operand, 4> columns(type->columns);
  for (unsigned column = 0; column < columns.size(); column++)
    for (const ir::Operand &lanes : rows)
      columns[column].append(lanes[column]);
  return columns;
}

std::vector<Leaf> leavesOf(const Leaf &object, Layout &layout) {
  Flattener flattener(layout);
  Counts counts{.rows = object.rowsBefore};
  flattener.visit(object, counts);
  return std::move(flattener.leaves);
}

std::optional<VaryingSemantic> parseVarying(std::string_view text) {
  llvm::StringRef rest = text;
  Interpolation interpolation;
  for (;;) {
    if (rest.consume_back_insensitive(".flat"))
      interpolation.flat = true;
    else if (rest.consume_back_insensitive(".centroid") || rest.consume_back_insensitive("_centroid"))
      interpolation.centroid = true;
    else if (rest.consume_back_insensitive(".noperspective"))
      interpolation.noPerspective = true;
    else
      break;
  }
  std::optional<Semantic> semantic = parseSemantic(rest);
  return semantic ? std::optional(VaryingSemantic{*semantic, interpolation}) : std::nullopt;
}

std::optional<Semantic> advance(Semantic first, unsigned rows) {
  if (first.index + rows > std::numeric_limits<uint8_t>::max())
    return std::nullopt;
  Semantic semantic{first.kind, static_cast<uint8_t>(first.index + rows)};
  // A kind that has no index, such as LAYER, has no spelling for a second one.
  return rows == 0 || !nameOf(semantic).empty() ? std::optional(semantic) : std::nullopt;
}

std::optional<SourceRange> SemanticSet::claim(Semantic semantic, SourceRange range) {
  for (const auto &[other, place] : taken)
    if (other == semantic)
      return place;
  taken.emplace_back(semantic, range);
  return std::nullopt;
}

bool SemanticSet::isFree(Semantic semantic) const {
  return !llvm::is_contained(llvm::make_first_range(taken), semantic);
}

std::optional<Semantic> SemanticSet::firstFree(Semantic::Kind kind, unsigned count) const {
  unsigned run = 0;
  for (unsigned index = 0; index <= std::numeric_limits<uint8_t>::max(); index++) {
    run = isFree({kind, static_cast<uint8_t>(index)}) ? run + 1 : 0;
    if (run == count)
      return Semantic{kind, static_cast<uint8_t>(index + 1 - count)};
  }
  return std::nullopt;
}

} // namespace facet::lower
