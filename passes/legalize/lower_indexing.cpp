#include "passes/legalize/lower_indexing.h"

#include "ir/rewrite.h"
#include "passes/arithmetic.h"
#include "passes/legalize/codes.h"
#include "support/buffer_semantic.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>

namespace facet::passes {
namespace {

using ir::Access;
using ir::Op;
using ir::Operand;
using microcode::Capability;
using Indices = llvm::SmallVector<Operand, 2>;

/// The most elements that one access may choose among with selects.
constexpr uint64_t maxChoices = 1024;

/// The accesses of one variable must all be lowered for it to leave memory, so only the variable decides.
bool hasIndexedRegisters(const ir::Module &module, const ir::Variable &variable, const microcode::Profile &profile) {
  switch (variable.storage) {
  case ir::Storage::Local:
  case ir::Storage::Private:
    if (!profile.has(Capability::IndexedTemporaries))
      return false;
    break;
  case ir::Storage::Constant:
  case ir::Storage::Uniform:
    if (!profile.has(Capability::IndexedConstants))
      return false;
    break;
  case ir::Storage::Input:
  case ir::Storage::Output: return false;
  }
  // Its rows must lie in consecutive registers.
  std::optional<std::optional<unsigned>> start;
  std::optional<std::optional<BufferSemantic>> home;
  for (const ir::Parameter &parameter : module.parameters) {
    if (parameter.variable != &variable)
      continue;
    std::optional<unsigned> implied = parameter.requestedRegister;
    if (implied)
      *implied -= parameter.firstRow;
    std::optional<BufferSemantic> buffer = parseBufferSemantic(parameter.semanticText);
    if (start.value_or(implied) != implied || home.value_or(buffer) != buffer)
      return false;
    home = buffer;
    start = implied;
  }
  return llvm::none_of(variable.rows, [](const ir::Row &row) { return row.type.scalar == ir::Scalar::Sampler; });
}

class IndexLowering {
public:
  IndexLowering(ir::Module &module, Context &context) : module(module), context(context) {}

  std::optional<Operand> rewrite(ir::Instruction &instruction, ir::Builder &builder) {
    if (instruction.op == Op::Texture && opOf(instruction.operands[0][0]) == Op::Select)
      return lookUp(builder, instruction, instruction.operands[0][0], 0);
    const Access &access = instruction.access;
    if (access.dimensions.empty())
      return std::nullopt;
    Indices indices(llvm::ArrayRef(instruction.operands).take_back(access.dimensions.size()));
    if (isIndexable(*access.variable))
      return mayShareRegisters(*access.variable) ? std::nullopt : flatten(builder, instruction, indices);

    uint64_t choices = 1;
    for (Access::Dimension dimension : access.dimensions)
      choices *= dimension.count;
    if (choices > maxChoices) {
      context.diagnostics.error(codes::cannotIndex, instruction.range,
                                "profile {} cannot index '{}' by a computed value, and its {} elements are too many to "
                                "choose among one by one",
                                context.profile.name, access.variable->name, choices);
      return std::nullopt;
    }
    if (instruction.op == Op::Load)
      return load(builder, access, indices);
    store(builder, instruction, access, indices, ir::Lane::boolean(true));
    return Operand();
  }

private:
  bool isIndexable(const ir::Variable &variable) {
    auto [known, isNew] = indexable.try_emplace(&variable);
    if (isNew)
      known->second = hasIndexedRegisters(module, variable, context.profile);
    return known->second;
  }

  /// The small members of a struct are packed, so only the back end knows how many registers an index steps over.
  bool mayShareRegisters(const ir::Variable &variable) {
    if (variable.storage != ir::Storage::Uniform || !context.profile.has(Capability::PackedUniforms))
      return false;
    auto [known, isNew] = packed.try_emplace(&variable);
    if (isNew)
      known->second = llvm::any_of(module.parameters, [&](const ir::Parameter &leaf) {
        return leaf.variable == &variable && leaf.rowCount != 0 && leaf.name.find('.') != std::string::npos &&
               variable.rows[leaf.firstRow].type.lanes < 4;
      });
    return known->second;
  }

