#include "tools/facet-lsp/navigate/name_search.h"

#include "frontend/check/scopes.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <utility>

namespace facet::lsp {
namespace {

using enum frontend::TokenKind;
using Role = Occurrence::Role;

constexpr size_t maxKeptAnalyses = 24;
constexpr std::string_view macroHome = "macro";

/// Two symbols of one program that have the same home are alternatives, or else must keep one name all the same.
std::string homeOf(const Symbol &symbol, const Snapshot &snapshot, Reach reach) {
  if (symbol.kind == SymbolKind::Macro)
    return std::string(macroHome);
  // The arms of a conditional may hold different heads for one body, so a scope is known by its end.
  std::string home = fmt::format("{}:{}", snapshot.sources.path(symbol.scope.file), symbol.scope.end);
  if (!symbol.decl)
    return home;
  const auto *function = symbol.decl->as<ast::FunctionDecl>();
  const bool sharesInterface = function && reach == Reach::SameName && symbol.owner && symbol.owner->interface;
  if (symbol.owner && !symbol.owner->name.empty())
    home = (sharesInterface ? symbol.owner->interface : symbol.owner)->name.text;
  home += fmt::format(" {}", static_cast<int>(frontend::nameSpaceOf(*symbol.decl)));
  if (function) {
    home += reach == Reach::SameName ? "" : function->profile;
    for (const ast::VarDecl *parameter : function->parameters)
      home += ", " + (parameter->type ? ast::nameOf(parameter->type) : "");
  }
  return home;
}

bool isLocal(SymbolKind kind) {
  return kind == SymbolKind::Local || kind == SymbolKind::Parameter || kind == SymbolKind::MacroParameter;
}

const WrittenToken *tokenAt(const WrittenFile &file, uint32_t begin) {
  const std::vector<WrittenToken> &tokens = file.written.tokens;
  const auto token =
      std::ranges::lower_bound(tokens, begin, {}, [](const WrittenToken &each) { return each.range.begin; });
  return token == tokens.end() ? nullptr : &*token;
}

} // namespace

std::optional<SourceRange> wordAt(const Request &request, const Snapshot &snapshot) {
  const uint32_t offset = request.offset(snapshot);
  for (const FileTokens written(snapshot.file, snapshot.text()); const WrittenToken &token : written.tokens)
    if (token.is(Identifier) && !token.introducesDirective && token.range.begin <= offset && offset <= token.range.end)
      return token.range;
  return std::nullopt;
}

NameSearch::NameSearch(const Request &request, Reach reach, const std::string &newName)
    : request(request), reach(reach), names(1), project(request.workspace.extent()) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  const std::optional<SourceRange> word = wordAt(request, *snapshot);
  const WrittenFile *file = written.find(snapshot->path);
  const WrittenToken *token = word && file ? tokenAt(*file, word->begin) : nullptr;
  if (!token)
    return;
  start = {file, token->range.begin};
  names[0] = token->text;
  if (!newName.empty())
    names.push_back(newName);

  readProgram(snapshot->programPath());
  collect();
  // No other program can use a local, though one may break when it is renamed.
  if (reach == Reach::OwnProgram || (reach == Reach::SameSymbol && !found.empty() && llvm::all_of(kinds, isLocal)))
    return;
  project.addProjectOf(snapshot->path);
  graph.emplace(project, IncludeGraph::Effort::Thorough, [&] { request.throwIfCancelled(); });
  if (reach == Reach::SameSymbol)
    for (const std::string &path : graph->sources())
      if (const FileContents contents = project.files->read(path);
          contents.bytes && decodeText(*contents.bytes).find(name()) != std::string::npos)
        spellers.push_back(path);
  searchFrom(snapshot->path);
  if (reaches(SymbolKind::StandardFunction))
    for (const std::string &path : spellers)
      if (hasProgramExtension(path))
        readProgram(path);
  for (size_t count = 0; std::exchange(count, filesSearched.size()) != filesSearched.size();) {
    collect();
    if (!reaches(SymbolKind::StandardFunction))
      for (const Mention &mention : found)
        if (reach == Reach::SameName || mention.role != Role::Read)
          searchFrom(mention.file->path);
  }
  if (reach == Reach::SameName)
    findDoubts();
}

