#include "tools/facet-lsp/index/file_tokens.h"

#include "frontend/preprocess/lexer.h"

namespace facet::lsp {

using frontend::Token;
using frontend::TokenKind;

FileTokens::FileTokens(FileId file, std::string_view text) {
  frontend::Lexer lexer(file, text, spellings);
  lexer.collectComments(comments);
  for (Token token = lexer.next(); !token.is(TokenKind::End); token = lexer.next()) {
    if (!token.startsLine || !token.is(TokenKind::Hash)) {
      tokens.push_back({token});
      continue;
    }
    const Token name = lexer.nextOnLine();
    if (name.is(TokenKind::End))
      continue;
    tokens.push_back({token, name.text, true});
    tokens.push_back({name, name.text, true});
    if (std::optional<Token> header = name.text == "include" ? lexer.nextHeaderName() : std::nullopt) {
      header->kind = TokenKind::String;
      tokens.push_back({*header, name.text});
    }
    for (const Token &operand : lexer.restOfLine())
      tokens.push_back({operand, name.text});
  }
}

std::vector<std::span<const WrittenToken>> FileTokens::directives() const {
  std::vector<std::span<const WrittenToken>> lines;
  for (size_t at = 0; at < tokens.size();) {
    if (!tokens[at++].introducesDirective)
      continue;
    const size_t name = at++;
    while (at < tokens.size() && !tokens[at].directive.empty() && !tokens[at].introducesDirective)
      ++at;
    lines.emplace_back(&tokens[name], at - name);
  }
  return lines;
}

} // namespace facet::lsp
