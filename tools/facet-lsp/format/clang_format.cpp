#include "tools/facet-lsp/format/clang_format.h"

#include "support/file_system.h"
#include "tools/facet-lsp/protocol.h"

#include <fmt/core.h>
#include <llvm/ADT/ScopeExit.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Program.h>

#include <algorithm>

namespace facet::lsp {
namespace {

constexpr unsigned secondsToWait = 20;

[[noreturn]] void fail(const std::string &reason) {
  throw RequestError(ErrorCode::RequestFailed, "cannot format: " + reason);
}

std::string findProgram(const std::string &configured) {
  const std::vector<std::string> names =
      configured.empty() ? std::vector<std::string>{"clang-format", "clang-format-19"} : std::vector{configured};
  for (const std::string &name : names)
    if (const llvm::ErrorOr<std::string> path = llvm::sys::findProgramByName(name))
      return *path;
  fail(fmt::format("'{}' is not installed", names.front()));
}

/// Returns the standard output. No shell is involved.
std::string run(const std::string &program, const std::vector<std::string> &flags, std::string_view text) {
  llvm::SmallString<128> directory;
  if (const std::error_code error = llvm::sys::fs::createUniqueDirectory("facet-lsp", directory))
    fail(error.message());
  const auto cleanUp = llvm::make_scope_exit([&] { static_cast<void>(llvm::sys::fs::remove_directories(directory)); });
  const std::string input = (directory + "/in").str(), output = (directory + "/out").str(),
                    errors = (directory + "/errors").str();
  if (const std::string error = writeFileAtomically(input, text); !error.empty())
    fail(error);

  std::vector<llvm::StringRef> arguments{program, "--output-replacements-xml"};
  llvm::append_range(arguments, flags);
  const std::optional<llvm::StringRef> redirects[] = {input, output, errors};
  std::string reason;
  const int status = llvm::sys::ExecuteAndWait(program, arguments, std::nullopt, redirects, secondsToWait, 0, &reason);
  const FileContents result = makeDiskFileSystem()->read(status == 0 ? output : errors);
  if (status != 0 || !result.bytes)
    fail(fmt::format("'{}' failed: {}{}", program, reason, result.bytes ? *result.bytes : result.error));
  return *result.bytes;
}

std::string unescape(llvm::StringRef xml) {
  constexpr std::pair<std::string_view, char> entities[] = {
      {"&#10;", '\n'}, {"&#13;", '\r'}, {"&lt;", '<'}, {"&amp;", '&'}};
  std::string text;
  while (!xml.empty()) {
    const auto *entity = std::ranges::find_if(entities, [&](const auto &row) { return xml.starts_with(row.first); });
    const bool isEntity = entity != std::end(entities);
    text += isEntity ? entity->second : xml.front();
    xml = xml.drop_front(isEntity ? entity->first.size() : 1);
  }
  return text;
}

/// Reads lines of the form `<replacement offset='4' length='1'>&#10;</replacement>`.
std::vector<Replacement> readReplacements(llvm::StringRef xml, size_t textSize) {
  std::vector<Replacement> replacements;
  while (!(xml = xml.split("<replacement offset='").second).empty()) {
    uint32_t offset = 0, length = 0;
    const bool isWellFormed = !xml.consumeInteger(10, offset) && xml.consume_front("' length='") &&
                              !xml.consumeInteger(10, length) && xml.consume_front("'>");
    if (!isWellFormed || size_t{offset} + length > textSize ||
        (!replacements.empty() && offset < replacements.back().end))
      fail("the output of clang-format is not understood");
    replacements.push_back({offset, offset + length, unescape(xml.split('<').first)});
  }
  return replacements;
}

} // namespace

std::vector<Replacement> runClangFormat(const std::string &program, const std::vector<std::string> &flags,
                                        std::string_view text) {
  return readReplacements(run(findProgram(program), flags, text), text.size());
}

} // namespace facet::lsp
