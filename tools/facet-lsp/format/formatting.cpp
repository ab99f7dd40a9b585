// Formatting, which changes only the space between tokens, and none of it in a directive.
#include "frontend/preprocess/lexer.h"
#include "tools/facet-lsp/format/disguise.h"
#include "tools/facet-lsp/handlers.h"
#include "tools/facet-lsp/project/written_files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

#include <algorithm>
#include <utility>

namespace facet::lsp {
namespace {

using frontend::Token;
using frontend::TokenKind;

[[noreturn]] void refuse(const std::string &reason) {
  throw RequestError(ErrorCode::RequestFailed, "cannot format: " + reason);
}

bool hasStyleFile(const Snapshot &snapshot) {
  for (llvm::StringRef folder = snapshot.path; !(folder = llvm::sys::path::parent_path(folder)).empty();)
    for (const char *name : {"/.clang-format", "/_clang-format"})
      if (snapshot.files->read(folder.str() + name).bytes)
        return true;
  return false;
}

std::string styleFlag(const Request &request, const Snapshot &snapshot) {
  if (hasStyleFile(snapshot))
    return "--style=file";
  const json::Object &options = requireObject(request.params, "options");
  const int64_t width = std::clamp<int64_t>(options.getInteger("tabSize").value_or(4), 1, 16);
  return fmt::format("--style={{BasedOnStyle: LLVM, ColumnLimit: 100, IndentWidth: {0}, TabWidth: {0}, UseTab: {1}, "
                     "BreakStringLiterals: false, AllowShortFunctionsOnASingleLine: Empty}}",
                     width, options.getBoolean("insertSpaces").value_or(true) ? "Never" : "ForIndentation");
}

/// Cuts an edit of the space before or after a directive down to what lies outside its lines. Returns false if nothing
/// is left.
bool keepOutOf(const std::vector<SourceRange> &directives, Replacement &edit) {
  for (auto line = std::ranges::lower_bound(directives, edit.begin, {}, &SourceRange::end);
       line != directives.end() && line->begin <= edit.end; ++line) {
    const size_t first = edit.text.find('\n'), last = edit.text.rfind('\n');
    if (first == std::string::npos || (line->begin <= edit.begin && edit.end <= line->end))
      return false;
    if (line->begin <= edit.begin) {
      edit.begin = line->end;
      edit.text.erase(0, first);
    } else {
      edit.end = line->begin;
      edit.text.resize(last + 1);
    }
  }
  return true;
}

/// The space in a macro's arguments is a part of the string that `#` makes of them.
void keepQuotedArguments(const Snapshot &snapshot, std::vector<Replacement> &edits) {
  for (const Token &token : snapshot.unit->program.tokens)
    if (const SourceRange use = token.range;
        token.is(TokenKind::String) && use.expansion != 0 && use.file == snapshot.file)
      std::erase_if(edits, [&](const Replacement &edit) { return use.begin < edit.begin && edit.end < use.end; });
}

/// Where clang-format would join two tokens into a third, as it would the `<` and `>` before a `=`, they stay apart.
void keepTokensApart(std::string_view text, const FileTokens &written, std::vector<Replacement> &edits) {
  for (Replacement &edit : edits) {
    const auto next =
        std::ranges::lower_bound(written.tokens, edit.end, {}, [](const Token &each) { return each.range.begin; });
    if (!edit.text.empty() || next == written.tokens.begin() || next == written.tokens.end() ||
        next[-1].range.end != edit.begin || next->range.begin != edit.end)
      continue;
    // A number looks a few characters ahead to see whether a dot is its own.
    const std::string joined = std::string(next[-1].text).append(text.substr(edit.end, 4));
    frontend::SpellingStore spellings;
    if (frontend::Lexer(1, joined, spellings).next().text != next[-1].text)
      edit.text = " ";
  }
}

/// A style may ask for more than layout, and clang-format does not know every token of Cg.
void checkSameText(std::string_view before, const FileTokens &written, const std::vector<Replacement> &edits) {
  const auto overlaps = [](const Replacement &left, const Replacement &right) { return left.end > right.begin; };
  if (std::ranges::adjacent_find(edits, overlaps) == edits.end()) {
    const std::string after = applied(before, edits);
    const auto isSameLine = [&](SourceRange old, SourceRange fresh) {
      return before.substr(old.begin, old.end - old.begin) == after.substr(fresh.begin, fresh.end - fresh.begin);
    };
    if (std::ranges::equal(written.tokens, FileTokens(1, after).tokens, {}, &Token::text, &Token::text) &&
        std::ranges::equal(directiveLines(before), directiveLines(after), isSameLine))
      return;
  }
  refuse("clang-format would change more than the layout");
}

/// The same tokens may still expand to others, as `__LINE__` does.
void checkSameProgram(const Request &request, const Snapshot &snapshot, const std::vector<Replacement> &edits) {
  const ProjectExtent project = request.workspace.extent();
  WrittenFiles files(project);
  const WrittenFile *program = files.find(snapshot.programPath()), *document = files.find(snapshot.path);
  // The compiler drops the marks with which DOS ends a file, and so the edits may not fit its text.
  if (!program || !document || document->text != snapshot.text())
    return;
  const auto analyze = [&](const std::vector<Replacement> &own) {
    return files.analyze(*program, snapshot.programPath(), snapshot.settings,
                         [&](const WrittenFile &file) { return &file == document ? own : std::vector<Replacement>(); });
  };
  if (!std::ranges::equal(analyze({})->unit->program.tokens, analyze(edits)->unit->program.tokens, {}, &Token::text,
                          &Token::text))
    refuse("macros would expand to other text, as __LINE__ does on another line");
}

/// Returns `text` with the line ends of the client's buffer.
std::string withLineEnds(std::string_view text, const std::string *buffer) {
  const bool usesCrLf = buffer && buffer->find("\r\n") != std::string::npos;
  std::string result;
  for (const char byte : text)
    result.append(byte == '\n' && usesCrLf ? "\r" : "") += byte;
  return result;
}

json::Value format(const Request &request, const Snapshot &snapshot, SourceRange range) {
  const std::string_view text = snapshot.text();
  const std::string *buffer = request.workspace.textOf(snapshot.path);
  if (buffer && buffer->find("\\\r\r\n") != std::string::npos)
    refuse("a continued line ends in CR CR LF, which is one line end to the compiler and two to an editor");
  const FileTokens written(snapshot.file, text);
  const Disguise disguise(text, written);
  const uint32_t begin = disguise.fromOriginal(range.begin), end = std::max(begin, disguise.fromOriginal(range.end));
  if (begin == disguise.text.size())
    return json::Array();
  const std::vector<std::string> flags{styleFlag(request, snapshot), "--assume-filename=" + snapshot.path + ".cpp",
                                       "--sort-includes=false", fmt::format("--offset={}", begin),
                                       fmt::format("--length={}", end - begin)};
  std::vector<Replacement> edits =
      request.workspace.host().format(request.workspace.clangFormat(), flags, disguise.text);
  for (Replacement &edit : edits) {
    edit.begin = disguise.toOriginal(edit.begin);
    edit.end = disguise.toOriginal(edit.end);
    std::erase(edit.text, '\r');
  }
  const std::vector<SourceRange> directives = directiveLines(text);
  for (Replacement &edit : std::exchange(edits, {}))
    if (keepOutOf(directives, edit))
      edits.push_back(std::move(edit));
  keepTokensApart(text, written, edits);
  for (const Replacement &part : disguise.hidden)
    if (part.begin >= range.begin && part.end <= range.end)
      edits.push_back(part);
  std::ranges::stable_sort(edits, {}, [](const Replacement &edit) { return std::pair(edit.begin, edit.end); });
  keepQuotedArguments(snapshot, edits);
  checkSameText(text, written, edits);
  checkSameProgram(request, snapshot, edits);

  json::Array result;
  for (const Replacement &edit : edits)
    if (text.substr(edit.begin, edit.end - edit.begin) != edit.text)
      result.push_back(
          textEdit(snapshot.rangeOf({snapshot.file, edit.begin, edit.end}), withLineEnds(edit.text, buffer)));
  return result;
}

} // namespace

json::Value formatting(const Request &request) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  return format(request, *snapshot, {snapshot->file, 0, static_cast<uint32_t>(snapshot->text().size())});
}

json::Value rangeFormatting(const Request &request) {
  const std::shared_ptr<const Snapshot> snapshot = request.snapshot();
  return format(request, *snapshot, request.range(*snapshot));
}

} // namespace facet::lsp
