#include "tools/facet-lsp/navigate/rename_checks.h"

#include "frontend/preprocess/include_search.h"
#include "frontend/preprocess/lexer.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/JSON.h>

#include <algorithm>

namespace facet::lsp {
namespace {

using frontend::Token;

/// Says whether some use of `outer` would find `inner` first, if the two had one name.
bool wouldHide(const SymbolIndex &index, SymbolId inner, SymbolId outer) {
  const SourceRange scope = index.symbols[inner].scope;
  if (encloses(scope, index.symbols[outer].scope))
    return false;
  const bool isInMacro = index.symbols[inner].kind == SymbolKind::MacroParameter;
  return llvm::any_of(index.occurrences, [&](const Occurrence &each) {
    return each.symbol == outer && !each.isMember && encloses(scope, isInMacro ? each.range : each.site);
  });
}

bool wouldClash(const SymbolIndex &index, SymbolId renamed, SymbolId other) {
  const Symbol &a = index.symbols[renamed];
  const Symbol &b = index.symbols[other];
  return a.kind == SymbolKind::Macro || b.kind == SymbolKind::Macro || a.scope == b.scope ||
         wouldHide(index, renamed, other) || wouldHide(index, other, renamed);
}

bool holdsWord(std::string_view text, std::string_view word) {
  frontend::SpellingStore spellings;
  return llvm::any_of(frontend::Lexer(1, text, spellings).restOfLine(),
                      [&](const Token &token) { return token.isWord(word); });
}

/// Returns the place of the first item of `before` that `after` does not repeat. It is not valid if `after` only has
/// more.
template <typename Item, typename Same, typename PlaceOf>
std::optional<SourceRange> firstChange(const std::vector<Item> &before, const std::vector<Item> &after, Same areSame,
                                       PlaceOf placeOf) {
  const auto [old, fresh] = std::ranges::mismatch(before, after, areSame);
  if (old == before.end() && fresh == after.end())
    return std::nullopt;
  return old == before.end() ? SourceRange() : placeOf(*old);
}

std::vector<const Occurrence *> resolvedNames(const SymbolIndex &index) {
  std::vector<const Occurrence *> resolved;
  for (const Occurrence &each : index.occurrences)
    if (!each.isGuessed)
      resolved.push_back(&each);
  return resolved;
}

/// Symbols are numbered in the order of the program, which a harmless rename keeps.
std::optional<SourceRange> firstChangeOfMeaning(const SymbolIndex &before, const SymbolIndex &after) {
  const auto bindAlike = [](const Occurrence *a, const Occurrence *b) {
    return a->symbol == b->symbol && a->role == b->role;
  };
  const auto selectAlike = [](const ast::Expr *a, const ast::Expr *b) {
    return a->kind == b->kind &&
           (!a->is<ast::SwizzleExpr>() || a->to<ast::SwizzleExpr>().components == b->to<ast::SwizzleExpr>().components);
  };
  if (const auto place = firstChange(resolvedNames(before), resolvedNames(after), bindAlike,
                                     [](const Occurrence *each) { return each->site; }))
    return place;
  if (const auto place =
          firstChange(before.swizzles, after.swizzles, selectAlike, [](const ast::Expr *each) { return each->range; }))
    return place;
  return firstChange(
      before.semantics, after.semantics, [](const ast::Name &a, const ast::Name &b) { return a.text == b.text; },
      [](const ast::Name &each) { return each.range; });
}

class RenameChecker {
public:
  RenameChecker(const Request &request, NameSearch &search, const std::string &newName)
      : request(request), search(search), newName(newName) {
    for (const Mention &mention : search.mentions())
      edits[mention.file].push_back({mention.begin, mention.end, newName});
  }

