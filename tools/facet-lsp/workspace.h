// The open documents, and what is known of them.
#pragma once

#include "tools/facet-lsp/client.h"
#include "tools/facet-lsp/project/include_graph.h"
#include "tools/facet-lsp/snapshot.h"

#include <set>

namespace facet::lsp {

class Configuration;

/// Belongs to the request thread. Documents are known by their normalized paths, and analyzed only when asked for.
class Workspace {
public:
  Workspace(Client &client, std::shared_ptr<Host> host);
  ~Workspace();

  /// Returns the current analysis of an open document, or a fresh one of a file on disk. Null if it cannot be read.
  std::shared_ptr<const Snapshot> snapshot(const std::string &path);
  /// The same, but a closed header is analyzed alone, which is quicker and enough to find its declarations.
  std::shared_ptr<const Snapshot> declarationsOf(const std::string &path);
  /// The open Cg documents, sorted.
  std::vector<std::string> openPaths() const;
  /// Returns the folders and the files as they are now. It must not outlive the request.
  ProjectExtent extent();
  /// Returns the open buffers as they are now, over the disk.
  std::shared_ptr<FileSystem> files() const;
  /// Returns an open document's text with the client's own line ends, or null.
  const std::string *textOf(const std::string &path) const;

  /// Returns the formatter that the client's settings name, or an empty string.
  const std::string &clangFormat() const;
  Host &host() const { return *system; }

  std::string uriOf(const std::string &path) const;
  /// Returns the protocol's `Location` of a valid range.
  json::Value location(const Snapshot &snapshot, SourceRange range) const;
  /// Returns the protocol's form of diagnostics whose ranges are in `sources`, as the document `file` shows them.
  json::Array convertDiagnostics(const Diagnostics &diagnostics, const SourceManager &sources, FileId file) const;
  /// Shows the back end's diagnostics beside the front end's, unless `snapshot` is out of date.
  void setTargetDiagnostics(const Snapshot &snapshot, json::Array diagnostics);

  void open(const std::string &uri, std::string text, int64_t version);
  /// Applies the protocol's `contentChanges`.
  void change(const std::string &path, const json::Array &changes, int64_t version);
  void close(const std::string &path);
  /// Takes note that a file was written, made or deleted.
  void changedOnDisk(const std::string &path);
  void addFolder(const std::string &path);
  void removeFolder(const std::string &path);
  void setClientSettings(const json::Value &settings);

  /// Publishes the diagnostics of one document that has changed, and returns its snapshot. Null when none is left.
  std::shared_ptr<const Snapshot> publishNext();

private:
  struct Document {
    std::string uri;
    std::shared_ptr<const std::string> text;
    int64_t version = 0;
    /// Null when out of date.
    std::shared_ptr<const Snapshot> snapshot;
    bool isPublished = false;
    /// The paths that its analysis read or tried to read.
    std::set<std::string> dependencies;
    /// It is no program, so a change in what other files include may change its analysis.
    bool needsIncluder = false;
    /// The program through which it was last checked, or empty.
    std::string includer;
  };
  std::shared_ptr<Snapshot> analyzeAlone(const std::string &path, const std::shared_ptr<FileSystem> &overlay);
  std::vector<std::string> programsIncluding(const std::string &path, const Settings &settings,
                                             const std::string &preferred);
  void invalidate(const std::string &path);
  void forgetIncludes();
  void invalidateAll();
  void publish(const Document &document, json::Array more);

  Client &client;
  std::shared_ptr<Host> system;
  std::map<std::string, Document> documents;
  std::set<std::string> folders;
  std::unique_ptr<Configuration> configuration;
  /// Made when a header first needs it, and dropped when a file changes what it includes.
  std::optional<IncludeGraph> includeGraph;
  /// The document that was edited last, whose diagnostics come first.
  std::string focus;
};

} // namespace facet::lsp
