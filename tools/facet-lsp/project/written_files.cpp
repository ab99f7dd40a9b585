#include "tools/facet-lsp/project/written_files.h"

#include "frontend/preprocess/include_search.h"

#include <fmt/core.h>

#include <utility>

namespace facet::lsp {
namespace {

class PatchedFileSystem final : public FileSystem {
public:
  PatchedFileSystem(WrittenFiles &files, FileSystem &folders, WrittenFiles::Patch patch)
      : files(files), folders(folders), patch(std::move(patch)) {}

  /// The byte-order mark keeps the text from being decoded in another way a second time.
  FileContents read(const std::string &path) override {
    const WrittenFile *file = files.find(path);
    if (!file)
      return {.error = std::string(notAFile)};
    return {std::make_shared<const std::string>("\xef\xbb\xbf" + applied(file->text, patch(*file)))};
  }

  std::vector<std::string> list(const std::string &directory) override { return folders.list(directory); }

private:
  WrittenFiles &files;
  FileSystem &folders;
  WrittenFiles::Patch patch;
};

} // namespace

WrittenFile::WrittenFile(std::string path, std::shared_ptr<const std::string> bytes)
    : path(std::move(path)), bytes(std::move(bytes)), text(decodeText(*this->bytes)), written(1, text),
      conditionals(written, this->path), lines(text) {}

std::string WrittenFile::describe(uint32_t offset) const {
  return fmt::format("line {} of {}", lines.positionOf(offset).line + 1, path);
}

const WrittenFile *WrittenFiles::find(const std::string &path) {
  const auto [entry, isNew] = byPath.try_emplace(path);
  const FileContents contents = isNew ? extent.files->read(path) : FileContents{};
  if (!contents.bytes)
    return entry->second;

  const std::string real = extent.host->realPath(path);
  WrittenFile *&file = byRealPath[real];
  if (!file) {
    // After a link, `..` does not lead back to where the link is.
    std::string name = frontend::normalizedPath(path);
    if (name != real && extent.host->realPath(name) != real)
      name = real;
    FileContents shown = contents;
    for (const std::string &open : extent.openPaths)
      if (extent.host->realPath(open) == real)
        shown = extent.files->read(name = open);
    file = &files.emplace_back(std::move(name), shown.bytes);
  }
  if (*contents.bytes != *file->bytes && decodeText(*contents.bytes) != file->text)
    file->differingPath = path;
  return entry->second = file;
}

const WrittenFile *WrittenFiles::of(const Snapshot &snapshot, FileId file) {
  return isWritten(snapshot.sources, file) ? find(std::string(snapshot.sources.path(file))) : nullptr;
}

std::shared_ptr<const Snapshot> WrittenFiles::analyze(const WrittenFile &program, const std::string &path,
                                                      const Settings &settings, const Patch &patch) {
  const std::shared_ptr<Snapshot> snapshot =
      analyzeDocument(path, applied(program.text, patch(program)), settings,
                      std::make_shared<PatchedFileSystem>(*this, *extent.files, patch));
  if (!snapshot->hasTree())
    readIncomplete(*snapshot);
  return snapshot;
}

} // namespace facet::lsp