  std::string run() {
    for (const Mention &mention : search.mentions())
      if (std::string reason = checkPlace(mention); !reason.empty())
        return reason;
    for (const NameSearch::Visit &visit : search.visits()) {
      request.throwIfCancelled();
      if (llvm::none_of(visit.files, [&](const WrittenFile *file) { return edits.contains(file); }))
        continue;
      if (std::string reason = checkReading(visit); !reason.empty())
        return reason;
    }
    return {};
  }

private:
  /// The editor makes the edit, so it must count lines and columns as the compiler does, and be able to save the file.
  std::string checkPlace(const Mention &mention) {
    const WrittenFile &file = *mention.file;
    const bool isOpen = request.workspace.textOf(file.path) != nullptr;
    if (checkedPlaces.insert(&file).second)
      if (std::string reason = checkFile(file, isOpen); !reason.empty())
        return reason;
    const std::string_view head = std::string_view(file.text).substr(0, mention.begin);
    const std::string_view before = head.substr(head.rfind('\n') + 1);
    if (isOpen || llvm::isASCII(before) || hasUtf16Mark(file) || json::isUTF8(*file.bytes))
      return {};
    return fmt::format("the column on {} depends on that file's encoding, which is not UTF-8; open it first",
                       file.describe(mention.begin));
  }

  static bool hasUtf16Mark(const WrittenFile &file) {
    return file.bytes->starts_with("\xff\xfe") || file.bytes->starts_with("\xfe\xff");
  }

  std::string checkFile(const WrittenFile &file, bool isOpen) const {
    const ProjectExtent &project = search.extent();
    if (!file.differingPath.empty())
      return fmt::format("{} is also read as {}, with another text; save it first", file.path, file.differingPath);
    if (isOpen)
      return {};
    if (!project.holds(file.path) && llvm::none_of(project.openPaths, [&](const std::string &open) {
          return frontend::directoryOf(open) == frontend::directoryOf(file.path);
        }))
      return fmt::format("{} is outside the workspace, where other files may use it; add its folder", file.path);
    if (project.host->isReadOnly(file.path))
      return fmt::format("{} is read-only", file.path);
    if (!hasUtf16Mark(file) && file.bytes->find('\0') < 2)
      return fmt::format("{} is UTF-16 without a byte-order mark; open it first", file.path);
    if (file.bytes->find("\r\r\n") != std::string::npos)
      return fmt::format("lines of {} end in CR CR LF, which editors count differently; open it first", file.path);
    return {};
  }

  std::string checkReading(const NameSearch::Visit &visit) {
    const Reading &reading = visit.reading;
    if (std::string reason = checkSettings(reading.path); !reason.empty())
      return reason;
    const auto analyze = [&](const WrittenFiles::Patch &patch) {
      return search.files().analyze(*reading.program, reading.path, reading.settings, patch);
    };
    const auto force = [&](const WrittenFile &file) { return file.conditionals.force(reading.choices); };
    const std::shared_ptr<const Snapshot> before = visit.snapshot ? visit.snapshot : analyze(force);
    for (const auto check : {&RenameChecker::checkClashes, &RenameChecker::checkWords})
      if (std::string reason = (this->*check)(*before); !reason.empty())
        return reason;
    return compare(*before, *analyze([&](const WrittenFile &file) { return withEdits(force(file), file); }));
  }

  /// A forced directive has lost its words, and so needs no edit.
  std::vector<Replacement> withEdits(std::vector<Replacement> all, const WrittenFile &file) const {
    if (const auto own = edits.find(&file); own != edits.end())
      llvm::append_range(all, own->second);
    std::ranges::sort(all, {}, &Replacement::begin);
    std::vector<Replacement> kept;
    for (Replacement &each : all)
      if (kept.empty() || kept.back().end <= each.begin)
        kept.push_back(std::move(each));
    return kept;
  }

  std::string checkSettings(const std::string &program) {
    if (!checkedPrograms.insert(program).second)
      return {};
    const Settings settings = search.extent().settingsFor(program);
    for (const Variant &variant : settings.variants)
      if ((variant.file.empty() || variant.file == program) && variant.entry == search.name() &&
          search.reaches(SymbolKind::Function))
        return fmt::format("the settings of {} name it as an entry; change them first", program);
    for (const std::string &define : settings.defines)
      if (search.reaches(SymbolKind::Macro) && holdsWord(define, search.name()))
        return fmt::format("the settings of {} define '{}'", program, define);
    return {};
  }

