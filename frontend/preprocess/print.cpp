// Writes preprocessed tokens as text.
#include "frontend/preprocess/lexer.h"
#include "frontend/preprocess/preprocess.h"
#include "frontend/preprocess/quoted_path.h"

#include <algorithm>

namespace facet::frontend {
namespace {

/// A longer run of empty lines is written as a `#line`.
constexpr unsigned maxEmptyLines = 8;

/// Says whether `left` would read as another token with `right` directly after it.
bool wouldMerge(const Token &left, const Token &right) {
  if (left.is(TokenKind::Dot) && right.is(TokenKind::Dot))
    return true;
  const std::string text = std::string(left.text).append(right.text);
  SpellingStore spellings;
  return Lexer(0, text, spellings).nextOnLine().text != left.text ||
         (left.is(TokenKind::Number) && right.is(TokenKind::Dot) && left.range.end != right.range.begin);
}

class Printer {
public:
  Printer(const SourceManager &sources, LineMarkers markers) : sources(sources), markers(markers) {}

  void token(const Token &token) {
    // A macro's replacement stays on the line of its name.
    const bool isBehind = token.range.file == furthest.file && token.range.begin < furthest.end;
    if (!isBehind) {
      if (token.startsLine || token.followsSpace || token.range.file != furthest.file || atLineStart())
        moveTo(token.range);
      furthest = token.range;
    }
    if (!atLineStart() && out.back() != ' ' && out.back() != '\t' && (token.followsSpace || wouldMerge(last, token)))
      out += ' ';
    out += token.text;
    last = token;
  }

  void comment(const Comment &comment) {
    moveTo(comment.range);
    if (!atLineStart() && out.back() != ' ' && out.back() != '\t')
      out += ' ';
    const std::string_view text = sources.text(comment.range);
    out += text;
    line += static_cast<unsigned>(std::ranges::count(text, '\n'));
    if (!text.starts_with("/*"))
      endLine();
  }

  void pragma(const Pragma &pragma) {
    endLine();
    moveTo(pragma.range);
    out += "#pragma";
    for (const Token &token : pragma.tokens)
      out.append(token.followsSpace ? " " : "").append(token.text);
    endLine();
  }

  std::string finish() {
    endLine();
    return std::move(out);
  }

private:
  bool atLineStart() const { return out.empty() || out.back() == '\n'; }

  void endLine() {
    if (atLineStart())
      return;
    out += '\n';
    ++line;
  }

  void writeMarker(const Position &position) {
    out += fmt::format("#line {} {}\n", position.line, quotePath(position.path));
  }

  /// Starts the line on which `range` begins, with its indentation, unless it is the current one.
  void moveTo(SourceRange range) {
    const SourceRange sourceLine = sources.lineOf(range);
    if (!atLineStart() && sourceLine.file == currentLine.file && sourceLine.begin == currentLine.begin)
      return;
    currentLine = sourceLine;
    const Position position = sources.position(sourceLine);
    endLine();
    if (markers == LineMarkers::Write) {
      if (position.path == path && position.line >= line && position.line - line <= maxEmptyLines)
        out.append(position.line - line, '\n');
      else
        writeMarker(position);
    }
    path = position.path;
    line = position.line;
    const std::string_view text = sources.text(sourceLine);
    out += text.substr(0, text.find_first_not_of(" \t"));
  }

  const SourceManager &sources;
  LineMarkers markers;
  std::string out;
  /// Where a reader of `out` believes itself to be.
  std::string_view path;
  unsigned line = 0;
  SourceRange currentLine;
  SourceRange furthest;
  Token last;
};

} // namespace

std::string printPreprocessed(const Preprocessed &program, const SourceManager &sources, LineMarkers markers) {
  Printer printer(sources, markers);
  auto pragma = program.pragmas.begin();
  auto comment = program.comments.begin();
  for (size_t position = 0; position < program.tokens.size(); ++position) {
    for (; pragma != program.pragmas.end() && pragma->position == position; ++pragma)
      printer.pragma(*pragma);
    for (; comment != program.comments.end() && comment->position == position; ++comment)
      printer.comment(*comment);
    if (!program.tokens[position].is(TokenKind::End))
      printer.token(program.tokens[position]);
  }
  return printer.finish();
}

} // namespace facet::frontend
