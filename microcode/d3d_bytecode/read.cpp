// Each instruction is spelled out and given to the parser of the assembly language, with its offset as its place. So
// bytes and text cannot come to mean different things.
#include "microcode/codes.h"
#include "microcode/d3d/d3d.h"
#include "microcode/d3d_bytecode/bytecode.h"
#include "microcode/d3d_bytecode/constant_table.h"
#include "microcode/d3d_bytecode/spell.h"
#include "microcode/text/tokens.h"

#include <algorithm>
#include <utility>

namespace facet::microcode::bytecode {
namespace {

class Reader {
public:
  Reader(std::string_view bytes, FileId file, Diagnostics &diagnostics, Severity driverRules)
      : bytes(bytes), file(file), diagnostics(diagnostics), driverRules(driverRules), version(tokenAt(bytes, 0)) {}

  std::optional<Program> run() {
    if (!readVersion())
      return std::nullopt;
    while (has(1) && tokenAt(bytes, next) != endToken)
      if (!(field::code.of(tokenAt(bytes, next)) == commentCode ? readComment() : readInstruction()))
        return std::nullopt;
    if (!readEnd())
      return std::nullopt;
    readInterface();
    return parse() ? std::optional(std::move(program)) : std::nullopt;
  }

private:
  struct Line {
    /// Where it starts in `text`.
    size_t start;
    SourceRange range;
  };

  bool has(size_t tokens) const { return (bytes.size() - next) / tokenBytes >= tokens; }

  SourceRange take(uint32_t tokens) {
    const uint32_t begin = std::exchange(next, next + tokens * tokenBytes);
    return {file, begin, next};
  }

  bool fail(DiagnosticCode code, const std::string &message) {
    diagnostics.error(code, {file, next, next}, "{}", message);
    return false;
  }

  bool require(uint32_t tokens, std::string_view what) {
    return has(tokens) ||
           fail(codes::truncatedBytecode, fmt::format("this {} takes {} bytes, but the file ends after {}", what,
                                                      tokens * tokenBytes, bytes.size() - next));
  }

  bool readVersion() {
    for (const Profile &profile : allProfiles()) {
      if (existsFor(profile) && versionOf(profile) == version) {
        program = {.profile = profile, .range = take(1)};
        return true;
      }
    }
    return fail(codes::unknownHeader, fmt::format("no profile has the version {}.{} of {} shaders",
                                                  field::major.of(version), field::minor.of(version),
                                                  field::shaderType.of(version) == vertexShader ? "vertex" : "pixel"));
  }

  bool readComment() {
    const uint32_t tokens = 1 + field::commentLength.of(tokenAt(bytes, next));
    if (!require(tokens, "comment"))
      return false;
    SourceRange range = take(tokens);
    const std::string_view tag = tokens > 1 ? bytes.substr(range.begin + tokenBytes, tokenBytes) : "";
    range.begin += 2 * tokenBytes;
    if (tag == interfaceTag) {
      interface += bytes.substr(range.begin, range.end - range.begin);
      interfaceRange = range;
    }
    // Only the first constant table counts.
    return tag != constantTableTag || std::exchange(hasTable, true) ||
           readConstantTable(bytes, range, program, diagnostics);
  }

  uint32_t lengthOf(const Operation &operation) const {
    if (!isModel1(version))
      return 1 + field::length.of(tokenAt(bytes, next));
    if (operation.form == Operation::Form::Definition)
      return 2 + std::tuple_size_v<Vector>;
    uint32_t tokens = 1;
    while (has(tokens + 1) && field::isOperand.of(tokenAt(bytes, next + tokens * tokenBytes)) != 0)
      ++tokens;
    return tokens;
  }

  bool readInstruction() {
    const uint32_t token = tokenAt(bytes, next);
    const Operation *operation = findOperation(token, version);
    if (!operation)
      return fail(codes::badBytecode, fmt::format("the token {:#010x} is no instruction", token));
    const uint32_t tokens = lengthOf(*operation);
    if (!require(tokens, operation->name))
      return false;
    lines.push_back({text.size(), take(tokens)});
    const std::optional<std::string> statement = spell(*operation, bytes, lines.back().range, diagnostics);
    text.append(statement.value_or("")).append("\n");
    return statement.has_value();
  }

  bool readEnd() {
    if (!has(1))
      return fail(codes::truncatedBytecode, "the file ends before its end token");
    take(1);
    return bytes.find_first_not_of('\0', next) == std::string_view::npos ||
           fail(codes::badBytecode, fmt::format("{} bytes follow the end token", bytes.size() - next));
  }

  /// Our own comment says all that the constant table does, and more.
  void readInterface() {
    if (interface.empty())
      return;
    interface.resize(std::min(interface.find('\0'), interface.size()));
    std::vector<Comment> comments = lex(interface, file, 0, Dialect::Direct3D9).comments;
    for (Comment &comment : comments)
      comment.range = interfaceRange;
    program.parameters.clear();
    parseInterface(comments, program, diagnostics);
  }

  bool parse() {
    std::vector<Token> words = lex(text, file, 0, Dialect::Direct3D9).tokens;
    for (Token &word : words) {
      const auto after = std::ranges::upper_bound(lines, size_t{word.range.begin}, {}, &Line::start);
      word.range = after == lines.begin() ? program.range : std::prev(after)->range;
    }
    TokenStream tokens(std::move(words), diagnostics, driverRules);
    d3d::parse(tokens, program);
    return !tokens.hadFaults();
  }

  std::string_view bytes;
  FileId file;
  Diagnostics &diagnostics;
  Severity driverRules;
  uint32_t version;
  uint32_t next = 0;
  Program program;
  std::string text;
  std::vector<Line> lines;
  bool hasTable = false;
  std::string interface;
  SourceRange interfaceRange;
};

} // namespace

std::optional<Program> read(std::string_view bytes, FileId file, Diagnostics &diagnostics, Severity driverRules) {
  return Reader(bytes, file, diagnostics, driverRules).run();
}

} // namespace facet::microcode::bytecode
