// The arms of a file's conditionals, and how to make the preprocessor take one.
#pragma once

#include "tools/facet-lsp/index/file_tokens.h"
#include "tools/facet-lsp/replacements.h"

#include <map>
#include <optional>

namespace facet::lsp {

/// Whether each of some conditions holds. `#ifdef A`, `#if defined(A)` and `#ifndef A` all ask about one condition.
using Choices = std::map<std::string, bool>;

/// Adds `more` to `choices`, unless the two contradict each other. Says whether it did.
bool merge(Choices &choices, const Choices &more);

/// The lines after an `#if`, `#elif` or `#else`. Arm 0 is the whole file.
using ArmId = uint32_t;

/// An include guard or a default, `#ifndef A` around `#define A`, has no arm: taking it by force would never end a
/// cycle of includes.
class Conditionals {
public:
  /// `name` tells this file's `#if 0` from those of others.
  Conditionals(const FileTokens &written, std::string_view name);

  size_t armCount() const { return arms.size(); }
  /// Returns the innermost arm that holds `offset`.
  ArmId armAt(uint32_t offset) const;
  /// Returns the offset of the arm's first token.
  uint32_t startOf(ArmId arm) const { return arms[arm].start; }
  /// Returns what must hold for the arm to be taken, or nothing if that contradicts itself.
  std::optional<Choices> choicesFor(ArmId arm) const;
  /// Returns edits that make each directive obey `choices`. They keep every offset as it is.
  std::vector<Replacement> force(const Choices &choices) const;

private:
  /// A directive with a condition, from its name to its last token.
  struct Test {
    uint32_t begin = 0;
    uint32_t end = 0;
    std::string condition;
    bool isNegated = false;
    bool isElif = false;
  };
  /// A test's outcome, after those that lead to the test.
  struct Step {
    size_t test = 0;
    bool passes = false;
    std::optional<size_t> previous;
  };
  struct Arm {
    uint32_t start = 0;
    std::optional<size_t> lastStep;
  };
  class Reader;

  std::vector<Test> tests;
  std::vector<Step> steps;
  std::vector<Arm> arms{{}};
  /// The innermost arm from each offset on.
  std::map<uint32_t, ArmId> stretches{{0, 0}};
};

} // namespace facet::lsp
