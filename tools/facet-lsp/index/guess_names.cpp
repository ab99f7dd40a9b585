// The names that the checker never resolved: those in faulty statements, inactive regions, effect states and the bodies
// of unused macros. Without them a rename would break every variant of a shader but the one that is being analysed.
#include "frontend/check/swizzles.h"
#include "tools/facet-lsp/index/file_tokens.h"
#include "tools/facet-lsp/index/index_builder.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lsp {
namespace {

using enum frontend::TokenKind;
using Ids = llvm::SmallVector<SymbolId, 2>;

/// What the neighbours of a word say that it is.
enum class Use : uint8_t { Type, Call, Value };

bool fits(SymbolKind kind, Use use) {
  switch (kind) {
  case SymbolKind::Struct:
  case SymbolKind::Interface:
  case SymbolKind::Typedef: return true;
  case SymbolKind::Function:
  case SymbolKind::Method: return use == Use::Call;
  case SymbolKind::Global:
  case SymbolKind::Local:
  case SymbolKind::Parameter:
  case SymbolKind::Field: return use == Use::Value;
  case SymbolKind::Macro:
  case SymbolKind::MacroParameter:
  case SymbolKind::StandardFunction:
  case SymbolKind::Buffer:
  case SymbolKind::Technique: break;
  }
  return false;
}

bool mayBeSwizzle(std::string_view word) {
  return word == "length" || frontend::parseSwizzle(word, ast::vectorType(ast::Scalar::Float, 4)).fault.empty();
}

class Guesser {
public:
  Guesser(const FileTokens &written, IndexBuilder &builder) : builder(builder), written(written) {}

  void run() {
    for (; position < written.tokens.size(); ++position) {
      const WrittenToken &token = neighbour(0);
      if (token.is(Identifier) && !token.introducesDirective && !builder.isKnown(token.range))
        for (const SymbolId id : meanings())
          builder.add({.range = token.range, .symbol = id, .isMember = neighbour(-1).is(Dot), .isGuessed = true});
      track(token);
    }
  }

private:
  enum class Braces : uint8_t { Code, Members, States };

  const WrittenToken &neighbour(ptrdiff_t distance) const {
    const size_t at = position + static_cast<size_t>(distance);
    return at < written.tokens.size() ? written.tokens[at] : none;
  }

  bool isInside(Braces kind) const { return !open.empty() && open.back() == kind; }

  void track(const WrittenToken &token) {
    if (token.is(Question) || token.isWord("case") || token.isWord("default"))
      ++awaitedColons;
    startsSemantic = token.is(Colon) && awaitedColons == 0;
    if (token.is(Colon) && awaitedColons > 0)
      --awaitedColons;
    if (token.is(Semicolon))
      awaitedColons = 0;
    if (token.directive.empty())
      trackBraces(token);
  }

  void trackBraces(const WrittenToken &token) {
    if (token.isWord("struct"))
      next = Braces::Members;
    else if (token.isWord("sampler_state") || (token.isWord("pass") && open.size() == 1))
      next = Braces::States;
    else if (token.is(LeftBrace))
      open.push_back(next);
    else if (token.is(RightBrace) && !open.empty())
      open.pop_back();
    if (token.is(LeftBrace) || token.is(LeftParen) || token.is(Semicolon))
      next = Braces::Code;
  }