  bool choosesVertex(const Access &access, Access::Dimension dimension) const {
    const ir::Row &first = access.variable->rows[access.row];
    if (!context.profile.has(Capability::IndexedVertices) || !first.vertex)
      return false;
    return llvm::all_of(llvm::seq(dimension.count), [&](unsigned i) {
      const ir::Row &row = access.variable->rows[access.row + i * dimension.stride];
      return row.semantic == first.semantic && row.vertex == *first.vertex + i;
    });
  }

  static std::optional<Operand> flatten(ir::Builder &builder, ir::Instruction &instruction, const Indices &indices) {
    Access &access = instruction.access;
    if (indices.size() == 1 && access.dimensions[0].stride == 1)
      return std::nullopt;
    Operand offset;
    for (auto [dimension, given] : llvm::zip(access.dimensions, indices)) {
      Operand index = builder.convert(given, indices[0].scalar());
      Operand scaled =
          dimension.stride == 1 ? index : builder.mul(index, ir::Lane::number(index.scalar(), dimension.stride));
      offset = offset.empty() ? scaled : builder.add(offset, scaled);
    }
    Access flat{access.variable, access.row, {{1, access.endRow() - access.row}}};
    if (instruction.op == Op::Load)
      return builder.load(flat, {offset});
    builder.store(flat, instruction.operands[0], instruction.writeMask, {offset});
    return Operand();
  }

  /// Returns the access with one dimension fixed at `element`.
  static Access fix(Access access, size_t dimension, unsigned element) {
    access.row += element * access.dimensions[dimension].stride;
    access.dimensions.erase(access.dimensions.begin() + dimension);
    return access;
  }

  Operand load(ir::Builder &builder, const Access &access, Indices indices) {
    if (indices.empty() || (indices.size() == 1 && choosesVertex(access, access.dimensions[0])))
      return builder.load(access, indices);
    size_t dimension = choosesVertex(access, access.dimensions[0]) ? 1 : 0;
    Operand index = indices[dimension];
    indices.erase(indices.begin() + dimension);
    Operand result = load(builder, fix(access, dimension, 0), indices);
    // An inequality takes fewer instructions than an equality on most machines.
    for (unsigned element = 1; element < access.dimensions[dimension].count; ++element) {
      Operand reached = builder.op(Op::Le, {ir::Lane::number(index.scalar(), element), index});
      result = builder.select(reached, load(builder, fix(access, dimension, element), indices), result);
    }
    return result;
  }

  static void store(ir::Builder &builder, const ir::Instruction &original, const Access &access,
                    llvm::ArrayRef<Operand> indices, const Operand &isChosen) {
    if (indices.empty())
      return builder.store(access, builder.select(isChosen, original.operands[0], builder.load(access)),
                           original.writeMask);
    for (unsigned element = 0; element < access.dimensions[0].count; ++element) {
      Operand matches = builder.op(Op::Eq, {indices[0], ir::Lane::number(indices[0].scalar(), element)});
      store(builder, original, fix(access, 0, element), indices.drop_front(), builder.op(Op::And, {isChosen, matches}));
    }
  }

  /// Past `maxSamplerChoices` it leaves the select, which the back end then reports.
  Operand lookUp(ir::Builder &builder, const ir::Instruction &texture, ir::Lane sampler, unsigned depth) {
    constexpr unsigned maxSamplerChoices = 32;
    lookups = depth == 0 ? 0 : lookups;
    if (opOf(sampler) == Op::Select && ++lookups < maxSamplerChoices) {
      Operand ifTrue = lookUp(builder, texture, sourcesOf(sampler, 1)[0], depth + 1);
      Operand ifFalse = lookUp(builder, texture, sourcesOf(sampler, 2)[0], depth + 1);
      return builder.select(sourcesOf(sampler, 0), ifTrue, ifFalse);
    }
    llvm::SmallVector<Operand, 2> operands = texture.operands;
    operands[0] = sampler;
    return builder.texture(texture.texture, texture.result()->type.scalar, operands);
  }

  ir::Module &module;
  Context &context;
  llvm::DenseMap<const ir::Variable *, bool> indexable;
  llvm::DenseMap<const ir::Variable *, bool> packed;
  unsigned lookups = 0;
};

} // namespace

bool lowerIndexing(ir::Module &module, Context &context) {
  IndexLowering lowering(module, context);
  return ir::rewriteInstructions(module, module.entry->body, [&](ir::Instruction &instruction, ir::Builder &builder) {
    return lowering.rewrite(instruction, builder);
  });
}

} // namespace facet::passes
