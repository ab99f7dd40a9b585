#include "tools/facet-lsp/project/readings.h"

#include "tools/facet-lsp/project/options.h"
#include "tools/facet-lsp/symbol_index.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <span>
#include <utility>

namespace facet::lsp {
namespace {

using enum frontend::TokenKind;

constexpr size_t maxReadings = 300;
/// How many forced readings make a search long.
constexpr size_t longSearch = 100;
/// Every setting of a program's options is read if there are no more than these, and they have no more tokens in all.
constexpr size_t maxOptionSettings = 81, maxOptionTokens = 300'000;

struct Arm {
  /// The file's number, in the order in which the files were first read.
  size_t file = 0;
  ArmId id = 0;
  friend auto operator<=>(const Arm &, const Arm &) = default;
};

/// A reading is wanted that takes `arm`, and that takes `other` or leaves it out.
struct Goal {
  Arm arm;
  Arm other;
  bool takesOther = true;
  /// The arm holds an `#include`, whose file each program must see for itself.
  bool includes = false;
  friend auto operator<=>(const Goal &, const Goal &) = default;
};

/// A declaration inside a conditional, and the part of its file that can see it. A file-wide scope reaches all files.
struct Declaration {
  Arm arm;
  uint32_t scopeBegin = 0;
  uint32_t scopeEnd = 0;
  friend auto operator<=>(const Declaration &, const Declaration &) = default;

  bool isSeenAt(size_t file, uint32_t offset) const {
    return scopeEnd == 0 || (file == arm.file && scopeBegin <= offset && offset < scopeEnd);
  }
};

} // namespace

class ConfigurationReader::Planner {
public:
  explicit Planner(ConfigurationReader &reader)
      : reader(reader), names(reader.names), files(reader.files), carriers(names.begin(), names.end()) {}

  void learnFrom(const Snapshot &snapshot) {
    std::vector<size_t> numbers(snapshot.sources.fileCount() + 1, notWritten);
    std::map<FileId, std::map<uint32_t, uint32_t>> inactiveByEnd;
    for (const SourceRange region : snapshot.unit->program.inactiveRegions)
      inactiveByEnd[region.file][region.end] = region.begin;

    std::set<Arm> &arms = taken.emplace_back();
    for (FileId id = 1; id < numbers.size(); ++id) {
      const WrittenFile *file = files.of(snapshot, id);
      if (!file)
        continue;
      const SourceRange include = snapshot.sources.includedFrom(id);
      if (!known.contains(file))
        known[file] =
            include.isValid() ? choicesFor(armAt(numbers[include.file], include.begin)).value_or(Choices()) : Choices();
      numbers[id] = static_cast<size_t>(known.find(file) - known.begin());
      const std::map<uint32_t, uint32_t> &inactive = inactiveByEnd[id];
      for (ArmId arm = 0; arm < file->conditionals.armCount(); ++arm) {
        const uint32_t start = file->conditionals.startOf(arm);
        if (const auto region = inactive.upper_bound(start); region == inactive.end() || region->second > start)
          arms.insert({numbers[id], arm});
      }
    }
    learnDeclarations(indexOf(snapshot), numbers);
  }

  /// Returns choices that should meet as many open goals as possible, or nothing when none is left.
  std::optional<Choices> next() {
    Choices choices;
    for (const Goal &goal : findGoals()) {
      if (settled.contains(goal))
        continue;
      const Combination combination{&fileAt(goal.arm.file), goal.arm.id, &fileAt(goal.other.file), goal.other.id,
                                    goal.takesOther};
      const bool isRepeat = isLong && !goal.includes && reader.combined.contains(combination);
      const std::optional<Choices> wanted = isRepeat || isMet(goal) ? std::nullopt : choicesFor(goal);
      if (!wanted || merge(choices, *wanted)) {
        settled.insert(goal);
        reader.combined.insert(combination);
      }
    }
    return choices.empty() ? std::nullopt : std::optional(choices);
  }

  /// Pairs of arms miss what takes three conditions, so a small program is also read in every way. That tells nothing
  /// new of a name with a single declaration.
  std::vector<std::vector<std::string>> optionSettings() const {
    if (isLong || (declaredAt.size() < 2 && !dependsOnTypes()))
      return {};
    std::vector<const WrittenFile *> all;
    size_t tokens = 1;
    for (const WrittenFile *file : llvm::make_first_range(known)) {
      all.push_back(file);
      tokens += file->written.tokens.size();
    }
    return allOptionSettings(all, names, std::min(maxOptionSettings, maxOptionTokens / tokens));
  }

private:
  static constexpr size_t notWritten = SIZE_MAX;

