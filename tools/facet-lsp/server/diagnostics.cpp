#include "tools/facet-lsp/server/diagnostics.h"

#include "frontend/preprocess/include_search.h"
#include "tools/facet-lsp/snapshot.h"

#include <llvm/Support/Path.h>

namespace facet::lsp {
namespace {

constexpr unsigned maxExpansionNotes = 8;
constexpr int errorSeverity = 1, warningSeverity = 2;

/// A header may be read more than once, and each reading has an id of its own.
bool areOneFile(FileId a, FileId b, const SourceManager &sources) {
  return a == b ||
         (a != 0 && b != 0 && frontend::normalizedPath(sources.path(a)) == frontend::normalizedPath(sources.path(b)));
}

} // namespace

SourceRange placeInFile(SourceRange range, const SourceManager &sources, FileId file) {
  while (range.isValid() && !areOneFile(range.file, file, sources))
    range = sources.includedFrom(range.file);
  range.file = range.isValid() ? file : 0;
  return range;
}

bool DiagnosticConverter::canShow(SourceRange range) const { return isWritten(sources, range.file); }

TextRange DiagnosticConverter::rangeOf(SourceRange range) {
  if (!range.isValid())
    return {};
  const LineIndex &index = lines.try_emplace(range.file, sources.text(range.file)).first->second;
  return {index.positionOf(range.begin), index.positionOf(range.end)};
}

json::Value DiagnosticConverter::related(SourceRange range, std::string_view message) {
  const std::string uri = uriOf(frontend::normalizedPath(sources.path(range.file)));
  return json::Object{{"location", json::Object{{"uri", jsonText(uri)}, {"range", rangeOf(range)}}},
                      {"message", jsonText(message)}};
}

json::Value DiagnosticConverter::convert(const Diagnostic &diagnostic) {
  const SourceRange range = diagnostic.range;
  std::string message = diagnostic.message;
  json::Array notes;
  if (range.isValid() && !areOneFile(range.file, file, sources)) {
    message = fmt::format("in {}: {}", llvm::sys::path::filename(sources.path(range.file)).str(), message);
    if (canShow(range))
      notes.push_back(related(range, diagnostic.message));
  }
  for (const Note &note : diagnostic.notes) {
    if (canShow(note.range))
      notes.push_back(related(note.range, note.message));
    else
      message += "\nnote: " + note.message;
  }
  for (uint32_t id = range.expansion, count = 0; id != 0 && count < maxExpansionNotes; ++count) {
    const MacroExpansion &expansion = sources.expansion(id);
    if (canShow(expansion.definition))
      notes.push_back(related(expansion.definition, fmt::format("expanded from the macro '{}'", expansion.name)));
    id = expansion.parent;
  }

  json::Object result{{"range", rangeOf(placeInFile(range, sources, file))},
                      {"severity", diagnostic.severity == Severity::Error ? errorSeverity : warningSeverity},
                      {"code", fmt::format("F{:04}", diagnostic.code)},
                      {"source", "facet"},
                      {"message", jsonText(message)}};
  if (!notes.empty())
    result["relatedInformation"] = std::move(notes);
  return result;
}

json::Array DiagnosticConverter::convert(const Diagnostics &diagnostics) {
  json::Array result;
  for (const Diagnostic &diagnostic : diagnostics.all())
    result.push_back(convert(diagnostic));
  return result;
}

} // namespace facet::lsp
