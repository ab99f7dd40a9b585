// The tokens of a listing, and the means by which a parser reads them and reports faults.
#pragma once

#include "microcode/text/comments.h"

namespace facet::microcode {

/// No register, size or label in a listing is larger, so sums of a few of them cannot overflow.
inline constexpr unsigned largestIndex = 1U << 24;

struct Token {
  enum class Kind : uint8_t { Word, Integer, Float, Punctuation, EndOfLine, End };
  Kind kind = Kind::End;
  std::string_view text;
  SourceRange range;

  bool isNumber() const { return kind == Kind::Integer || kind == Kind::Float; }
};

struct LexedListing {
  /// The last is an End. Only Direct3D and the pixel machine, whose statements are lines, have EndOfLine.
  std::vector<Token> tokens;
  std::vector<Comment> comments;
};

/// Splits `text` from the offset `begin`. It cannot fail: a character that starts no other token is punctuation.
LexedListing lex(std::string_view text, FileId file, size_t begin, Dialect dialect);

/// Reports only the first fault of a statement. From then until `endStatement`, the stream seems to be at its end and
/// all that reads from it returns a harmless value, so a parser need not test after each step.
class TokenStream {
public:
  /// `driverRules` is the severity of what `tolerate` reports.
  TokenStream(std::vector<Token> tokens, Diagnostics &diagnostics, Severity driverRules = Severity::Warning);

  const Token &peek(size_t ahead = 0) const;
  const Token &take();
  bool at(std::string_view text) const { return peek().text == text; }
  bool accept(std::string_view text);
  void expect(std::string_view text);
  /// `what` completes the message "expected ...".
  const Token &word(std::string_view what);
  unsigned integer(std::string_view what);
  /// Reads an optional sign, and says whether it was a minus.
  bool sign();
  /// Reads a number with an optional sign, and returns its bits as `type`.
  uint32_t literal(DataType type);

  template <typename... Args>
  void fail(DiagnosticCode code, SourceRange range, fmt::format_string<Args...> format, Args &&...args) {
    report(code, range, fmt::format(format, std::forward<Args>(args)...));
  }
  /// Reports a spelling whose meaning is clear, but that a driver refuses.
  void tolerate(SourceRange range, std::string message);
  void expected(std::string_view what);
  bool ok() const { return !failed; }

  /// Returns the range from the start of `first` to the last token that was taken.
  SourceRange since(SourceRange first) const;
  /// After a fault, skips what is left of the statement.
  void endStatement(std::string_view terminator);
  /// Also true after so many faults that more would not help.
  bool atEnd() const;
  bool hadFaults() const { return faults != 0; }
  std::span<const Token> all() const { return tokens; }

private:
  void report(DiagnosticCode code, SourceRange range, std::string message);
  uint32_t integerBits(const Token &number, bool negative, DataType type);

  std::vector<Token> tokens;
  Diagnostics &diagnostics;
  Severity driverRules;
  size_t position = 0;
  size_t statementStart = 0;
  unsigned faults = 0;
  bool failed = false;
};

} // namespace facet::microcode
