#include "tools/facet-lsp/target/background_compiler.h"

#include "tools/facet-lsp/handlers.h"
#include "tools/facet-lsp/server/diagnostics.h"

#include <llvm/ADT/STLExtras.h>

#include <set>
#include <tuple>

namespace facet::lsp {
namespace {

constexpr std::chrono::milliseconds typingPause{250};

/// Tells a fault from others across compiles, whose file ids differ.
using FaultKey = std::tuple<std::string_view, uint32_t, unsigned, Severity, std::string_view>;

FaultKey keyOf(const Diagnostic &diagnostic, const SourceManager &sources) {
  const SourceRange range = diagnostic.range;
  return {range.isValid() ? sources.path(range.file) : "", range.begin, diagnostic.code, diagnostic.severity,
          diagnostic.message};
}

/// Returns what the builds found and the front end did not, each fault once, with a note that names its target.
json::Array newDiagnostics(const Snapshot &snapshot, const std::vector<Build> &builds, const Workspace &workspace) {
  std::set<FaultKey> seen;
  for (const Diagnostic &diagnostic : snapshot.diagnostics.all())
    seen.insert(keyOf(diagnostic, snapshot.sources));

  json::Array all;
  for (const Build &build : builds) {
    const Target &target = build.target;
    Diagnostics fresh;
    for (const Diagnostic &diagnostic : build.diagnostics.all()) {
      const SourceRange range = diagnostic.range.isValid() ? diagnostic.range : target.place;
      const bool isInIncluder = snapshot.isHeader() && !placeInFile(range, build.sources, build.file).isValid();
      if (isInIncluder || !seen.insert(keyOf(diagnostic, build.sources)).second)
        continue;
      Diagnostic &copy = fresh.report(diagnostic.severity, {diagnostic.code, {}}, range, diagnostic.message);
      copy.notes = diagnostic.notes;
      copy.note(target.place, "when compiling '{}' for {}", target.variant.entry, target.variant.profile);
    }
    for (json::Value &converted : workspace.convertDiagnostics(fresh, build.sources, build.file))
      all.push_back(std::move(converted));
  }
  return all;
}

} // namespace

BackgroundCompiler::BackgroundCompiler(Workspace &workspace, Client &client)
    : workspace(workspace), client(client), worker([this] { work(); }) {}

BackgroundCompiler::~BackgroundCompiler() {
  {
    const std::lock_guard lock(mutex);
    isStopping = true;
  }
  changed.notify_one();
  worker.join();
}

void BackgroundCompiler::schedule(std::shared_ptr<const Snapshot> snapshot) {
  Job job{.number = ++jobCount,
          .due = std::chrono::steady_clock::now() + typingPause,
          .path = snapshot->path,
          .programPath = snapshot->programPath(),
          .programText = std::string(snapshot->sources.text(programFile)),
          .settings = snapshot->settings,
          .files = snapshot->files};
  Document &document = documents[job.path];
  document.snapshot = std::move(snapshot);
  document.scheduledJob = job.number;

  const std::lock_guard lock(mutex);
  std::erase_if(queue, [&](const Job &queued) { return queued.path == job.path; });
  queue.push_back(std::move(job));
  changed.notify_one();
}

void BackgroundCompiler::forget(const std::string &path) {
  documents.erase(path);
  const std::lock_guard lock(mutex);
  std::erase_if(queue, [&](const Job &queued) { return queued.path == path; });
}

const Build *BackgroundCompiler::latestBuild(const Snapshot &snapshot, const Target &target) const {
  if (const auto document = documents.find(snapshot.path); document != documents.end())
    for (const Build &build : document->second.builds)
      if (build.target.matches(target))
        return &build;
  return nullptr;
}

const Build *BackgroundCompiler::currentBuild(const Snapshot &snapshot, const Target &target) const {
  const auto found = documents.find(snapshot.path);
  if (found == documents.end())
    return nullptr;
  const Document &document = found->second;
  const bool isCurrent = document.snapshot.get() == &snapshot && document.builtJob == document.scheduledJob;
  return isCurrent ? latestBuild(snapshot, target) : nullptr;
}

void BackgroundCompiler::work() {
  while (std::optional<Job> job = takeJob()) {
    try {
      run(std::move(*job));
    } catch (const std::exception &error) {
      client.post([this, text = fmt::format("the background compile failed: {}", error.what())] {
        constexpr int errorType = 1;
        client.notify("window/logMessage", json::Object{{"type", errorType}, {"message", jsonText(text)}});
      });
    }
  }
}

std::optional<BackgroundCompiler::Job> BackgroundCompiler::takeJob() {
  std::unique_lock lock(mutex);
  while (!isStopping) {
    if (queue.empty()) {
      changed.wait(lock);
    } else if (const auto due = queue.front().due; std::chrono::steady_clock::now() < due) {
      changed.wait_until(lock, due);
    } else {
      Job job = std::move(queue.front());
      queue.erase(queue.begin());
      return job;
    }
  }
  return std::nullopt;
}

void BackgroundCompiler::run(Job job) {
  const auto snapshot =
      analyzeDocument(job.programPath, std::move(job.programText), std::move(job.settings), std::move(job.files));
  if (job.path != job.programPath && !viewAsHeader(*snapshot, job.path))
    return;
  const auto builds = std::make_shared<std::vector<Build>>();
  for (const Target &target : findTargets(*snapshot)) {
    if (isSuperseded(job.path))
      return;
    builds->push_back(buildTarget(*snapshot, target));
  }
  client.post([this, path = job.path, number = job.number, builds] { accept(path, number, std::move(*builds)); });
}

bool BackgroundCompiler::isSuperseded(const std::string &path) {
  const std::lock_guard lock(mutex);
  return isStopping || llvm::any_of(queue, [&](const Job &queued) { return queued.path == path; });
}

void BackgroundCompiler::accept(const std::string &path, uint64_t job, std::vector<Build> builds) {
  const auto found = documents.find(path);
  // An edit may have come that has not been analyzed, and so not scheduled, yet.
  if (found == documents.end() || found->second.scheduledJob != job ||
      found->second.snapshot != workspace.snapshot(path))
    return;
  Document &document = found->second;
  document.builtJob = job;
  document.builds = std::move(builds);
  if (json::Array more = newDiagnostics(*document.snapshot, document.builds, workspace); !more.empty())
    workspace.setTargetDiagnostics(*document.snapshot, std::move(more));
  for (const std::string_view feature : {"codeLens", "inlayHint"})
    if (client.supports(fmt::format("workspace.{}.refreshSupport", feature)))
      client.request(fmt::format("workspace/{}/refresh", feature), nullptr);
}

std::shared_ptr<BackgroundCompiler> makeBackgroundCompiler(Workspace &workspace, Client &client) {
  return std::make_shared<BackgroundCompiler>(workspace, client);
}

void documentAnalyzed(BackgroundCompiler &compiler, std::shared_ptr<const Snapshot> snapshot) {
  compiler.schedule(std::move(snapshot));
}

void documentClosed(BackgroundCompiler &compiler, const std::string &path) { compiler.forget(path); }

} // namespace facet::lsp
