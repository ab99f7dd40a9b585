#include "tools/facet-lsp/assist/semantics.h"

#include "microcode/default_profile.h"
#include "microcode/profile.h"
#include "tools/facet-lsp/entries.h"

#include <algorithm>

namespace facet::lsp {

using frontend::Token;
using enum frontend::TokenKind;

namespace {

constexpr Stage allStages[] = {Stage::Vertex, Stage::Primitive, Stage::Pixel};
constexpr std::string_view uses[][2] = {
    {"vertex input", "vertex output"}, {"primitive input", "primitive output"}, {"pixel input", "pixel output"}};
/// Higher registers are valid too, and would only crowd the list.
constexpr unsigned offeredRegisters = 16;

bool contains(const ast::Type *type, const ast::StructDecl &record) {
  while (type && type->element)
    type = type->element;
  return type && type->decl == &record;
}

class SemanticLister {
public:
  SemanticLister(const Site &site, const Scope &scope, const Settings &settings)
      : site(site), cursor(site.cursor), scope(scope), settings(settings), clause(cursor.clause()) {}

  std::vector<SemanticChoice> run() {
    const bool isInList = !cursor.open.empty() && cursor.at(cursor.open.back()).is(LeftParen);
    const std::string_view callee = isInList ? cursor.at(cursor.open.back() - 1).text : "";
    if (callee == "emitVertex" || callee == "flatAttrib")
      addVaryings(profileOf(scope.function, Stage::Primitive), Direction::Out);
    else if (scope.isInBody)
      return {};
    else if (declaresSampler())
      addRegisters("TEXUNIT", "texture unit");
    else if (has("uniform") || (!isInList && !scope.record && !followsParameters() && !isMarkedVarying()))
      addUniforms();
    else if (!isInList && followsParameters())
      addFor(scope.function, Direction::Out);
    else if (!isInList && scope.record)
      addForMember(*scope.record);
    else
      addFor(scope.function, has("out") || has("inout") ? Direction::Out : Direction::In);
    return std::move(choices);
  }

private:
  bool has(std::string_view word) const { return std::ranges::count(clause, word, &Token::text) != 0; }
  bool isMarkedVarying() const { return has("varying") || has("in") || has("out"); }
  bool followsParameters() const { return has(")") && !has("register"); }
  bool declaresSampler() const {
    return std::ranges::any_of(clause, [](const Token &token) {
      const ast::Type *type = ast::builtinType(token.text);
      return type && type->isSampler();
    });
  }

  /// Returns the configured profile of `function`, or else that of the stage, or null.
  const microcode::Profile *profileOf(const ast::FunctionDecl *function, std::optional<Stage> stage) const {
    for (const Variant &variant : settings.variants)
      if (function && variant.entry == function->name.text && !variant.profile.empty())
        return microcode::findProfile(variant.profile);
    return stage ? microcode::findProfile(microcode::defaultProfile(*stage)) : nullptr;
  }

  void addVaryings(const microcode::Profile *profile, Direction direction) {
    const std::string_view use = uses[static_cast<size_t>(profile->stage)][static_cast<size_t>(direction)];
    for (const microcode::VaryingBinding &binding : profile->bindings(direction))
      for (uint8_t i = 0; i < binding.count; ++i)
        choices.push_back({nameOf(Semantic{binding.first.kind, static_cast<uint8_t>(binding.first.index + i)}), use});
    if (profile->stage == Stage::Pixel && direction == Direction::In)
      choices.push_back({"WPOS", use});
  }

  void addFor(const ast::FunctionDecl *function, Direction direction) {
    if (const microcode::Profile *profile = profileOf(function, function ? inferStage(*function) : std::nullopt))
      return addVaryings(profile, direction);
    for (Stage stage : allStages)
      addVaryings(profileOf(nullptr, stage), direction);
  }

  void addForMember(const ast::StructDecl &record) {
    for (const ast::Decl *decl : site.tree.decls) {
      const auto *function = decl->as<ast::FunctionDecl>();
      if (!function)
        continue;
      if (contains(function->returnType, record))
        addFor(function, Direction::Out);
      for (const ast::VarDecl *parameter : function->parameters)
        if (contains(parameter->type, record))
          addFor(function, parameter->isOutput() ? Direction::Out : Direction::In);
    }
    if (!choices.empty())
      return;
    addFor(nullptr, Direction::In);
    addFor(nullptr, Direction::Out);
  }

  void addRegisters(const std::string &prefix, std::string_view use) {
    choices.push_back({"register", use});
    for (unsigned i = 0; i < offeredRegisters; ++i)
      choices.push_back({prefix + std::to_string(i), use});
  }

  void addUniforms() {
    addRegisters("C", "constant register");
    choices.push_back({"BUFFER", "uniform buffer"});
    for (const char *matrix : {"mvp", "modelview", "projection", "texture"})
      choices.push_back({std::string("state.matrix.") + matrix, "OpenGL state"});
  }

  const Site &site;
  const Cursor &cursor;
  const Scope &scope;
  const Settings &settings;
  std::vector<Token> clause;
  std::vector<SemanticChoice> choices;
};

} // namespace

bool expectsSemantic(const Cursor &cursor) {
  if (!cursor.last().is(Colon))
    return false;
  const std::vector<Token> clause = cursor.clause();
  if (cursor.at(cursor.tokens.size() - 3).isWord("struct"))
    return false;
  const auto count = [&](std::string_view text) { return std::ranges::count(clause, text, &Token::text); };
  return count(":") > count("?") + count("case") + count("default");
}

std::vector<SemanticChoice> semanticsAt(const Site &site, const Scope &scope, const Settings &settings) {
  return SemanticLister(site, scope, settings).run();
}

} // namespace facet::lsp