  std::string describe(const Snapshot &snapshot, SourceRange range) const {
    const WrittenFile *file = search.files().of(snapshot, range.file);
    return file ? "on " + file->describe(range.begin) : range.isValid() ? "in the settings" : "in " + snapshot.path;
  }

  bool isEdited(const Snapshot &snapshot, SourceRange range) const {
    const auto own = edits.find(search.files().of(snapshot, range.file));
    return own != edits.end() && std::ranges::binary_search(own->second, range.begin, {}, &Replacement::begin);
  }

  /// This also sees code that is never compiled, such as a macro that nothing uses yet.
  std::string checkClashes(const Snapshot &snapshot) {
    const SymbolIndex &index = indexOf(snapshot);
    std::set<SymbolId> renamed;
    for (const Occurrence &each : index.occurrences)
      if (each.declares() && index.symbolOf(each).name == search.name() && isEdited(snapshot, each.range))
        renamed.insert(each.symbol);
    for (const SymbolId id : renamed) {
      for (const Occurrence &other : index.occurrences)
        if (other.declares() && index.symbolOf(other).name == newName && wouldClash(index, id, other.symbol))
          return fmt::format("'{}' would clash with the '{}' {}", newName, newName, describe(snapshot, other.range));
      if (const Symbol &symbol = index.symbols[id]; symbol.kind == SymbolKind::MacroParameter)
        for (const Token &token : symbol.macro->body)
          if (token.isWord(newName))
            return replacesWord(describe(snapshot, token.range));
    }
    return {};
  }

  std::string replacesWord(const std::string &where) const {
    return fmt::format("'{}' would replace another word of that spelling {}", newName, where);
  }

  /// A macro replaces every word of its name, also one that names no symbol, such as a swizzle or a semantic. And a
  /// word that a conditional tests, or that a pragma makes a parameter, may be given a meaning from outside.
  std::string checkWords(const Snapshot &snapshot) {
    for (FileId id = 1; id <= snapshot.sources.fileCount(); ++id) {
      const WrittenFile *file = search.files().of(snapshot, id);
      if (!file || !checkedWords.insert(file).second)
        continue;
      for (const auto [at, token] : llvm::enumerate(file->written.tokens)) {
        if (!token.isWord(newName) || token.introducesDirective || token.directive == "error" ||
            token.directive == "warning")
          continue;
        if (search.reaches(SymbolKind::Macro))
          return replacesWord("on " + file->describe(token.range.begin));
        const bool isParameter = token.directive == "pragma" && file->written.tokens[at - 1].isWord("parameter");
        if (token.isInCondition() || (isParameter && search.reaches(SymbolKind::Global)))
          return fmt::format("'{}' would clash with the '{}' on {}", newName, newName,
                             file->describe(token.range.begin));
      }
    }
    return {};
  }

  std::string compare(const Snapshot &before, const Snapshot &after) const {
    const auto areAlike = [&](const Token &old, const Token &fresh) {
      return old.text == fresh.text || (old.text == search.name() && fresh.text == newName);
    };
    if (const auto place = firstChange(before.unit->program.tokens, after.unit->program.tokens, areAlike,
                                       [](const Token &token) { return token.range; }))
      return fmt::format("the macro {} would expand to other text; it may paste or quote the name",
                         describe(before, *place));
    if (const auto place = firstChangeOfMeaning(indexOf(before), indexOf(after)))
      return fmt::format("with the name '{}', the code {} would change its meaning", newName, describe(before, *place));
    if (after.diagnostics.errorCount() > before.diagnostics.errorCount())
      return fmt::format("with the name '{}', {} would have a new error", newName, before.path);
    return {};
  }

  const Request &request;
  NameSearch &search;
  const std::string &newName;
  std::map<const WrittenFile *, std::vector<Replacement>> edits;
  std::set<const WrittenFile *> checkedPlaces, checkedWords;
  std::set<std::string> checkedPrograms;
};

} // namespace

std::string whyRenameIsUnsafe(const Request &request, NameSearch &search, const std::string &newName) {
  return RenameChecker(request, search, newName).run();
}

} // namespace facet::lsp
