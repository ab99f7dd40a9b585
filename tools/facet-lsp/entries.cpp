#include "tools/facet-lsp/entries.h"

#include "microcode/profile.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace facet::lsp {
namespace {

using Kind = Semantic::Kind;

/// The semantics of a function's inputs or of its outputs.
class Varyings {
public:
  void add(const ast::Binding &binding, const ast::Type *type) {
    const std::string_view text = binding.semantic.text.substr(0, binding.semantic.text.find('.'));
    if (equalsIgnoringCase(text, "WPOS") || equalsIgnoringCase(text, "VPOS"))
      hasWindowPosition = true;
    else if (const std::optional<Semantic> semantic = parseSemantic(text))
      kinds.insert(semantic->kind);

    while (type && type->isArray())
      type = type->element;
    if (type && type->isStruct() && visited.insert(type->decl).second)
      for (const ast::VarDecl *field : type->decl->fields)
        if (!field->qualifiers.uniform)
          add(field->binding, field->type);
  }

  bool hasAny(std::initializer_list<Kind> wanted) const {
    return llvm::any_of(wanted, [&](Kind kind) { return kinds.contains(kind); });
  }
  bool empty() const { return kinds.empty() && !hasWindowPosition; }

  bool hasWindowPosition = false;

private:
  std::set<Kind> kinds;
  std::set<const ast::StructDecl *> visited;
};

Varyings varyingsOf(const ast::FunctionDecl &function, Direction direction) {
  Varyings varyings;
  if (direction == Direction::Out)
    varyings.add(function.binding, function.returnType);
  for (const ast::VarDecl *parameter : function.parameters)
    if (!parameter->qualifiers.uniform && (direction == Direction::In ? parameter->isInput() : parameter->isOutput()))
      varyings.add(parameter->binding, parameter->type);
  return varyings;
}

bool isPrimitiveFunction(const ast::FunctionDecl &function) {
  return function.input || function.output || llvm::any_of(function.parameters, [](const ast::VarDecl *parameter) {
           return parameter->type && ast::extentOf(parameter->type).hasAttribArray;
         });
}

bool canBeEntry(const ast::FunctionDecl &function, Stage stage) {
  if (!function.body || function.qualifiers.isStatic)
    return false;
  if (stage == Stage::Primitive)
    return function.input.has_value();
  return function.name.text == "main" || !varyingsOf(function, Direction::Out).empty();
}

} // namespace

std::optional<Stage> inferStage(const ast::FunctionDecl &function) {
  if (isPrimitiveFunction(function))
    return Stage::Primitive;
  if (const microcode::Profile *profile = microcode::findProfile(function.profile))
    return profile->stage;

  // Outputs say the most, since a pixel program often takes the whole struct that its vertex program returns.
  const Varyings outputs = varyingsOf(function, Direction::Out);
  if (outputs.hasAny({Kind::Position, Kind::TexCoord, Kind::BackColor, Kind::Fog, Kind::PointSize, Kind::ClipDistance,
                      Kind::Attribute}))
    return Stage::Vertex;
  if (outputs.hasAny({Kind::Color, Kind::Depth}))
    return Stage::Pixel;

  const Varyings inputs = varyingsOf(function, Direction::In);
  if (inputs.empty())
    return std::nullopt;
  if (inputs.hasWindowPosition || inputs.hasAny({Kind::Face}))
    return Stage::Pixel;
  return inputs.hasAny({Kind::Position, Kind::Normal, Kind::Tangent, Kind::Binormal, Kind::BlendWeight,
                        Kind::BlendIndices, Kind::VertexId, Kind::InstanceId})
             ? Stage::Vertex
             : Stage::Pixel;
}

bool looksLikeEntry(const ast::Decl &decl) {
  const auto *function = decl.as<ast::FunctionDecl>();
  const std::optional<Stage> stage = function ? inferStage(*function) : std::nullopt;
  return stage && canBeEntry(*function, *stage);
}

std::vector<Entry> inferEntries(const ast::TranslationUnit &tree, const SymbolIndex &index) {
  // An entry cannot be overloaded, so a call of any function of its name shows that it is a helper.
  std::set<std::string_view> called;
  for (const Occurrence &occurrence : index.occurrences)
    if (occurrence.expr && index.symbolOf(occurrence).kind == SymbolKind::Function)
      called.insert(index.symbolOf(occurrence).name);

  std::vector<Entry> entries;
  for (const ast::Decl *decl : tree.decls)
    if (!called.contains(decl->name.text) && looksLikeEntry(*decl))
      entries.push_back({&decl->to<ast::FunctionDecl>(), *inferStage(decl->to<ast::FunctionDecl>())});
  // What a file with entries of its own includes is a library, whatever the semantics of its functions.
  const auto isIncluded = [&](const Entry &entry) {
    return entry.function->name.range.file != tree.start.file && entry.function->name.text != "main";
  };
  if (!llvm::all_of(entries, isIncluded))
    std::erase_if(entries, isIncluded);
  return entries;
}

} // namespace facet::lsp
