#include "tools/facet-lsp/workspace.h"

#include "frontend/preprocess/include_search.h"
#include "tools/facet-lsp/server/configuration.h"
#include "tools/facet-lsp/server/diagnostics.h"
#include "tools/facet-lsp/server/overlay.h"
#include "tools/facet-lsp/uri.h"

#include <llvm/Support/Path.h>

#include <algorithm>

namespace facet::lsp {
namespace {

/// Bounds the search of a folder that is huge, or whose links make a cycle.
constexpr size_t maxSearchedDirectories = 5000;

bool isCgFile(const std::string &name) {
  constexpr std::string_view extensions[] = {".cg", ".cgh", ".cginc", ".cgfx"};
  return llvm::is_contained(extensions, llvm::sys::path::extension(name).lower());
}

void findCgFiles(const std::string &folder, FileSystem &files, std::set<std::string> &found) {
  std::vector<std::string> directories{folder.ends_with('/') ? folder : folder + '/'};
  for (size_t next = 0; next < std::min(directories.size(), maxSearchedDirectories); ++next) {
    const std::string directory = directories[next];
    for (const std::string &name : files.list(directory)) {
      if (name.starts_with('.') || name == "node_modules/")
        continue;
      if (name.ends_with('/'))
        directories.push_back(directory + name);
      else if (isCgFile(name))
        found.insert(directory + name);
    }
  }
}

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

template <typename Documents> std::shared_ptr<OverlayFileSystem> overlayOf(const Documents &documents) {
  OverlayFileSystem::Buffers buffers;
  for (const auto &[path, document] : documents)
    buffers.emplace(frontend::normalizedPath(path), document.text);
  return std::make_shared<OverlayFileSystem>(std::move(buffers));
}

} // namespace

Workspace::Workspace(Client &client) : client(client), configuration(std::make_unique<Configuration>(*this, client)) {}

Workspace::~Workspace() = default;

std::shared_ptr<const Snapshot> Workspace::snapshot(const std::string &path) {
  const auto entry = documents.find(path);
  Document *document = entry == documents.end() ? nullptr : &entry->second;
  if (document && document->snapshot)
    return document->snapshot;

  const std::shared_ptr<OverlayFileSystem> overlay = overlayOf(documents);
  const FileContents contents = overlay->read(path);
  if (!contents.bytes)
    return nullptr;
  const std::shared_ptr<Snapshot> fresh =
      analyzeDocument(path, document ? *contents.bytes : decodeText(*contents.bytes),
                      configuration->settingsFor(path, folders, *overlay), overlay);
  if (document) {
    fresh->version = document->version;
    document->snapshot = fresh;
    document->dependencies = overlay->pathsRead();
  }
  return fresh;
}

std::vector<std::string> Workspace::openPaths() const {
  std::vector<std::string> paths;
  for (const auto &[path, document] : documents)
    if (!isProjectFile(path))
      paths.push_back(path);
  return paths;
}

std::vector<std::string> Workspace::projectPaths() const {
  const std::vector<std::string> opened = openPaths();
  std::set<std::string> paths(opened.begin(), opened.end());
  for (const std::string &folder : folders)
    findCgFiles(folder, *makeDiskFileSystem(), paths);
  return {paths.begin(), paths.end()};
}

std::shared_ptr<FileSystem> Workspace::files() const { return overlayOf(documents); }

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
  documents[focus] = {.uri = uri, .text = std::make_shared<const std::string>(std::move(text)), .version = version};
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
  if (isProjectFile(path))
    configuration->readProjectFile(path, *files());
}

void Workspace::invalidateAll() {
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
  json::Array all = convertDiagnostics(current.diagnostics, current.sources, current.file);
  for (json::Value &diagnostic : more)
    if (!llvm::is_contained(all, diagnostic))
      all.push_back(std::move(diagnostic));
  client.notify("textDocument/publishDiagnostics",
                json::Object{{"uri", document.uri}, {"version", document.version}, {"diagnostics", std::move(all)}});
}

} // namespace facet::lsp
