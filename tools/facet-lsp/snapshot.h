// A document as the front end saw it at one moment.
#pragma once

#include "frontend/frontend.h"
#include "tools/facet-lsp/positions.h"
#include "tools/facet-lsp/settings.h"

#include <map>

namespace facet::lsp {

class SymbolIndex;

/// The file from which an analysis starts is the first of its sources.
inline constexpr FileId programFile = 1;

/// A header is analyzed as a part of a program, whose settings and tree its snapshot then has.
///
/// Tables are filled on first use, so only the request thread may read `sources` or ask for positions. Another thread
/// may read `path`, `settings` and `files`.
struct Snapshot {
  /// Absolute and normalized.
  std::string path;
  /// The client's version of the document. Nothing for a file that is not open.
  std::optional<int64_t> version;
  /// Holds only the variants that may apply to this file.
  Settings settings;
  /// What the file was checked with: no entry, and the profile and defines of the first variant that names the file.
  frontend::Options options;
  /// The open buffers as they were, over the disk.
  std::shared_ptr<FileSystem> files;

  SourceManager sources;
  /// The document. For a header, it is the first reading.
  FileId file = 0;
  /// Those that the document shows.
  Diagnostics diagnostics;
  /// Never null.
  std::unique_ptr<frontend::Unit> unit;
  /// Built by the first request that needs it.
  mutable std::shared_ptr<const SymbolIndex> index;
  mutable std::map<FileId, LineIndex> lineIndexes;

  /// The document's text, with LF line ends.
  std::string_view text() const { return sources.text(file); }
  bool isHeader() const { return file != programFile; }
  std::string programPath() const { return pathOf(programFile); }
  /// Gives another compile the program's text.
  FileId addProgramTo(SourceManager &other) const;
  bool hasTree() const { return unit->tree.start.isValid(); }
  /// Returns the normalized path. A file that is included twice has two ids and one path.
  std::string pathOf(FileId id) const;
  const LineIndex &lines(FileId id) const;
  TextRange rangeOf(SourceRange range) const;
  /// Returns `range` if it lies in the document, or else the `#include` of the document that leads to it. The result
  /// is invalid when there is none, as for a macro of the settings.
  SourceRange placeInDocument(SourceRange range) const;
};

/// Checks `text` as the file `path`.
std::shared_ptr<Snapshot> analyzeDocument(std::string path, std::string text, Settings settings,
                                          std::shared_ptr<FileSystem> files);

/// Parses and checks a program that the preprocessor could not finish. The faults in it are not reported, since most
/// come of the missing text.
void readIncomplete(Snapshot &snapshot);

/// Makes the analysis of a program that of the included file `path`. Returns false if the program does not read it.
bool viewAsHeader(Snapshot &snapshot, const std::string &path);

/// Returns the first reading of the file with this normalized path, or zero.
FileId findFile(const SourceManager &sources, const std::string &path);

/// Says whether a file is one that an editor can open, and not the macros that are predefined or come from the
/// settings.
bool isWritten(const SourceManager &sources, FileId file);

} // namespace facet::lsp
