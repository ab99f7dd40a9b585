// Which files of a project may include which, whatever their conditionals say.
#pragma once

#include "tools/facet-lsp/host.h"
#include "tools/facet-lsp/settings.h"

#include <functional>
#include <map>
#include <optional>
#include <set>

namespace facet::lsp {

/// Says whether the extension is one that programs have, as `.cg` is and `.cgh` is not.
bool hasProgramExtension(std::string_view path);

/// Where a project's files are.
struct ProjectExtent {
  /// These are searched at every depth.
  std::set<std::string> folders;
  /// The files beside these are searched too, and their extensions count as those of shaders.
  std::vector<std::string> openPaths;
  /// The open buffers over the disk.
  std::shared_ptr<FileSystem> files;
  std::shared_ptr<Host> host;
  std::function<Settings(const std::string &path)> settingsFor;

  /// Says whether `path` lies in one of the folders.
  bool holds(const std::string &path) const;
  /// For a file that lies in none of the folders, adds that of its facet.toml.
  void addProjectOf(const std::string &path);
};

/// An edge that is in doubt is kept: a name that is not beside its includer leads to every file of that name. Only an
/// analysis can tell whether a file is really read.
class IncludeGraph {
public:
  enum class Effort : uint8_t {
    /// Reads the shaders of the first few thousand folders, and what they include.
    Quick,
    /// Also reads the files that may be in another language, such as the very many `.h` files of a C++ project.
    Thorough,
  };

  /// Calls `poll` now and then, which may throw to give up.
  IncludeGraph(const ProjectExtent &extent, Effort effort, const std::function<void()> &poll);

  /// Returns the files that were read, sorted.
  std::vector<std::string> sources() const;
  /// Returns the files that include `path` at any depth, nearest first.
  std::vector<std::string> includersOf(const std::string &path) const;
  /// Says whether a compile is likely to start from the file.
  bool isProgram(const std::string &path) const;
  /// Returns the files that an `#include` of this name could mean, with other include paths.
  std::vector<std::string> filesNamed(std::string_view name) const;
  /// Says whether the graph would differ now that `path` has been written, made or deleted.
  bool isOutdatedBy(const std::string &path, FileSystem &files) const;
  /// Why some includers may be missing, or an empty string.
  const std::string &gap() const { return whyIncomplete; }

private:
  class Builder;

  std::shared_ptr<Host> host;
  std::set<std::string> shaderExtensions;
  /// By the file's name in lower case.
  std::map<std::string, std::vector<std::string>> byName;
  /// For each file that was read, its header names with their quotes. One that a macro makes is empty.
  std::map<std::string, std::set<std::string>> includes;
  /// By the real path of the included file.
  std::map<std::string, std::set<std::string>> includers;
  /// The shaders with an `#include` whose name a macro makes, and which may so include any file.
  std::set<std::string> includeAnything;
  std::set<std::string> configuredPrograms;
  std::string whyIncomplete;
};

} // namespace facet::lsp
