#include "microcode/arb/path.h"

#include "microcode/codes.h"
#include "microcode/text/spelling.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace facet::microcode::arb {
namespace {

using llvm::StringRef;

/// "[]" stands for any subscript.
struct StateGroup {
  StringRef prefix;
  StringRef members;
  std::optional<Stage> stage;
};

// NV_gpu_program4, section 2.X.3.3.
constexpr StateGroup stateVectors[] = {
    {"state.material.", "ambient diffuse specular emission shininess"},
    {"state.material.back.", "ambient diffuse specular emission shininess"},
    {"state.light[].", "ambient diffuse specular position attenuation half spot.direction"},
    {"state.lightmodel.", "ambient scenecolor back.scenecolor"},
    {"state.lightprod[].", "ambient diffuse specular back.ambient back.diffuse back.specular"},
    {"state.texgen[].", "eye.s eye.t eye.r eye.q object.s object.t object.r object.q", Stage::Vertex},
    {"state.fog.", "color params"},
    {"state.", "clip[].plane point.size point.attenuation", Stage::Vertex},
    {"state.", "texenv[].color depth.range", Stage::Pixel},
};
constexpr StateGroup stateMatrices{"state.matrix.",
                                   "modelview modelview[] projection mvp texture[] palette[] program[]"};

/// Drivers have eight lights, clip planes, coordinate sets and program matrices, and up to 32 matrices for blending.
bool hasUnit(StringRef text) {
  auto [array, rest] = text.split('[');
  unsigned unit = 0;
  return rest.consumeInteger(10, unit) ||
         unit < (array.ends_with("palette") || array.ends_with("modelview") ? 32U : 8U);
}

bool contains(const StateGroup &group, StringRef pattern) {
  return pattern.consume_front(group.prefix) && llvm::is_contained(llvm::split(group.members, ' '), pattern);
}

/// Turns "state.light[2].half" into "state.light[].half".
std::string withoutSubscripts(StringRef text) {
  std::string pattern;
  for (const char letter : text)
    if (!llvm::isDigit(letter) || !pattern.ends_with('['))
      pattern += letter;
  return pattern;
}

std::vector<std::string> matrixRows(const Path &path) {
  auto [matrix, row] = StringRef(path.text).split(".row[");
  RegisterRange rows = row.empty() ? RegisterRange{0, 4} : path.elements;
  StringRef plain = matrix;
  for (StringRef modifier : {".inverse", ".transpose", ".invtrans"})
    if (plain.consume_back(modifier))
      break;
  if (!contains(stateMatrices, withoutSubscripts(plain)) || rows.first + rows.count > 4 || row.contains('.') ||
      (row.empty() && path.isRange))
    return {};
  std::vector<std::string> names;
  for (unsigned i = 0; i < rows.count; ++i)
    names.push_back(fmt::format("{}.row[{}]", matrix.str(), rows.first + i));
  return names;
}

/// These words only spell out what a path would mean without them.
constexpr Word<std::string_view> defaultWords[] = {{"front", "back"}, {"primary", "secondary"}};

void parseSubscript(TokenStream &tokens, Path &path) {
  unsigned first = tokens.integer("a constant index");
  path.isRange = tokens.accept("..");
  unsigned last = path.isRange ? tokens.integer("the end of the range") : first;
  tokens.expect("]");
  if (last < first)
    tokens.fail(codes::badNumber, tokens.since(path.range), "the range {}..{} is empty", first, last);
  path.elements = {first, tokens.ok() ? last - first + 1 : 1};
  if (!path.text.ends_with(".modelview") || first != 0)
    path.text += fmt::format("[{}]", first);
}

Path pathOf(std::string_view name) {
  Diagnostics ignored;
  TokenStream tokens(lex(name, {}, 0, Dialect::Arb).tokens, ignored);
  return parsePath(tokens);
}

} // namespace

std::string Path::element(unsigned offset) const {
  return isRange ? fmt::format("{}[{}]", text.substr(0, text.rfind('[')), elements.first + offset) : text;
}

std::string environmentState(unsigned number) { return fmt::format("program.env[{}]", number); }

std::string canonicalState(std::string_view name) { return pathOf(name).text; }

bool canBind(const Profile &profile, std::string_view name) {
  const std::optional<Stage> stage = profile.has(Capability::Integers) ? std::nullopt : std::optional(profile.stage);
  return name.starts_with("program.") || !stateRows(pathOf(name), stage).empty();
}

bool startsPath(const Token &token) {
  constexpr std::string_view roots[] = {"vertex", "fragment", "primitive", "result", "program", "state"};
  return llvm::is_contained(roots, token.text);
}

Path parsePath(TokenStream &tokens) {
  if (!startsPath(tokens.peek()))
    tokens.expected("a binding");
  Path path{.range = tokens.peek().range};
  path.text = tokens.take().text;
  if (path.text == "vertex" && tokens.accept("[")) {
    path.vertex = tokens.integer("a constant vertex number");
    tokens.expect("]");
  }

  constexpr std::string_view unitZeroByDefault[] = {"texcoord", "texture", "texgen", "texenv", "weight"};
  // The coordinate r of texture generation looks like a swizzle.
  auto atSwizzle = [&] {
    return parseSwizzle(tokens.peek(1).text) && !path.text.ends_with(".eye") && !path.text.ends_with(".object");
  };
  std::string opposite = path.text;
  bool namesDefault = false;
  while (!path.isRange && tokens.at(".") && !atSwizzle()) {
    tokens.take();
    std::string_view word = tokens.word("the rest of the binding").text;
    const std::optional<std::string_view> other = valueOf(defaultWords, word);
    const size_t known = path.text.size();
    namesDefault |= other.has_value();
    if (other) {
      opposite.append(".").append(*other);
      continue;
    }
    path.text.append(".").append(word);
    path.isIndexed =
        tokens.at("[") && tokens.peek(1).kind == Token::Kind::Word && (word == "texcoord" || word == "attrib");
    if (path.isIndexed)
      break;
    if (tokens.accept("["))
      parseSubscript(tokens, path);
    else if (llvm::is_contained(unitZeroByDefault, word))
      path.text += "[0]";
    opposite += path.text.substr(known);
  }
  path.opposite = namesDefault ? opposite : "";
  path.range = tokens.since(path.range);
  return path;
}

std::vector<std::string> stateRows(const Path &path, std::optional<Stage> stage) {
  if (!hasUnit(path.text))
    return {};
  if (StringRef(path.text).starts_with(stateMatrices.prefix))
    return matrixRows(path);
  std::string pattern = withoutSubscripts(path.text);
  if (!path.isRange && llvm::any_of(stateVectors, [&](const StateGroup &group) {
        return contains(group, pattern) && (!stage || group.stage.value_or(*stage) == *stage);
      }))
    return {path.text};
  return {};
}

} // namespace facet::microcode::arb
