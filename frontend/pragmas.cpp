#include "frontend/pragmas.h"

#include "frontend/parse/codes.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace facet::frontend {
namespace {

using Tokens = llvm::ArrayRef<Token>;

constexpr std::string_view obeyed[] = {"bind", "pack_matrix", "profileoption"};

/// Any other pragma is meant for another tool, as RetroArch's `parameter` is, and passes quietly.
constexpr std::pair<std::string_view, std::string_view> ignored[] = {
    {"position_invariant", "as in cgc; '#pragma profileoption PosInv' leaves the position to OpenGL"},
    {"optionNV", "so give the option on the command line, as -nofastmath or -unroll"},
    {"option", "so give the option on the command line"},
    {"def", "so the application must set that constant"},
    {"alphakill", "so test the alpha and discard"},
    {"texformat", "so unpack the texel in the program"},
};

std::string spell(Tokens tokens) {
  std::string text;
  for (const Token &token : tokens)
    text += token.text;
  return text;
}

/// Finds a global by its name, or a parameter or field by that of its function or struct and its own.
llvm::SmallVector<ast::VarDecl *, 2> findVariables(const ast::TranslationUnit &tree, std::string_view owner,
                                                   std::string_view name) {
  llvm::SmallVector<ast::VarDecl *, 2> found;
  auto search = [&](std::string_view scope, const auto &decls) {
    for (ast::Decl *decl : decls)
      if (scope == owner && decl->name.text == name && decl->is<ast::VarDecl>())
        found.push_back(&decl->to<ast::VarDecl>());
  };
  search("", tree.decls);
  for (const ast::Decl *decl : tree.decls) {
    if (const auto *function = decl->as<ast::FunctionDecl>())
      search(decl->name.text, function->parameters);
    else if (const auto *record = decl->as<ast::StructDecl>())
      search(decl->name.text, record->members);
    else if (const auto *alias = decl->as<ast::TypedefDecl>(); alias && alias->spec->definition)
      search(decl->name.text, alias->spec->definition->members);
  }
  return found;
}

/// Obeys `#pragma bind main.k = C7`. The number may stand apart, as in `texunit 3`, and a count may follow it.
void bind(const Pragma &pragma, ast::TranslationUnit &tree, ast::Context &context, Diagnostics &diagnostics) {
  const Tokens words = Tokens(pragma.tokens).drop_front();
  const Tokens target = words.take_until([](const Token &token) { return token.text == "="; });
  Tokens place = words.drop_front(std::min(target.size() + 1, words.size()));
  if ((target.size() != 1 && (target.size() != 3 || target[1].text != ".")) || place.empty() ||
      !place[0].is(TokenKind::Identifier)) {
    diagnostics.error(codes::malformedPragma, pragma.range,
                      "expected '#pragma bind NAME = SEMANTIC', as in 'main.k = C7'");
    return;
  }
  if (place[0].isWord("const") || place[0].isWord("default")) {
    diagnostics.warning(codes::ignoredPragma, pragma.range, "this value is ignored; give '{}' an initializer instead",
                        spell(target));
    return;
  }
  if (place.size() == 3 && place[1].is(TokenKind::Number))
    place = place.drop_back();
  const ast::Name semantic{context.intern(llvm::StringRef(spell(place)).upper()),
                           join(place.front().range, place.back().range)};
  const auto variables = findVariables(tree, target.size() == 3 ? target[0].text : "", target.back().text);
  if (variables.empty())
    diagnostics.warning(codes::ignoredPragma, pragma.range, "there is no '{}' to bind", spell(target));
  for (ast::VarDecl *variable : variables) {
    ast::Name &own = variable->binding.semantic;
    if (!own.empty() && !equalsIgnoringCase(own.text, semantic.text))
      diagnostics
          .error(codes::conflictingPragma, pragma.range, "'{}' already has the semantic '{}'", spell(target), own.text)
          .note(own.range, "it is given here");
    own = semantic;
  }
}

} // namespace

std::vector<PragmaOption> profileOptionsOf(const Preprocessed &program) {
  std::vector<PragmaOption> options;
  for (const Pragma &pragma : program.pragmas) {
    if (!pragma.tokens[0].isWord("profileoption"))
      continue;
    const std::string list = spell(Tokens(pragma.tokens).drop_front());
    for (llvm::StringRef option : llvm::split(list, ','))
      options.push_back({option.trim('"').str(), pragma.range});
  }
  return options;
}

void obeyPragmas(const Preprocessed &program, ast::TranslationUnit &tree, ast::Context &context,
                 Diagnostics &diagnostics) {
  for (const Pragma &pragma : program.pragmas) {
    const std::string_view name = pragma.tokens[0].text;
    const auto *known = llvm::find_if(ignored, [&](const auto &row) { return row.first == name; });
    if (name == "bind")
      bind(pragma, tree, context, diagnostics);
    else if (known != std::end(ignored))
      diagnostics.warning(codes::ignoredPragma, pragma.range, "'#pragma {}' is ignored, {}", name, known->second);
    else if (const std::string slip = didYouMean(name, obeyed); !slip.empty() && !llvm::is_contained(obeyed, name))
      diagnostics.warning(codes::ignoredPragma, pragma.range, "'#pragma {}' is unknown and ignored{}", name, slip);
  }
}

} // namespace facet::frontend
