#include "tools/facet-lsp/snapshot.h"

#include "frontend/check/check.h"
#include "frontend/parse/codes.h"
#include "frontend/parse/parse.h"
#include "frontend/preprocess/include_search.h"
#include "microcode/profile.h"
#include "tools/facet-lsp/server/diagnostics.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <utility>

namespace facet::lsp {
namespace {

frontend::Options optionsFor(const std::string &path, const Settings &settings) {
  frontend::Options options{.entry = "", .defines = settings.defines, .includePaths = settings.includePaths};
  const auto variant = std::ranges::find(settings.variants, path, &Variant::file);
  if (variant == settings.variants.end())
    return options;
  options.defines.insert(options.defines.end(), variant->defines.begin(), variant->defines.end());
  if (const microcode::Profile *profile = microcode::findProfile(variant->profile)) {
    options.profile = variant->profile;
    options.stage = profile->stage;
  }
  return options;
}

/// Returns the first bracket that the document opens and does not close, or else one that it only closes.
SourceRange unpairedBracket(const Snapshot &snapshot) {
  using enum frontend::TokenKind;
  std::vector<SourceRange> open;
  for (const frontend::Token &token : snapshot.unit->program.tokens) {
    if (token.range.file != snapshot.file)
      continue;
    if (token.is(LeftBrace) || token.is(LeftParen)) {
      open.push_back(token.range);
    } else if (token.is(RightBrace) || token.is(RightParen)) {
      if (open.empty())
        return token.range;
      open.pop_back();
    }
  }
  return open.empty() ? SourceRange() : open.front();
}

bool isSyntaxError(const Diagnostic &diagnostic) {
  return diagnostic.code == frontend::codes::syntaxError.number ||
         diagnostic.code == frontend::codes::missingPunctuation.number;
}

/// The parser notices a header's unpaired bracket only in the includer, where the header's author would not see it.
Diagnostics diagnosticsInHeader(const Snapshot &snapshot) {
  Diagnostics shown;
  for (Diagnostic each : snapshot.diagnostics.all()) {
    if (!snapshot.placeInDocument(each.range).isValid()) {
      const SourceRange bracket =
          isSyntaxError(each) && llvm::none_of(shown.all(), isSyntaxError) ? unpairedBracket(snapshot) : SourceRange();
      if (!bracket.isValid())
        continue;
      each.note(std::exchange(each.range, bracket), "this bracket has no partner in the header, which shows here");
      each.fixIts.clear();
    }
    shown.report(each.severity, {each.code, {}}, each.range, each.message) = each;
  }
  return shown;
}

} // namespace

FileId Snapshot::addProgramTo(SourceManager &other) const {
  return other.addFile(programPath(), std::string(sources.text(programFile)));
}

std::string Snapshot::pathOf(FileId id) const {
  return id == programFile ? std::string(sources.path(id)) : frontend::normalizedPath(sources.path(id));
}

const LineIndex &Snapshot::lines(FileId id) const {
  return lineIndexes.try_emplace(id, sources.text(id)).first->second;
}

TextRange Snapshot::rangeOf(SourceRange range) const {
  if (!range.isValid())
    return {};
  const LineIndex &fileLines = lines(range.file);
  return {fileLines.positionOf(range.begin), fileLines.positionOf(range.end)};
}

SourceRange Snapshot::placeInDocument(SourceRange range) const { return placeInFile(range, sources, file); }

std::shared_ptr<Snapshot> analyzeDocument(std::string path, std::string text, Settings settings,
                                          std::shared_ptr<FileSystem> files) {
  std::erase_if(settings.variants,
                [&](const Variant &variant) { return !variant.file.empty() && variant.file != path; });
  auto snapshot = std::make_shared<Snapshot>();
  snapshot->options = optionsFor(path, settings);
  snapshot->file = snapshot->sources.addFile(path, std::move(text));
  snapshot->path = std::move(path);
  snapshot->settings = std::move(settings);
  snapshot->files = std::move(files);
  snapshot->unit =
      frontend::analyze(snapshot->file, snapshot->options, snapshot->sources, *snapshot->files, snapshot->diagnostics);

  const frontend::Preprocessed &program = snapshot->unit->program;
  // The compiler does not parse a file with an include that is not found, but an editor still needs its tree.
  if (!program.isComplete && std::ranges::count(program.includes, FileId{0}, &frontend::Include::file) != 0)
    readIncomplete(*snapshot);
  return snapshot;
}

void readIncomplete(Snapshot &snapshot) {
  Diagnostics unreported;
  frontend::Unit &unit = *snapshot.unit;
  unit.tree = frontend::parse(unit.program, unit.context, unreported);
  unit.tree.start = {.file = snapshot.file};
  frontend::check(unit.tree, unit.context, snapshot.options, unreported);
}

bool viewAsHeader(Snapshot &snapshot, const std::string &path) {
  const FileId header = findFile(snapshot.sources, path);
  if (header <= programFile)
    return false;
  snapshot.file = header;
  snapshot.path = path;
  snapshot.diagnostics = diagnosticsInHeader(snapshot);
  return true;
}

FileId findFile(const SourceManager &sources, const std::string &path) {
  for (FileId file = 1; file <= sources.fileCount(); ++file)
    if (isWritten(sources, file) && frontend::normalizedPath(sources.path(file)) == path)
      return file;
  return 0;
}

bool isWritten(const SourceManager &sources, FileId file) {
  return file == programFile || sources.includedFrom(file).isValid();
}

} // namespace facet::lsp
