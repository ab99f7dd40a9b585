#include "tools/facet-lsp/project/include_graph.h"

#include "frontend/preprocess/include_search.h"
#include "frontend/preprocess/lexer.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

#include <algorithm>

namespace facet::lsp {
namespace {

using frontend::directoryOf;
using frontend::normalizedPath;

constexpr size_t maxQuickDirectories = 5000, maxThoroughDirectories = 200'000;

constexpr std::string_view programExtensions[] = {".cg", ".cgfx", ".fx", ".fxc", ".hlsl", ".vcg", ".fcg"};
constexpr std::string_view headerExtensions[] = {".cgh", ".cginc", ".fxh", ".hlsli"};
/// Other languages use these too.
constexpr std::string_view sharedExtensions[] = {".h",  ".inc", ".shader", ".vs",  ".gs",  ".ps",   ".fs",   ".vp",
                                                 ".gp", ".fp",  ".vsh",    ".psh", ".fsh", ".vert", ".geom", ".frag"};

std::string extensionOf(std::string_view path) { return llvm::sys::path::extension(path).lower(); }

/// Includes are found as Windows would find them.
std::string nameKey(std::string_view path) {
  return llvm::StringRef(path.substr(path.find_last_of("/\\") + 1)).lower();
}

/// Searches for the word, which is many times quicker than lexing. It also finds a directive inside a comment.
std::set<std::string> headerNamesIn(std::string_view text) {
  constexpr std::string_view word = "include";
  constexpr size_t lookBehind = 200;
  std::set<std::string> names;
  frontend::SpellingStore spellings;
  for (size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    const llvm::StringRef before = llvm::StringRef(text.substr(0, at)).take_back(lookBehind).rtrim(" \t\\\n");
    if (!before.ends_with("#") && !before.ends_with("*/"))
      continue;
    frontend::Lexer lexer(1, text.substr(at + word.size()), spellings);
    if (const std::optional<frontend::Token> name = lexer.nextHeaderName())
      names.emplace(name->text);
    else if (lexer.nextOnLine().is(frontend::TokenKind::Identifier) &&
             !lexer.nextOnLine().is(frontend::TokenKind::Identifier))
      names.emplace();
  }
  return names;
}

} // namespace

bool hasProgramExtension(std::string_view path) { return llvm::is_contained(programExtensions, extensionOf(path)); }

bool ProjectExtent::holds(const std::string &path) const {
  const auto isInside = [](const std::string &file, const std::string &folder) {
    return file.starts_with(folder.ends_with('/') ? folder : folder + '/');
  };
  return llvm::any_of(folders, [&](const std::string &folder) {
    return isInside(path, folder) || isInside(host->realPath(path), host->realPath(folder));
  });
}

void ProjectExtent::addProjectOf(const std::string &path) {
  if (const std::string folder = holds(path) ? "" : settingsFor(path).projectFolder; !folder.empty())
    folders.insert(folder);
}

class IncludeGraph::Builder {
public:
  Builder(IncludeGraph &graph, const ProjectExtent &extent, const std::function<void()> &poll)
      : graph(graph), extent(extent), poll(poll) {}

  void run(Effort effort) {
    listFolders(effort == Effort::Quick ? maxQuickDirectories : maxThoroughDirectories);
    for (const std::string &path : listed)
      if (graph.shaderExtensions.contains(extensionOf(path)))
        enqueue(path);
    for (const std::string &path : extent.openPaths)
      enqueue(path);
    readQueued();
    for (const auto &[path, names] : graph.includes)
      if (names.contains(""))
        graph.includeAnything.insert(path);
    if (effort == Effort::Quick)
      return;
    for (const std::string &path : listed)
      if (llvm::is_contained(sharedExtensions, extensionOf(path)))
        enqueue(path);
    readQueued();
  }

private:
  /// Returns the folders in it.
  std::vector<std::string> listFolder(const std::string &folder) {
    poll();
    std::vector<std::string> inner;
    for (const std::string &name : extent.files->list(folder)) {
      const std::string path = normalizedPath(folder + '/' + name);
      if (name.starts_with('.') || name == "node_modules/")
        continue;
      if (name.ends_with('/'))
        inner.push_back(path);
      else if (listed.insert(path).second)
        graph.byName[nameKey(name)].push_back(path);
    }
    return inner;
  }

  void listFolders(size_t limit) {
    // Symbolic links may make a cycle.
    std::set<std::string> seen;
    std::vector<std::string> folders(extent.folders.begin(), extent.folders.end());
    for (size_t next = 0; next < std::min(folders.size(), limit); ++next)
      if (seen.insert(extent.host->realPath(folders[next])).second)
        llvm::append_range(folders, listFolder(folders[next]));
    if (folders.size() > limit)
      graph.whyIncomplete = fmt::format("the workspace has more than {} folders", limit);
    for (const std::string &path : extent.openPaths)
      if (path.starts_with('/') && seen.insert(extent.host->realPath(directoryOf(path))).second)
        listFolder(directoryOf(path));
  }

