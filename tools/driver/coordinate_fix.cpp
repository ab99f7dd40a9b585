#include "tools/driver/coordinate_fix.h"

#include "passes/legalize/codes.h"

#include <fmt/core.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace facet::driver {
namespace {

using llvm::StringRef;

/// The lanes that a lookup takes from its coordinate to read a colour, by the end of the function's name.
struct ColorLanes {
  StringRef function;
  std::string_view lanes;
};

constexpr ColorLanes colorLanes[] = {
    {"tex1D", "x"},         {"tex1Dproj", "xz"},  {"tex2D", "xy"},           {"tex2Dproj", "xyw"},  {"texRECT", "xy"},
    {"texRECTproj", "xyw"}, {"tex1DARRAY", "xy"}, {"tex1DARRAYproj", "xyw"}, {"tex2DARRAY", "xyz"}, {"texCUBE", "xyz"}};

struct Argument {
  StringRef text;
  /// Whether a swizzle after it applies to all of it.
  bool isPostfix = true;
};

/// Splits what follows the opening parenthesis of a call. Returns none unless the call ends with `text`.
llvm::SmallVector<Argument> splitArguments(StringRef text) {
  llvm::SmallVector<Argument> arguments;
  size_t begin = 0;
  unsigned depth = 0;
  bool hasOperator = false;
  for (const auto &[at, letter] : llvm::enumerate(text)) {
    if (depth == 0 && (letter == ',' || letter == ')')) {
      const StringRef argument = text.slice(begin, at).trim();
      // One that begins with a parenthesis may be a cast.
      arguments.push_back({argument, !hasOperator && !argument.starts_with("(")});
      if (letter == ')')
        return at + 1 == text.size() ? arguments : llvm::SmallVector<Argument>();
      begin = at + 1;
      hasOperator = false;
    } else if (letter == '(' || letter == '[') {
      ++depth;
    } else if (depth != 0) {
      depth -= letter == ')' || letter == ']' ? 1 : 0;
    } else {
      hasOperator |= !llvm::isAlnum(letter) && !llvm::isSpace(letter) && letter != '_' && letter != '.';
    }
  }
  return {};
}

} // namespace

void addCoordinateFix(Diagnostic &diagnostic, const SourceManager &sources) {
  using namespace passes::codes;
  if (!llvm::is_contained({comparesDepths.number, readsColor.number, comparedAndRead.number}, diagnostic.code) ||
      !diagnostic.range.isValid())
    return;
  const StringRef call = sources.text(diagnostic.range);
  const StringRef function = call.split('(').first.trim();
  const auto *row =
      llvm::find_if(colorLanes, [&](const ColorLanes &each) { return function.ends_with(each.function); });
  const llvm::SmallVector<Argument> arguments = splitArguments(call.split('(').second);
  // A call that a macro makes, or one that holds a comment, cannot be edited by its text.
  if (row == std::end(colorLanes) || arguments.size() < 2 || call.contains("/*") || call.contains("//")) {
    if (diagnostic.code == comparesDepths.number)
      diagnostic.notes.insert(diagnostic.notes.begin(),
                              {{}, "to read a colour, leave that component out, as with .xy"});
    return;
  }
  const auto &[coordinate, isPostfix] = arguments[1];
  const std::string fix = (isPostfix ? coordinate.str() : "(" + coordinate.str() + ")") + "." + std::string(row->lanes);
  const uint32_t begin = diagnostic.range.begin + static_cast<uint32_t>(coordinate.data() - call.data());
  diagnostic.notes.insert(diagnostic.notes.begin(), {{}, fmt::format("to read a colour, write '{}'", fix)});
  diagnostic.fixIt({diagnostic.range.file, begin, begin + static_cast<uint32_t>(coordinate.size())}, fix);
}

} // namespace facet::driver
