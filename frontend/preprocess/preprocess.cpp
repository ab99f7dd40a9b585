#include "frontend/preprocess/preprocess.h"

#include "frontend/preprocess/codes.h"
#include "frontend/preprocess/condition.h"
#include "frontend/preprocess/define.h"
#include "frontend/preprocess/expander.h"
#include "frontend/preprocess/include_search.h"
#include "frontend/preprocess/lexer.h"
#include "frontend/preprocess/quoted_path.h"

#include <algorithm>
#include <llvm/ADT/StringRef.h>
#include <unordered_set>

namespace facet::frontend {
namespace {

/// An `#if` whose `#endif` has not been read.
struct Conditional {
  Token opening;
  /// Whether one of its groups was kept, so that all later ones are left out.
  bool isTaken = false;
  bool hasElse = false;
};

struct OpenFile {
  FileId id;
  Lexer lexer;
  std::vector<Conditional> conditionals;
};

bool opensConditional(const Token &name) { return name.text == "if" || name.text == "ifdef" || name.text == "ifndef"; }
bool endsGroup(const Token &name) { return name.text == "elif" || name.text == "else" || name.text == "endif"; }

std::string spell(std::span<const Token> tokens) {
  std::string text;
  for (const Token &token : tokens)
    text.append(token.followsSpace && !text.empty() ? " " : "").append(token.text);
  return text;
}

/// Reads the files and obeys their directives. The expander pulls the remaining tokens from it.
class Preprocessor {
public:
  Preprocessor(const PreprocessOptions &options, SourceManager &sources, FileSystem &fileSystem,
               Diagnostics &diagnostics)
      : options(options), sources(sources), fileSystem(fileSystem), diagnostics(diagnostics),
        expander(result, sources, diagnostics) {}

  Preprocessed run(FileId file) {
    const auto size = static_cast<uint32_t>(sources.text(file).size());
    result.tokens.reserve(std::min<size_t>(size / 3, maxProgramTokens));
    open(file);
    open(sources.addFile("<command line>", commandLineDefinitions(options)));
    expander.expand([this] { return nextToken(); }, result.tokens);
    result.isComplete &= !expander.isExhausted();
    result.tokens.push_back({.startsLine = true, .range = {file, size, size}});
    return std::move(result);
  }

private:
  Lexer &lexer() { return files.back().lexer; }

  void open(FileId file) {
    files.push_back({file, Lexer(file, sources.text(file), result.spellings)});
    if (options.keepComments)
      lexer().collectComments(newComments);
  }

  void close() {
    if (const SourceRange comment = lexer().unterminatedComment(); comment.isValid())
      diagnostics.error(codes::unterminatedComment, comment, "this comment has no closing '*/'");
    for (const Conditional &conditional : files.back().conditionals)
      diagnostics.error(codes::unbalancedConditional, conditional.opening.range, "this #{} has no #endif",
                        conditional.opening.text);
    files.pop_back();
  }

  Token nextToken() {
    while (!files.empty() && !expander.isExhausted()) {
      const Token token = lexer().next();
      for (const SourceRange comment : newComments)
        result.comments.push_back({result.tokens.size(), comment});
      newComments.clear();
      if (token.is(TokenKind::End)) {
        close();
      } else if (token.is(TokenKind::Hash) && token.startsLine) {
        directive(lexer().nextOnLine());
        newComments.clear();
      } else {
        return token;
      }
    }
    return {};
  }

  void directive(const Token &name) {
    if (name.is(TokenKind::End))
      return;
    if (name.text == "include")
      return include(name);
    std::vector<Token> line = lexer().restOfLine();
    if (opensConditional(name) || endsGroup(name))
      return conditional(name, std::move(line));
    if (name.text == "define")
      return define(name, line);
    if (name.text == "undef")
      return undefine(name, line);
    if (name.text == "pragma")
      return pragma(name, std::move(line));
    if (name.text == "line")
      return renumber(name, expander.expand(line));
    if (name.is(TokenKind::Number)) {
      // `# 12 "file"`, as other preprocessors write it.
      line.insert(line.begin(), name);
      return renumber(name, line);
    }
    if (name.text == "error")
      diagnostics.error(codes::errorDirective, name.range, "#error {}", spell(line));
    else if (name.text == "warning")
      diagnostics.warning(codes::warningDirective, name.range, "#warning {}", spell(line));
    else
      diagnostics.error(codes::unknownDirective, name.range, "unknown directive '#{}'", name.text);
  }

