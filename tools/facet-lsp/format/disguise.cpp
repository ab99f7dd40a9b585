#include "tools/facet-lsp/format/disguise.h"

#include "frontend/preprocess/lexer.h"
#include "support/text.h"

#include <algorithm>

namespace facet::lsp {
namespace {

using frontend::Token;
using frontend::TokenKind;

/// Returns the last token of `: NAME` or `: register(c0)` that starts `tokens`.
const Token &endOfSemantic(std::span<const Token> tokens) {
  if (tokens.size() > 2 && tokens[1].isWord("register") && tokens[2].text == "(")
    for (const Token &token : tokens.first(std::min<size_t>(tokens.size(), 10)))
      if (token.text == ")")
        return token;
  return tokens[1];
}

/// Returns the `>` of the annotation `< type name = value; ... >` that starts `tokens`, if one does.
const Token *endOfAnnotation(std::span<const Token> tokens) {
  constexpr size_t maxTokens = 2000;
  if (tokens.size() < 4 || tokens[0].text != "<" || !tokens[1].is(TokenKind::Identifier) ||
      !tokens[2].is(TokenKind::Identifier) || tokens[3].text != "=")
    return nullptr;
  for (size_t at = 4; at < std::min(tokens.size(), maxTokens); ++at)
    if (tokens[at].text == ">" && tokens[at - 1].text == ";")
      return &tokens[at];
  return nullptr;
}

/// In the `asm { ... }` of an effect, a line end ends an instruction.
const Token *endOfAnnotationOrAssembly(std::span<const Token> tokens) {
  if (!equalsIgnoringCase(tokens[0].text, "asm") || !tokens[1].is(TokenKind::LeftBrace))
    return endOfAnnotation(tokens);
  const auto last = std::ranges::find(tokens, TokenKind::RightBrace, &Token::kind);
  return last == tokens.end() ? nullptr : &*last;
}

/// Returns the stretches to hide, each with the text that it should have.
std::vector<Replacement> findCgSyntax(std::string_view text, const FileTokens &written) {
  std::vector<Token> tokens;
  for (const WrittenToken &token : written.tokens)
    if (token.directive.empty())
      tokens.push_back(token);
  std::vector<Replacement> found;
  // The colons that a `?` or a label still expects.
  unsigned expected = 0;
  for (std::span<const Token> rest = tokens; rest.size() > 1; rest = rest.subspan(1)) {
    const Token &token = rest[0];
    const uint32_t begin = token.range.begin;
    if (!found.empty() && begin < found.back().end)
      continue;
    if (token.text == "?" || token.isWord("case") || token.isWord("default")) {
      ++expected;
    } else if (token.text == ";") {
      expected = 0;
    } else if (token.text == ":" && expected != 0) {
      --expected;
    } else if (token.text == ":" && rest[1].is(TokenKind::Identifier)) {
      const uint32_t name = rest[1].range.begin, end = endOfSemantic(rest).range.end;
      if (text.find_first_not_of(" \t\n", token.range.end) == name)
        found.push_back({begin, end, ": " + std::string(text.substr(name, end - name))});
    } else if (const Token *last = endOfAnnotationOrAssembly(rest)) {
      found.push_back({begin, last->range.end, std::string(text.substr(begin, last->range.end - begin))});
    }
  }
  return found;
}

/// Keeps every offset. clang-format leaves the lines of an `#if 0` alone, which may be prose.
std::string withBareDirectives(std::string_view text, const FileTokens &written) {
  std::string bare(text);
  const std::vector<SourceRange> lines = directiveLines(text);
  for (const std::span<const WrittenToken> directive : written.directives()) {
    const SourceRange line = *std::ranges::upper_bound(lines, directive[0].range.begin, {}, &SourceRange::end);
    const bool isOff = directive.size() == 2 && directive[1].text == "0";
    const std::string shown = '#' + std::string(directive[0].text) + (isOff ? " 0" : "");
    bare.replace(line.begin, line.end - line.begin, (shown + std::string(line.end - line.begin, ' ')), 0,
                 line.end - line.begin);
  }
  return bare;
}

} // namespace

Disguise::Disguise(std::string_view original, const FileTokens &written) : hidden(findCgSyntax(original, written)) {
  std::vector<Replacement> comments = hidden;
  uint32_t growth = 0;
  for (Replacement &comment : comments) {
    const size_t width = std::min(comment.text.size(), comment.text.find('\n'));
    comment.text = "/*" + std::string(std::max<size_t>(width, 5) - 4, '_') + "*/";
    growth += static_cast<uint32_t>(comment.text.size()) - (comment.end - comment.begin);
    ends.push_back(comment.end + growth);
  }
  text = applied(withBareDirectives(original, written), comments);
}

uint32_t Disguise::toOriginal(uint32_t offset) const {
  const auto before = static_cast<size_t>(std::ranges::upper_bound(ends, offset) - ends.begin());
  return before == 0 ? offset : hidden[before - 1].end + (offset - ends[before - 1]);
}

uint32_t Disguise::fromOriginal(uint32_t offset) const {
  const auto before =
      static_cast<size_t>(std::ranges::upper_bound(hidden, offset, {}, &Replacement::end) - hidden.begin());
  const uint32_t moved = before == 0 ? offset : ends[before - 1] + (offset - hidden[before - 1].end);
  return std::min(moved, static_cast<uint32_t>(text.size()));
}

std::vector<SourceRange> directiveLines(std::string_view text) {
  frontend::SpellingStore spellings;
  std::vector<SourceRange> lines;
  for (uint32_t begin = 0; begin < text.size();) {
    // Each lexer starts on a line of its own, and stops at the end of the last line that continues it.
    frontend::Lexer lexer(1, text.substr(begin), spellings);
    const bool isDirective = lexer.nextOnLine().is(TokenKind::Hash);
    if (isDirective && lexer.nextOnLine().isWord("include"))
      lexer.nextHeaderName();
    lexer.restOfLine();
    if (isDirective)
      lines.push_back({1, begin, begin + lexer.offset()});
    begin += lexer.offset() + 1;
  }
  return lines;
}

} // namespace facet::lsp
