// The files of one request as they are written, each read once and known by one name.
#pragma once

#include "tools/facet-lsp/project/conditionals.h"
#include "tools/facet-lsp/project/include_graph.h"
#include "tools/facet-lsp/snapshot.h"

#include <deque>

namespace facet::lsp {

struct WrittenFile {
  WrittenFile(std::string path, std::shared_ptr<const std::string> bytes);

  /// The name under which the client knows it.
  std::string path;
  std::shared_ptr<const std::string> bytes;
  /// As the compiler decodes the bytes.
  std::string text;
  FileTokens written;
  Conditionals conditionals;
  LineIndex lines;
  /// Another name of this file, under which it has a different text. That comes of unsaved changes and a link.
  std::string differingPath;

  /// Returns "line 3 of PATH".
  std::string describe(uint32_t offset) const;
};

class WrittenFiles {
public:
  explicit WrittenFiles(const ProjectExtent &extent) : extent(extent) {}

  /// Returns null when the file cannot be read.
  const WrittenFile *find(const std::string &path);
  /// Returns a file of an analysis, or null for the macros that are predefined or come from the settings.
  const WrittenFile *of(const Snapshot &snapshot, FileId file);

  /// Edits for the files of a program.
  using Patch = std::function<std::vector<Replacement>(const WrittenFile &)>;
  /// Checks `program` as if the patch had been applied. There is a tree even when the preprocessor gives up.
  std::shared_ptr<const Snapshot> analyze(const WrittenFile &program, const std::string &path, const Settings &settings,
                                          const Patch &patch);

private:
  const ProjectExtent &extent;
  std::deque<WrittenFile> files;
  std::map<std::string, WrittenFile *> byPath, byRealPath;
};

} // namespace facet::lsp