/// Returns the file and those that may include it: the programs, and then the headers from the outermost in.
std::vector<std::string> NameSearch::holdersOf(const std::string &path) const {
  std::vector<std::string> holders = graph->includersOf(path);
  holders.insert(holders.begin(), path);
  const auto headers =
      std::ranges::stable_partition(holders, [&](const std::string &each) { return graph->isProgram(each); });
  std::ranges::reverse(headers);
  return holders;
}

/// Reads the programs that may hold the file. A header that none of them reads is read alone.
void NameSearch::searchFrom(const std::string &path) {
  if (!filesSearched.insert(path).second)
    return;
  const std::vector<std::string> holders = holdersOf(path);
  if (reach == Reach::SameSymbol)
    return readOneProgramOfEach(path, holders);
  for (const std::string &holder : holders)
    if (graph->isProgram(holder) || !filesRead.contains(written.find(holder)))
      readProgram(holder);
}

/// To find references it is enough to read each file that spells the name once together with `path`. A rename needs
/// every program, since any may break.
void NameSearch::readOneProgramOfEach(const std::string &path, const std::vector<std::string> &holders) {
  const std::set<std::string> candidates(holders.begin(), holders.end());
  const WrittenFile *file = written.find(path);
  for (const std::string &speller : spellers)
    for (const std::string &program : holdersOf(speller)) {
      if (!candidates.contains(program))
        continue;
      const WrittenFile *other = written.find(speller);
      if (llvm::any_of(visited,
                       [&](const Visit &visit) { return visit.files.contains(file) && visit.files.contains(other); }))
        break;
      readProgram(program);
    }
}

void NameSearch::readProgram(const std::string &path) {
  const auto add = [&](const Reading &reading, std::shared_ptr<const Snapshot> snapshot) {
    addReading(reading, std::move(snapshot));
  };
  if (programsRead.insert(path).second && !reader.read(path, project.settingsFor(path), add))
    noteObstacle(fmt::format("the conditionals of {} have too many combinations to check", path));
}

void NameSearch::addReading(const Reading &reading, std::shared_ptr<const Snapshot> snapshot) {
  request.throwIfCancelled();
  Visit visit{reading, reach == Reach::SameName && visited.size() < maxKeptAnalyses ? snapshot : nullptr};
  for (FileId id = 1; id <= snapshot->sources.fileCount(); ++id) {
    const WrittenFile *file = written.of(*snapshot, id);
    if (file && visit.files.insert(file).second && filesRead.insert(file).second)
      for (const auto [at, token] : llvm::enumerate(file->written.tokens))
        if (token.isWord(name()) && !token.introducesDirective)
          words[{file, token.range.begin}] = {.end = token.range.end,
                                              .followsDot = at > 0 && file->written.tokens[at - 1].is(Dot)};
  }
  const bool holdsWord = llvm::any_of(visit.files, [&](const WrittenFile *file) {
    const auto next = words.lower_bound({file, 0});
    return next != words.end() && next->first.first == file;
  });
  if (!holdsWord)
    return;

  const frontend::Preprocessed &program = snapshot->unit->program;
  bool lacksInclude = false;
  for (const frontend::Include &include : program.includes)
    if (const WrittenFile *file = include.file ? nullptr : written.of(*snapshot, include.range.file)) {
      lacksInclude = true;
      missingIncludes.try_emplace(include.path, file->describe(include.range.begin));
    }
  if (!program.isComplete && !lacksInclude && !reading.isInvented)
    noteObstacle(fmt::format("the preprocessor cannot read {} to its end", reading.path));
  addOccurrences(reading, *snapshot);
  addOtherWords(*snapshot);
  if (visited.empty() || visited.back().reading.path != reading.path || visit.files != visited.back().files)
    addMacroNames(reading, visit.files);
  visited.push_back(std::move(visit));
}