  bool startsWithMacroName(const Token &directive, std::span<const Token> line) {
    if (!line.empty() && line[0].is(TokenKind::Identifier) && line[0].text != "defined")
      return true;
    diagnostics.error(codes::malformedDirective, line.empty() ? directive.range : line[0].range,
                      "expected a macro's name after '#{}'", directive.text);
    return false;
  }

  void define(const Token &directive, std::span<const Token> line) {
    if (!startsWithMacroName(directive, line))
      return;
    if (std::optional<Macro> macro = parseMacro(line, diagnostics))
      expander.define(std::move(*macro));
  }

  void undefine(const Token &directive, std::span<const Token> line) {
    if (startsWithMacroName(directive, line))
      expander.undefine(line[0]);
  }

  void pragma(const Token &directive, std::vector<Token> line) {
    if (line.empty())
      return;
    if (line[0].isWord("once")) {
      includedOnce.insert(normalizedPath(sources.path(files.back().id)));
      return;
    }
    const SourceRange range = join(directive.range, line.back().range);
    result.pragmas.push_back({result.tokens.size(), range, std::move(line)});
  }

  void renumber(const Token &directive, std::span<const Token> line) {
    int32_t number = 0;
    if (line.empty() || llvm::StringRef(line[0].text).getAsInteger(10, number) ||
        (line.size() > 1 && !line[1].is(TokenKind::String))) {
      diagnostics.error(codes::malformedDirective, directive.range,
                        "expected '#line NUMBER' or '#line NUMBER \"FILE\"'");
      return;
    }
    std::string path =
        line.size() > 1 ? unquotePath(line[1].text) : std::string(sources.position(directive.range).path);
    const FileId file = files.back().id;
    if (const uint32_t nextLine = lexer().offset() + 1; nextLine <= sources.text(file).size())
      sources.renumber(file, nextLine, static_cast<unsigned>(number), std::move(path));
  }

  void conditional(Token name, std::vector<Token> line) {
    while (!entersGroup(name, line)) {
      name = skipGroup();
      if (name.is(TokenKind::End))
        return;
      line = lexer().restOfLine();
    }
  }

  /// Obeys one conditional directive, and says whether the lines after it are kept.
  bool entersGroup(const Token &name, std::span<const Token> line) {
    std::vector<Conditional> &conditionals = files.back().conditionals;
    if (opensConditional(name)) {
      conditionals.push_back({name});
    } else if (conditionals.empty()) {
      diagnostics.error(codes::unbalancedConditional, name.range, "this #{} has no #if", name.text);
      return true;
    } else if (name.text == "endif") {
      conditionals.pop_back();
      return true;
    }
    Conditional &innermost = conditionals.back();
    if (innermost.hasElse)
      diagnostics.error(codes::unbalancedConditional, name.range, "this #{} comes after the #else", name.text)
          .note(innermost.opening.range, "the conditional begins here");
    innermost.hasElse |= name.text == "else";
    if (innermost.isTaken)
      return false;
    innermost.isTaken = holds(name, line);
    return innermost.isTaken;
  }

  bool holds(const Token &name, std::span<const Token> line) {
    if (name.text == "else")
      return true;
    if (name.text == "ifdef" || name.text == "ifndef")
      return startsWithMacroName(name, line) && expander.isDefined(line[0]) == (name.text == "ifdef");
    const std::vector<Token> condition = expander.expandCondition(line);
    return !expander.isExhausted() && evaluateCondition(condition, name.range, diagnostics);
  }

  /// Passes over a group that is left out, and returns the name of the directive that ends it.
  Token skipGroup() {
    const uint32_t begin = lexer().offset() + 1;
    unsigned depth = 0;
    Token token = lexer().next();
    for (; !token.is(TokenKind::End); token = lexer().next()) {
      if (!token.startsLine || !token.is(TokenKind::Hash))
        continue;
      const Token name = lexer().nextOnLine();
      if (depth == 0 && endsGroup(name)) {
        markInactive(begin, token.range);
        return name;
      }
      if (opensConditional(name))
        ++depth;
      else if (name.text == "endif")
        --depth;
    }
    markInactive(begin, token.range);
    return token;
  }

