#include "microcode/text/tokens.h"

#include "microcode/codes.h"
#include "microcode/text/spelling.h"

#include <algorithm>
#include <bit>
#include <charconv>

namespace facet::microcode {
namespace {

constexpr unsigned mostFaults = 20;

bool isHexadecimal(const Token &number) { return number.text.starts_with("0x") || number.text.starts_with("0X"); }

std::optional<uint32_t> valueOfInteger(const Token &number) {
  std::string_view digits = number.text.substr(isHexadecimal(number) ? 2 : 0);
  uint32_t value = 0;
  auto [end, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, isHexadecimal(number) ? 16 : 10);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(value) : std::nullopt;
}

std::string describe(const Token &token) {
  if (token.kind == Token::Kind::End)
    return "the end of the file";
  if (token.kind == Token::Kind::EndOfLine)
    return "the end of the line";
  auto first = static_cast<unsigned char>(token.text[0]);
  return first < ' ' || first == 0x7f ? fmt::format("the byte {:#04x}", first) : fmt::format("'{}'", token.text);
}

} // namespace

TokenStream::TokenStream(std::vector<Token> tokens, Diagnostics &diagnostics, Severity driverRules)
    : tokens(std::move(tokens)), diagnostics(diagnostics), driverRules(driverRules) {}

const Token &TokenStream::peek(size_t ahead) const {
  return failed ? tokens.back() : tokens[std::min(position + ahead, tokens.size() - 1)];
}

const Token &TokenStream::take() {
  const Token &token = peek();
  if (token.kind != Token::Kind::End)
    ++position;
  return token;
}

bool TokenStream::accept(std::string_view text) {
  if (!at(text))
    return false;
  take();
  return true;
}

void TokenStream::expect(std::string_view text) {
  if (!accept(text))
    expected(fmt::format("'{}'", text));
}

const Token &TokenStream::word(std::string_view what) {
  if (peek().kind != Token::Kind::Word)
    expected(what);
  return take();
}

unsigned TokenStream::integer(std::string_view what) {
  if (peek().kind != Token::Kind::Integer)
    expected(what);
  const Token &number = take();
  auto value = valueOfInteger(number);
  if (value && *value <= largestIndex)
    return *value;
  fail(codes::badNumber, number.range, "{} is too large for {}", number.text, what);
  return 0;
}

bool TokenStream::sign() { return !accept("+") && accept("-"); }

uint32_t TokenStream::literal(DataType type) {
  bool negative = sign();
  if (!peek().isNumber())
    expected("a number");
  const Token &number = take();
  if (failed)
    return 0;
  if (type != DataType::Float)
    return integerBits(number, negative, type);

  std::string_view text = number.text;
  float value = isHexadecimal(number)
                    ? static_cast<float>(integerBits(number, false, DataType::Unsigned))
                    : parseFloat(text.substr(0, text.size() - (text.ends_with('f') ? 1 : 0))).value_or(0);
  return std::bit_cast<uint32_t>(negative ? -value : value);
}

uint32_t TokenStream::integerBits(const Token &number, bool negative, DataType type) {
  if (number.kind == Token::Kind::Float)
    fail(codes::badNumber, number.range, "expected an integer, found {}", number.text);
  auto value = valueOfInteger(number);
  uint32_t most = 0xffffffff;
  if (negative)
    most = type == DataType::Signed ? 0x80000000 : 0;
  else if (type == DataType::Signed && !isHexadecimal(number))
    most = 0x7fffffff;
  if (value && *value <= most)
    return negative ? 0 - *value : *value;
  fail(codes::badNumber, number.range, "{}{} does not fit in {} 32-bit integer", negative ? "-" : "", number.text,
       type == DataType::Signed ? "a signed" : "an unsigned");
  return 0;
}

void TokenStream::expected(std::string_view what) {
  fail(codes::syntax, peek().range, "expected {}, found {}", what, describe(peek()));
}

void TokenStream::report(DiagnosticCode code, SourceRange range, std::string message) {
  if (failed)
    return;
  failed = true;
  ++faults;
  diagnostics.report(Severity::Error, code, range, std::move(message));
}

void TokenStream::tolerate(SourceRange range, std::string message) {
  if (driverRules == Severity::Error)
    report(codes::liberty, range, std::move(message));
  else if (!failed)
    diagnostics.warning(codes::liberty, range, "{}{}", codes::driverWarning, message);
}

SourceRange TokenStream::since(SourceRange first) const {
  return position == 0 || tokens[position - 1].range.end < first.end ? first : join(first, tokens[position - 1].range);
}

void TokenStream::endStatement(std::string_view terminator) {
  if (failed) {
    failed = false;
    while (!atEnd() && (position == statementStart || tokens[position - 1].text != terminator))
      ++position;
  }
  statementStart = position;
}

bool TokenStream::atEnd() const { return peek().kind == Token::Kind::End || faults >= mostFaults; }

} // namespace facet::microcode