void NameSearch::addOccurrences(const Reading &reading, const Snapshot &snapshot) {
  const SymbolIndex &index = indexOf(snapshot);
  std::map<SymbolId, size_t> numbers;
  for (const Occurrence &each : index.occurrences) {
    const Symbol &symbol = index.symbolOf(each);
    if (symbol.name != name())
      continue;
    const auto [number, isNew] = numbers.try_emplace(each.symbol, meanings.size());
    if (isNew) {
      meanings.push_back({newNode(), symbol.kind});
      link(meanings.back().node, symbol.kind == SymbolKind::StandardFunction
                                     ? "standard"
                                     : reading.path + ' ' + homeOf(symbol, snapshot, reach));
    }
    Meaning &meaning = meanings[number->second];
    const WrittenFile *file = written.of(snapshot, each.range.file);
    if (!file)
      meaning.obstacle = "it is predefined or comes from the settings";
    else if (each.isPasted)
      meaning.obstacle = "a macro puts the name together on " + file->describe(each.range.begin);
    const auto word = words.find({file, each.range.begin});
    if (word == words.end() || each.isPasted)
      continue;

    // The preprocessor does not record a macro's use in another's body.
    if (each.isGuessed && (symbol.kind != SymbolKind::Macro || tokenAt(*file, each.range.begin)->directive.empty())) {
      word->second.guesses.push_back(meaning.node);
      continue;
    }
    word->second.meanings.push_back(meaning.node);
    if (each.declares())
      word->second.role = each.role;
    if (each.declares() || reach == Reach::SameName)
      link(meaning.node, fmt::format("{}@{}", file->path, each.range.begin));
  }
}

/// A word that a conditional tests is the program's macro of that name, also in a reading that does not define it.
void NameSearch::addMacroNames(const Reading &reading, const std::set<const WrittenFile *> &files) {
  for (const WrittenFile *file : files)
    for (auto word = words.lower_bound({file, 0}); word != words.end() && word->first.first == file; ++word) {
      const WrittenToken *token = tokenAt(*file, word->first.second);
      const bool isDefinition = token->directive == "define" && token[-1].introducesDirective;
      if (!isDefinition && !token->isInCondition() && token->directive != "undef")
        continue;
      const Node node = meanings.emplace_back(Meaning{newNode(), SymbolKind::Macro}).node;
      link(node, fmt::format("{} {}", reading.path, macroHome));
      link(node, fmt::format("{}@{}", file->path, token->range.begin));
      word->second.meanings.push_back(node);
      word->second.role = isDefinition ? Role::Definition : Role::Read;
    }
}

void NameSearch::addOtherWords(const Snapshot &snapshot) {
  const auto settle = [&](SourceRange range) {
    const WrittenFile *file = written.of(snapshot, range.file);
    for (auto word = words.lower_bound({file, range.begin});
         word != words.end() && word->first < Place(file, range.end); ++word)
      word->second.isOther |= word->second.followsDot || word->first.second == range.begin;
  };
  const SymbolIndex &index = indexOf(snapshot);
  for (const SourceRange range : index.otherWords)
    if (snapshot.sources.text(range) == name())
      settle(range);
  for (const ast::Expr *swizzle : index.swizzles)
    if (const SourceRange range = swizzle->range; snapshot.sources.text(range).ends_with(name()))
      settle({range.file, range.end - static_cast<uint32_t>(name().size()), range.end});

  // In a macro that was expanded without a fault, a word after a dot that is no member is a swizzle.
  const frontend::Preprocessed &program = snapshot.unit->program;
  std::set<std::pair<FileId, uint32_t>> expanded;
  for (const frontend::Token &token : program.tokens)
    if (token.range.expansion != 0 && token.isWord(name()) && !snapshot.diagnostics.hasErrors()) {
      const SourceRange definition = snapshot.sources.expansion(token.range.expansion).definition;
      expanded.emplace(definition.file, definition.begin);
    }
  for (const frontend::Macro &macro : program.macros)
    if (expanded.contains({macro.range.file, macro.range.begin}))
      settle({macro.range.file, macro.name.range.end, macro.range.end});
}

