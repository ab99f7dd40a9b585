// Every name of one analysed unit: what it stands for, and where it is written.
#pragma once

#include "frontend/ast/decl.h"
#include "frontend/preprocess/preprocess.h"

namespace facet::lsp {

struct Snapshot;

enum class SymbolKind : uint8_t {
  Macro,
  MacroParameter,
  Global,
  Local,
  Parameter,
  Field,
  Function,
  Method,
  /// One for each name, whatever the overload. `emitVertex`, `flatAttrib` and `restartStrip` are among them.
  StandardFunction,
  Struct,
  Interface,
  Typedef,
  Buffer,
  Technique,
};

/// An index into `SymbolIndex::symbols`.
using SymbolId = uint32_t;

/// A prototype and its definition are one symbol, and each overload is another.
struct Symbol {
  SymbolKind kind = SymbolKind::Global;
  std::string_view name;
  /// The definition, or else the first declaration. Null for a macro, its parameters and a standard function.
  const ast::Decl *decl = nullptr;
  /// Of a macro and its parameters.
  const frontend::Macro *macro = nullptr;
  /// The block, function, struct or macro that declares it. Not valid at file scope.
  SourceRange scope;
  /// The struct or interface of which it is a member, or null.
  const ast::StructDecl *owner = nullptr;
};

struct Occurrence {
  enum class Role : uint8_t { Definition, Declaration, Read, Write };

  /// Where the name is spelled, which for text from a macro is in the macro's body.
  SourceRange range;
  SymbolId symbol = 0;
  Role role = Role::Read;
  /// Where it stands in the preprocessed program. It differs from `range` for text from a macro's body.
  SourceRange site;
  /// The name, member or call that uses the symbol, or null. A call's `callee` is the overload that was chosen.
  const ast::Expr *expr = nullptr;
  /// The name is not written as one token, as when `##` makes it. `range` is then the macro's use.
  bool isPasted = false;
  /// It follows a dot, so the scopes around it have no say in what it means.
  bool isMember = false;
  /// The checker did not resolve it, and it was matched by its spelling: in a faulty statement, an inactive region, an
  /// effect's state or a macro that is never used.
  bool isGuessed = false;

  bool declares() const { return role == Role::Definition || role == Role::Declaration; }
};

/// It points into the tree and the preprocessor's records, which must outlive it.
class SymbolIndex {
public:
  std::vector<Symbol> symbols;
  /// Sorted by file and offset. One place may mean several symbols, as in the body of a macro that is used twice.
  std::vector<Occurrence> occurrences;
  /// The written words that the tree shows to be no symbols: semantics, and the names of annotations and passes.
  std::vector<SourceRange> otherWords;
  /// Each semantic and register name, in the order of the program.
  std::vector<ast::Name> semantics;
  /// Each swizzle and `.length`, in the order of the program.
  std::vector<const ast::Expr *> swizzles;

  /// Returns all that the name which holds `offset`, or ends there, means.
  std::vector<const Occurrence *> allAt(FileId file, uint32_t offset) const;
  /// Returns the first of `allAt`, or null.
  const Occurrence *at(FileId file, uint32_t offset) const;
  const Symbol &symbolOf(const Occurrence &occurrence) const { return symbols[occurrence.symbol]; }
};

/// Says whether `inner` lies in `scope`. A scope that is not valid is the whole program.
bool encloses(SourceRange scope, SourceRange inner);

/// Says whether `name` is a standard function, or one of those that make primitives.
bool isStandardFunction(std::string_view name);

/// Indexes a checked tree, also one with errors. A call that fits no overload means every function of its name.
SymbolIndex buildIndex(const ast::TranslationUnit &tree, const frontend::Preprocessed &program,
                       const SourceManager &sources);

/// Returns the index of a snapshot, and builds it on first use.
const SymbolIndex &indexOf(const Snapshot &snapshot);

} // namespace facet::lsp
