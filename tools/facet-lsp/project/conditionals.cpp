#include "tools/facet-lsp/project/conditionals.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <span>

namespace facet::lsp {
namespace {

using enum frontend::TokenKind;
/// From the directive's name to the end of its line.
using Line = std::span<const WrittenToken>;

bool opens(Line line) { return line[0].text == "if" || line[0].text == "ifdef" || line[0].text == "ifndef"; }

struct MacroTest {
  std::string_view name;
  bool isNegated = false;
};

/// Reads a directive that only asks whether one macro is defined.
std::optional<MacroTest> macroTestOf(Line line) {
  if (line.size() > 1 && (line[0].text == "ifdef" || line[0].text == "ifndef"))
    return MacroTest{line[1].text, line[0].text == "ifndef"};
  std::vector<std::string_view> words;
  for (const WrittenToken &token : line.subspan(1))
    if (!token.is(LeftParen) && !token.is(RightParen))
      words.push_back(token.text);
  const bool isNegated = !words.empty() && words.front() == "!";
  if (words.size() == (isNegated ? 3U : 2U) && words[words.size() - 2] == "defined")
    return MacroTest{words.back(), isNegated};
  return std::nullopt;
}

/// Returns the numbers of the directives that open a guard.
std::set<size_t> findGuards(const std::vector<Line> &lines) {
  std::set<size_t> guards;
  std::vector<size_t> open;
  std::set<size_t> withAlternatives;
  for (size_t number = 0; number < lines.size(); ++number) {
    const Line line = lines[number];
    if (opens(line)) {
      open.push_back(number);
    } else if (open.empty()) {
      continue;
    } else if (line[0].text == "endif") {
      open.pop_back();
    } else if (line[0].text == "else" || line[0].text == "elif") {
      withAlternatives.insert(open.back());
    } else if (line[0].text == "define" && line.size() > 1) {
      if (const auto test = macroTestOf(lines[open.back()]); test && test->isNegated && test->name == line[1].text)
        guards.insert(open.back());
    }
  }
  std::erase_if(guards, [&](size_t number) { return withAlternatives.contains(number); });
  return guards;
}

} // namespace

bool merge(Choices &choices, const Choices &more) {
  for (const auto &[condition, holds] : more)
    if (const auto known = choices.find(condition); known != choices.end() && known->second != holds)
      return false;
  choices.insert(more.begin(), more.end());
  return true;
}

class Conditionals::Reader {
public:
  Reader(Conditionals &result, std::string_view name) : result(result), name(name) {}

  void run(const FileTokens &written) {
    const std::vector<Line> lines = written.directives();
    const std::set<size_t> guards = findGuards(lines);
    for (size_t number = 0; number < lines.size(); ++number) {
      const Line line = lines[number];
      const WrittenToken *next = line.data() + line.size();
      start = next == written.tokens.data() + written.tokens.size() ? line.back().range.end : next->range.begin;
      if (opens(line)) {
        open.push_back({current, result.arms[current].lastStep});
        if (!guards.contains(number))
          enterTested(line);
      } else if (open.empty()) {
        continue;
      } else if (line[0].text == "elif") {
        enterTested(line);
      } else if (line[0].text == "else") {
        enter(open.back().noneTaken);
      } else if (line[0].text == "endif") {
        result.stretches[start] = current = open.back().outer;
        open.pop_back();
      }
    }
  }

private:
  struct OpenConditional {
    ArmId outer;
    /// The last step of the way past all of its arms so far.
    std::optional<size_t> noneTaken;
  };

  Test testOf(Line line) const {
    Test test{.begin = line[0].range.begin, .end = line.back().range.end, .isElif = line[0].text == "elif"};
    if (const std::optional<MacroTest> macro = macroTestOf(line)) {
      test.condition = fmt::format("defined {}", macro->name);
      test.isNegated = macro->isNegated;
    } else if (std::ranges::none_of(line.subspan(1), [](const WrittenToken &token) { return token.is(Identifier); })) {
      test.condition = fmt::format("{}:{}", name, test.begin);
    } else {
      for (const WrittenToken &token : line.subspan(1))
        test.condition.append(token.text) += ' ';
    }
    return test;
  }

  void enterTested(Line line) {
    result.tests.push_back(testOf(line));
    for (const bool passes : {true, false})
      result.steps.push_back({result.tests.size() - 1, passes, open.back().noneTaken});
    open.back().noneTaken = result.steps.size() - 1;
    enter(result.steps.size() - 2);
  }

  void enter(std::optional<size_t> lastStep) {
    result.stretches[start] = current = static_cast<ArmId>(result.arms.size());
    result.arms.push_back({start, lastStep});
  }

  Conditionals &result;
  std::string_view name;
  std::vector<OpenConditional> open;
  ArmId current = 0;
  /// The offset of the first token after the directive that is being read.
  uint32_t start = 0;
};

Conditionals::Conditionals(const FileTokens &written, std::string_view name) { Reader(*this, name).run(written); }

ArmId Conditionals::armAt(uint32_t offset) const { return std::prev(stretches.upper_bound(offset))->second; }

std::optional<Choices> Conditionals::choicesFor(ArmId arm) const {
  Choices choices;
  for (std::optional<size_t> step = arms[arm].lastStep; step; step = steps[*step].previous) {
    const Test &test = tests[steps[*step].test];
    if (!merge(choices, {{test.condition, steps[*step].passes != test.isNegated}}))
      return std::nullopt;
  }
  return choices;
}

std::vector<Replacement> Conditionals::force(const Choices &choices) const {
  std::vector<Replacement> edits;
  for (const Test &test : tests) {
    const auto choice = choices.find(test.condition);
    if (choice == choices.end())
      continue;
    const size_t room = test.end - test.begin;
    const std::string text = fmt::format("{} {:d}", test.isElif ? "elif" : "if", choice->second != test.isNegated);
    if (text.size() <= room)
      edits.push_back({test.begin, test.end, text + std::string(room - text.size(), ' ')});
  }
  return edits;
}

} // namespace facet::lsp