  void markInactive(uint32_t begin, SourceRange next) {
    const auto end = static_cast<uint32_t>(sources.text(next.file).substr(0, next.begin).rfind('\n') + 1);
    if (begin < end)
      result.inactiveRegions.push_back({next.file, begin, end});
  }

  /// Returns the file's name with its quotes or angle brackets, as one token.
  std::optional<Token> readHeaderName(const Token &directive) {
    const std::optional<Token> written = lexer().nextHeaderName();
    const std::vector<Token> line = lexer().restOfLine();
    if (written)
      return written;
    const std::vector<Token> tokens = expander.expand(line);
    if (!tokens.empty() && tokens.front().is(TokenKind::String))
      return tokens.front();
    if (!tokens.empty() && tokens.front().is(TokenKind::Less) && tokens.back().is(TokenKind::Greater))
      return Token{.range = join(line.front().range, line.back().range), .text = result.spellings.keep(spell(tokens))};
    diagnostics.error(codes::malformedDirective, directive.range, "expected \"FILE\" or <FILE> after '#include'");
    result.includes.push_back({.range = directive.range});
    result.isComplete = false;
    return std::nullopt;
  }

  /// A quoted name is first looked for beside the open files, from the innermost out, and one in angle brackets last.
  std::vector<std::string> searchPath(const Token &header) const {
    std::vector<std::string> directories;
    for (auto file = files.rbegin(); file != files.rend(); ++file)
      if (std::string directory = directoryOf(sources.path(file->id)); std::ranges::count(directories, directory) == 0)
        directories.push_back(std::move(directory));
    directories.insert(header.text.front() == '"' ? directories.end() : directories.begin(),
                       options.includeDirectories.begin(), options.includeDirectories.end());
    return directories;
  }

  void include(const Token &directive) {
    const std::optional<Token> header = readHeaderName(directive);
    if (!header)
      return;
    const std::string name(header->text.substr(1, header->text.size() - 2));
    const std::optional<FoundFile> found = findInclude(name, searchPath(*header), fileSystem);
    result.includes.push_back({header->range, found ? found->path : name});
    if (!checkIncludeLimits(header->range, found ? found->bytes->size() : 0))
      return;
    if (!found) {
      if (!options.ignoreMissingIncludes)
        diagnostics.error(codes::includeNotFound, header->range,
                          "cannot find '{}' beside this file or in a directory given with -I", name);
      result.isComplete = false;
      return;
    }
    if (found->portableName != name)
      diagnostics
          .warning(codes::includeNotPortable, header->range, "only Windows would find '{}'; the file is '{}'", name,
                   found->portableName)
          .fixIt(header->range, header->text.front() + found->portableName + header->text.back());
    const std::string identity = normalizedPath(found->path);
    if (includedOnce.contains(identity)) {
      result.includes.back().file = lastRead[identity];
      return;
    }
    const FileId file = sources.addFile(found->path, decodeText(*found->bytes), header->range);
    result.includes.back().file = lastRead[identity] = file;
    open(file);
  }

  /// Past a limit, it stops all reading.
  bool checkIncludeLimits(SourceRange header, size_t size) {
    includedBytes += size;
    if (files.size() > maxIncludeDepth)
      diagnostics.error(codes::includeLimit, header,
                        "includes nest deeper than the limit of {}; a file that includes itself needs '#pragma once'",
                        maxIncludeDepth);
    else if (result.includes.size() > maxIncludes || includedBytes > maxIncludedBytes)
      diagnostics.error(codes::includeLimit, header, "the program includes more than the limit of {} files or {} MB",
                        maxIncludes, maxIncludedBytes >> 20);
    else
      return true;
    files.clear();
    result.isComplete = false;
    return false;
  }

  const PreprocessOptions &options;
  SourceManager &sources;
  FileSystem &fileSystem;
  Diagnostics &diagnostics;
  Preprocessed result;
  Expander expander;
  std::vector<OpenFile> files;
  std::vector<SourceRange> newComments;
  std::unordered_set<std::string> includedOnce;
  std::unordered_map<std::string, FileId> lastRead;
  size_t includedBytes = 0;
};

} // namespace

Preprocessed preprocess(FileId file, const PreprocessOptions &options, SourceManager &sources, FileSystem &fileSystem,
                        Diagnostics &diagnostics) {
  return Preprocessor(options, sources, fileSystem, diagnostics).run(file);
}

} // namespace facet::frontend