  const WrittenFile &fileAt(size_t number) const { return *known.begin()[static_cast<ptrdiff_t>(number)].first; }
  Arm armAt(size_t file, uint32_t offset) const { return {file, fileAt(file).conditionals.armAt(offset)}; }

  void learnDeclarations(const SymbolIndex &index, const std::vector<size_t> &numbers) {
    for (const Occurrence &each : index.occurrences) {
      const Symbol &symbol = index.symbolOf(each);
      if (!each.declares() || !llvm::is_contained(names, symbol.name))
        continue;
      declaredAt.emplace(numbers[each.site.file], each.site.begin);
      if (symbol.owner)
        owners.emplace(symbol.owner->name.text);
      const bool isChosenByType = symbol.kind == SymbolKind::Function || symbol.owner;
      for (const SourceRange place : {each.range, each.site}) {
        if (numbers[place.file] == notWritten)
          continue;
        const SourceRange scope = isChosenByType || !encloses(symbol.scope, place) ? SourceRange() : symbol.scope;
        declarations.insert({armAt(numbers[place.file], place.begin), scope.begin, scope.end});
      }
      if (isChosenByType && each.role == Occurrence::Role::Definition)
        chosenByType[std::string(symbol.name)].emplace(numbers[each.site.file], each.site.begin);
    }
  }

  /// A macro carries a name when its body holds it, holds a macro that does, or could paste it together.
  void findCarriers() {
    for (size_t count = 0; std::exchange(count, carriers.size()) != carriers.size();)
      for (const WrittenFile *file : llvm::make_first_range(known))
        for (const std::span<const WrittenToken> line : file->written.directives())
          if (line.size() > 2 && line[0].text == "define" &&
              llvm::any_of(line.subspan(2), [&](const WrittenToken &token) {
                return token.is(HashHash) || carriers.contains(token.text);
              }))
            carriers.insert(line[1].text);
  }

  /// Returns each word that may lead to one of the names, and each `#include`, by its file and offset.
  const std::vector<std::pair<size_t, const WrittenToken *>> &findMentions() {
    if (std::exchange(filesSearched, known.size()) == known.size())
      return mentions;
    findCarriers();
    mentions.clear();
    for (size_t file = 0; file < known.size(); ++file)
      for (const WrittenToken &token : fileAt(file).written.tokens)
        if (token.is(Identifier) &&
            (token.introducesDirective ? token.text == "include" : carriers.contains(token.text)))
          mentions.emplace_back(file, &token);
    return mentions;
  }

  /// Says whether types choose among several overloads or members of one name.
  bool dependsOnTypes() const {
    return llvm::any_of(chosenByType,
                        [](const auto &entry) { return entry.second.size() > 1 || isStandardFunction(entry.first); });
  }

  /// Returns the arms that give a type another name, or that name one of the structs with a member of the name.
  std::set<Arm> findTypeChoices() const {
    std::set<Arm> arms;
    for (size_t file = 0; file < known.size(); ++file)
      for (const std::vector<WrittenToken> &tokens = fileAt(file).written.tokens;
           const auto [at, token] : llvm::enumerate(tokens)) {
        const bool isWholeBody = token.directive == "define" && at > 1 && tokens[at - 2].introducesDirective &&
                                 (at + 1 == tokens.size() || tokens[at + 1].startsLine);
        if (token.is(Identifier) && (token.text == "typedef" || owners.contains(token.text) || isWholeBody))
          arms.insert(armAt(file, token.range.begin));
      }
    return arms;
  }

  std::vector<Goal> findGoals() {
    std::set<Goal> single, paired;
    std::set<Arm> uses;
    const auto pair = [&](Arm arm, Arm other) {
      if (arm != other)
        paired.insert({{arm, other, true}, {arm, other, false}});
    };
    for (const auto &[file, token] : findMentions()) {
      const Arm arm = armAt(file, token->range.begin);
      single.insert({arm, arm, true, token->introducesDirective});
      if (token->introducesDirective)
        continue;
      uses.insert(arm);
      for (const Declaration &declaration : declarations)
        if (declaration.isSeenAt(file, token->range.begin))
          pair(arm, declaration.arm);
    }
    // Any arm may change a type, and with it the overload or the member that a word elsewhere means.
    if (dependsOnTypes()) {
      for (size_t file = 0; file < known.size(); ++file)
        for (ArmId arm = 1; arm < fileAt(file).conditionals.armCount(); ++arm)
          pair({file, 0}, {file, arm});
      for (const Arm choice : findTypeChoices())
        for (const Arm use : uses)
          pair(use, choice);
    }
    std::vector<Goal> goals(single.begin(), single.end());
    llvm::append_range(goals, paired);
    return goals;
  }

