// Whose flat values a primitive gets.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace facet {

enum class FlatRule : uint8_t {
  /// A primitive gets what `flatAttrib` had set when its first vertex was emitted, as in US 8,006,236 and with cgc.
  /// A value that the completing emit gives itself stands above that. With neither, the other rule decides.
  Leading,
  /// A primitive gets the values in force at the emit that completes it. An emit's own value counts only until
  /// `flatAttrib` has set the attribute.
  Completing,
};

struct FlatRuleName {
  std::string_view name;
  FlatRule value;
};

inline constexpr FlatRuleName flatRuleNames[] = {{"leading", FlatRule::Leading}, {"completing", FlatRule::Completing}};

constexpr std::optional<FlatRule> parseFlatRule(std::string_view name) {
  for (const FlatRuleName &row : flatRuleNames)
    if (row.name == name)
      return row.value;
  return std::nullopt;
}

} // namespace facet
