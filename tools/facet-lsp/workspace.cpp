#include "tools/facet-lsp/workspace.h"

#include "frontend/preprocess/include_search.h"
#include "tools/facet-lsp/project/headers.h"
#include "tools/facet-lsp/server/configuration.h"
#include "tools/facet-lsp/server/diagnostics.h"
#include "tools/facet-lsp/server/overlay.h"
#include "tools/facet-lsp/severities.h"
#include "tools/facet-lsp/uri.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <tuple>

namespace facet::lsp {
namespace {

void applyChange(const json::Value &value, std::string &text) {
  const json::Object *change = value.getAsObject();
  if (!change)
    throw RequestError(ErrorCode::InvalidParams, "a change must be an object");
  if (!change->getObject("range")) {
    text = requireString(*change, "text");
    return;
  }
  // Editors name the line after the last for the end of a text that has no final line end.
  const TextRange range = requireRange(*change, "range");
  const LineIndex lines(text);
  const auto size = static_cast<uint32_t>(text.size());
  const uint32_t begin = lines.offsetOf(range.start).value_or(size), end = lines.offsetOf(range.end).value_or(size);
  text.replace(begin, end - begin, requireString(*change, "text"));
}

/// A fault that one program only warns of and another refuses is an error.
void addOnce(json::Value diagnostic, json::Array &all) {
  const json::Object &fresh = *diagnostic.getAsObject();
  const auto same = llvm::find_if(all, [&](const json::Value &each) {
    return llvm::all_of(std::array{"message", "range", "code"},
                        [&](const char *key) { return *each.getAsObject()->get(key) == *fresh.get(key); });
  });
  if (same == all.end())
    all.push_back(std::move(diagnostic));
  else if (fresh.getInteger("severity") < same->getAsObject()->getInteger("severity"))
    *same = std::move(diagnostic);
  else if (fresh.getInteger("severity") == same->getAsObject()->getInteger("severity") &&
           !llvm::is_contained(all, diagnostic))
    all.push_back(std::move(diagnostic));
}

template <typename Documents>
std::shared_ptr<OverlayFileSystem> overlayOf(const Documents &documents, std::shared_ptr<Host> host) {
  OverlayFileSystem::Buffers buffers;
  for (const auto &[path, document] : documents)
    buffers.emplace(frontend::normalizedPath(path), document.text);
  return std::make_shared<OverlayFileSystem>(std::move(buffers), std::move(host));
}

} // namespace

Workspace::Workspace(Client &client, std::shared_ptr<Host> host)
    : client(client), system(std::move(host)), configuration(std::make_unique<Configuration>(*this, client)) {}

Workspace::~Workspace() = default;

std::shared_ptr<const Snapshot> Workspace::snapshot(const std::string &path) {
  const auto entry = documents.find(path);
  Document *document = entry == documents.end() ? nullptr : &entry->second;
  if (document && document->snapshot)
    return document->snapshot;

  const std::shared_ptr<OverlayFileSystem> overlay = overlayOf(documents, system);
  const Settings settings = configuration->settingsFor(path, folders, *overlay);
  bool needsIncluder = false;
  const std::shared_ptr<Snapshot> fresh = analyzeInContext(
      path, settings, [&](const std::string &program) { return analyzeAlone(program, overlay); },
      [&] {
        needsIncluder = true;
        return programsIncluding(path, settings, document ? document->includer : "");
      });
  if (document) {
    fresh->version = document->version;
    document->snapshot = fresh;
    document->dependencies = overlay->pathsRead();
    document->needsIncluder = needsIncluder;
    document->includer = fresh->isHeader() ? fresh->programPath() : "";
  }
  return fresh;
}

std::shared_ptr<const Snapshot> Workspace::declarationsOf(const std::string &path) {
  return documents.contains(path) ? snapshot(path) : analyzeAlone(path, files());
}

std::shared_ptr<Snapshot> Workspace::analyzeAlone(const std::string &path, const std::shared_ptr<FileSystem> &overlay) {
  const FileContents contents = overlay->read(path);
  if (!contents.bytes)
    return nullptr;
  const std::shared_ptr<Snapshot> fresh =
      analyzeDocument(path, documents.contains(path) ? *contents.bytes : decodeText(*contents.bytes),
                      configuration->settingsFor(path, folders, *overlay), overlay);
  matchCompilerSeverities(*fresh);
  return fresh;
}

/// The open programs come first, then `preferred`, then those that a variant names, and then the nearest.
std::vector<std::string> Workspace::programsIncluding(const std::string &path, const Settings &settings,
                                                      const std::string &preferred) {
  if (!includeGraph) {
    ProjectExtent project = extent();
    for (const std::string &open : project.openPaths)
      project.addProjectOf(open);
    includeGraph.emplace(project, IncludeGraph::Effort::Quick, [] {});
  }
  std::vector<std::string> programs = includeGraph->includersOf(path);
  std::erase_if(programs, [&](const std::string &program) { return !includeGraph->isProgram(program); });
  std::ranges::stable_sort(programs, {}, [&](const std::string &program) {
    return std::tuple(!documents.contains(program), program != preferred,
                      std::ranges::count(settings.variants, program, &Variant::file) == 0);
  });
  return programs;
}

std::vector<std::string> Workspace::openPaths() const {
  std::vector<std::string> paths;
  for (const auto &[path, document] : documents)
    if (!isProjectFile(path))
      paths.push_back(path);
  return paths;
}

ProjectExtent Workspace::extent() {
  const std::shared_ptr<FileSystem> overlay = files();
  return {folders, openPaths(), overlay, system,
          [this, overlay](const std::string &path) { return configuration->settingsFor(path, folders, *overlay); }};
}

std::shared_ptr<FileSystem> Workspace::files() const { return overlayOf(documents, system); }

const std::string *Workspace::textOf(const std::string &path) const {
  const auto entry = documents.find(path);
  return entry == documents.end() ? nullptr : entry->second.text.get();
}

const std::string &Workspace::clangFormat() const { return configuration->clangFormat(); }

std::string Workspace::uriOf(const std::string &path) const {
  const auto entry = documents.find(path);
  return entry == documents.end() ? uriOfPath(path) : entry->second.uri;
}

json::Value Workspace::location(const Snapshot &snapshot, SourceRange range) const {
  return json::Object{{"uri", jsonText(uriOf(snapshot.pathOf(range.file)))}, {"range", snapshot.rangeOf(range)}};
}

json::Array Workspace::convertDiagnostics(const Diagnostics &diagnostics, const SourceManager &sources,
                                          FileId file) const {
  return DiagnosticConverter(sources, file, [&](const std::string &path) { return uriOf(path); }).convert(diagnostics);
}

void Workspace::setTargetDiagnostics(const Snapshot &snapshot, json::Array diagnostics) {
  const auto entry = documents.find(snapshot.path);
  if (entry != documents.end() && entry->second.snapshot.get() == &snapshot)
    publish(entry->second, std::move(diagnostics));
}

void Workspace::open(const std::string &uri, std::string text, int64_t version) {
  focus = pathOfUri(uri);
  const auto [entry, isNew] = documents.try_emplace(focus);
  entry->second = {.uri = uri,
                   .text = std::make_shared<const std::string>(std::move(text)),
                   .version = version,
                   .includer = entry->second.includer};
  // A client need not report changes on the disk, so opening a file is a time to look again.
  if (isNew)
    forgetIncludes();
  invalidate(focus);
}

void Workspace::change(const std::string &path, const json::Array &changes, int64_t version) {
  const auto entry = documents.find(path);
  if (entry == documents.end())
    throw RequestError(ErrorCode::InvalidParams, fmt::format("'{}' is not open", path));
  std::string text = *entry->second.text;
  for (const json::Value &item : changes)
    applyChange(item, text);
  open(std::string(entry->second.uri), std::move(text), version);
}

void Workspace::close(const std::string &path) {
  const std::string uri = uriOf(path);
  if (documents.erase(path) == 0)
    return;
  if (!isProjectFile(path))
    client.notify("textDocument/publishDiagnostics", json::Object{{"uri", uri}, {"diagnostics", json::Array()}});
  invalidate(path);
}

void Workspace::changedOnDisk(const std::string &path) {
  if (!documents.contains(path))
    invalidate(path);
}

void Workspace::addFolder(const std::string &path) {
  folders.insert(path);
  invalidateAll();
}

void Workspace::removeFolder(const std::string &path) {
  folders.erase(path);
  invalidateAll();
}

void Workspace::setClientSettings(const json::Value &settings) {
  configuration->setClientSettings(settings, folders.empty() ? "" : *folders.begin());
  invalidateAll();
}

/// `path` may be a directory, since a client reports only that when it is moved or deleted.
void Workspace::invalidate(const std::string &path) {
  const std::string inside = path + '/';
  for (auto &[name, document] : documents) {
    const auto next = document.dependencies.lower_bound(inside);
    if (document.dependencies.contains(path) || (next != document.dependencies.end() && next->starts_with(inside))) {
      document.snapshot = nullptr;
      document.isPublished = false;
    }
  }
  if (includeGraph && (isProjectFile(path) || includeGraph->isOutdatedBy(path, *files())))
    forgetIncludes();
  if (isProjectFile(path))
    configuration->readProjectFile(path, *files());
}

void Workspace::forgetIncludes() {
  includeGraph.reset();
  for (auto &[name, document] : documents)
    if (document.needsIncluder) {
      document.snapshot = nullptr;
      document.isPublished = false;
    }
}

void Workspace::invalidateAll() {
  includeGraph.reset();
  for (auto &[name, document] : documents) {
    document.snapshot = nullptr;
    document.isPublished = false;
  }
}

std::shared_ptr<const Snapshot> Workspace::publishNext() {
  const auto isDue = [](const auto &entry) { return !entry.second.isPublished && !isProjectFile(entry.first); };
  auto entry = documents.find(focus);
  if (entry == documents.end() || !isDue(*entry))
    entry = std::ranges::find_if(documents, isDue);
  if (entry == documents.end())
    return nullptr;
  entry->second.isPublished = true;
  std::shared_ptr<const Snapshot> current = snapshot(entry->first);
  publish(entry->second, {});
  return current;
}

void Workspace::publish(const Document &document, json::Array more) {
  const Snapshot &current = *document.snapshot;
  json::Array all;
  for (json::Value &diagnostic : convertDiagnostics(current.diagnostics, current.sources, current.file))
    addOnce(std::move(diagnostic), all);
  for (json::Value &diagnostic : more)
    addOnce(std::move(diagnostic), all);
  client.notify("textDocument/publishDiagnostics",
                json::Object{{"uri", document.uri}, {"version", document.version}, {"diagnostics", std::move(all)}});
}

} // namespace facet::lsp