  Ids meanings() {
    const WrittenToken &token = neighbour(0);
    const WrittenToken &before = neighbour(-1);
    if (token.directive == "pragma" || token.directive == "error" || token.directive == "warning")
      return {};
    if (Ids macros = macrosNamed(token); !macros.empty())
      return macros;
    const bool isCode = token.directive.empty() || (token.directive == "define" && !before.introducesDirective);
    const bool namesState = isInside(Braces::States) && (before.is(LeftBrace) || before.is(Semicolon));
    const bool namesRegister = before.is(LeftParen) && neighbour(-2).isWord("register");
    if (!isCode || startsSemantic || namesState || namesRegister || before.is(HashHash) || neighbour(1).is(HashHash))
      return {};
    if (before.is(Dot)) {
      const bool isOfUnknown = neighbour(-2).is(Identifier) && !builder.isSymbol(neighbour(-2).range);
      return mayBeSwizzle(token.text) || (isOfUnknown && isStatePath()) ? Ids() : onlyMember(token.text);
    }
    const Use use = useOfWord();
    if (isInside(Braces::Members) && use == Use::Value && before.is(Identifier))
      return onlyMember(token.text);
    Ids found = innermost(token, use);
    // A symbol keeps a view of its name, and the spelling of a word with a line splice in it does not outlive this
    // step.
    if (found.empty() && use == Use::Call && isStandardFunction(builder.sources.text(token.range)))
      found.push_back(builder.standardFunction(builder.sources.text(token.range)));
    return found;
  }

  Use useOfWord() const {
    const WrittenToken &after = neighbour(1);
    if (after.startsLine && (!neighbour(0).directive.empty() || !after.is(LeftParen)))
      return Use::Value;
    return after.is(LeftParen) ? Use::Call : after.is(Identifier) || after.is(ColonColon) ? Use::Type : Use::Value;
  }

  /// Says whether the word continues a path into OpenGL's state, such as `state.matrix.mvp`.
  bool isStatePath() const {
    ptrdiff_t root = 0;
    while (neighbour(root - 1).is(Dot) && neighbour(root - 2).is(Identifier))
      root -= 2;
    return neighbour(root).text == "state" || neighbour(root).text == "glstate";
  }

  /// Which definition is in force here is not known, so the word means the last one.
  Ids macrosNamed(const WrittenToken &token) {
    for (const SymbolId id : llvm::reverse(builder.named(token.text)))
      if (const Symbol &symbol = builder.symbol(id); symbol.kind == SymbolKind::Macro) {
        const bool isPlainCode = token.directive.empty() && !isInactive(token.range);
        const bool lacksCall = symbol.macro->isFunctionLike && token.directive.empty() && !neighbour(1).is(LeftParen);
        return isPlainCode || lacksCall ? Ids() : Ids{id};
      }
    return {};
  }

  bool isInactive(SourceRange range) const {
    return llvm::any_of(builder.program.inactiveRegions, [&](SourceRange region) { return encloses(region, range); });
  }

  Ids onlyMember(std::string_view name) {
    Ids found;
    for (const SymbolId id : builder.named(name))
      if (builder.symbol(id).kind == SymbolKind::Field || builder.symbol(id).kind == SymbolKind::Method)
        found.push_back(id);
    return found.size() == 1 ? found : Ids();
  }

  /// Returns the symbols of the innermost scope that has any which fit: one variable or type, or all overloads.
  Ids innermost(const WrittenToken &token, Use use) {
    Ids found;
    SourceRange best;
    for (const SymbolId id : builder.named(token.text)) {
      const Symbol &symbol = builder.symbol(id);
      if (!fits(symbol.kind, use) || !encloses(symbol.scope, token.range) || !encloses(best, symbol.scope))
        continue;
      // An inactive branch may declare the same local a few lines before the active one does.
      if (symbol.kind == SymbolKind::Local && token.range.begin < symbol.decl->name.range.begin &&
          !isInactive(token.range))
        continue;
      if (symbol.scope != best || use != Use::Call)
        found.clear();
      best = symbol.scope;
      found.push_back(id);
    }
    return found;
  }

  IndexBuilder &builder;
  const FileTokens &written;
  WrittenToken none;
  size_t position = 0;
  std::vector<Braces> open;
  Braces next = Braces::Code;
  /// The colons that belong to a `?` or a label. Any other one begins a semantic.
  unsigned awaitedColons = 0;
  bool startsSemantic = false;
};

} // namespace

void guessNames(const FileTokens &written, IndexBuilder &builder) { Guesser(written, builder).run(); }

} // namespace facet::lsp
