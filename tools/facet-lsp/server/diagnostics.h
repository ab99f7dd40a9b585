// The compiler's diagnostics in the protocol's form.
#pragma once

#include "support/diagnostics.h"
#include "tools/facet-lsp/protocol.h"

#include <functional>
#include <map>

namespace facet::lsp {

/// Returns `range` if it lies in `file`, or else the `#include` there that leads to it, or else an invalid range.
SourceRange placeInFile(SourceRange range, const SourceManager &sources, FileId file);

/// Converts diagnostics for the document `file`. A fault in an include is shown on the `#include` line, and its own
/// place becomes the first related note.
class DiagnosticConverter {
public:
  using UriOfPath = std::function<std::string(const std::string &)>;
  DiagnosticConverter(const SourceManager &sources, FileId file, UriOfPath uriOf)
      : sources(sources), file(file), uriOf(std::move(uriOf)) {}

  json::Value convert(const Diagnostic &diagnostic);
  json::Array convert(const Diagnostics &diagnostics);

private:
  TextRange rangeOf(SourceRange range);
  /// Says whether an editor can open the place, which it cannot for the macros of the settings.
  bool canShow(SourceRange range) const;
  json::Value related(SourceRange range, std::string_view message);

  const SourceManager &sources;
  FileId file;
  UriOfPath uriOf;
  std::map<FileId, LineIndex> lines;
};

} // namespace facet::lsp