bool NameSearch::isDeclared() const {
  return llvm::any_of(found, [](const Mention &each) { return each.role != Role::Read; });
}

NameSearch::Node NameSearch::newNode() {
  classes.grow(nodeCount + 1);
  return nodeCount++;
}

void NameSearch::link(Node node, const std::string &key) {
  classes.join(node, nodesByKey.try_emplace(key, node).first->second);
}

bool NameSearch::isReached(Node node) const { return reached.contains(classes.findLeader(node)); }

void NameSearch::collect() {
  reached.clear();
  for (const Node node : words[start].best())
    reached.insert(classes.findLeader(node));
  found.clear();
  for (const auto &[place, word] : words)
    if (llvm::any_of(word.best(), [&](Node node) { return isReached(node); }))
      found.push_back({place.first, place.second, word.end, word.role});
  std::ranges::stable_sort(found, {}, [](const Mention &each) -> const std::string & { return each.file->path; });
  kinds.clear();
  for (const Meaning &meaning : meanings)
    if (isReached(meaning.node))
      kinds.insert(meaning.kind);
}

void NameSearch::findDoubts() {
  if (reaches(SymbolKind::StandardFunction))
    firstObstacle = "a use of it is a standard function's in some configuration";
  for (const Meaning &meaning : meanings)
    if (isReached(meaning.node))
      noteObstacle(meaning.obstacle);
  noteObstacle(graph->gap());

  const auto isMine = [&](Node node) { return isReached(node); };
  const bool isMember = reaches(SymbolKind::Field) || reaches(SymbolKind::Method);
  const bool hidesStandard = reaches(SymbolKind::Function) && isStandardFunction(name());
  std::map<std::string, std::set<uint32_t>> doubts;
  for (const auto &[place, word] : words)
    if (word.meanings.empty() && !word.isOther &&
        (word.guesses.empty()
             ? isMember && word.followsDot && tokenAt(*place.first, place.second)->directive != "pragma"
             : llvm::any_of(word.guesses, isMine) && (hidesStandard || !llvm::all_of(word.guesses, isMine))))
      doubts[place.first->path].insert(place.second);
  if (!doubts.empty())
    noteObstacle(fmt::format("the '{}' on {} may or may not mean it, and no configuration compiles that line", name(),
                             written.find(doubts.begin()->first)->describe(*doubts.begin()->second.begin())));

  // A header that is in the workspace but not on the include paths hides the uses in it, or those of what it declares.
  if (llvm::all_of(kinds, isLocal))
    return;
  std::set<std::string> holders = filesSearched;
  for (const std::string &path : filesSearched)
    for (const std::string &includer : graph->includersOf(path))
      holders.insert(includer);
  for (const auto &[include, where] : missingIncludes)
    for (const std::string &path : graph->filesNamed(include))
      if (const WrittenFile *file = written.find(path);
          holders.contains(path) ||
          (file && llvm::any_of(file->written.tokens, [&](const WrittenToken &token) { return token.isWord(name()); })))
        noteObstacle(fmt::format("'{}' on {} is not found, and may be {}; correct it, or include_paths in facet.toml",
                                 include, where, path));
}

void NameSearch::noteObstacle(std::string reason) {
  if (firstObstacle.empty())
    firstObstacle = std::move(reason);
}

} // namespace facet::lsp