  bool isMet(const Goal &goal) const {
    return llvm::any_of(taken, [&](const std::set<Arm> &arms) {
      return arms.contains(goal.arm) && arms.contains(goal.other) == goal.takesOther;
    });
  }

  std::optional<Choices> choicesFor(Arm arm) const {
    std::optional<Choices> choices = fileAt(arm.file).conditionals.choicesFor(arm.id);
    return choices && merge(*choices, known.lookup(&fileAt(arm.file))) ? choices : std::nullopt;
  }

  /// Returns nothing for a goal that no reading can meet.
  std::optional<Choices> choicesFor(const Goal &goal) const {
    std::optional<Choices> choices = choicesFor(goal.arm);
    const std::optional<Choices> other = choicesFor(goal.other);
    if (!choices || !other)
      return std::nullopt;
    if (goal.takesOther)
      return merge(*choices, *other) ? choices : std::nullopt;
    for (const auto &[condition, holds] : *other)
      if (merge(*choices, {{condition, !holds}}))
        return choices;
    return std::nullopt;
  }

  ConfigurationReader &reader;
  const bool isLong = reader.forcedReadings > longSearch;
  std::span<const std::string> names;
  WrittenFiles &files;
  /// The files that some reading has read, each with the choices that lead to its `#include`.
  llvm::MapVector<const WrittenFile *, Choices> known;
  std::set<std::string_view> carriers;
  std::vector<std::pair<size_t, const WrittenToken *>> mentions;
  size_t filesSearched = 0;
  std::set<Declaration> declarations;
  std::set<std::pair<size_t, uint32_t>> declaredAt;
  /// The structs that have a member of one of the names.
  std::set<std::string, std::less<>> owners;
  /// Where the functions and members of each name are defined.
  std::map<std::string, std::set<std::pair<size_t, uint32_t>>> chosenByType;
  /// For each reading so far, the arms that it took.
  std::vector<std::set<Arm>> taken;
  /// The goals that are met, were tried or cannot be met.
  std::set<Goal> settled;
};

namespace {

/// Returns the settings of each variant that may apply to the file and that the front end can tell from the others.
std::vector<Settings> variantsOf(const std::string &path, const Settings &settings) {
  Settings plain = settings;
  plain.variants.clear();
  std::vector<Settings> all;
  for (const Variant &variant : settings.variants) {
    Settings one = plain;
    one.variants.push_back({.file = path, .profile = variant.profile, .defines = variant.defines});
    if ((variant.file.empty() || variant.file == path) && !llvm::is_contained(all, one))
      all.push_back(std::move(one));
  }
  if (std::ranges::find(settings.variants, path, &Variant::file) == settings.variants.end())
    all.insert(all.begin(), plain);
  return all;
}

} // namespace

bool ConfigurationReader::read(const std::string &path, const Settings &settings,
                               llvm::function_ref<void(const Reading &, std::shared_ptr<const Snapshot>)> visit) {
  const WrittenFile *program = files.find(path);
  if (!program)
    return true;
  Planner planner(*this);
  const auto readOnce = [&](const Settings &variant, const Choices &choices, bool isInvented) {
    std::shared_ptr<const Snapshot> snapshot = files.analyze(
        *program, path, variant, [choices](const WrittenFile &file) { return file.conditionals.force(choices); });
    planner.learnFrom(*snapshot);
    visit({program, path, variant, choices, isInvented}, std::move(snapshot));
  };
  const std::vector<Settings> variants = variantsOf(path, settings);
  for (const Settings &variant : variants)
    readOnce(variant, {}, false);
  const auto meetGoals = [&] {
    for (size_t count = 0; const std::optional<Choices> choices = planner.next(); ++forcedReadings) {
      if (++count > maxReadings)
        return false;
      readOnce(variants.front(), *choices, true);
    }
    return true;
  };
  if (!meetGoals())
    return false;
  for (const std::vector<std::string> &defines : planner.optionSettings()) {
    Settings variant = variants.front();
    llvm::append_range(variant.defines, defines);
    readOnce(variant, {}, true);
    ++forcedReadings;
  }
  return meetGoals();
}

} // namespace facet::lsp
