#include "frontend/preprocess/expander.h"

#include "frontend/preprocess/codes.h"
#include "frontend/preprocess/define.h"
#include "frontend/preprocess/lexer.h"
#include "frontend/preprocess/quoted_path.h"

#include <utility>

namespace facet::frontend {
namespace {

/// What the record of one expansion counts against the limit, in tokens.
constexpr size_t expansionCost = 4;

bool isBuiltinMacro(const Token &name) { return name.text == "__LINE__" || name.text == "__FILE__"; }

void appendEscaped(std::string &out, std::string_view text) {
  for (const char c : text) {
    if (c == '"' || c == '\\')
      out += '\\';
    out += c;
  }
}

} // namespace

/// The tokens still to be read: the replacements in progress, innermost last, and then the source.
struct Expander::Input {
  struct Replacement {
    uint32_t macro;
    std::vector<Token> tokens;
    size_t next = 0;
  };
  llvm::function_ref<Token()> source;
  std::vector<Replacement> replacements;
  std::optional<Token> unread;
};

std::optional<uint32_t> Expander::find(std::string_view name) const {
  const auto found = inForce.find(name);
  return found == inForce.end() ? std::nullopt : std::optional(found->second);
}

void Expander::recordUse(const Token &name, uint32_t macro) {
  if (name.range.expansion == 0)
    result.macroUses.push_back({name.range, macro});
}

void Expander::define(Macro macro) {
  if (const auto earlier = find(macro.name.text); earlier && !isSameDefinition(result.macros[*earlier], macro))
    diagnostics.warning(codes::macroRedefined, macro.name.range, "macro '{}' is redefined", macro.name.text)
        .note(result.macros[*earlier].name.range, "this was its definition; '#undef {}' ends it", macro.name.text);
  inForce[macro.name.text] = static_cast<uint32_t>(result.macros.size());
  result.macros.push_back(std::move(macro));
  isActive.push_back(false);
}

void Expander::undefine(const Token &name) {
  if (isDefined(name))
    inForce.erase(name.text);
}

bool Expander::isDefined(const Token &name) {
  const auto macro = find(name.text);
  if (macro)
    recordUse(name, *macro);
  return macro || isBuiltinMacro(name);
}

void Expander::spend(size_t tokens, SourceRange use) {
  spent += tokens;
  if (spent <= maxExpandedTokens || std::exchange(exhausted, true))
    return;
  use.expansion = 0;
  diagnostics.error(codes::expansionLimit, use, "macros expand to more than the limit of {} tokens", maxExpandedTokens);
}

Token Expander::read(Input &input) {
  if (exhausted)
    return {};
  if (input.unread) {
    const Token token = *input.unread;
    input.unread.reset();
    return token;
  }
  while (!input.replacements.empty()) {
    Input::Replacement &innermost = input.replacements.back();
    if (innermost.next < innermost.tokens.size()) {
      Token token = innermost.tokens[innermost.next++];
      if (const auto macro = token.is(TokenKind::Identifier) ? find(token.text) : std::nullopt)
        token.isFinal |= isActive[*macro];
      return token;
    }
    isActive[innermost.macro] = false;
    input.replacements.pop_back();
  }
  return input.source();
}

void Expander::expand(llvm::function_ref<Token()> source, std::vector<Token> &out) {
  Input input{source};
  bool spaceIsOwed = false;
  for (Token token = read(input); !token.is(TokenKind::End); token = read(input)) {
    token.followsSpace |= std::exchange(spaceIsOwed, false);
    if (token.is(TokenKind::Identifier) && !token.isFinal && replace(token, input)) {
      spaceIsOwed = token.followsSpace;
      continue;
    }
    if (out.size() == maxProgramTokens) {
      token.range.expansion = 0;
      diagnostics.error(codes::programTooLong, token.range, "the program is longer than the limit of {} tokens",
                        maxProgramTokens);
      exhausted = true;
    }
    out.push_back(token);
  }
}

std::vector<Token> Expander::expand(std::span<const Token> tokens) {
  std::vector<Token> out;
  out.reserve(tokens.size());
  size_t next = 0;
  expand([&] { return next < tokens.size() ? tokens[next++] : Token{}; }, out);
  return out;
}

std::vector<Token> Expander::expandCondition(std::span<const Token> tokens) {
  inCondition = true;
  std::vector<Token> out = expand(tokens);
  inCondition = false;
  return out;
}

/// Returns whether `name` was a macro's use, whose replacement is now next in `input`.
bool Expander::replace(Token &name, Input &input) {
  const auto index = find(name.text);
  if (!index) {
    replaceBuiltin(name, input);
    return false;
  }
  if (isActive[*index]) {
    name.isFinal = true;
    return false;
  }
  const Macro &macro = result.macros[*index];
  SourceRange use = name.range;
  std::optional<Arguments> arguments = Arguments{};
  if (macro.isFunctionLike) {
    if (const Token following = read(input); !following.is(TokenKind::LeftParen)) {
      input.unread = following;
      return false;
    }
    arguments = readArguments(macro, use, input);
  }
  recordUse(name, *index);
  if (!arguments)
    return false;
  spend(expansionCost + name.text.size() / sizeof(Token), use);
  use.expansion = sources.addExpansion({std::string(name.text), macro.name.range, name.range.expansion});
  std::vector<Token> tokens = substitute(macro, *arguments, use);
  if (!tokens.empty())
    tokens.front().followsSpace = false;
  input.replacements.push_back({*index, std::move(tokens)});
  isActive[*index] = true;
  return true;
}

void Expander::replaceBuiltin(Token &name, Input &input) {
  if (inCondition && name.text == "defined") {
    name.text = readDefinedOperand(name, input) ? "1" : "0";
    name.kind = TokenKind::Number;
  } else if (name.text == "__LINE__") {
    name.text = result.spellings.keep(std::to_string(sources.position(name.range).line));
    name.kind = TokenKind::Number;
  } else if (name.text == "__FILE__") {
    const std::string text = quotePath(sources.position(name.range).path);
    spend(text.size(), name.range);
    name.text = result.spellings.keep(text);
    name.kind = TokenKind::String;
  }
}

bool Expander::readDefinedOperand(const Token &keyword, Input &input) {
  Token name = read(input);
  const bool isParenthesized = name.is(TokenKind::LeftParen);
  if (isParenthesized)
    name = read(input);
  if (name.is(TokenKind::Identifier) && (!isParenthesized || read(input).is(TokenKind::RightParen)))
    return isDefined(name);
  diagnostics.error(codes::invalidCondition, keyword.range, "expected 'defined NAME' or 'defined(NAME)'");
  return false;
}

/// Reads from after the opening parenthesis, and extends `use` to the closing one.
std::optional<Expander::Arguments> Expander::readArguments(const Macro &macro, SourceRange &use, Input &input) {
  Arguments arguments(1);
  unsigned depth = 0;
  Token token = read(input);
  for (; !token.is(TokenKind::End) && (depth > 0 || !token.is(TokenKind::RightParen)); token = read(input)) {
    spend(1, use);
    if (token.is(TokenKind::LeftParen))
      ++depth;
    else if (token.is(TokenKind::RightParen))
      --depth;
    const bool takesRest = macro.isVariadic && arguments.size() == macro.parameters.size();
    if (token.is(TokenKind::Comma) && depth == 0 && !takesRest)
      arguments.emplace_back();
    else
      arguments.back().push_back(token);
  }
  if (token.is(TokenKind::End)) {
    if (!exhausted)
      diagnostics.error(codes::macroArguments, use, "the arguments of macro '{}' have no closing ')'", macro.name.text);
    result.isComplete = false;
    input.unread = token;
    return std::nullopt;
  }
  if (token.range.file == use.file)
    use.end = std::max(use.end, token.range.end);
  if (!checkArgumentCount(macro, use, arguments))
    return std::nullopt;
  return arguments;
}

bool Expander::checkArgumentCount(const Macro &macro, SourceRange use, Arguments &arguments) {
  const size_t wanted = macro.parameters.size();
  const size_t required = macro.isVariadic ? wanted - 1 : wanted;
  const size_t given = wanted == 0 && arguments.size() == 1 && arguments[0].empty() ? 0 : arguments.size();
  arguments.resize(wanted);
  if (given >= required && given <= wanted)
    return true;
  diagnostics
      .error(codes::macroArguments, use, "macro '{}' takes {}{} argument{}, not {}", macro.name.text,
             macro.isVariadic ? "at least " : "", required, required == 1 ? "" : "s", given)
      .note(macro.name.range, "it is defined here");
  result.isComplete = false;
  return false;
}

std::vector<Token> Expander::substitute(const Macro &macro, const Arguments &arguments, SourceRange use) {
  std::vector<Token> out;
  if (nesting == maxPreprocessorNesting) {
    use.expansion = 0;
    diagnostics.error(codes::expansionLimit, use, "macro calls nest deeper than the limit of {}",
                      maxPreprocessorNesting);
    exhausted = true;
    return out;
  }
  ++nesting;
  const std::vector<Token> &body = macro.body;
  out.reserve(body.size());
  std::vector<std::optional<std::vector<Token>>> expanded(arguments.size());
  // Where the left operand of a `##` would begin. If nothing stands there, it was an empty argument.
  size_t operandBegin = 0;
  for (size_t i = 0; i < body.size() && !exhausted; ++i) {
    if (body[i].is(TokenKind::HashHash))
      continue;
    const bool pastesLeft = i > 0 && body[i - 1].is(TokenKind::HashHash);
    const bool pastesRight = i + 1 < body.size() && body[i + 1].is(TokenKind::HashHash);
    const bool followsSpace = body[i].followsSpace && !pastesLeft;
    Token own = body[i];
    own.range = use;
    std::span<const Token> piece(&own, 1);
    const auto parameter = parameterIndex(macro, own);
    if (own.is(TokenKind::Hash) && macro.isFunctionLike) {
      own = stringize(arguments[parameterIndex(macro, body[++i]).value_or(0)], use);
    } else if (parameter && (pastesLeft || pastesRight)) {
      piece = arguments[*parameter];
    } else if (parameter) {
      auto &argument = expanded[*parameter];
      piece = argument ? *argument : argument.emplace(expand(arguments[*parameter]));
    }
    spend(std::max<size_t>(piece.size(), 1), use);

    if (!pastesLeft)
      operandBegin = out.size();
    if (pastesLeft && out.size() > operandBegin) {
      // As in GNU C, `, ## __VA_ARGS__` loses its comma when there are no more arguments.
      const bool isRest = macro.isVariadic && parameter == arguments.size() - 1;
      if (piece.empty() && isRest && body[i - 2].is(TokenKind::Comma))
        out.pop_back();
      if (!piece.empty() && paste(out.back(), piece.front(), use)) {
        out.insert(out.end(), piece.begin() + 1, piece.end());
        continue;
      }
    }
    if (!piece.empty())
      out.insert(out.end(), piece.begin(), piece.end())->followsSpace = followsSpace;
  }
  --nesting;
  return out;
}

Token Expander::stringize(std::span<const Token> tokens, SourceRange use) {
  std::string text = "\"";
  for (const Token &token : tokens) {
    spend(token.text.size(), use);
    if (exhausted)
      break;
    if (token.followsSpace && text.size() > 1)
      text += ' ';
    if (token.is(TokenKind::String) || token.is(TokenKind::Character))
      appendEscaped(text, token.text);
    else
      text += token.text;
  }
  return {.kind = TokenKind::String, .range = use, .text = result.spellings.keep(text + '"')};
}

/// Tokens that do not form one stay side by side, as they do in cgc and fxc: shaders write `IN.##name`.
bool Expander::paste(Token &left, const Token &right, SourceRange use) {
  std::string text = std::string(left.text).append(right.text);
  spend(1 + text.size() / 8, use);
  const auto kind = kindOfSingleToken(text);
  if (kind)
    left = {
        .kind = *kind, .followsSpace = left.followsSpace, .range = use, .text = result.spellings.keep(std::move(text))};
  return kind.has_value();
}

} // namespace facet::frontend
