// Renaming, which refuses whatever would change the meaning of a program.
#include "frontend/check/overloads.h"
#include "frontend/parse/words.h"
#include "frontend/preprocess/lexer.h"
#include "tools/facet-lsp/navigate/rename_checks.h"

#include <llvm/ADT/STLExtras.h>

namespace facet::lsp {
namespace {

[[noreturn]] void refuse(const std::string &reason) { throw RequestError(ErrorCode::RequestFailed, reason); }

/// Returns what the language takes `word` for, or an empty string when a program is free to use it.
std::string_view builtinMeaning(std::string_view word) {
  // The parser or the preprocessor knows these only in certain places, where a name could stand too.
  constexpr std::string_view contextual[] = {"unsigned", "signed", "register", "technique", "compile",
                                             "cbuffer",  "asm",    "defined",  "__LINE__",  "__FILE__"};
  if (frontend::isKeyword(word) || frontend::findQualifier(word) || llvm::is_contained(contextual, word))
    return "a keyword";
  if (ast::builtinType(word) || frontend::isTemplateName(word))
    return "a predefined type";
  if (word.starts_with("PROFILE_") && frontend::isProfileName(llvm::StringRef(word).split('_').second.lower()))
    return "a predefined macro";
  return isStandardFunction(word) ? "a standard function" : "";
}

/// Refuses what the document's own analysis already rules out, and says whether the word is a symbol there.
bool requireRenamable(const Snapshot &snapshot, SourceRange word) {
  const SymbolIndex &index = indexOf(snapshot);
  const std::vector<const Occurrence *> meanings = index.allAt(word.file, word.begin);
  for (const Occurrence &each : index.occurrences) {
    if (llvm::none_of(meanings, [&](const Occurrence *meaning) { return meaning->symbol == each.symbol; }))
      continue;
    const Symbol &symbol = index.symbolOf(each);
    if (symbol.kind == SymbolKind::StandardFunction)
      refuse(fmt::format("'{}' is a standard function, and cannot be renamed", symbol.name));
    if (!isWritten(snapshot.sources, each.range.file))
      refuse(fmt::format("'{}' is predefined or comes from the settings, and cannot be renamed here", symbol.name));
    if (each.isPasted)
      refuse(fmt::format("'{}' cannot be renamed: a macro puts the name together on line {}", symbol.name,
                         snapshot.rangeOf(each.range).start.line + 1));
  }
  return !meanings.empty();
}

} // namespace

json::Value prepareRename(const Request &request) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  const std::optional<SourceRange> word = wordAt(request, *snapshot);
  if (!word)
    return nullptr;
  const std::string_view name = snapshot->sources.text(*word);
  // Only another configuration can tell what a word in an inactive region is.
  const bool isInactive = llvm::any_of(snapshot->unit->program.inactiveRegions,
                                       [&](SourceRange region) { return encloses(region, *word); });
  if (!requireRenamable(*snapshot, *word) && !(isInactive && NameSearch(request, Reach::OwnProgram).isDeclared()))
    return nullptr;
  return json::Object{{"range", snapshot->rangeOf(*word)}, {"placeholder", jsonText(name)}};
}

json::Value rename(const Request &request) {
  const std::string name = requireString(request.params, "newName");
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  if (const std::optional<SourceRange> word = wordAt(request, *snapshot);
      word && requireRenamable(*snapshot, *word) && snapshot->sources.text(*word) == name)
    return json::Object{{"changes", json::Object()}};
  if (frontend::kindOfSingleToken(name) != frontend::TokenKind::Identifier || name.find('\\') != std::string::npos)
    refuse(fmt::format("'{}' is not an identifier", name));
  if (const std::string_view meaning = builtinMeaning(name); !meaning.empty())
    refuse(fmt::format("'{}' is {}", name, meaning));

  NameSearch search(request, Reach::SameName, name);
  if (search.obstacle().empty() && !search.isDeclared())
    refuse("there is no name here that the program declares");
  if (const std::string reason =
          search.obstacle().empty() ? whyRenameIsUnsafe(request, search, name) : search.obstacle();
      !reason.empty())
    refuse(fmt::format("'{}' cannot be renamed: {}", search.name(), reason));

  json::Object changes;
  for (const Mention &mention : search.mentions()) {
    json::Value &edits = changes.try_emplace(request.workspace.uriOf(mention.file->path), json::Array()).first->second;
    edits.getAsArray()->push_back(textEdit(mention.range(), name));
  }
  return json::Object{{"changes", std::move(changes)}};
}

} // namespace facet::lsp