  void enqueue(const std::string &path) {
    if (queued.insert(path).second)
      pending.push_back(path);
  }

  void readQueued() {
    while (!pending.empty()) {
      poll();
      const std::string path = std::move(pending.back());
      pending.pop_back();
      const FileContents contents = extent.files->read(path);
      if (!contents.bytes) {
        if (contents.error != notAFile)
          graph.whyIncomplete = fmt::format("{} cannot be read: {}", path, contents.error);
        continue;
      }
      const Settings &settings = settingsFor(path);
      for (const std::string &header : graph.includes[path] = headerNamesIn(decodeText(*contents.bytes)))
        if (!header.empty())
          addEdges(path, header, settings);
    }
  }

  const Settings &settingsFor(const std::string &path) {
    const auto [entry, isNew] = settingsByFolder.try_emplace(directoryOf(path));
    if (isNew) {
      entry->second = extent.settingsFor(path);
      for (const Variant &variant : entry->second.variants)
        if (!variant.file.empty() && graph.configuredPrograms.insert(variant.file).second)
          enqueue(variant.file);
    }
    return entry->second;
  }

  void addEdges(const std::string &includer, const std::string &header, const Settings &settings) {
    std::string name = header.substr(1, header.size() - 2);
    std::ranges::replace(name, '\\', '/');
    const auto within = [&](const std::string &folder) { return name.starts_with('/') ? name : folder + '/' + name; };
    if (addEdge(includer, within(directoryOf(includer))) && header.front() == '"')
      return;
    for (const std::string &folder : settings.includePaths)
      addEdge(includer, within(folder));
    for (const std::string &path : graph.filesNamed(name))
      addEdge(includer, path);
  }

  /// Says whether there is such a file.
  bool addEdge(const std::string &includer, const std::string &path) {
    const auto [entry, isNew] = realPaths.try_emplace(path);
    if (isNew && (listed.contains(path) || extent.files->read(path).bytes)) {
      entry->second = extent.host->realPath(path);
      const std::string plain = normalizedPath(path);
      enqueue(plain == entry->second || listed.contains(plain) ? plain : entry->second);
    }
    if (!entry->second.empty())
      graph.includers[entry->second].insert(includer);
    return !entry->second.empty();
  }

  IncludeGraph &graph;
  const ProjectExtent &extent;
  const std::function<void()> &poll;
  std::set<std::string> listed, queued;
  std::vector<std::string> pending;
  std::map<std::string, Settings> settingsByFolder;
  /// Empty for a path that leads to no file.
  std::map<std::string, std::string> realPaths;
};

IncludeGraph::IncludeGraph(const ProjectExtent &extent, Effort effort, const std::function<void()> &poll)
    : host(extent.host) {
  for (const std::string_view extension : llvm::concat<const std::string_view>(programExtensions, headerExtensions))
    shaderExtensions.emplace(extension);
  for (const std::string &path : extent.openPaths)
    if (const std::string extension = extensionOf(path); !extension.empty() && extension != ".h")
      shaderExtensions.insert(extension);
  Builder(*this, extent, poll).run(effort);
}

std::vector<std::string> IncludeGraph::sources() const {
  const auto paths = llvm::make_first_range(includes);
  return {paths.begin(), paths.end()};
}

std::vector<std::string> IncludeGraph::includersOf(const std::string &path) const {
  std::vector<std::string> found{path};
  std::set<std::string> seen{path};
  const auto add = [&](const std::set<std::string> &paths) {
    for (const std::string &each : paths)
      if (seen.insert(each).second)
        found.push_back(each);
  };
  for (size_t next = 0; next < found.size(); ++next) {
    if (const auto direct = includers.find(host->realPath(found[next])); direct != includers.end())
      add(direct->second);
    if (next + 1 == found.size())
      add(includeAnything);
  }
  found.erase(found.begin());
  return found;
}

bool IncludeGraph::isProgram(const std::string &path) const {
  return hasProgramExtension(path) || configuredPrograms.contains(path) || !includers.contains(host->realPath(path));
}

std::vector<std::string> IncludeGraph::filesNamed(std::string_view name) const {
  const auto found = byName.find(nameKey(name));
  return found == byName.end() ? std::vector<std::string>() : found->second;
}

bool IncludeGraph::isOutdatedBy(const std::string &path, FileSystem &files) const {
  if (const auto known = includes.find(path); known != includes.end()) {
    const FileContents contents = files.read(path);
    return !contents.bytes || headerNamesIn(decodeText(*contents.bytes)) != known->second;
  }
  // A client reports only the folder when one is moved or deleted.
  const std::string inside = path + '/';
  const auto next = includes.lower_bound(inside);
  const auto isSource = [&](const std::string &name) {
    return shaderExtensions.contains(extensionOf(name)) || llvm::is_contained(sharedExtensions, extensionOf(name));
  };
  return isSource(path) || (next != includes.end() && next->first.starts_with(inside)) ||
         llvm::any_of(files.list(inside), isSource);
}

} // namespace facet::lsp
