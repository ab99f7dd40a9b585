// Follows a name through every program of the workspace that can see it, open or closed, in every configuration.
#pragma once

#include "tools/facet-lsp/handlers.h"
#include "tools/facet-lsp/project/readings.h"
#include "tools/facet-lsp/symbol_index.h"

#include <llvm/ADT/IntEqClasses.h>

namespace facet::lsp {

enum class Reach : uint8_t {
  /// As `SameSymbol`, but only in the configurations of the document's own program.
  OwnProgram,
  /// Symbols are the same when they share a declaration, or stand in for each other in the arms of a conditional.
  SameSymbol,
  /// Also those that must keep one name: a method and the interface's that it implements, the versions of a function
  /// for several profiles, and all that one written word means, as in a macro's body or after a conditional.
  SameName,
};

/// A written name.
struct Mention {
  const WrittenFile *file = nullptr;
  uint32_t begin = 0;
  uint32_t end = 0;
  Occurrence::Role role = Occurrence::Role::Read;

  TextRange range() const { return {file->lines.positionOf(begin), file->lines.positionOf(end)}; }
};

/// Returns the word of the request's document at its position.
std::optional<SourceRange> wordAt(const Request &request, const Snapshot &snapshot);

class NameSearch {
public:
  /// A reading that holds the name. Only the first few analyses are kept, since there may be thousands.
  struct Visit {
    Reading reading;
    std::shared_ptr<const Snapshot> snapshot;
    std::set<const WrittenFile *> files;
  };

  /// Searches from the word at the request's position. The readings also take the arms that bear on `newName`.
  NameSearch(const Request &request, Reach reach, const std::string &newName = {});

  const std::string &name() const { return names.front(); }
  /// Each place once, sorted by path and offset. Empty when the word is no symbol.
  const std::vector<Mention> &mentions() const { return found; }
  /// With `SameName`, why the mentions may not be all that a rename must change, or an empty string.
  const std::string &obstacle() const { return firstObstacle; }
  /// Says whether one of the mentions declares the name.
  bool isDeclared() const;
  bool reaches(SymbolKind kind) const { return kinds.contains(kind); }
  const std::vector<Visit> &visits() const { return visited; }
  WrittenFiles &files() { return written; }
  const ProjectExtent &extent() const { return project; }

private:
  /// A symbol of one reading, or something that symbols have in common. Those of one class must keep one name.
  using Node = unsigned;
  using Place = std::pair<const WrittenFile *, uint32_t>;

  /// What all readings together say of one written word.
  struct Word {
    uint32_t end = 0;
    Occurrence::Role role = Occurrence::Role::Read;
    std::vector<Node> meanings;
    /// These count only when no reading resolved the word.
    std::vector<Node> guesses;
    /// Some reading saw that it is a swizzle, a semantic or an annotation.
    bool isOther = false;
    bool followsDot = false;

    std::span<const Node> best() const { return !meanings.empty() || isOther ? meanings : guesses; }
  };
  struct Meaning {
    Node node = 0;
    SymbolKind kind = SymbolKind::Global;
    std::string obstacle;
  };

  void searchFrom(const std::string &path);
  void readOneProgramOfEach(const std::string &path, const std::vector<std::string> &holders);
  std::vector<std::string> holdersOf(const std::string &path) const;
  void readProgram(const std::string &path);
  void addReading(const Reading &reading, std::shared_ptr<const Snapshot> snapshot);
  void addOccurrences(const Reading &reading, const Snapshot &snapshot);
  void addMacroNames(const Reading &reading, const std::set<const WrittenFile *> &files);
  void addOtherWords(const Snapshot &snapshot);
  Node newNode();
  void link(Node node, const std::string &key);
  bool isReached(Node node) const;
  void collect();
  void findDoubts();
  void noteObstacle(std::string reason);

  const Request &request;
  Reach reach;
  std::vector<std::string> names;
  ProjectExtent project;
  WrittenFiles written{project};
  ConfigurationReader reader{names, written};
  std::optional<IncludeGraph> graph;
  /// The files of the graph that spell the name.
  std::vector<std::string> spellers;
  Place start;

  llvm::IntEqClasses classes;
  Node nodeCount = 0;
  std::map<std::string, Node> nodesByKey;
  std::map<Place, Word> words;
  std::vector<Meaning> meanings;
  std::vector<Visit> visited;
  std::set<std::string> programsRead, filesSearched;
  std::set<const WrittenFile *> filesRead;
  /// The name in each `#include` that was not found, in a program that holds the word, and where it stands.
  std::map<std::string, std::string> missingIncludes;

  /// The leaders of the classes that the first word means.
  std::set<Node> reached;
  std::vector<Mention> found;
  std::set<SymbolKind> kinds;
  std::string firstObstacle;
};

} // namespace facet::lsp
