// What the lowering of all of a program's functions shares.
#pragma once

#include "frontend/lower/objects.h"
#include "ir/rewrite.h"

#include <llvm/ADT/DenseSet.h>

namespace facet::lower {

/// The semantic that a value would be emitted with: `rows` after the one that some declaration names.
struct Origin {
  ast::Name semantic;
  unsigned rows = 0;
  /// `rows` is not known, because an index into an array is not.
  bool varies = false;

  friend bool operator==(const Origin &a, const Origin &b) {
    return a.semantic.text == b.semantic.text && a.rows == b.rows && a.varies == b.varies;
  }
};

/// What a function is specialized on, for one parameter.
struct ParameterShape {
  const ast::Type *type = nullptr;
  /// When set, the function reads the argument where it lies, and is not passed its rows. This keeps a uniform array
  /// in its constant registers.
  ir::Variable *variable = nullptr;
  unsigned row = 0;
  StoredOrder order;
  Origin origin;

  friend bool operator==(const ParameterShape &, const ParameterShape &) = default;
};

/// One specialization of a function. Its results are the rows of the return value, then of each output parameter.
struct Instance {
  /// A method's object comes last.
  std::vector<ParameterShape> parameters;
  ir::Function *function = nullptr;
  const ast::Type *returnType = nullptr;
};

struct Program {
  Program(ir::Module &module, unsigned vertices, Diagnostics &diagnostics)
      : module(module), diagnostics(diagnostics), builder(module, module.entry->body), layout(vertices),
        objects(builder, layout, diagnostics) {}

  ir::Module &module;
  Diagnostics &diagnostics;
  ir::Builder builder;
  Layout layout;
  Objects objects;

  llvm::DenseMap<const ast::VarDecl *, Place> globals;
  llvm::DenseMap<const ast::FunctionDecl *, std::vector<Instance>> instances;
  /// The functions that are being lowered.
  llvm::DenseSet<const ast::FunctionDecl *> active;
  /// How many statements and expressions are being lowered, through all active functions.
  unsigned depth = 0;
  /// Whether any function assigns to a global.
  bool writesGlobals = false;

  /// By function: whether a call can do more than give its results.
  llvm::DenseMap<const ir::Function *, bool> effects;

  /// Says whether running `region` can matter even if its values are dropped. A loop counts, since it may not end.
  /// Only a function's own locals may be stored to unseen.
  bool hasEffect(const ir::Region &region, bool isFunction = false) {
    return ir::anyInstruction(region, [&](const ir::Instruction &instruction) {
      if (instruction.op == ir::Op::Store)
        return !isFunction || instruction.access.variable->storage != ir::Storage::Local;
      if (instruction.op != ir::Op::Call)
        return instruction.op == ir::Op::Loop || infoOf(instruction.op).property == ir::OpInfo::Property::HasEffect;
      if (!effects.contains(instruction.callee)) {
        const bool found = hasEffect(instruction.callee->body, true);
        effects[instruction.callee] = found;
      }
      return effects[instruction.callee];
    });
  }

  /// Says whether an object that is declared by `decl` and has the concrete `type` can change after it is made.
  bool mayChange(const ast::VarDecl &decl, const ast::Type *type) {
    return decl.isWritten || layout.traitsOf(type).changesItself;
  }
};

/// While it lives, new instructions and errors belong to one node of the tree.
class NodeScope {
public:
  NodeScope(Program &program, SourceRange range) : program(program), outer(program.builder.range) {
    if (range.isValid())
      program.builder.range = range;
    program.depth++;
  }
  NodeScope(const NodeScope &) = delete;
  NodeScope &operator=(const NodeScope &) = delete;
  ~NodeScope() {
    program.builder.range = outer;
    program.depth--;
  }

private:
  Program &program;
  SourceRange outer;
};

} // namespace facet::lower
