#include "microcode/text/tokens.h"
#include "support/text.h"

#include <algorithm>

namespace facet::microcode {
namespace {

bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }
bool isWordLetter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_' || letter == '$' ||
         isDigit(letter);
}

class Lexer {
public:
  Lexer(std::string_view text, FileId file, size_t begin, Dialect dialect)
      : text(text), file(file), next(begin), dialect(dialect) {}

  LexedListing run() && {
    while (next < text.size()) {
      if (text[next] == '\n')
        endLine();
      else if (std::string_view(" \t\r\f\v").find(text[next]) != std::string_view::npos)
        ++next;
      else if (!skipComment())
        addToken();
    }
    // The end is shown on the last line that has any text.
    size_t end = text.find_last_not_of(" \t\r\n") + 1;
    listing.tokens.push_back({Token::Kind::End, {}, rangeOf(end, end)});
    return std::move(listing);
  }

private:
  bool isDirect3D() const { return dialect == Dialect::Direct3D9 || dialect == Dialect::Direct3D10; }
  char at(size_t ahead = 0) const { return next + ahead < text.size() ? text[next + ahead] : '\0'; }
  bool startsWith(std::string_view prefix) const { return text.substr(next).starts_with(prefix); }
  SourceRange rangeOf(size_t begin, size_t end) const {
    return {file, static_cast<uint32_t>(begin), static_cast<uint32_t>(end)};
  }
  void skipWhile(bool (*matches)(char)) {
    while (matches(at()))
      ++next;
  }

  void endLine() {
    if (isDirect3D() || dialect == Dialect::NvPixel)
      listing.tokens.push_back({Token::Kind::EndOfLine, "\n", rangeOf(next, next)});
    lineHasToken = false;
    ++next;
  }

  /// Returns the length of what begins a line comment here, or zero.
  size_t commentMarker() const {
    bool slashes = startsWith("//");
    if (isDirect3D())
      return slashes ? 2 : size_t{at() == ';'};
    // WO 02/103633 also has a semicolon after an instruction, and writes a texture unit as #3.
    if (dialect == Dialect::NvPixel)
      return slashes ? 2 : size_t{lineHasToken ? at() == '#' && !isDigit(at(1)) : at() == '#' || at() == ';'};
    if (dialect == Dialect::Combiners && slashes)
      return startsWith("// var ") ? 3 : 2;
    return size_t{at() == '#'};
  }

  bool skipComment() {
    bool hasBlocks = isDirect3D() || dialect == Dialect::Combiners;
    if (hasBlocks && !unclosedComment && startsWith("/*")) {
      size_t close = text.find("*/", next + 2);
      unclosedComment = close == std::string_view::npos;
      next = unclosedComment ? next : close + 2;
      return !unclosedComment;
    }
    size_t marker = commentMarker();
    if (marker == 0)
      return false;
    // In the ARB and NV grammars a carriage return ends a comment too.
    bool endsAtReturn = dialect == Dialect::Arb || dialect == Dialect::Nv;
    size_t end = std::min(text.find_first_of(endsAtReturn ? "\r\n" : "\n", next), text.size());
    if (!lineHasToken)
      listing.comments.push_back({text.substr(next + marker, end - next - marker), rangeOf(next, end)});
    next = end;
    return true;
  }

  void addToken() {
    size_t begin = next;
    if (dialect == Dialect::NvPixel && at() == ';') {
      listing.tokens.push_back({Token::Kind::EndOfLine, "\n", rangeOf(begin, ++next)});
      return;
    }
    Token::Kind kind = scanToken();
    listing.tokens.push_back({kind, text.substr(begin, next - begin), rangeOf(begin, next)});
    lineHasToken = true;
  }

  Token::Kind scanToken() {
    if (isDigit(at()) || (at() == '.' && isDigit(at(1))))
      return scanNumber();
    if (isWordLetter(at())) {
      skipWhile(isWordLetter);
      return Token::Kind::Word;
    }
    next += startsWith("..") || startsWith("/*") ? 2U : 1U;
    skipWhile(isContinuationByte);
    return Token::Kind::Punctuation;
  }

  Token::Kind scanNumber() {
    for (std::string_view special : {"0x", "0X", "1.#INF", "1.#QNAN", "1.#IND"}) {
      if (!startsWith(special))
        continue;
      next += special.size();
      skipWhile(isWordLetter);
      return special[0] == '0' ? Token::Kind::Integer : Token::Kind::Float;
    }
    skipWhile(isDigit);
    size_t digitsEnd = next;
    if (at() == '.' && at(1) != '.') {
      ++next;
      skipWhile(isDigit);
    }
    size_t signs = at(1) == '+' || at(1) == '-' ? 1 : 0;
    if ((at() == 'e' || at() == 'E') && isDigit(at(1 + signs))) {
      next += 1 + signs;
      skipWhile(isDigit);
    }
    if (isDirect3D() && at() == 'f')
      ++next;
    if (next != digitsEnd)
      return Token::Kind::Float;
    // Texture targets such as 2D begin with a digit.
    skipWhile(isWordLetter);
    return next == digitsEnd ? Token::Kind::Integer : Token::Kind::Word;
  }

  std::string_view text;
  FileId file;
  size_t next;
  Dialect dialect;
  bool lineHasToken = false;
  bool unclosedComment = false;
  LexedListing listing;
};

} // namespace

LexedListing lex(std::string_view text, FileId file, size_t begin, Dialect dialect) {
  return Lexer(text, file, begin, dialect).run();
}

} // namespace facet::microcode
